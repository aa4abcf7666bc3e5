/* What the POSIX files share. */
#ifndef QTNET_OS_POSIX_H
#define QTNET_OS_POSIX_H

#include "os.h"

/* QTNET_PORTABLE makes Linux take the paths of the other systems, so that they can be tested there. */
#if defined(__linux__) && !defined(QTNET_PORTABLE)
#define USE_LINUX_CALLS 1
#define SEND_FLAGS MSG_NOSIGNAL
#else
#define USE_LINUX_CALLS 0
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
