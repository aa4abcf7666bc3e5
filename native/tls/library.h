/*
 * The part of OpenSSL 3's binary interface that we use. It is looked up in the running program, so the addon builds
 * without OpenSSL's headers and loads without its code.
 */
#ifndef QTNET_TLS_LIBRARY_H
#define QTNET_TLS_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct bio_st BIO;
typedef struct bio_method_st BIO_METHOD;
typedef struct evp_pkey_st EVP_PKEY;
typedef struct PKCS12_st PKCS12;
typedef struct ssl_st SSL;
typedef struct ssl_cipher_st SSL_CIPHER;
typedef struct ssl_ctx_st SSL_CTX;
typedef struct ssl_method_st SSL_METHOD;
typedef struct ssl_session_st SSL_SESSION;
typedef struct stack_st OPENSSL_STACK;
typedef struct x509_st X509;
typedef struct x509_store_st X509_STORE;
typedef struct x509_store_ctx_st X509_STORE_CTX;
typedef struct X509_VERIFY_PARAM_st X509_VERIFY_PARAM;

enum {
  BIO_CTRL_FLUSH = 11,
  BIO_FLAGS_READ = 1,
  BIO_FLAGS_SHOULD_RETRY = 8,
  BIO_TYPE_SOURCE_SINK = 0x400,
  OPENSSL_VERSION = 0,
  SSL_CB_ALERT = 0x4000,
  SSL_CB_WRITE = 8,
  SSL_CTRL_MODE = 33,
  SSL_CTRL_SET_SESS_CACHE_MODE = 44,
  SSL_CTRL_SET_TLSEXT_HOSTNAME = 55,
  SSL_CTRL_CHAIN_CERT = 89,
  SSL_CTRL_SET_DH_AUTO = 118,
  SSL_CTRL_SET_MIN_PROTO_VERSION = 123,
  SSL_CTRL_SET_MAX_PROTO_VERSION = 124,
  SSL_CTRL_GET_MIN_PROTO_VERSION = 130,
  SSL_ERROR_WANT_READ = 2,
  SSL_ERROR_ZERO_RETURN = 6,
  SSL_MODE_RELEASE_BUFFERS = 0x10,
  SSL_OP_NO_TICKET = 1 << 14,
  SSL_OP_CIPHER_SERVER_PREFERENCE = 1 << 22,
  SSL_OP_NO_RENEGOTIATION = 1 << 30,
  SSL_SESS_CACHE_CLIENT = 1,
  SSL_SESS_CACHE_NO_INTERNAL = 0x300,
  SSL_TICKET_SUCCESS = 5,
  SSL_TICKET_SUCCESS_RENEW = 6,
  SSL_TICKET_RETURN_IGNORE_RENEW = 2,
  SSL_TICKET_RETURN_USE_RENEW = 4,
  SSL_TLSEXT_ERR_OK = 0,
  SSL_TLSEXT_ERR_NOACK = 3,
  SSL_VERIFY_NONE = 0,
  SSL_VERIFY_PEER = 1,
  OPENSSL_NPN_NEGOTIATED = 1,
  TLS1_2_VERSION = 0x303,
  TLS1_3_VERSION = 0x304,
  TLSEXT_TYPE_psk = 41,
};

/* The index of extra data that OpenSSL leaves to the application. */
enum { OWN_DATA = 0 };

