/* How a load counts and reports: "start" when the measured time begins, then "end" and the result as JSON. */
#include "common.h"

enum { MOST_SAMPLES = 1 << 22 };

static long completed;
static float samples[MOST_SAMPLES];

static inline void complete(double seconds) {
  samples[completed++ % MOST_SAMPLES] = seconds * 1e6;
}

static inline int ascending(const void *a, const void *b) {
  return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static inline double start_measuring(void) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  puts("start");
  return now();
}

static inline void report_since(double start) {
  double elapsed = now() - start;
  puts("end");
  long kept = completed < MOST_SAMPLES ? completed : MOST_SAMPLES;
  qsort(samples, kept, sizeof *samples, ascending);
  printf("{\"count\":%ld,\"seconds\":%f,\"p50\":%f,\"p99\":%f}\n", completed, elapsed, samples[kept / 2],
         samples[kept * 99 / 100]);
}
