#include "arguments.h"

typedef struct {
  napi_env env;
  const napi_value *next;
  size_t left;
} cursor;

static bool wrong_type(cursor *at, const char *message) {
  napi_throw_type_error(at->env, NULL, message);
  return false;
}

static bool out_of_range(cursor *at, const char *message) {
  napi_throw_range_error(at->env, NULL, message);
  return false;
}

/* NULL, which every getter refuses, if there is none left. */
static napi_value take(cursor *at) {
  if (at->left == 0) return NULL;
  at->left--;
  return *at->next++;
}

static bool take_integer(cursor *at, int32_t least, int32_t *result) {
  double value;
  if (napi_get_value_double(at->env, take(at), &value) != napi_ok) return wrong_type(at, "Expected a number");
  if (!(value >= least && value <= INT32_MAX) || value != (int32_t)value) {
    return out_of_range(at, "The number is not an integer in range");
  }
  *result = (int32_t)value;
  return true;
}

/* A detached array has no bytes. */
static bool take_bytes(cursor *at, span *result) {
  napi_typedarray_type type;
  void *data;
  napi_status status = napi_get_typedarray_info(at->env, take(at), &type, &result->length, &data, NULL, NULL);
  if (status != napi_ok || type != napi_uint8_array) return wrong_type(at, "Expected a Uint8Array");
  result->data = data;
  if (result->length > INT32_MAX) result->length = INT32_MAX;
  return true;
}

static bool take_record(cursor *at, size_t size, span *result) {
  if (!take_bytes(at, result)) return false;
  if (result->length < size) return out_of_range(at, "The array is too short");
  return (uintptr_t)result->data % sizeof(int32_t) == 0 || out_of_range(at, "The array is not aligned");
}

static bool take_text(cursor *at, span *result) {
  if (!take_bytes(at, result)) return false;
  return (result->length > 0 && result->data[result->length - 1] == 0) || out_of_range(at, "The text must end in NUL");
}

static bool take_range(cursor *at, span *result) {
  int32_t start, end;
  if (!take_bytes(at, result) || !take_integer(at, 0, &start) || !take_integer(at, start, &end)) return false;
  if ((size_t)end > result->length) return out_of_range(at, "The range is outside the array");
  if (start > 0) result->data += start;
  result->length = (size_t)(end - start);
  return true;
}

static bool take_span(cursor *at, char letter, span *result) {
  switch (letter) {
    case 'b': return take_bytes(at, result);
    case 's': return take_text(at, result);
    case 'e': return take_record(at, sizeof(endpoint), result);
    case 'h': return take_record(at, sizeof(datagram_header), result);
    case 'c': return take_record(at, sizeof(credentials), result);
    case 'n': return take_record(at, sizeof(int32_t), result);
    default: return take_range(at, result);
  }
}

bool arguments_parse(napi_env env, const char *format, const napi_value *values, size_t count, arguments *result) {
  cursor at = {env, values, count};
  if (count > MAX_VALUES) return wrong_type(&at, "Too many arguments");
  int32_t *number = result->numbers;
  result->span_count = 0;
  while (*format) {
    bool ok = *format == 'i' || *format == 'd' ? take_integer(&at, *format == 'd' ? 0 : INT32_MIN, number++)
                                               : take_span(&at, *format, &result->spans[result->span_count++]);
    if (!ok) return false;
    if (*format != 'R' || at.left == 0) format++;
  }
  return at.left == 0 || wrong_type(&at, "Too many arguments");
}
