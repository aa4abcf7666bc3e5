/* A BIO on memory that is lent to it. OpenSSL's own memory BIO would copy each byte once more, and never shrinks. */
#include "session.h"

#include <string.h>
#include <uv.h>

static BIO_METHOD *method;

static int read_input(BIO *bio, char *target, int size) {
  span *input = &((session *)openssl.BIO_get_data(bio))->input;
  if (input->length == 0) {
    openssl.BIO_set_flags(bio, BIO_FLAGS_READ | BIO_FLAGS_SHOULD_RETRY);
    return -1;
  }
  openssl.BIO_clear_flags(bio, BIO_FLAGS_READ | BIO_FLAGS_SHOULD_RETRY);
  size_t count = input->length < (size_t)size ? input->length : (size_t)size;
  memcpy(target, input->data, count);
  input->data += count;
  input->length -= count;
  return (int)count;
}

static bool report_ciphertext(session *self, span bytes) {
  return bytes.length == 0 || report(self->owner, REPORT_CIPHERTEXT, 0, NULL, bytes);
}

/* It never has to wait: what does not fit is reported, after what was there before it. */
static int write_output(BIO *bio, const char *bytes, int size) {
  session *self = openssl.BIO_get_data(bio);
  span before = {self->output.data, self->output_used};
  if (size > 0 && (size_t)size <= self->output.length - before.length) {
    memcpy(before.data + before.length, bytes, size);
    self->output_used += size;
    return size;
  }
  self->output_used = 0;
  return report_ciphertext(self, before) && report_ciphertext(self, (span){(uint8_t *)bytes, size}) ? size : -1;
}

static long control(BIO *bio, int command, long number, void *pointer) {
  (void)bio, (void)number, (void)pointer;
  return command == BIO_CTRL_FLUSH;
}

static void create_method(void) {
  method = openssl.BIO_meth_new(BIO_TYPE_SOURCE_SINK, "qtnet");
  if (!method) return;
  openssl.BIO_meth_set_read(method, read_input);
  openssl.BIO_meth_set_write(method, write_output);
  openssl.BIO_meth_set_ctrl(method, control);
}

bool session_attach_memory(session *self) {
  static uv_once_t once = UV_ONCE_INIT;
  uv_once(&once, create_method);
  BIO *bio = method ? openssl.BIO_new(method) : NULL;
  if (!bio) return false;
  openssl.BIO_set_data(bio, self);
  openssl.BIO_set_init(bio, 1);
  openssl.SSL_set_bio(self->ssl, bio, bio);
  return true;
}
