/* What the POSIX files share. */
#ifndef QTNET_POSIX_SHARED_H
#define QTNET_POSIX_SHARED_H

#include "../os.h"

#if USE_LINUX_CALLS
#define SEND_FLAGS MSG_NOSIGNAL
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

#endif
