/* One epoll descriptor, itself watched by one uv_poll, so that a whole batch of events is delivered at once. */
#include "poller.h"

#if USE_LINUX_CALLS
#include <fcntl.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

typedef struct {
  poller base;
  poller_client client;
  uv_poll_t handle;
  int epoll_fd;
  fd_table wanted;
} epoll_poller;

static void on_readable(uv_poll_t *handle, int status, int events);

static int control(int epoll_fd, int operation, int fd, int events) {
  struct epoll_event event = {.data.fd = fd};
  if (events & READABLE) event.events |= EPOLLIN;
  if (events & WRITABLE) event.events |= EPOLLOUT;
  if (events & URGENT) event.events |= EPOLLPRI;
  return epoll_ctl(epoll_fd, operation, fd, &event) < 0 ? -errno : 0;
}

static int watch(poller *base, int fd, int events) {
  epoll_poller *self = (epoll_poller *)base;
  bool is_known = fd_table_get(&self->wanted, fd) != 0;
  if (events == 0) {
    if (is_known) control(self->epoll_fd, EPOLL_CTL_DEL, fd, 0);
    fd_table_set(&self->wanted, fd, 0);
    return 0;
  }
  int status = control(self->epoll_fd, is_known ? EPOLL_CTL_MOD : EPOLL_CTL_ADD, fd, events);
  /* The number may have been closed and reused without our knowledge. */
  if (status == -ENOENT) status = control(self->epoll_fd, EPOLL_CTL_ADD, fd, events);
  else if (status == -EEXIST) status = control(self->epoll_fd, EPOLL_CTL_MOD, fd, events);
  if (!fd_table_set(&self->wanted, fd, status == 0 ? (uintptr_t)events : 0)) return -ENOMEM;
  return status;
}

/*
 * A descriptor that was closed while watched, and whose file lives on in a duplicate, stays in the set and cannot
 * be removed from it. Only a new set ends its events.
 */
static void replace_set(epoll_poller *self) {
  int fresh = epoll_create1(EPOLL_CLOEXEC);
  if (fresh < 0) return;
  for (int fd = 0; fd < self->wanted.size; fd++) {
    int events = (int)fd_table_get(&self->wanted, fd);
    if (events) control(fresh, EPOLL_CTL_ADD, fd, events);
  }
  uv_poll_stop(&self->handle);
  dup3(fresh, self->epoll_fd, O_CLOEXEC);
  close(fresh);
  uv_poll_start(&self->handle, UV_READABLE, on_readable);
}

static void on_readable(uv_poll_t *handle, int status, int events) {
  (void)status;
  (void)events;
  epoll_poller *self = handle->data;
  struct epoll_event ready[MAX_BATCH];
  readiness batch[MAX_BATCH];
  int count = epoll_wait(self->epoll_fd, ready, MAX_BATCH, 0);
  bool has_stray = false;
  for (int i = 0; i < count; i++) {
    uint32_t flags = ready[i].events;
    int wanted = (int)fd_table_get(&self->wanted, ready[i].data.fd);
    int found = (flags & EPOLLIN ? READABLE : 0) | (flags & EPOLLOUT ? WRITABLE : 0) | (flags & EPOLLPRI ? URGENT : 0);
    batch[i] = (readiness){ready[i].data.fd, flags & (EPOLLERR | EPOLLHUP) ? wanted : found};
    has_stray |= wanted == 0;
  }
  if (has_stray) replace_set(self);
  if (count > 0) self->client.deliver(self->client.context, batch, count);
}

static void on_closed(uv_handle_t *handle) {
  epoll_poller *self = handle->data;
  poller_client client = self->client;
  close(self->epoll_fd);
  fd_table_free(&self->wanted);
  free(self);
  client.closed(client.context);
}

static void close_poller(poller *base) { uv_close((uv_handle_t *)&((epoll_poller *)base)->handle, on_closed); }

int poller_open_epoll(uv_loop_t *loop, poller_client client, poller **result) {
  epoll_poller *self = malloc(sizeof *self);
  if (!self) return -ENOMEM;
  *self = (epoll_poller){.base = {watch, close_poller}, .client = client, .epoll_fd = epoll_create1(EPOLL_CLOEXEC)};
  int status = self->epoll_fd < 0 ? -errno : uv_poll_init(loop, &self->handle, self->epoll_fd);
  if (status < 0) {
    if (self->epoll_fd >= 0) close(self->epoll_fd);
    free(self);
    return status;
  }
  self->handle.data = self;
  uv_poll_start(&self->handle, UV_READABLE, on_readable);
  uv_unref((uv_handle_t *)&self->handle);
  *result = &self->base;
  return 0;
}
#endif
