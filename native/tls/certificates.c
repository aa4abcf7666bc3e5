#include "certificates.h"

static void free_certificate(void *certificate) {
  openssl.X509_free(certificate);
}

void certificates_free(void *list) {
  openssl.OPENSSL_sk_pop_free(list, free_certificate);
}

OPENSSL_STACK *certificates_parse(span der) {
  OPENSSL_STACK *list = openssl.OPENSSL_sk_new_null();
  for (size_t used = 0; list && used < der.length;) {
    const uint8_t *next = der.data + used;
    X509 *certificate = openssl.d2i_X509(NULL, &next, (long)(der.length - used));
    if (!certificate || openssl.OPENSSL_sk_push(list, certificate) <= 0) {
      openssl.X509_free(certificate);
      certificates_free(list);
      return NULL;
    }
    used = next - der.data;
  }
  return list;
}

static bool report_certificate(binding *self, report_kind kind, int number, const char *text, X509 *certificate) {
  uint8_t *der = NULL;
  int length = certificate ? openssl.i2d_X509(certificate, &der) : 0;
  return report_der(self, kind, number, text, der, length);
}

static bool report_list(binding *self, const OPENSSL_STACK *list) {
  for (int index = 0; index < openssl.OPENSSL_sk_num(list); index++) {
    if (!report_certificate(self, REPORT_CERTIFICATE, 0, NULL, openssl.OPENSSL_sk_value(list, index))) return false;
  }
  return true;
}

static bool report_fault(X509_STORE_CTX *check) {
  int code = openssl.X509_STORE_CTX_get_error(check);
  return report_certificate(openssl.X509_STORE_CTX_get_ex_data(check, OWN_DATA), REPORT_FAULT, code,
                            openssl.X509_verify_cert_error_string(code), openssl.X509_STORE_CTX_get_current_cert(check));
}

/* Has OpenSSL go on past a fault, but only one that was reported. */
static int on_step(int is_good, X509_STORE_CTX *check) {
  return is_good || report_fault(check);
}

int certificates_check(X509_STORE_CTX *check, void *self) {
  if (!openssl.X509_STORE_CTX_set_ex_data(check, OWN_DATA, self)) return 0;
  openssl.X509_STORE_CTX_set_verify_cb(check, on_step);
  bool is_complete = openssl.X509_verify_cert(check) > 0;
  return report_list(self, openssl.X509_STORE_CTX_get0_chain(check)) && is_complete;
}

static bool take_demands(X509_STORE_CTX *check, SSL *client) {
  X509_VERIFY_PARAM *demands = openssl.X509_STORE_CTX_get0_param(check);
  openssl.X509_VERIFY_PARAM_set_auth_level(demands, openssl.SSL_get_security_level(client));
  return openssl.X509_STORE_CTX_set_default(check, "ssl_server") &&
         openssl.X509_VERIFY_PARAM_set1(demands, openssl.SSL_get0_param(client));
}

bool certificates_verify(binding *self, SSL_CTX *context, X509 *leaf, OPENSSL_STACK *issuers, SSL *client) {
  X509_STORE_CTX *check = openssl.X509_STORE_CTX_new();
  bool ok = check && openssl.X509_STORE_CTX_init(check, openssl.SSL_CTX_get_cert_store(context), leaf, issuers) &&
            (!client || take_demands(check, client)) && certificates_check(check, self);
  openssl.X509_STORE_CTX_free(check);
  return ok;
}

static int open_certificates(binding *self, const arguments *given) {
  return handle_open(self, certificates_parse(given->spans[0]), certificates_free);
}

static bool report_key(binding *self, const EVP_PKEY *key) {
  uint8_t *der = NULL;
  int length = openssl.i2d_PrivateKey(key, &der);
  return report_der(self, REPORT_KEY, 0, NULL, der, length);
}

static int read_pkcs12(binding *self, const arguments *given) {
  const uint8_t *next = given->spans[0].data;
  PKCS12 *bundle = openssl.d2i_PKCS12(NULL, &next, (long)given->spans[0].length);
  EVP_PKEY *key = NULL;
  X509 *certificate = NULL;
  OPENSSL_STACK *others = NULL;
  bool ok = bundle && openssl.PKCS12_parse(bundle, (const char *)given->spans[1].data, &key, &certificate, &others) &&
            (!key || report_key(self, key)) && report_certificate(self, REPORT_CERTIFICATE, 0, NULL, certificate) &&
            report_list(self, others);
  certificates_free(others);
  openssl.X509_free(certificate);
  openssl.EVP_PKEY_free(key);
  openssl.PKCS12_free(bundle);
  return ok ? 0 : report_failure(self);
}

const tls_call certificate_calls[] = {
    {"openCertificates", "b", open_certificates},
    {"readPkcs12", "bs", read_pkcs12},
    {NULL, NULL, NULL},
};
