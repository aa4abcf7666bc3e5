/* Readiness as POSIX has it, for blocking waits and for the poller. */
#include "pipe.h"

int os_wait(int fd, int events, int msecs) {
  if (pipe_of(fd)) return pipe_wait(pipe_of(fd), events, msecs);
  events &= READABLE | WRITABLE | URGENT;
  if (!(events & READABLE) && was_reset(fd)) return events | READABLE;
  bool is_connecting = has_state(fd, IS_CONNECTING) && connect_outcome(fd) < 0;
  int asked = is_connecting || events == 0 ? events | URGENT : events;
  int ready = select_one(fd, asked, 0);
  /* Such a socket will never be ready. Linux calls that a hang-up. */
  if (ready == 0 && is_unconnected_stream(fd) && !is_listening(fd)) return events | READABLE;
  if (ready == 0 && msecs != 0) ready = select_one(fd, asked, msecs);
  if (ready < 0) return ready;
  bool has_failed = is_connecting && ready & URGENT && connect_outcome(fd) < 0;
  return has_failed ? events | READABLE : ready & events;
}

int os_alias_for_polling(int fd) { return fd; }

/* libuv knows nothing of urgent data here. It tells only readers of a reset, and only writers of a failed connect. */
bool os_needs_sampling(int fd, int events) {
  if (events & URGENT || !(events & READABLE)) return true;
  return !(events & WRITABLE) && has_state(fd, IS_CONNECTING) && connect_outcome(fd) < 0;
}

/* A report is as old as the request that libuv made for it, and a blocking call may have used it up since. */
int os_confirm_events(int fd, int wanted, int reported) {
  (void)reported;
  int ready = os_wait(fd, wanted, 0);
  return ready < 0 ? wanted : ready;
}
