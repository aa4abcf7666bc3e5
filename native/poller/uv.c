/*
 * One uv_poll for each descriptor.
 *
 * libuv hands a started descriptor to the kernel only when it next polls, and aborts if it has been closed by then.
 * So handles are started from an idle callback, after which no JavaScript runs before the poll. A prepare callback
 * would not do: a host that embeds libuv asks uv_backend_timeout how long to sleep, and that ignores those.
 *
 * libuv also has room for one watcher per number. A descriptor that is not ours may be Node's too, now or after it
 * has been closed and its number reused, so libuv is given an alias of it.
 *
 * libuv reports one descriptor at a time. The first of a round is delivered at once, since it is often the only one.
 * The others are gathered, and delivered as a batch when libuv has finished polling.
 *
 * What libuv cannot report is sampled on a timer.
 */
#include "poller.h"

#include <stdlib.h>

enum { SAMPLE_MSECS = 15 };
/* Stands for the reported events when libuv has told of an error. */
enum { HAS_FAILED = -1 };

typedef struct entry entry;

typedef struct {
  poller base;
  poller_client client;
  uv_loop_t *loop;
  uv_idle_t idle;
  uv_timer_t timer;
  uv_check_t round_end; /* active from the first report of a round */
  int gathered[MAX_BATCH], gathered_count;
  fd_table entries;
  entry *unstarted;
  entry *sampled;
  int open_handles;
} uv_poller;

struct entry {
  uv_poll_t handle;
  uv_poller *owner;
  int fd;
  int polled_fd; /* `fd` or its alias */
  int events;
  int reported; /* and not delivered yet */
  /* Its place in the list of unstarted entries or that of sampled ones. */
  entry *next;
  entry **link_to_this;
};

static void leave_list(entry *item) {
  if (!item->link_to_this) return;
  *item->link_to_this = item->next;
  if (item->next) item->next->link_to_this = item->link_to_this;
  item->link_to_this = NULL;
}

static void move_to(entry **place, entry *item) {
  leave_list(item);
  item->link_to_this = place;
  item->next = *place;
  if (item->next) item->next->link_to_this = &item->next;
  *place = item;
}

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

static void on_own_handle_closed(uv_handle_t *handle) { release_handle(handle->data); }

static void on_idle(uv_idle_t *idle);

static void start_later(entry *item) {
  move_to(&item->owner->unstarted, item);
  uv_idle_start(&item->owner->idle, on_idle);
}

/* JavaScript may have run since the reports. A descriptor that it has closed has no entry, or a new one. */
static void deliver_gathered(uv_poller *self) {
  readiness batch[MAX_BATCH];
  int count = 0;
  for (int i = 0; i < self->gathered_count; i++) {
    entry *item = (entry *)fd_table_get(&self->entries, self->gathered[i]);
    if (!item || !item->reported) continue;
    int events = item->reported == HAS_FAILED ? item->events : os_confirm_events(item->fd, item->events, item->reported);
    if (events) batch[count++] = (readiness){item->fd, events};
    item->reported = 0;
  }
  self->gathered_count = 0;
  if (count > 0) self->client.deliver(self->client.context, batch, count);
}

static void on_round_end(uv_check_t *check) {
  uv_poller *self = check->data;
  uv_check_stop(check);
  if (!self->unstarted) uv_idle_stop(&self->idle);
  deliver_gathered(self);
}

static int events_of(int flags) {
  return (flags & UV_READABLE ? READABLE : 0) | (flags & UV_WRITABLE ? WRITABLE : 0) | (flags & UV_PRIORITIZED ? URGENT : 0);
}

static void on_ready(uv_poll_t *handle, int status, int flags) {
  entry *item = (entry *)handle;
  uv_poller *self = item->owner;
  /* libuv reports any error on the socket as UV_EBADF, and stops the handle. */
  if (status < 0) start_later(item);
  item->reported |= status < 0 ? HAS_FAILED : events_of(flags);
  self->gathered[self->gathered_count++] = item->fd;
  bool is_first = !uv_is_active((uv_handle_t *)&self->round_end);
  uv_check_start(&self->round_end, on_round_end);
  if (is_first || self->gathered_count == MAX_BATCH) deliver_gathered(self);
  /* On Windows a report may come before the poll, which then must not sleep. */
  else uv_idle_start(&self->idle, on_idle);
}

