/* What OpenSSL asks and tells on the way: alerts, ALPN, tickets and pre-shared keys. */
#include "session.h"

#include <string.h>

static session *session_in(const SSL *ssl) {
  return openssl.SSL_get_ex_data(ssl, OWN_DATA);
}

static void on_progress(const SSL *ssl, int where, int alert) {
  if (!(where & SSL_CB_ALERT)) return;
  report_kind kind = where & SSL_CB_WRITE ? REPORT_ALERT_SENT : REPORT_ALERT_RECEIVED;
  report(session_in(ssl)->owner, kind, alert, openssl.SSL_alert_desc_string_long(alert), NO_BYTES);
}

static int choose_protocol(SSL *ssl, const uint8_t **chosen, uint8_t *length, const uint8_t *offered,
                           unsigned offered_length, void *unused) {
  (void)unused;
  session *self = session_in(ssl);
  bool is_agreed = self->protocols_length > 0 &&
                   openssl.SSL_select_next_proto((uint8_t **)chosen, length, self->protocols, self->protocols_length,
                                                 offered, offered_length) == OPENSSL_NPN_NEGOTIATED;
  return is_agreed ? SSL_TLSEXT_ERR_OK : SSL_TLSEXT_ERR_NOACK;
}

/* On a client. 0 leaves the session to OpenSSL. */
static int on_new_ticket(SSL *ssl, SSL_SESSION *resumable) {
  uint8_t *der = NULL;
  int length = openssl.i2d_SSL_SESSION(resumable, &der);
  report_der(session_in(ssl)->owner, REPORT_TICKET, 0, NULL, der, length);
  return 0;
}

/* On a server. A ticket lacks the issuers of a client's certificate, so such a client has to show them again. */
static int judge_ticket(SSL *ssl, SSL_SESSION *resumable, const uint8_t *key_name, size_t length, int status,
                        void *unused) {
  (void)ssl, (void)key_name, (void)length, (void)unused;
  bool is_ours = status == SSL_TICKET_SUCCESS || status == SSL_TICKET_SUCCESS_RENEW;
  return is_ours && !openssl.SSL_SESSION_get0_peer(resumable) ? SSL_TICKET_RETURN_USE_RENEW
                                                              : SSL_TICKET_RETURN_IGNORE_RENEW;
}

/* A server without a certificate can serve TLS 1.3 only to a client that names its key in the hello. */
static int on_client_hello(SSL *ssl, int *alert, void *unused) {
  (void)alert, (void)unused;
  const uint8_t *extension;
  size_t length;
  if (!openssl.SSL_get_certificate(ssl) && !openssl.SSL_client_hello_get0_ext(ssl, TLSEXT_TYPE_psk, &extension, &length)) {
    openssl.SSL_ctrl(ssl, SSL_CTRL_SET_MAX_PROTO_VERSION, TLS1_2_VERSION, NULL);
  }
  return 1;
}

void session_prepare_context(SSL_CTX *context) {
  openssl.SSL_CTX_set_info_callback(context, on_progress);
  openssl.SSL_CTX_set_alpn_select_cb(context, choose_protocol, NULL);
  openssl.SSL_CTX_set_client_hello_cb(context, on_client_hello, NULL);
  openssl.SSL_CTX_ctrl(context, SSL_CTRL_SET_SESS_CACHE_MODE, SSL_SESS_CACHE_CLIENT | SSL_SESS_CACHE_NO_INTERNAL, NULL);
  openssl.SSL_CTX_sess_set_new_cb(context, on_new_ticket);
  openssl.SSL_CTX_set_session_ticket_cb(context, NULL, judge_ticket, NULL);
}

static span ask_for_psk(SSL *ssl, const char *name) {
  binding *owner = session_in(ssl)->owner;
  span bytes = {(uint8_t *)name, name ? strlen(name) : 0};
  return answer_bytes(owner, report(owner, REPORT_PSK_NEEDED, 0, NULL, bytes));
}

static unsigned give_key(span key, uint8_t *target, unsigned room) {
  if (key.length == 0 || key.length > room) return 0;
  memcpy(target, key.data, key.length);
  return (unsigned)key.length;
}

static unsigned give_server_key(SSL *ssl, const char *identity, uint8_t *key, unsigned key_room) {
  return give_key(ask_for_psk(ssl, identity), key, key_room);
}

/*
 * While TLS 1.3 is possible OpenSSL asks before the hello, when there is no hint and the server may want no key at
 * all. As in Qt that goes unanswered, unless there is no other version to use.
 */
static unsigned give_client_key(SSL *ssl, const char *hint, char *identity, unsigned identity_room, uint8_t *key,
                                unsigned key_room) {
  bool allows_older = openssl.SSL_ctrl(ssl, SSL_CTRL_GET_MIN_PROTO_VERSION, 0, NULL) < TLS1_3_VERSION;
  if (allows_older && openssl.SSL_version(ssl) >= TLS1_3_VERSION) return 0;
  span answer = ask_for_psk(ssl, hint);
  const uint8_t *end = answer.length > 0 ? memchr(answer.data, 0, answer.length) : NULL;
  size_t used = end ? (size_t)(end - answer.data) + 1 : 0;
  if (used == 0 || used > identity_room) return 0;
  memcpy(identity, answer.data, used);
  return give_key((span){answer.data + used, answer.length - used}, key, key_room);
}

/* A server gives no tickets then: whoever resumed would get in without being asked for a key. */
bool session_enable_psk(session *self, const char *hint) {
  if (!self->is_server) {
    openssl.SSL_set_psk_client_callback(self->ssl, give_client_key);
    return true;
  }
  openssl.SSL_set_psk_server_callback(self->ssl, give_server_key);
  openssl.SSL_set_options(self->ssl, SSL_OP_NO_TICKET);
  return openssl.SSL_set_num_tickets(self->ssl, 0) && (!*hint || openssl.SSL_use_psk_identity_hint(self->ssl, hint));
}
