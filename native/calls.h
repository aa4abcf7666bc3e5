/* The functions that JavaScript sees. src/engine/native/addon.ts describes them. */
#ifndef QTNET_CALLS_H
#define QTNET_CALLS_H

#include "arguments.h"
#include "instance.h"

typedef struct {
  const char *name;
  const char *format; /* see arguments.h */
  int (*run)(instance *self, const arguments *given);
} call;

/* Both end with a NULL name. */
extern const call calls[];

typedef struct {
  const char *name;
  int value;
} constant;

extern const constant constants[];

#endif
