/* Lists of certificates, and OpenSSL's judgement of a chain. */
#ifndef QTNET_TLS_CERTIFICATES_H
#define QTNET_TLS_CERTIFICATES_H

#include "binding.h"

/* From certificates in DER, one after the other. NULL if one is malformed. */
OPENSSL_STACK *certificates_parse(span der);
void certificates_free(void *list);

/* Reports every fault of a chain and then its certificates. 0 if that could not be done. Takes a binding. */
int certificates_check(X509_STORE_CTX *check, void *self);

/* The same outside a handshake. With a `client`, `leaf` is held to what that asks of a server. */
bool certificates_verify(binding *self, SSL_CTX *context, X509 *leaf, OPENSSL_STACK *issuers, SSL *client);

#endif
