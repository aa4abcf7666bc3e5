#include "instance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Looked up for each use, since JavaScript may have detached the memory. */
static void *batch_memory(napi_env env, napi_value array) {
  napi_typedarray_type type;
  size_t length;
  void *data;
  if (napi_get_typedarray_info(env, array, &type, &length, &data, NULL, NULL) != napi_ok) return NULL;
  return type == napi_int32_array && length >= 2 * MAX_BATCH ? data : NULL;
}

static void call_back(instance *self, const readiness *batch, int count) {
  napi_env env = self->env;
  napi_value array, callback, argument, error;
  if (napi_get_reference_value(env, self->batch, &array) != napi_ok) return;
  if (napi_get_reference_value(env, self->callback, &callback) != napi_ok) return;
  void *memory = batch_memory(env, array);
  if (!memory || napi_create_int32(env, count, &argument) != napi_ok) return;
  if (count > 0) memcpy(memory, batch, (size_t)count * sizeof *batch);
  if (napi_make_callback(env, self->async_context, array, callback, 1, &argument, NULL) == napi_ok) return;

  bool threw = false;
  napi_is_exception_pending(env, &threw);
  if (threw && napi_get_and_clear_last_exception(env, &error) == napi_ok) napi_fatal_exception(env, error);
}

static void deliver(void *context, const readiness *batch, int count) {
  instance *self = context;
  napi_handle_scope scope;
  if (napi_open_handle_scope(self->env, &scope) != napi_ok) return;
  self->loop.is_running = true;
  call_back(self, batch, count);
  self->loop.is_running = false;
  napi_close_handle_scope(self->env, scope);
}

static void on_due(void *context) { deliver(context, NULL, 0); }

static void finish(instance *self) {
  for (int fd = 0; fd < self->owned.size; fd++) {
    if (fd_table_get(&self->owned, fd)) os_close(fd);
  }
  fd_table_free(&self->owned);
  ring_close(self->ring);
  aio_close(self->aio);
  free(self);
}

static void on_part_closed(void *context) {
  instance *self = context;
  if (--self->closing_parts > 0) return;
  napi_async_cleanup_hook_handle cleanup = self->cleanup;
  finish(self);
  napi_remove_async_cleanup_hook(cleanup);
}

static void clean_up_without_poller(void *context) {
  instance *self = context;
  napi_set_instance_data(self->env, NULL, NULL, NULL);
  finish(self);
}

/* Closing libuv's handles takes a round of the loop. */
static void clean_up(napi_async_cleanup_hook_handle handle, void *context) {
  (void)handle;
  instance *self = context;
  napi_set_instance_data(self->env, NULL, NULL, NULL);
  napi_delete_reference(self->env, self->callback);
  napi_delete_reference(self->env, self->batch);
  napi_async_destroy(self->env, self->async_context);
  self->closing_parts = 2;
  loop_close(&self->loop);
  self->poller->close(self->poller);
}

bool instance_create(napi_env env) {
  instance *self = calloc(1, sizeof *self);
  if (!self) return false;
  self->env = env;
  if (napi_add_env_cleanup_hook(env, clean_up_without_poller, self) != napi_ok) {
    free(self);
    return false;
  }
  return napi_set_instance_data(env, self, NULL, NULL) == napi_ok;
}

instance *instance_of(napi_env env) {
  void *self = NULL;
  napi_get_instance_data(env, &self);
  if (!self) napi_throw_error(env, NULL, "This thread is shutting down");
  return self;
}

static int open_poller(instance *self, uv_loop_t *loop, bool portable) {
  poller_client client = {self, &self->owned, deliver, on_part_closed};
#if USE_LINUX_CALLS
  if (!portable) return poller_open_linux(loop, client, &self->poller);
#endif
  (void)portable;
#ifdef _WIN32
  return poller_open_windows(loop, client, &self->poller);
#else
  return poller_open_uv(loop, client, &self->poller);
#endif
}

static bool check_host(napi_env env) {
  const char *missing = loop_missing_function();
  if (!missing) return true;
  char message[256];
  snprintf(message, sizeof message,
           "qtnet's sockets need Node.js: they are watched through libuv, and this runtime does not offer %s to "
           "addons. \"qtnet/datastream\" works without it.",
           missing);
  napi_throw_error(env, NULL, message);
  return false;
}

napi_value instance_start_poller(napi_env env, napi_callback_info info) {
  instance *self = instance_of(env);
  if (!self || !check_host(env)) return NULL;
  size_t count = 3;
  napi_value arguments[3], name, result = NULL;
  napi_valuetype type = napi_undefined;
  bool portable;
  uv_loop_t *loop;
  napi_get_cb_info(env, info, &count, arguments, NULL, NULL);
  napi_typeof(env, arguments[1], &type);
  if (self->poller || count != 3 || !batch_memory(env, arguments[0]) || type != napi_function ||
      napi_get_value_bool(env, arguments[2], &portable) != napi_ok || napi_get_uv_event_loop(env, &loop) != napi_ok) {
    napi_throw_type_error(env, NULL, "startPoller is called once, with an Int32Array, a function and a boolean");
    return NULL;
  }

  int status = open_poller(self, loop, portable);
  if (status == 0) {
    loop_open(&self->loop, loop, (loop_client){self, on_due, on_part_closed});
    napi_remove_env_cleanup_hook(env, clean_up_without_poller, self);
    napi_add_async_cleanup_hook(env, clean_up, self, &self->cleanup);
    napi_create_reference(env, arguments[0], 1, &self->batch);
    napi_create_reference(env, arguments[1], 1, &self->callback);
    napi_create_string_utf8(env, "QtnetPoller", NAPI_AUTO_LENGTH, &name);
    napi_async_init(env, arguments[0], name, &self->async_context);
  }
  napi_create_int32(env, status, &result);
  return result;
}
