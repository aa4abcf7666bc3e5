/* TLS on the OpenSSL inside Node. src/engine/native/openssl.ts describes the calls. */
#ifndef QTNET_TLS_H
#define QTNET_TLS_H

#include <node_api.h>

/* openTls(listener): an object with the calls, or null if the program exports no OpenSSL 3. */
napi_value tls_open(napi_env env, napi_callback_info info);

#endif
