/* Error numbers and their texts. */
#include "shared.h"

#include <string.h>
#include <uv.h>

int last_error(int fd) {
  int error = WSAGetLastError();
  DWORD flags;
  switch (error) {
    case WSA_INVALID_HANDLE:
    case WSAENOTSOCK:
      return fd % 4 == 0 && GetHandleInformation((HANDLE)socket_of(fd), &flags) ? -WSAENOTSOCK : -WSAEBADF;
    case WSA_NOT_ENOUGH_MEMORY: return -ENOMEM;
    case 0: /* a failure must never pass for a count */
    case WSA_INVALID_PARAMETER: return -WSAEINVAL;
    default: return -error;
  }
}

int copy_wide_text(const wchar_t *text, span into) {
  char utf8[3 * MAX_TEXT];
  return WideCharToMultiByte(CP_UTF8, 0, text, -1, utf8, sizeof utf8, NULL, NULL) ? copy_text(utf8, into) : 0;
}

/* The number is the C library's, libuv's or Winsock's; their ranges do not overlap. */
int os_error_text(int error, span text) {
  char plain[MAX_TEXT];
  if (error >= 0 && error <= ERANGE && strerror_s(plain, sizeof plain, error) == 0) return copy_text(plain, text);
  wchar_t wide[MAX_TEXT];
  DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  DWORD length = error < WSABASEERR ? 0 : FormatMessageW(flags, NULL, (DWORD)error, 0, wide, MAX_TEXT, NULL);
  while (length > 0 && (wide[length - 1] == L' ' || wide[length - 1] == L'.')) wide[--length] = 0;
  if (length > 0) return copy_wide_text(wide, text);
  int uv_error = error >= WSABASEERR ? uv_translate_sys_error(error) : error > 0 ? -error : error;
  return copy_text(uv_strerror_r(uv_error, plain, sizeof plain), text);
}
