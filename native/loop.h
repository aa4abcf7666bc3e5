/* The addon's own handles on a libuv loop: what keeps the loop running or awake, and what has it call back. */
#ifndef QTNET_LOOP_H
#define QTNET_LOOP_H

#include "os.h"

#include <uv.h>

typedef struct {
  void *context;
  /* A pass or an alarm is due. */
  void (*due)(void *context);
  /* The handles may be freed. */
  void (*closed)(void *context);
} loop_client;

typedef struct {
  loop_client client;
  /* The client sets this while it is being called by the loop, which then needs no waking. */
  bool is_running;
  uv_async_t keep_alive;
  uv_check_t pass;
  uv_idle_t before_pass;
  uv_timer_t alarm;
  uv_idle_t awake;
  uint64_t awake_until; /* on the clock of uv_hrtime */
  int open_handles;
} loop_handles;

/* The name of a libuv function that the addon needs and the host lacks, or NULL. Calling one would end the process. */
const char *loop_missing_function(void);

void loop_open(loop_handles *self, uv_loop_t *loop, loop_client client);
void loop_close(loop_handles *self);

void loop_keep_alive(loop_handles *self, bool alive);
/* Calls `due` after the loop has next polled, which it does without sleeping. */
void loop_schedule_pass(loop_handles *self);
/* Calls `due` after so long, in place of any earlier alarm. That does not keep the loop running. */
void loop_set_alarm(loop_handles *self, int msecs);
void loop_stay_awake(loop_handles *self, int microseconds);

#endif
