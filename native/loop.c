#include "loop.h"

static const char *const NEEDED_FUNCTIONS[] = {
    "uv_async_init", "uv_async_send", "uv_check_init", "uv_check_start", "uv_check_stop", "uv_close", "uv_hrtime",
    "uv_idle_init", "uv_idle_start", "uv_idle_stop", "uv_is_active", "uv_once", "uv_poll_init", "uv_poll_init_socket",
    "uv_poll_start", "uv_poll_stop", "uv_ref", "uv_timer_init", "uv_timer_start", "uv_timer_stop", "uv_unref", NULL,
};

const char *loop_missing_function(void) {
  const char *const *name = NEEDED_FUNCTIONS;
  while (*name && os_host_exports(*name)) name++;
  return *name;
}

/* A host such as Electron runs JavaScript outside the loop, while another thread sleeps on an old timeout. */
static void wake_host(loop_handles *self) {
  if (!self->is_running) uv_async_send(&self->keep_alive);
}

static void on_woken(uv_async_t *handle) { (void)handle; }

void loop_keep_alive(loop_handles *self, bool alive) {
  if (alive) uv_ref((uv_handle_t *)&self->keep_alive);
  else uv_unref((uv_handle_t *)&self->keep_alive);
}

/* libuv does not sleep while an idle handle is started. */
static void on_before_pass(uv_idle_t *handle) { (void)handle; }

static void on_pass(uv_check_t *handle) {
  loop_handles *self = handle->data;
  uv_check_stop(handle);
  uv_idle_stop(&self->before_pass);
  self->client.due(self->client.context);
}

void loop_schedule_pass(loop_handles *self) {
  uv_check_start(&self->pass, on_pass);
  uv_idle_start(&self->before_pass, on_before_pass);
  wake_host(self);
}

static void on_alarm(uv_timer_t *handle) {
  loop_handles *self = handle->data;
  self->client.due(self->client.context);
}

void loop_set_alarm(loop_handles *self, int msecs) {
  uv_timer_start(&self->alarm, on_alarm, (uint64_t)msecs, 0);
  wake_host(self);
}

static void on_awake(uv_idle_t *handle) {
  loop_handles *self = handle->data;
  if (uv_hrtime() >= self->awake_until) uv_idle_stop(handle);
}

void loop_stay_awake(loop_handles *self, int microseconds) {
  self->awake_until = uv_hrtime() + 1000 * (uint64_t)microseconds;
  uv_idle_start(&self->awake, on_awake);
}

static void on_closed(uv_handle_t *handle) {
  loop_handles *self = handle->data;
  if (--self->open_handles == 0) self->client.closed(self->client.context);
}

void loop_close(loop_handles *self) {
  void *handles[] = {&self->keep_alive, &self->pass, &self->before_pass, &self->alarm, &self->awake};
  int count = self->open_handles = sizeof handles / sizeof *handles;
  for (int i = 0; i < count; i++) uv_close(handles[i], on_closed);
}

void loop_open(loop_handles *self, uv_loop_t *loop, loop_client client) {
  self->client = client;
  uv_async_init(loop, &self->keep_alive, on_woken);
  uv_check_init(loop, &self->pass);
  uv_idle_init(loop, &self->before_pass);
  uv_timer_init(loop, &self->alarm);
  uv_idle_init(loop, &self->awake);
  self->keep_alive.data = self->pass.data = self->before_pass.data = self->alarm.data = self->awake.data = self;
  uv_unref((uv_handle_t *)&self->keep_alive);
  uv_unref((uv_handle_t *)&self->alarm);
  uv_unref((uv_handle_t *)&self->awake);
}
