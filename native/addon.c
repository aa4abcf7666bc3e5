#include "calls.h"
#include "tls/tls.h"

/* Enough for every call but a gathered send, whose further arguments are fetched apart. */
enum { USUAL_VALUES = 4 };

static napi_value run_call(napi_env env, napi_callback_info info) {
  napi_value values[MAX_VALUES], result = NULL;
  size_t count = USUAL_VALUES;
  void *data;
  if (napi_get_cb_info(env, info, &count, values, NULL, &data) != napi_ok) return NULL;
  if (count > USUAL_VALUES && count <= MAX_VALUES) napi_get_cb_info(env, info, &count, values, NULL, NULL);

  const call *called = data;
  arguments given;
  instance *self = instance_of(env);
  if (!self || !arguments_parse(env, called->format, values, count, &given)) return NULL;
  napi_create_int32(env, called->run(self, &given), &result);
  return result;
}

static bool export_function(napi_env env, napi_value exports, const char *name, napi_callback run, const void *data) {
  napi_value function;
  return napi_create_function(env, name, NAPI_AUTO_LENGTH, run, (void *)data, &function) == napi_ok &&
         napi_set_named_property(env, exports, name, function) == napi_ok;
}

static bool export_constants(napi_env env, napi_value exports) {
  napi_value table, value;
  if (napi_create_object(env, &table) != napi_ok) return false;
  for (const constant *item = constants; item->name; item++) {
    if (napi_create_int32(env, item->value, &value) != napi_ok) return false;
    if (napi_set_named_property(env, table, item->name, value) != napi_ok) return false;
  }
  return napi_set_named_property(env, exports, "constants", table) == napi_ok;
}

NAPI_MODULE_INIT() {
  bool ok = instance_create(env) && export_constants(env, exports) &&
            export_function(env, exports, "startPoller", instance_start_poller, NULL) &&
            export_function(env, exports, "openTls", tls_open, NULL);
  for (const call *item = calls; ok && item->name; item++) {
    ok = export_function(env, exports, item->name, run_call, item);
  }
  if (ok) return exports;
  napi_throw_error(env, NULL, "The qtnet addon could not start");
  return NULL;
}
