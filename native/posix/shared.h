/* What the POSIX files share. */
#ifndef QTNET_POSIX_SHARED_H
#define QTNET_POSIX_SHARED_H

#include "../os.h"

#if USE_LINUX_CALLS
#define SEND_FLAGS (MSG_NOSIGNAL | MSG_DONTWAIT)
#else
#define SEND_FLAGS 0
#endif

/* Returns the result of a system call from the enclosing function, trying again after a signal. */
#define RETURN_SYSCALL(call)              \
  for (;;) {                              \
    long result_ = (call);                \
    if (result_ >= 0) return (int)result_; \
    if (errno != EINTR) return -errno;    \
  }

/* os_socket for any family. */
int open_socket(int family, int type);

/*
 * For calls that have no MSG_DONTWAIT, or that ignore it as a send on macOS does. The mode is shared with every
 * process that has the descriptor, so one that somebody has made blocking is changed for no longer than the call.
 */
static inline bool suspend_blocking(int fd) { return os_is_blocking(fd) == 1 && os_set_blocking(fd, false) == 0; }

/* Gives `result`. */
static inline int resume_blocking(int fd, bool was_suspended, int result) {
  if (was_suspended) os_set_blocking(fd, true);
  return result;
}

#endif
