/* One connection's TLS. It touches no descriptor: its ciphertext comes from and goes to JavaScript's memory. */
#ifndef QTNET_TLS_SESSION_H
#define QTNET_TLS_SESSION_H

#include "binding.h"

typedef struct {
  binding *owner;
  SSL *ssl;
  bool is_established;
  bool is_server;
  /* The certificates that came with a client's ticket, or NULL. */
  OPENSSL_STACK *ticket_issuers;
  /* Lent for one call: the ciphertext that OpenSSL has not taken yet, and room for its own with the part in use. */
  span input, output;
  size_t output_used;
  /* ALPN's list, as it is on the wire. */
  unsigned protocols_length;
  uint8_t protocols[];
} session;

/* Has the session's SSL read `input` and write `output`. */
bool session_attach_memory(session *self);

/* Installs the callbacks of a handshake, which are the same for all sessions. */
void session_prepare_context(SSL_CTX *context);
bool session_enable_psk(session *self, const char *hint);

#endif
