/* The uv poller for sockets. libuv cannot poll a named pipe, so the system's thread pool waits for its events. */
#include "poller.h"

#include <stdlib.h>

#include "../windows/pipe.h"

typedef struct windows_poller windows_poller;

/* A wait for one event, which wakes the loop once. */
typedef struct {
  windows_poller *owner;
  HANDLE registration;
  volatile LONG has_fired;
} event_wait;

typedef struct watched_pipe {
  int fd, events;
  event_wait input, output;
  struct watched_pipe *next;
} watched_pipe;

struct windows_poller {
  poller base;
  poller_client client;
  poller *sockets;
  uv_async_t wake_up;
  watched_pipe *pipes;
  int open_parts;
};

static void CALLBACK on_event(void *context, BOOLEAN has_timed_out) {
  (void)has_timed_out;
  event_wait *wait = context;
  InterlockedExchange(&wait->has_fired, 1);
  uv_async_send(&wait->owner->wake_up);
}

/* Returns only when the callback cannot be running. */
static void end_wait(event_wait *wait) {
  if (wait->registration) UnregisterWaitEx(wait->registration, INVALID_HANDLE_VALUE);
  wait->registration = NULL;
  wait->has_fired = 0;
}

static bool keep_waiting(event_wait *wait, HANDLE event) {
  if (wait->registration && !wait->has_fired) return true;
  end_wait(wait);
  return RegisterWaitForSingleObject(&wait->registration, event, on_event, wait, INFINITE,
                                     WT_EXECUTEONLYONCE | WT_EXECUTEINWAITTHREAD);
}

static watched_pipe **place_of(windows_poller *self, int fd) {
  watched_pipe **place = &self->pipes;
  while (*place && (*place)->fd != fd) place = &(*place)->next;
  return place;
}

/* What is ready, or cannot be waited for, is looked at again in the next round. */
static void on_wake_up(uv_async_t *handle) {
  windows_poller *self = handle->data;
  readiness batch[MAX_BATCH];
  int count = 0;
  bool must_look_again = false;
  watched_pipe **place = &self->pipes;
  for (; *place && count < MAX_BATCH; place = &(*place)->next) {
    watched_pipe *item = *place;
    named_pipe *pipe = pipe_of(item->fd);
    int ready = pipe ? pipe_ready(pipe, item->events) : item->events, awaited = item->events & ~ready;
    if (ready) batch[count++] = (readiness){item->fd, ready};
    if (awaited & READABLE && !keep_waiting(&item->input, pipe->input_event)) must_look_again = true;
    if (awaited & WRITABLE && !keep_waiting(&item->output, pipe->output_event)) must_look_again = true;
  }
  if (*place) {
    /* Those that a full batch has left out come first next time. */
    watched_pipe *rest = *place;
    *place_of(self, -1) = self->pipes;
    *place = NULL;
    self->pipes = rest;
  }
  if (count > 0 || must_look_again) uv_async_send(handle);
  if (count > 0) self->client.deliver(self->client.context, batch, count);
}

static int watch(poller *base, int fd, int events) {
  windows_poller *self = (windows_poller *)base;
  watched_pipe **place = place_of(self, fd), *item = *place;
  if (!item && !pipe_of(fd)) return self->sockets->watch(self->sockets, fd, events);
  if (events == 0 && item) {
    end_wait(&item->input);
    end_wait(&item->output);
    *place = item->next;
    free(item);
  }
  if (events == 0) return 0;
  if (!item) {
    if (!(item = malloc(sizeof *item))) return -ENOMEM;
    *item = (watched_pipe){.fd = fd, .input.owner = self, .output.owner = self};
    *place = item;
  }
  item->events = events;
  uv_async_send(&self->wake_up);
  return 0;
}

static void forget(poller *base, int fd) { watch(base, fd, 0); }

static void deliver(void *context, const readiness *batch, int count) {
  windows_poller *self = context;
  self->client.deliver(self->client.context, batch, count);
}

static void on_part_closed(void *context) {
  windows_poller *self = context;
  if (--self->open_parts > 0) return;
  poller_client client = self->client;
  free(self);
  client.closed(client.context);
}

static void on_wake_up_closed(uv_handle_t *handle) { on_part_closed(handle->data); }

static void close_poller(poller *base) {
  windows_poller *self = (windows_poller *)base;
  while (self->pipes) forget(base, self->pipes->fd);
  uv_close((uv_handle_t *)&self->wake_up, on_wake_up_closed);
  self->sockets->close(self->sockets);
}

int poller_open_windows(uv_loop_t *loop, poller_client client, poller **result) {
  windows_poller *self = malloc(sizeof *self);
  if (!self) return -ENOMEM;
  *self = (windows_poller){.base = {watch, forget, close_poller, NULL}, .client = client, .open_parts = 2};
  int status = poller_open_uv(loop, (poller_client){self, client.owned, deliver, on_part_closed}, &self->sockets);
  if (status < 0) {
    free(self);
    return status;
  }
  uv_async_init(loop, &self->wake_up, on_wake_up);
  self->wake_up.data = self;
  uv_unref((uv_handle_t *)&self->wake_up);
  *result = &self->base;
  return 0;
}
