/* What the TLS calls share: numbered handles for OpenSSL's objects, and reports to JavaScript. */
#ifndef QTNET_TLS_BINDING_H
#define QTNET_TLS_BINDING_H

#include "../arguments.h"
#include "library.h"

/* One thread's handles and listener. */
typedef struct binding binding;

typedef struct {
  const char *name;
  const char *format; /* see arguments.h */
  int (*run)(binding *self, const arguments *given);
} tls_call;

enum { FAILED_CALL = -1 };

/* Frees an object. It also tells the kinds of handles apart. */
typedef void (*destructor)(void *object);

/* Gives a handle that owns `object`. Without memory it frees the object and fails. */
int handle_open(binding *self, void *object, destructor destroy);
/* Throws and gives NULL unless the handle is open and of that kind. */
void *handle_object(binding *self, int handle, destructor destroy);

/* Each list ends with a NULL name. */
extern const tls_call certificate_calls[], context_calls[], session_calls[];

/* The same as `Report` in openssl.ts. */
typedef enum {
  REPORT_FAILURE,
  REPORT_CERTIFICATE,
  REPORT_FAULT,
  REPORT_KEY,
  REPORT_CIPHER,
  REPORT_CIPHERTEXT,
  REPORT_HANDSHAKE,
  REPORT_ALERT_SENT,
  REPORT_ALERT_RECEIVED,
  REPORT_TICKET,
  REPORT_PSK_NEEDED,
  REPORT_CLOSED,
} report_kind;

#define NO_BYTES ((span){NULL, 0})

/* Calls the listener with copies of `text`, which may be NULL, and `bytes`. Gives its result, or NULL if it threw. */
napi_value report(binding *self, report_kind kind, int number, const char *text, span bytes);
/* The same for what an i2d function has allocated, which is freed. False also if `length` tells of a failure. */
bool report_der(binding *self, report_kind kind, int number, const char *text, uint8_t *der, int length);
/* Reports OpenSSL's reason, and gives FAILED_CALL. */
int report_failure(binding *self);
/* The bytes of a listener's result; none if it is no Uint8Array. */
span answer_bytes(binding *self, napi_value answer);

#endif
