/*
 * Checks and converts the arguments of a call, by a format with a letter for each:
 *
 *   i  a 32-bit integer            d  one that is not negative, such as a descriptor
 *   b  a Uint8Array                s  a Uint8Array that ends in NUL
 *   e  a Uint8Array with room for an endpoint, h for a datagram header, c for credentials, n for a 32-bit integer;
 *      suitably aligned
 *   r  a range: a Uint8Array, a start and an end
 *   R  from 1 to MAX_SPANS ranges, ending the list
 *
 * No JavaScript runs between the check and the end of the call, so the memory stays valid.
 */
#ifndef QTNET_ARGUMENTS_H
#define QTNET_ARGUMENTS_H

#include "os.h"

#include <node_api.h>

enum { MAX_NUMBERS = 4, MAX_VALUES = 1 + 3 * MAX_SPANS };

/* The integers and the memory, each in their order of appearance. */
typedef struct {
  int32_t numbers[MAX_NUMBERS];
  span spans[MAX_SPANS];
  int span_count;
} arguments;

/* Throws a TypeError or a RangeError, and gives false, if they do not fit. `count` may exceed MAX_VALUES. */
bool arguments_parse(napi_env env, const char *format, const napi_value *values, size_t count, arguments *result);

#endif
