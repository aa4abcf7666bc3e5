/*
 * Many small sends, receives or additions to epoll in one system call, through Linux's io_uring. None of them waits, so
 * nothing is in flight between calls. Where there is no ring, the caller makes the calls one by one.
 */
#ifndef QTNET_RING_H
#define QTNET_RING_H

#include "os.h"

/* libuv keeps io_uring off on these: Android's sandbox kills a process for trying, and the others have kernel bugs. */
#if USE_LINUX_CALLS && !defined(__ANDROID__) && !defined(__arm__) && !defined(__powerpc64__) && !defined(__hppa__)
#define MAY_BATCH_CALLS 1
#else
#define MAY_BATCH_CALLS 0
#endif

/* src/engine/native/transfer-batch.ts knows this layout. */
typedef struct {
  int32_t fd;
  int32_t start;
  int32_t length; /* afterwards the count, or a negated error number */
} transfer;

enum { MAX_TRANSFERS = 256 };

typedef struct ring ring;

/*
 * NULL if the system has no io_uring or forbids it, which sets `was_refused`, or if UV_USE_IO_URING turns it off. The
 * other functions take NULL too.
 */
ring *ring_open(bool *was_refused);
void ring_close(ring *self);

/* Gives how many of the transfers, from the first, it has made. */
int ring_transfer(ring *self, bool is_send, uint8_t *memory, transfer *transfers, int count);

/* The same for adding up to MAX_TRANSFERS descriptors to an epoll set. Each result is 0 or a negated error number. */
struct epoll_event;
int ring_add_to_epoll(ring *self, int epoll_fd, const int *fds, const struct epoll_event *events, int count, int32_t *results);

#endif
