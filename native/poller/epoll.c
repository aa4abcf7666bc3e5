/* One epoll descriptor, itself watched by one uv_poll, so that a whole batch of events is delivered at once. */
#include "poller.h"

#if USE_LINUX_CALLS
#include <fcntl.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

/* A tag is the wanted events, and above them a serial number that tells apart the files that a descriptor has named. */
enum { EVENT_BITS = READABLE | WRITABLE | URGENT, SERIAL_STEP = EVENT_BITS + 1 };

typedef struct {
  poller base;
  poller_client client;
  uv_poll_t handle;
  int epoll_fd;
  fd_table tags;
  uint32_t serial;
  /* An empty set for the first `replace_set`, which must not fail for want of a descriptor; or -1. */
  int spare_fd;
} epoll_poller;

static void on_readable(uv_poll_t *handle, int status, int events);

static uint32_t new_tag(epoll_poller *self, int events) { return (self->serial += SERIAL_STEP) | (events & EVENT_BITS); }

static struct epoll_event event_for(int fd, uint32_t tag) {
  struct epoll_event event = {.data.u64 = (uint64_t)tag << 32 | (uint32_t)fd};
  if (tag & READABLE) event.events |= EPOLLIN;
  if (tag & WRITABLE) event.events |= EPOLLOUT;
  if (tag & URGENT) event.events |= EPOLLPRI;
  return event;
}

static uint32_t tag_of(struct epoll_event event) { return (uint32_t)(event.data.u64 >> 32); }

static int control(int epoll_fd, int operation, int fd, uint32_t tag) {
  struct epoll_event event = event_for(fd, tag);
  return epoll_ctl(epoll_fd, operation, fd, &event) < 0 ? -errno : 0;
}

static int watch(poller *base, int fd, int events) {
  epoll_poller *self = (epoll_poller *)base;
  bool is_known = fd_table_get(&self->tags, fd) != 0;
  if ((events & EVENT_BITS) == 0) {
    if (is_known) control(self->epoll_fd, EPOLL_CTL_DEL, fd, 0);
    fd_table_set(&self->tags, fd, 0);
    return 0;
  }
  uint32_t tag = new_tag(self, events);
  int status = control(self->epoll_fd, is_known ? EPOLL_CTL_MOD : EPOLL_CTL_ADD, fd, tag);
  /* The number may have been closed and reused without our knowledge. */
  if (status == -ENOENT) status = control(self->epoll_fd, EPOLL_CTL_ADD, fd, tag);
  else if (status == -EEXIST) status = control(self->epoll_fd, EPOLL_CTL_MOD, fd, tag);
  if (!fd_table_set(&self->tags, fd, status == 0 ? tag : 0)) return -ENOMEM;
  return status;
}

static bool is_addition(epoll_poller *self, readiness change) {
  return change.events & EVENT_BITS && fd_table_get(&self->tags, change.fd) == 0;
}

/* Those after a failure are in the set without a tag, until `watch` finds them there. */
static int add_together(poller *base, ring *batcher, const readiness *changes, int count) {
  _Static_assert((int)MAX_BATCH <= (int)MAX_TRANSFERS, "A batch must fit into the ring");
  epoll_poller *self = (epoll_poller *)base;
  int fds[MAX_BATCH], wanted = 0, added = 0;
  struct epoll_event events[MAX_BATCH];
  int32_t results[MAX_BATCH];
  for (; wanted < count && is_addition(self, changes[wanted]); wanted++) {
    fds[wanted] = changes[wanted].fd;
    events[wanted] = event_for(fds[wanted], new_tag(self, changes[wanted].events));
  }
  int made = wanted > 1 ? ring_add_to_epoll(batcher, self->epoll_fd, fds, events, wanted, results) : 0;
  while (added < made && results[added] == 0 && fd_table_set(&self->tags, fds[added], tag_of(events[added]))) added++;
  return added;
}

/* Closing takes a file out of the set for free, unless it has a duplicate. Once one had, that is not relied on again. */
static void forget(poller *base, int fd) {
  epoll_poller *self = (epoll_poller *)base;
  if (self->spare_fd < 0) watch(base, fd, 0);
  else fd_table_set(&self->tags, fd, 0);
}

/*
 * A stray is a descriptor that was closed while in the set, and whose file lives on in a duplicate. It stays in the set
 * and cannot be removed from it. Only a new set ends its events.
 */
static void replace_set(epoll_poller *self) {
  int fresh = self->spare_fd >= 0 ? self->spare_fd : epoll_create1(EPOLL_CLOEXEC);
  self->spare_fd = -1;
  if (fresh < 0) return;
  for (int fd = 0; fd < self->tags.size; fd++) {
    uint32_t tag = (uint32_t)fd_table_get(&self->tags, fd);
    int status = tag ? control(fresh, EPOLL_CTL_ADD, fd, tag) : 0;
    if (status != -ENOMEM && status != -ENOSPC) continue;
    /* A stray does less harm than a socket that is not watched. */
    close(fresh);
    return;
  }
  uv_poll_stop(&self->handle);
  dup3(fresh, self->epoll_fd, O_CLOEXEC);
  close(fresh);
  uv_poll_start(&self->handle, UV_READABLE, on_readable);
}

static int events_of(uint32_t flags, uint32_t tag) {
  if (flags & (EPOLLERR | EPOLLHUP)) return tag & EVENT_BITS;
  return (flags & EPOLLIN ? READABLE : 0) | (flags & EPOLLOUT ? WRITABLE : 0) | (flags & EPOLLPRI ? URGENT : 0);
}

static void on_readable(uv_poll_t *handle, int status, int events) {
  (void)status;
  (void)events;
  epoll_poller *self = handle->data;
  struct epoll_event ready[MAX_BATCH];
  readiness batch[MAX_BATCH];
  int found = epoll_wait(self->epoll_fd, ready, MAX_BATCH, 0), count = 0;
  for (int i = 0; i < found; i++) {
    int fd = (int)(ready[i].data.u64 & INT32_MAX);
    uint32_t tag = tag_of(ready[i]);
    if (tag == fd_table_get(&self->tags, fd)) batch[count++] = (readiness){fd, events_of(ready[i].events, tag)};
  }
  if (count < found) replace_set(self);
  if (count > 0) self->client.deliver(self->client.context, batch, count);
}

static void on_closed(uv_handle_t *handle) {
  epoll_poller *self = handle->data;
  poller_client client = self->client;
  close(self->epoll_fd);
  if (self->spare_fd >= 0) close(self->spare_fd);
  fd_table_free(&self->tags);
  free(self);
  client.closed(client.context);
}

static void close_poller(poller *base) { uv_close((uv_handle_t *)&((epoll_poller *)base)->handle, on_closed); }

int poller_open_epoll(uv_loop_t *loop, poller_client client, poller **result) {
  epoll_poller *self = malloc(sizeof *self);
  if (!self) return -ENOMEM;
  *self = (epoll_poller){.base = {watch, forget, close_poller, add_together}, .client = client, .epoll_fd = epoll_create1(EPOLL_CLOEXEC)};
  int status = self->epoll_fd < 0 ? -errno : uv_poll_init(loop, &self->handle, self->epoll_fd);
  if (status < 0) {
    if (self->epoll_fd >= 0) close(self->epoll_fd);
    free(self);
    return status;
  }
  self->spare_fd = epoll_create1(EPOLL_CLOEXEC);
  self->handle.data = self;
  uv_poll_start(&self->handle, UV_READABLE, on_readable);
  uv_unref((uv_handle_t *)&self->handle);
  *result = &self->base;
  return 0;
}
#endif
