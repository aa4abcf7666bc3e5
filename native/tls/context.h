/* A context holds what many sessions share: trust, identity, versions and ciphers. */
#ifndef QTNET_TLS_CONTEXT_H
#define QTNET_TLS_CONTEXT_H

#include "binding.h"

/* Throws and gives NULL unless the handle is a context's. */
SSL_CTX *context_of(binding *self, int handle);

#endif