/* F(result, name, parameters) */
#define OPENSSL_FUNCTIONS(F) \
  F(void, BIO_clear_flags, (BIO *, int)) \
  F(void *, BIO_get_data, (BIO *)) \
  F(BIO_METHOD *, BIO_meth_new, (int, const char *)) \
  F(int, BIO_meth_set_ctrl, (BIO_METHOD *, long (*)(BIO *, int, long, void *))) \
  F(int, BIO_meth_set_read, (BIO_METHOD *, int (*)(BIO *, char *, int))) \
  F(int, BIO_meth_set_write, (BIO_METHOD *, int (*)(BIO *, const char *, int))) \
  F(BIO *, BIO_new, (const BIO_METHOD *)) \
  F(void, BIO_set_data, (BIO *, void *)) \
  F(void, BIO_set_flags, (BIO *, int)) \
  F(void, BIO_set_init, (BIO *, int)) \
  F(void, CRYPTO_clear_free, (void *, size_t, const char *, int)) \
  F(void, ERR_clear_error, (void)) \
  F(unsigned long, ERR_peek_error, (void)) \
  F(const char *, ERR_reason_error_string, (unsigned long)) \
  F(void, EVP_PKEY_free, (EVP_PKEY *)) \
  F(OPENSSL_STACK *, OPENSSL_sk_new_null, (void)) \
  F(int, OPENSSL_sk_num, (const OPENSSL_STACK *)) \
  F(void, OPENSSL_sk_pop_free, (OPENSSL_STACK *, void (*)(void *))) \
  F(int, OPENSSL_sk_push, (OPENSSL_STACK *, const void *)) \
  F(void *, OPENSSL_sk_value, (const OPENSSL_STACK *, int)) \
  F(unsigned, OPENSSL_version_major, (void)) \
  F(const char *, OpenSSL_version, (int)) \
  F(void, PKCS12_free, (PKCS12 *)) \
  F(int, PKCS12_parse, (PKCS12 *, const char *, EVP_PKEY **, X509 **, OPENSSL_STACK **)) \
  F(char *, SSL_CIPHER_description, (const SSL_CIPHER *, char *, int)) \
  F(int, SSL_CIPHER_get_bits, (const SSL_CIPHER *, int *)) \
  F(const char *, SSL_CIPHER_get_name, (const SSL_CIPHER *)) \
  F(long, SSL_CTX_ctrl, (SSL_CTX *, int, long, void *)) \
  F(void, SSL_CTX_free, (SSL_CTX *)) \
  F(X509_STORE *, SSL_CTX_get_cert_store, (const SSL_CTX *)) \
  F(OPENSSL_STACK *, SSL_CTX_get_ciphers, (const SSL_CTX *)) \
  F(SSL_CTX *, SSL_CTX_new, (const SSL_METHOD *)) \
  F(void, SSL_CTX_sess_set_new_cb, (SSL_CTX *, int (*)(SSL *, SSL_SESSION *))) \
  F(void, SSL_CTX_set_alpn_select_cb, \
    (SSL_CTX *, int (*)(SSL *, const uint8_t **, uint8_t *, const uint8_t *, unsigned, void *), void *)) \
  F(void, SSL_CTX_set_cert_verify_callback, (SSL_CTX *, int (*)(X509_STORE_CTX *, void *), void *)) \
  F(int, SSL_CTX_set_cipher_list, (SSL_CTX *, const char *)) \
  F(int, SSL_CTX_set_ciphersuites, (SSL_CTX *, const char *)) \
  F(void, SSL_CTX_set_client_hello_cb, (SSL_CTX *, int (*)(SSL *, int *, void *), void *)) \
  F(int, SSL_CTX_set_default_verify_paths, (SSL_CTX *)) \
  F(void, SSL_CTX_set_info_callback, (SSL_CTX *, void (*)(const SSL *, int, int))) \
  F(uint64_t, SSL_CTX_set_options, (SSL_CTX *, uint64_t)) \
  F(int, SSL_CTX_set_session_ticket_cb, \
    (SSL_CTX *, int (*)(SSL *, void *), int (*)(SSL *, SSL_SESSION *, const uint8_t *, size_t, int, void *), void *)) \
  F(int, SSL_CTX_use_PrivateKey, (SSL_CTX *, EVP_PKEY *)) \
  F(int, SSL_CTX_use_certificate, (SSL_CTX *, X509 *)) \
  F(void, SSL_SESSION_free, (SSL_SESSION *)) \
  F(X509 *, SSL_SESSION_get0_peer, (SSL_SESSION *)) \
  F(const char *, SSL_alert_desc_string_long, (int)) \
  F(int, SSL_client_hello_get0_ext, (SSL *, unsigned, const uint8_t **, size_t *)) \
  F(long, SSL_ctrl, (SSL *, int, long, void *)) \
  F(int, SSL_do_handshake, (SSL *)) \
  F(void, SSL_free, (SSL *)) \
  F(void, SSL_get0_alpn_selected, (const SSL *, const uint8_t **, unsigned *)) \
  F(X509_VERIFY_PARAM *, SSL_get0_param, (SSL *)) \
  F(X509 *, SSL_get0_peer_certificate, (const SSL *)) \
  F(SSL_CTX *, SSL_get_SSL_CTX, (const SSL *)) \
  F(X509 *, SSL_get_certificate, (const SSL *)) \
  F(const SSL_CIPHER *, SSL_get_current_cipher, (const SSL *)) \
  F(int, SSL_get_error, (const SSL *, int)) \
  F(void *, SSL_get_ex_data, (const SSL *, int)) \
  F(int, SSL_get_security_level, (const SSL *)) \
  F(SSL *, SSL_new, (SSL_CTX *)) \
  F(int, SSL_read, (SSL *, void *, int)) \
  F(int, SSL_select_next_proto, (uint8_t **, uint8_t *, const uint8_t *, unsigned, const uint8_t *, unsigned)) \
  F(int, SSL_session_reused, (const SSL *)) \
  F(void, SSL_set_accept_state, (SSL *)) \
  F(int, SSL_set_alpn_protos, (SSL *, const uint8_t *, unsigned)) \
  F(void, SSL_set_bio, (SSL *, BIO *, BIO *)) \
  F(void, SSL_set_connect_state, (SSL *)) \
  F(int, SSL_set_ex_data, (SSL *, int, void *)) \
  F(int, SSL_set_num_tickets, (SSL *, size_t)) \
  F(uint64_t, SSL_set_options, (SSL *, uint64_t)) \
  F(void, SSL_set_psk_client_callback, \
    (SSL *, unsigned (*)(SSL *, const char *, char *, unsigned, uint8_t *, unsigned))) \
  F(void, SSL_set_psk_server_callback, (SSL *, unsigned (*)(SSL *, const char *, uint8_t *, unsigned))) \
  F(int, SSL_set_session, (SSL *, SSL_SESSION *)) \
  F(int, SSL_set_session_id_context, (SSL *, const uint8_t *, unsigned)) \
  F(void, SSL_set_verify, (SSL *, int, int (*)(int, X509_STORE_CTX *))) \
  F(void, SSL_set_verify_depth, (SSL *, int)) \
  F(int, SSL_shutdown, (SSL *)) \
  F(int, SSL_use_psk_identity_hint, (SSL *, const char *)) \
  F(int, SSL_version, (const SSL *)) \
  F(int, SSL_write, (SSL *, const void *, int)) \
  F(const SSL_METHOD *, TLS_method, (void)) \
  F(void, X509_STORE_CTX_free, (X509_STORE_CTX *)) \
  F(OPENSSL_STACK *, X509_STORE_CTX_get0_chain, (const X509_STORE_CTX *)) \
  F(X509_VERIFY_PARAM *, X509_STORE_CTX_get0_param, (const X509_STORE_CTX *)) \
  F(X509 *, X509_STORE_CTX_get_current_cert, (const X509_STORE_CTX *)) \
  F(int, X509_STORE_CTX_get_error, (const X509_STORE_CTX *)) \
  F(void *, X509_STORE_CTX_get_ex_data, (const X509_STORE_CTX *, int)) \
  F(int, X509_STORE_CTX_init, (X509_STORE_CTX *, X509_STORE *, X509 *, OPENSSL_STACK *)) \
  F(X509_STORE_CTX *, X509_STORE_CTX_new, (void)) \
  F(int, X509_STORE_CTX_set_default, (X509_STORE_CTX *, const char *)) \
  F(int, X509_STORE_CTX_set_ex_data, (X509_STORE_CTX *, int, void *)) \
  F(void, X509_STORE_CTX_set_verify_cb, (X509_STORE_CTX *, int (*)(int, X509_STORE_CTX *))) \
  F(int, X509_STORE_add_cert, (X509_STORE *, X509 *)) \
  F(int, X509_VERIFY_PARAM_set1, (X509_VERIFY_PARAM *, const X509_VERIFY_PARAM *)) \
  F(void, X509_VERIFY_PARAM_set_auth_level, (X509_VERIFY_PARAM *, int)) \
  F(void, X509_free, (X509 *)) \
  F(int, X509_verify_cert, (X509_STORE_CTX *)) \
  F(const char *, X509_verify_cert_error_string, (long)) \
  F(EVP_PKEY *, d2i_AutoPrivateKey, (EVP_PKEY **, const uint8_t **, long)) \
  F(PKCS12 *, d2i_PKCS12, (PKCS12 **, const uint8_t **, long)) \
  F(SSL_SESSION *, d2i_SSL_SESSION, (SSL_SESSION **, const uint8_t **, long)) \
  F(X509 *, d2i_X509, (X509 **, const uint8_t **, long)) \
  F(int, i2d_PrivateKey, (const EVP_PKEY *, uint8_t **)) \
  F(int, i2d_SSL_SESSION, (const SSL_SESSION *, uint8_t **)) \
  F(int, i2d_X509, (const X509 *, uint8_t **))

#define DECLARE_FUNCTION(result, name, parameters) result(*name) parameters;
typedef struct {
  OPENSSL_FUNCTIONS(DECLARE_FUNCTION)
} openssl_functions;

/* To be used only after openssl_load has given true. */
extern openssl_functions openssl;

/* Whether the program has every function, from OpenSSL 3. Any thread may call it. */
bool openssl_load(void);

#endif
