/*
 * One uv_poll for each descriptor.
 *
 * libuv hands a started descriptor to the kernel only when it next polls, and aborts if it has been closed by then.
 * So handles are started from a prepare callback, after which no JavaScript runs before the poll.
 */
#include "poller.h"

#include <stdlib.h>

#include "fd_table.h"

typedef struct entry entry;

typedef struct {
  poller base;
  poller_client client;
  uv_prepare_t prepare;
  fd_table entries;
  entry *unstarted;
  int open_handles;
} uv_poller;

struct entry {
  uv_poll_t handle;
  uv_poller *owner;
  int fd;
  int events;
  entry *next_unstarted;
  entry **link_to_this; /* NULL unless it is in the list of unstarted entries */
};

static void release_handle(uv_poller *self) {
  if (--self->open_handles > 0) return;
  poller_client client = self->client;
  fd_table_free(&self->entries);
  free(self);
  client.closed(client.context);
}

static void on_entry_closed(uv_handle_t *handle) {
  uv_poller *owner = ((entry *)handle)->owner;
  free(handle);
  release_handle(owner);
}

static void on_prepare_closed(uv_handle_t *handle) { release_handle(handle->data); }

static void on_prepare(uv_prepare_t *prepare);

static void start_later(entry *item) {
  if (item->link_to_this) return;
  item->link_to_this = &item->owner->unstarted;
  item->next_unstarted = item->owner->unstarted;
  if (item->next_unstarted) item->next_unstarted->link_to_this = &item->next_unstarted;
  item->owner->unstarted = item;
  uv_prepare_start(&item->owner->prepare, on_prepare);
}

static void cancel_start(entry *item) {
  if (!item->link_to_this) return;
  *item->link_to_this = item->next_unstarted;
  if (item->next_unstarted) item->next_unstarted->link_to_this = item->link_to_this;
  item->link_to_this = NULL;
}

static void on_ready(uv_poll_t *handle, int status, int flags) {
  entry *item = (entry *)handle;
  readiness ready = {item->fd, item->events};
  if (status < 0) {
    /* libuv reports any error on the socket as UV_EBADF, and stops the handle. */
    start_later(item);
  } else {
    ready.events = (flags & UV_READABLE ? READABLE : 0) | (flags & UV_WRITABLE ? WRITABLE : 0) |
                   (flags & UV_PRIORITIZED ? URGENT : 0);
  }
  item->owner->client.deliver(item->owner->client.context, &ready, 1);
}

static void on_prepare(uv_prepare_t *prepare) {
  uv_poller *self = prepare->data;
  while (self->unstarted) {
    entry *item = self->unstarted;
    cancel_start(item);
    int flags = (item->events & READABLE ? UV_READABLE : 0) | (item->events & WRITABLE ? UV_WRITABLE : 0) |
                (item->events & URGENT ? UV_PRIORITIZED : 0);
    if (os_check_pollable(item->fd) == 0) uv_poll_start(&item->handle, flags, on_ready);
  }
  uv_prepare_stop(prepare);
}

static void remove_entry(uv_poller *self, entry *item) {
  fd_table_set(&self->entries, item->fd, 0);
  cancel_start(item);
  uv_close((uv_handle_t *)&item->handle, on_entry_closed);
}

static int add_entry(uv_poller *self, int fd, int events) {
  int blocking = os_is_blocking(fd);
  if (blocking < 0) return blocking;
  entry *item = malloc(sizeof *item);
  if (!item) return -ENOMEM;
  *item = (entry){.owner = self, .fd = fd, .events = events};
  int status = uv_poll_init_socket(self->prepare.loop, &item->handle, fd);
  if (status < 0) {
    free(item);
    return status;
  }
  /* libuv has just made it non-blocking, which polling does not need. */
  if (blocking) os_set_blocking(fd, true);
  self->open_handles++;
  uv_unref((uv_handle_t *)&item->handle);
  if (!fd_table_set(&self->entries, fd, (uintptr_t)item)) {
    remove_entry(self, item);
    return -ENOMEM;
  }
  start_later(item);
  return 0;
}

static int watch(poller *base, int fd, int events) {
  uv_poller *self = (uv_poller *)base;
  entry *item = (entry *)fd_table_get(&self->entries, fd);
  if (!item) return events ? add_entry(self, fd, events) : 0;
  if (events == 0) {
    remove_entry(self, item);
  } else {
    item->events = events;
    start_later(item);
  }
  return 0;
}

static void close_poller(poller *base) {
  uv_poller *self = (uv_poller *)base;
  for (int fd = 0; fd < self->entries.size; fd++) watch(base, fd, 0);
  uv_close((uv_handle_t *)&self->prepare, on_prepare_closed);
}

int poller_open_uv(uv_loop_t *loop, poller_client client, poller **result) {
  uv_poller *self = malloc(sizeof *self);
  if (!self) return -ENOMEM;
  *self = (uv_poller){.base = {watch, close_poller}, .client = client, .open_handles = 1};
  uv_prepare_init(loop, &self->prepare);
  self->prepare.data = self;
  uv_unref((uv_handle_t *)&self->prepare);
  *result = &self->base;
  return 0;
}
