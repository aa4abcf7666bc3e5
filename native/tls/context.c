#include "context.h"

#include "certificates.h"

static void free_context(void *context) {
  openssl.SSL_CTX_free(context);
}

SSL_CTX *context_of(binding *self, int handle) {
  return handle_object(self, handle, free_context);
}

static const char *text_at(const arguments *given, int index) {
  return (const char *)given->spans[index].data;
}

static int open_context(binding *self, const arguments *given) {
  SSL_CTX *context = openssl.SSL_CTX_new(openssl.TLS_method());
  const char *older = text_at(given, 0), *newer = text_at(given, 1);
  bool ok = context && openssl.SSL_CTX_ctrl(context, SSL_CTRL_SET_MIN_PROTO_VERSION, given->numbers[0], NULL) &&
            openssl.SSL_CTX_ctrl(context, SSL_CTRL_SET_MAX_PROTO_VERSION, given->numbers[1], NULL) &&
            (!*older || openssl.SSL_CTX_set_cipher_list(context, older)) &&
            (!*newer || openssl.SSL_CTX_set_ciphersuites(context, newer));
  if (!ok) {
    free_context(context);
    return report_failure(self);
  }
  /* Without renegotiation, the certificate that a handshake verifies is the peer's for the whole connection. */
  openssl.SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_CIPHER_SERVER_PREFERENCE);
  openssl.SSL_CTX_ctrl(context, SSL_CTRL_MODE, SSL_MODE_RELEASE_BUFFERS, NULL);
  openssl.SSL_CTX_ctrl(context, SSL_CTRL_SET_DH_AUTO, 1, NULL);
  openssl.SSL_CTX_set_cert_verify_callback(context, certificates_check, self);
  return handle_open(self, context, free_context);
}

static int trust(binding *self, const arguments *given) {
  SSL_CTX *context = context_of(self, given->numbers[0]);
  OPENSSL_STACK *list = context ? handle_object(self, given->numbers[1], certificates_free) : NULL;
  if (!list) return FAILED_CALL;
  X509_STORE *store = openssl.SSL_CTX_get_cert_store(context);
  for (int index = 0; index < openssl.OPENSSL_sk_num(list); index++) {
    if (!openssl.X509_STORE_add_cert(store, openssl.OPENSSL_sk_value(list, index))) return report_failure(self);
  }
  return 0;
}

static int trust_default_paths(binding *self, const arguments *given) {
  SSL_CTX *context = context_of(self, given->numbers[0]);
  if (!context) return FAILED_CALL;
  return openssl.SSL_CTX_set_default_verify_paths(context) ? 0 : report_failure(self);
}

static int identify(binding *self, const arguments *given) {
  SSL_CTX *context = context_of(self, given->numbers[0]);
  if (!context) return FAILED_CALL;
  OPENSSL_STACK *chain = certificates_parse(given->spans[0]);
  const uint8_t *next = given->spans[1].data;
  EVP_PKEY *key = openssl.d2i_AutoPrivateKey(NULL, &next, (long)given->spans[1].length);
  bool ok = chain && key && openssl.SSL_CTX_use_certificate(context, openssl.OPENSSL_sk_value(chain, 0)) &&
            openssl.SSL_CTX_use_PrivateKey(context, key);
  for (int index = 1; ok && index < openssl.OPENSSL_sk_num(chain); index++) {
    ok = openssl.SSL_CTX_ctrl(context, SSL_CTRL_CHAIN_CERT, 1, openssl.OPENSSL_sk_value(chain, index));
  }
  openssl.EVP_PKEY_free(key);
  certificates_free(chain);
  return ok ? 0 : report_failure(self);
}

static int list_ciphers(binding *self, const arguments *given) {
  SSL_CTX *context = context_of(self, given->numbers[0]);
  if (!context) return FAILED_CALL;
  const OPENSSL_STACK *ciphers = openssl.SSL_CTX_get_ciphers(context);
  for (int index = 0; index < openssl.OPENSSL_sk_num(ciphers); index++) {
    const SSL_CIPHER *cipher = openssl.OPENSSL_sk_value(ciphers, index);
    char line[256];
    const char *description = openssl.SSL_CIPHER_description(cipher, line, sizeof line);
    if (!report(self, REPORT_CIPHER, openssl.SSL_CIPHER_get_bits(cipher, NULL), description, NO_BYTES)) return FAILED_CALL;
  }
  return 0;
}

static int verify(binding *self, const arguments *given) {
  SSL_CTX *context = context_of(self, given->numbers[0]);
  if (!context) return FAILED_CALL;
  OPENSSL_STACK *chain = certificates_parse(given->spans[0]);
  bool ok = openssl.OPENSSL_sk_num(chain) > 0 &&
            certificates_verify(self, context, openssl.OPENSSL_sk_value(chain, 0), chain, NULL);
  certificates_free(chain);
  return ok ? 0 : report_failure(self);
}

const tls_call context_calls[] = {
    {"openContext", "iiss", open_context},
    {"trust", "dd", trust},
    {"trustDefaultPaths", "d", trust_default_paths},
    {"identify", "dbb", identify},
    {"listCiphers", "d", list_ciphers},
    {"verify", "db", verify},
    {NULL, NULL, NULL},
};
