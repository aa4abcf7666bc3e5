#include "aio.h"

#if MAY_BATCH_CALLS
#include <linux/aio_abi.h>
#endif

#if MAY_BATCH_CALLS && defined(RWF_NOWAIT) && defined(RWF_APPEND)
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The most in one call. They count against a limit that the whole system shares, so they are few. */
enum { SLOTS = 64 };
/* A batch takes up to three system calls itself. */
enum { LEAST_TRANSFERS = 4 };
/* Ending a context holds up the thread's exit, so one is made only after about as much time has gone into single calls. */
enum { TRANSFERS_BEFORE_START = 20000 };

struct aio {
  aio_context_t context; /* 0 until it has started */
  int transfers_seen;
  bool has_failed;
};

/* Asks no system call that a filter might forbid. If /proc does not tell, there may be one. */
static bool may_be_filtered(void) {
  FILE *status = fopen("/proc/thread-self/status", "re");
  if (!status) return true;
  bool is_free = false;
  for (char line[256]; !is_free && fgets(line, sizeof line, status);) is_free = strcmp(line, "Seccomp:\t0\n") == 0;
  fclose(status);
  return !is_free;
}

aio *aio_open(bool was_ring_refused) {
  if (!was_ring_refused && may_be_filtered()) return NULL;
  /* A call that must fail: if a sandbox kills for it after all, it does so now and not under load. */
  bool is_allowed = syscall(SYS_io_setup, 0, &(aio_context_t){0}) < 0 && errno == EINVAL;
  return is_allowed ? calloc(1, sizeof(aio)) : NULL;
}

void aio_close(aio *self) {
  if (self && self->context) syscall(SYS_io_destroy, self->context);
  free(self);
}

static bool has_started(aio *self, int count) {
  if (self->has_failed) return false;
  if (!self->context && (self->transfers_seen += count) >= TRANSFERS_BEFORE_START) {
    self->has_failed = syscall(SYS_io_setup, SLOTS, &self->context) < 0;
  }
  return self->context != 0;
}

/* These sends have no MSG_NOSIGNAL. Node ignores the signal, unless the program listens for it. */
static bool is_sigpipe_ignored(void) {
  struct sigaction action;
  return sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static int submit(aio *self, bool is_send, uint8_t *memory, const transfer *transfers, int count) {
  struct iocb requests[SLOTS], *list[SLOTS];
  for (int i = 0; i < count; i++) {
    list[i] = &requests[i];
    requests[i] = (struct iocb){
        .aio_lio_opcode = is_send ? IOCB_CMD_PWRITE : IOCB_CMD_PREAD,
        .aio_fildes = (uint32_t)transfers[i].fd,
        .aio_buf = (uintptr_t)(memory + transfers[i].start),
        .aio_nbytes = (uint32_t)transfers[i].length,
        /* Should somebody have closed the socket, and a file have its number now, nothing in that is overwritten. */
        .aio_rw_flags = RWF_NOWAIT | (is_send ? RWF_APPEND : 0),
        .aio_data = (unsigned)i,
    };
  }
  long taken = syscall(SYS_io_submit, self->context, (long)count, list);
  /* An older kernel does not know RWF_NOWAIT on a socket. */
  if (taken < 0 && errno == EOPNOTSUPP) self->has_failed = true;
  return taken < 0 ? 0 : (int)taken;
}

static void collect(aio *self, transfer *transfers, int count) {
  struct io_event results[SLOTS];
  while (count > 0) {
    long found = syscall(SYS_io_getevents, self->context, (long)count, (long)count, results, NULL);
    if (found < 0 && errno != EINTR) break;
    for (int i = 0; i < found; i++, count--) transfers[results[i].data].length = (int32_t)results[i].res;
  }
  if (count > 0) self->has_failed = true;
}

int aio_transfer(aio *self, bool is_send, uint8_t *memory, transfer *transfers, int count) {
  if (!self || count < LEAST_TRANSFERS || !has_started(self, count) || (is_send && !is_sigpipe_ignored())) return 0;
  int made = 0;
  while (made < count && !self->has_failed) {
    int wanted = count - made < SLOTS ? count - made : SLOTS;
    int taken = submit(self, is_send, memory, transfers + made, wanted);
    /* A transfer whose result cannot be had counts as failed. */
    for (int i = 0; i < taken; i++) transfers[made + i].length = -EIO;
    collect(self, transfers + made, taken);
    made += taken;
    if (taken < wanted) break;
  }
  return made;
}

#else

aio *aio_open(bool was_ring_refused) {
  (void)was_ring_refused;
  return NULL;
}

void aio_close(aio *self) { (void)self; }

int aio_transfer(aio *self, bool is_send, uint8_t *memory, transfer *transfers, int count) {
  (void)self, (void)is_send, (void)memory, (void)transfers, (void)count;
  return 0;
}

#endif
