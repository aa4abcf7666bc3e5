#include "session.h"

#include <stdlib.h>
#include <string.h>

#include "certificates.h"
#include "context.h"

static void free_session(void *object) {
  session *self = object;
  openssl.SSL_free(self->ssl);
  certificates_free(self->ticket_issuers);
  free(self);
}

static session *session_of(binding *owner, const arguments *given) {
  return handle_object(owner, given->numbers[0], free_session);
}

/* What is no ticket leads to a full handshake, as one does that the server no longer knows. */
static void offer_ticket(session *self, span ticket) {
  const uint8_t *next = ticket.data;
  SSL_SESSION *resumable = openssl.d2i_SSL_SESSION(NULL, &next, (long)ticket.length);
  if (!resumable) return;
  self->ticket_issuers = certificates_parse((span){(uint8_t *)next, ticket.length - (next - ticket.data)});
  openssl.SSL_set_session(self->ssl, resumable);
  openssl.SSL_SESSION_free(resumable);
}

static bool become_client(session *self, char *server_name, span ticket) {
  openssl.SSL_set_connect_state(self->ssl);
  if (ticket.length > 0) offer_ticket(self, ticket);
  return (!*server_name || openssl.SSL_ctrl(self->ssl, SSL_CTRL_SET_TLSEXT_HOSTNAME, 0, server_name)) &&
         openssl.SSL_set_alpn_protos(self->ssl, self->protocols, self->protocols_length) == 0;
}

/* A session in which no certificate was asked for is not resumed where one is. */
static bool become_server(session *self, uint8_t verifies) {
  openssl.SSL_set_accept_state(self->ssl);
  return openssl.SSL_set_num_tickets(self->ssl, 1) && openssl.SSL_set_session_id_context(self->ssl, &verifies, 1);
}

static int open_session(binding *owner, const arguments *given) {
  SSL_CTX *context = context_of(owner, given->numbers[0]);
  if (!context) return FAILED_CALL;
  bool verifies = given->numbers[2];
  int depth = given->numbers[3];
  span protocols = given->spans[1];
  session *self = calloc(1, sizeof *self + protocols.length);
  if (!self) return report_failure(owner);
  self->owner = owner;
  self->is_server = given->numbers[1];
  self->protocols_length = (unsigned)protocols.length;
  if (protocols.length > 0) memcpy(self->protocols, protocols.data, protocols.length);

  session_prepare_context(context);
  self->ssl = openssl.SSL_new(context);
  bool ok = self->ssl && openssl.SSL_set_ex_data(self->ssl, OWN_DATA, self) && session_attach_memory(self) &&
            (self->is_server ? become_server(self, verifies)
                             : become_client(self, (char *)given->spans[0].data, given->spans[2]));
  if (!ok) {
    free_session(self);
    return report_failure(owner);
  }
  openssl.SSL_set_verify(self->ssl, verifies ? SSL_VERIFY_PEER : SSL_VERIFY_NONE, NULL);
  if (depth > 0) openssl.SSL_set_verify_depth(self->ssl, depth);
  return handle_open(owner, self, free_session);
}

static int enable_psk(binding *owner, const arguments *given) {
  session *self = session_of(owner, given);
  if (!self) return FAILED_CALL;
  return session_enable_psk(self, (const char *)given->spans[0].data) ? 0 : report_failure(owner);
}

/* OpenSSL checks no chain when it resumes, but what was waived or trusted last time need not be so now. */
static bool report_handshake(session *self) {
  SSL *ssl = self->ssl;
  X509 *remembered = openssl.SSL_session_reused(ssl) ? openssl.SSL_get0_peer_certificate(ssl) : NULL;
  if (remembered && !certificates_verify(self->owner, openssl.SSL_get_SSL_CTX(ssl), remembered, self->ticket_issuers, ssl)) {
    return false;
  }
  const uint8_t *protocol;
  unsigned length;
  openssl.SSL_get0_alpn_selected(ssl, &protocol, &length);
  const char *cipher = openssl.SSL_CIPHER_get_name(openssl.SSL_get_current_cipher(ssl));
  return report(self->owner, REPORT_HANDSHAKE, openssl.SSL_version(ssl), cipher, (span){(uint8_t *)protocol, length});
}

/* Reports why a call of OpenSSL gave `result`, unless it only lacks input. */
static void report_stop(session *self, int result) {
  int error = openssl.SSL_get_error(self->ssl, result);
  if (error == SSL_ERROR_ZERO_RETURN) report(self->owner, REPORT_CLOSED, 0, NULL, NO_BYTES);
  else if (error != SSL_ERROR_WANT_READ) report_failure(self->owner);
}

static bool establish(session *self) {
  int result = openssl.SSL_do_handshake(self->ssl);
  if (result <= 0) report_stop(self, result);
  else if (report_handshake(self)) self->is_established = true;
  else report_failure(self->owner);
  return self->is_established;
}

static int read_records(session *self, span target) {
  size_t count = 0;
  while (self->input.length > 0) {
    if (count == target.length) {
      report_failure(self->owner);
      break;
    }
    int result = openssl.SSL_read(self->ssl, target.data + count, (int)(target.length - count));
    if (result <= 0) {
      report_stop(self, result);
      break;
    }
    count += result;
  }
  return (int)count;
}

static int take_ciphertext(binding *owner, const arguments *given) {
  session *self = session_of(owner, given);
  if (!self) return FAILED_CALL;
  self->input = given->spans[0];
  int count = self->is_established || establish(self) ? read_records(self, given->spans[1]) : 0;
  self->input = NO_BYTES;
  return count;
}

static int take_plaintext(binding *owner, const arguments *given) {
  session *self = session_of(owner, given);
  if (!self) return FAILED_CALL;
  self->output = given->spans[1];
  bool ok = self->is_established && openssl.SSL_write(self->ssl, given->spans[0].data, (int)given->spans[0].length) > 0;
  int count = (int)self->output_used;
  self->output = NO_BYTES;
  self->output_used = 0;
  return ok ? count : report_failure(owner);
}

static int finish(binding *owner, const arguments *given) {
  session *self = session_of(owner, given);
  if (!self) return FAILED_CALL;
  return openssl.SSL_shutdown(self->ssl) >= 0 ? 0 : report_failure(owner);
}

const tls_call session_calls[] = {
    {"openSession", "diiisbb", open_session},
    {"enablePsk", "ds", enable_psk},
    {"decrypt", "drr", take_ciphertext},
    {"encrypt", "drb", take_plaintext},
    {"finish", "d", finish},
    {NULL, NULL, NULL},
};
