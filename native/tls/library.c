#include "../os.h"

#include <string.h>
#include <uv.h>
#ifndef _WIN32
#include <dlfcn.h>
#endif

#include "library.h"

openssl_functions openssl;
static bool is_loaded;

static bool find(const char *name, void *function) {
#ifdef _WIN32
  FARPROC address = GetProcAddress(GetModuleHandleW(NULL), name);
#else
  void *address = dlsym(RTLD_DEFAULT, name);
#endif
  memcpy(function, &address, sizeof address);
  return address != NULL;
}

#define FIND_FUNCTION(result, name, parameters) find(#name, &openssl.name) &&

static void load(void) {
  is_loaded = OPENSSL_FUNCTIONS(FIND_FUNCTION) openssl.OPENSSL_version_major() == 3;
}

bool openssl_load(void) {
  static uv_once_t once = UV_ONCE_INIT;
  uv_once(&once, load);
  return is_loaded;
}
