/*
 * Level-triggered readiness on a libuv loop. A poller never keeps the loop alive.
 * After an error or a hang-up, a descriptor is reported with every event that is wanted of it.
 */
#ifndef QTNET_POLLER_H
#define QTNET_POLLER_H

#include "../os.h"

#include <uv.h>

#include "../fd_table.h"
#include "../ring.h"

enum { MAX_BATCH = 256 };
enum { OWNED_SOCKET = 1, OWNED_PIPE };

typedef struct {
  int32_t fd;
  int32_t events;
} readiness;

typedef struct {
  void *context;
  /* Those that are OWNED_SOCKET here are closed and polled by nobody else. */
  const fd_table *owned;
  /* May call `watch`. */
  void (*deliver)(void *context, const readiness *batch, int count);
  /* The poller has freed itself. */
  void (*closed)(void *context);
} poller_client;

typedef struct poller poller;
struct poller {
  /* Replaces the events wanted of `fd`. Gives 0 or a negated error number. */
  int (*watch)(poller *self, int fd, int events);
  /* Like wanting no events, for a descriptor that is closed next. One of the two must come before any close. */
  void (*forget)(poller *self, int fd);
  void (*close)(poller *self);
  /*
   * Optional: `watch` for several descriptors that are not watched yet, in one system call. Gives how many of up to
   * MAX_BATCH changes, from the first, it has made. The caller goes on with `watch`, which tells any error.
   */
  int (*add_together)(poller *self, ring *batcher, const readiness *changes, int count);
};

/* These give 0 or a negated error number. */
int poller_open_uv(uv_loop_t *loop, poller_client client, poller **result);
#ifdef _WIN32
/* uv, and named pipes. */
int poller_open_windows(uv_loop_t *loop, poller_client client, poller **result);
#elif USE_LINUX_CALLS
int poller_open_epoll(uv_loop_t *loop, poller_client client, poller **result);
/* epoll, and uv for a few sockets. */
int poller_open_linux(uv_loop_t *loop, poller_client client, poller **result);
#endif

#endif
