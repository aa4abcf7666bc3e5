/*
 * Many small sends or receives in one system call where there is no io_uring, through Linux's older asynchronous I/O.
 * Docker allows that by default. On a socket it is not asynchronous at all: each transfer is made during the call.
 */
#ifndef QTNET_AIO_H
#define QTNET_AIO_H

#include "ring.h"

typedef struct aio aio;

/*
 * NULL if the system has none or forbids it. The other functions take that too. A sandbox may kill a process for
 * trying, so in one it is tried only if `was_ring_refused`, which shows that the sandbox answers with errors.
 */
aio *aio_open(bool was_ring_refused);
void aio_close(aio *self);

/* Gives how many of the transfers, from the first, it has made. */
int aio_transfer(aio *self, bool is_send, uint8_t *memory, transfer *transfers, int count);

#endif
