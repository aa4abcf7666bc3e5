#include "binding.h"

#include <stdlib.h>

#include "tls.h"

enum { MOST_CALLS = 16, MOST_VALUES = 8, NO_SLOT = -1 };

typedef struct {
  void *object;
  destructor destroy; /* NULL while the slot is free */
  int next_free;
  bool is_in_call;
} slot;

typedef struct {
  binding *self;
  const tls_call *call;
} bound_call;

struct binding {
  napi_env env;
  napi_ref listener;
  slot *slots;
  int slot_count, first_free;
  bound_call calls[MOST_CALLS];
  int call_count;
};

static bool grow(binding *self) {
  int count = 2 * self->slot_count + 16;
  slot *slots = realloc(self->slots, count * sizeof *slots);
  if (!slots) return false;
  self->slots = slots;
  for (; self->slot_count < count; self->first_free = self->slot_count++) {
    slots[self->slot_count] = (slot){.next_free = self->first_free};
  }
  return true;
}

int handle_open(binding *self, void *object, destructor destroy) {
  if (!object) return report_failure(self);
  if (self->first_free == NO_SLOT && !grow(self)) {
    destroy(object);
    return report_failure(self);
  }
  int handle = self->first_free;
  self->first_free = self->slots[handle].next_free;
  self->slots[handle] = (slot){.object = object, .destroy = destroy};
  return handle;
}

static bool refuse_handle(binding *self) {
  napi_throw_range_error(self->env, NULL, "The handle is closed, in use or of another kind");
  return false;
}

static bool is_open(binding *self, int handle) {
  return handle >= 0 && handle < self->slot_count && self->slots[handle].destroy;
}

void *handle_object(binding *self, int handle, destructor destroy) {
  bool fits = (is_open(self, handle) && self->slots[handle].destroy == destroy) || refuse_handle(self);
  return fits ? self->slots[handle].object : NULL;
}

static int close_handle(binding *self, const arguments *given) {
  int handle = given->numbers[0];
  self->slots[handle].destroy(self->slots[handle].object);
  self->slots[handle] = (slot){.next_free = self->first_free};
  self->first_free = handle;
  return 0;
}

static const tls_call own_calls[] = {{"close", "d", close_handle}, {NULL, NULL, NULL}};

napi_value report(binding *self, report_kind kind, int number, const char *text, span bytes) {
  napi_env env = self->env;
  napi_value listener, receiver, values[4], result;
  bool ok = napi_get_reference_value(env, self->listener, &listener) == napi_ok &&
            napi_get_undefined(env, &receiver) == napi_ok && napi_create_int32(env, kind, &values[0]) == napi_ok &&
            napi_create_int32(env, number, &values[1]) == napi_ok &&
            napi_create_string_latin1(env, text ? text : "", NAPI_AUTO_LENGTH, &values[2]) == napi_ok &&
            napi_create_buffer_copy(env, bytes.length, bytes.data ? (void *)bytes.data : "", NULL, &values[3]) == napi_ok &&
            napi_call_function(env, receiver, listener, 4, values, &result) == napi_ok;
  return ok ? result : NULL;
}

bool report_der(binding *self, report_kind kind, int number, const char *text, uint8_t *der, int length) {
  if (length < 0) return false;
  bool ok = report(self, kind, number, text, (span){der, length}) != NULL;
  openssl.CRYPTO_clear_free(der, length, "", 0);
  return ok;
}

int report_failure(binding *self) {
  const char *reason = openssl.ERR_reason_error_string(openssl.ERR_peek_error());
  report(self, REPORT_FAILURE, 0, reason ? reason : "unknown reason", NO_BYTES);
  return FAILED_CALL;
}

span answer_bytes(binding *self, napi_value answer) {
  napi_typedarray_type type;
  size_t length;
  void *data;
  bool ok = napi_get_typedarray_info(self->env, answer, &type, &length, &data, NULL, NULL) == napi_ok;
  return ok && type == napi_uint8_array ? (span){data, length} : NO_BYTES;
}

/* The queue of errors is the thread's, and Node's own code expects it to be empty as we do. */
static void clear_errors(void) {
  if (openssl.ERR_peek_error() != 0) openssl.ERR_clear_error();
}

/* A format that starts with "d" starts with a handle, which the listener cannot use or close during the call. */
static napi_value run_call(napi_env env, napi_callback_info info) {
  napi_value values[MOST_VALUES], result = NULL;
  size_t count = MOST_VALUES;
  void *data;
  arguments given;
  if (napi_get_cb_info(env, info, &count, values, NULL, &data) != napi_ok) return NULL;
  binding *self = ((bound_call *)data)->self;
  const tls_call *call = ((bound_call *)data)->call;
  if (!arguments_parse(env, call->format, values, count, &given)) return NULL;

  int handle = call->format[0] == 'd' ? given.numbers[0] : NO_SLOT;
  if (handle != NO_SLOT) {
    if ((!is_open(self, handle) || self->slots[handle].is_in_call) && !refuse_handle(self)) return NULL;
    self->slots[handle].is_in_call = true;
  }
  clear_errors();
  napi_create_int32(env, call->run(self, &given), &result);
  clear_errors();
  if (handle != NO_SLOT) self->slots[handle].is_in_call = false;
  return result;
}

static bool export_calls(binding *self, napi_value exports, const tls_call *call) {
  for (; call->name; call++) {
    if (self->call_count == MOST_CALLS) return false;
    bound_call *bound = &self->calls[self->call_count++];
    *bound = (bound_call){self, call};
    napi_value function;
    if (napi_create_function(self->env, call->name, NAPI_AUTO_LENGTH, run_call, bound, &function) != napi_ok ||
        napi_set_named_property(self->env, exports, call->name, function) != napi_ok) {
      return false;
    }
  }
  return true;
}

static void destroy_binding(void *data) {
  binding *self = data;
  for (int handle = 0; handle < self->slot_count; handle++) {
    if (is_open(self, handle)) self->slots[handle].destroy(self->slots[handle].object);
  }
  if (self->listener) napi_delete_reference(self->env, self->listener);
  free(self->slots);
  free(self);
}

static binding *create_binding(napi_env env) {
  binding *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->env = env;
  self->first_free = NO_SLOT;
  if (napi_add_env_cleanup_hook(env, destroy_binding, self) == napi_ok) return self;
  free(self);
  return NULL;
}

napi_value tls_open(napi_env env, napi_callback_info info) {
  napi_value listener, exports = NULL, version;
  size_t count = 1;
  if (!openssl_load()) {
    napi_get_null(env, &exports);
    return exports;
  }
  binding *self = create_binding(env);
  bool ok = self && napi_get_cb_info(env, info, &count, &listener, NULL, NULL) == napi_ok &&
            napi_create_reference(env, listener, 1, &self->listener) == napi_ok &&
            napi_create_object(env, &exports) == napi_ok &&
            napi_create_string_latin1(env, openssl.OpenSSL_version(OPENSSL_VERSION), NAPI_AUTO_LENGTH, &version) == napi_ok &&
            napi_set_named_property(env, exports, "version", version) == napi_ok &&
            export_calls(self, exports, own_calls) && export_calls(self, exports, certificate_calls) &&
            export_calls(self, exports, context_calls) && export_calls(self, exports, session_calls);
  if (ok) return exports;
  napi_throw_error(env, NULL, "The qtnet addon could not start TLS");
  return NULL;
}
