/*
 * The epoll poller, with a short cut for one busy connection. A socket that keeps being the only one in its batches gains
 * nothing from them and pays a second system call for each, so it moves to a uv_poll of its own until it is no longer
 * watched.
 */
#include "poller.h"

#if USE_LINUX_CALLS
#include <stdlib.h>

enum { LONE_BATCHES = 64, MAX_DIRECT = 4 };
/* Joins the wanted events of a descriptor that has moved. */
enum { IS_DIRECT = 8 };

typedef struct {
  poller base;
  poller_client client;
  poller *batched, *direct;
  fd_table wanted;
  int direct_count, lone_fd, lone_batches, open_pollers;
} linux_poller;

static poller *poller_of(linux_poller *self, int fd) {
  return fd_table_get(&self->wanted, fd) & IS_DIRECT ? self->direct : self->batched;
}

static void remember(linux_poller *self, int fd, int events) {
  uintptr_t direct_flag = fd_table_get(&self->wanted, fd) & IS_DIRECT;
  if (events == 0 && direct_flag) self->direct_count--;
  if (events == 0 && fd == self->lone_fd) self->lone_batches = 0;
  fd_table_set(&self->wanted, fd, events == 0 ? 0 : (uintptr_t)events | direct_flag);
}

static int watch(poller *base, int fd, int events) {
  linux_poller *self = (linux_poller *)base;
  poller *inner = poller_of(self, fd);
  int status = inner->watch(inner, fd, events);
  remember(self, fd, status == 0 ? events : 0);
  return status;
}

static int add_together(poller *base, ring *batcher, const readiness *changes, int count) {
  linux_poller *self = (linux_poller *)base;
  int batched = 0;
  while (batched < count && poller_of(self, changes[batched].fd) == self->batched) batched++;
  int added = self->batched->add_together(self->batched, batcher, changes, batched);
  for (int i = 0; i < added; i++) remember(self, changes[i].fd, changes[i].events);
  return added;
}

static void forget(poller *base, int fd) {
  linux_poller *self = (linux_poller *)base;
  poller *inner = poller_of(self, fd);
  inner->forget(inner, fd);
  remember(self, fd, 0);
}

static void move_to_direct(linux_poller *self, int fd) {
  int events = (int)fd_table_get(&self->wanted, fd);
  if (events == 0 || self->direct_count == MAX_DIRECT || fd_table_get(self->client.owned, fd) != OWNED_SOCKET) return;
  if (self->direct->watch(self->direct, fd, events) < 0) return;
  self->batched->watch(self->batched, fd, 0);
  fd_table_set(&self->wanted, fd, (uintptr_t)events | IS_DIRECT);
  self->direct_count++;
}

static void deliver_direct(void *context, const readiness *batch, int count) {
  linux_poller *self = context;
  self->client.deliver(self->client.context, batch, count);
}

static void deliver_batched(void *context, const readiness *batch, int count) {
  linux_poller *self = context;
  if (count > 1 || batch->fd != self->lone_fd) self->lone_batches = 0;
  self->lone_fd = batch->fd;
  if (++self->lone_batches == LONE_BATCHES) {
    self->lone_batches = 0;
    move_to_direct(self, batch->fd);
  }
  deliver_direct(context, batch, count);
}

static void on_inner_closed(void *context) {
  linux_poller *self = context;
  if (--self->open_pollers > 0) return;
  poller_client client = self->client;
  fd_table_free(&self->wanted);
  free(self);
  client.closed(client.context);
}

static void close_poller(poller *base) {
  linux_poller *self = (linux_poller *)base;
  self->batched->close(self->batched);
  if (self->direct) self->direct->close(self->direct);
}

int poller_open_linux(uv_loop_t *loop, poller_client client, poller **result) {
  linux_poller *self = malloc(sizeof *self);
  if (!self) return -ENOMEM;
  *self = (linux_poller){.base = {watch, forget, close_poller, add_together}, .client = client, .lone_fd = -1, .open_pollers = 1};
  int status = poller_open_epoll(loop, (poller_client){self, client.owned, deliver_batched, on_inner_closed}, &self->batched);
  if (status < 0) {
    free(self);
    return status;
  }
  status = poller_open_uv(loop, (poller_client){self, client.owned, deliver_direct, on_inner_closed}, &self->direct);
  if (status == 0) self->open_pollers++;
  else self->direct_count = MAX_DIRECT;
  *result = &self->base;
  return 0;
}
#endif