static void on_timer(uv_timer_t *timer) {
  uv_poller *self = timer->data;
  readiness batch[MAX_BATCH];
  int count = 0;
  if (!self->sampled) uv_timer_stop(timer);
  for (entry *item = self->sampled; item && count < MAX_BATCH; item = item->next) {
    int events = os_wait(item->polled_fd, item->events, 0);
    if (events == 0 || events == -OS_ERROR(EINTR)) continue;
    batch[count++] = (readiness){item->fd, events < 0 ? item->events : events};
  }
  if (count > 0) self->client.deliver(self->client.context, batch, count);
}

/* A socket of ours may have been closed by someone else, and its number may be a file's that libuv would abort on. */
static bool is_intact(const entry *item) {
  int32_t type;
  return item->polled_fd != item->fd || os_get_number_option(item->fd, SOL_SOCKET, SO_TYPE, &type) == 0;
}

static bool start(entry *item) {
  int flags = (item->events & READABLE ? UV_READABLE : 0) | (item->events & WRITABLE ? UV_WRITABLE : 0);
  if (item->events & URGENT && !os_needs_sampling(item->fd, URGENT)) flags |= UV_PRIORITIZED;
  if (!is_intact(item)) return false;
  return (flags ? uv_poll_start(&item->handle, flags, on_ready) : uv_poll_stop(&item->handle)) == 0;
}

static void on_idle(uv_idle_t *idle) {
  uv_poller *self = idle->data;
  while (self->unstarted) {
    entry *item = self->unstarted;
    leave_list(item);
    if (!start(item) || os_needs_sampling(item->fd, item->events)) move_to(&self->sampled, item);
  }
  if (self->sampled && !uv_is_active((uv_handle_t *)&self->timer)) {
    uv_timer_start(&self->timer, on_timer, SAMPLE_MSECS, SAMPLE_MSECS);
  }
  if (self->gathered_count == 0) uv_idle_stop(idle);
}

static void drop_alias(const entry *item) {
  if (item->polled_fd != item->fd) os_close(item->polled_fd);
}

static void remove_entry(uv_poller *self, entry *item) {
  fd_table_set(&self->entries, item->fd, 0);
  leave_list(item);
  uv_close((uv_handle_t *)&item->handle, on_entry_closed);
  drop_alias(item);
}

static int init_handle(entry *item, bool use_alias) {
  item->polled_fd = use_alias ? os_alias_for_polling(item->fd) : item->fd;
  if (item->polled_fd < 0) return item->polled_fd;
  int status = uv_poll_init_socket(item->owner->loop, &item->handle, (uv_os_sock_t)item->polled_fd);
  if (status < 0) drop_alias(item);
  return status == UV_EEXIST && !use_alias ? init_handle(item, true) : status;
}

static int add_entry(uv_poller *self, int fd, int events) {
  int blocking = os_is_blocking(fd);
  if (blocking < 0) return blocking;
  entry *item = calloc(1, sizeof *item);
  if (!item) return -ENOMEM;
  item->owner = self;
  item->fd = fd;
  item->events = events;
  int status = init_handle(item, fd_table_get(self->client.owned, fd) != OWNED_SOCKET);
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
  /* An alias is made anew, since the number may have passed to another file. */
  if (item && (events == 0 || item->polled_fd != fd)) {
    remove_entry(self, item);
    item = NULL;
  }
  if (!item) return events ? add_entry(self, fd, events) : 0;
  item->events = events;
  start_later(item);
  return 0;
}

static void forget(poller *base, int fd) { watch(base, fd, 0); }

static void close_poller(poller *base) {
  uv_poller *self = (uv_poller *)base;
  for (int fd = 0; fd < self->entries.size; fd++) watch(base, fd, 0);
  uv_close((uv_handle_t *)&self->idle, on_own_handle_closed);
  uv_close((uv_handle_t *)&self->timer, on_own_handle_closed);
  uv_close((uv_handle_t *)&self->round_end, on_own_handle_closed);
}

int poller_open_uv(uv_loop_t *loop, poller_client client, poller **result) {
  uv_poller *self = malloc(sizeof *self);
  if (!self) return -ENOMEM;
  *self = (uv_poller){.base = {watch, forget, close_poller, NULL}, .client = client, .loop = loop, .open_handles = 3};
  uv_idle_init(loop, &self->idle);
  uv_timer_init(loop, &self->timer);
  uv_check_init(loop, &self->round_end);
  self->idle.data = self->timer.data = self->round_end.data = self;
  uv_unref((uv_handle_t *)&self->idle);
  uv_unref((uv_handle_t *)&self->timer);
  uv_unref((uv_handle_t *)&self->round_end);
  *result = &self->base;
  return 0;
}
