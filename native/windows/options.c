/* Options, and the facts that are read from them. */
#include "shared.h"

#include <mswsock.h>
#include <string.h>

#ifndef SIO_UDP_CONNRESET
#define SIO_UDP_CONNRESET _WSAIOW(IOC_VENDOR, 12)
#endif
#ifndef SIO_UDP_NETRESET
#define SIO_UDP_NETRESET _WSAIOW(IOC_VENDOR, 15)
#endif

/* Winsock refuses too little room, where POSIX cuts the value short. */
int os_get_option(int fd, int level, int name, span value) {
  uint64_t scratch[8] = {0};
  bool is_small = value.length < sizeof scratch;
  int length = (int)(is_small ? sizeof scratch : value.length);
  if (getsockopt(socket_of(fd), level, name, is_small ? (char *)scratch : (char *)value.data, &length) != 0) {
    return last_error(fd);
  }
  if ((size_t)length > value.length) length = (int)value.length;
  if (is_small && length > 0) memcpy(value.data, scratch, (size_t)length);
  return length;
}

static int socket_level_number(int fd, int name) {
  int32_t value = 0;
  int status = os_get_option(fd, SOL_SOCKET, name, (span){(uint8_t *)&value, sizeof value});
  return status < 0 ? status : value;
}

int socket_type(int fd) { return socket_level_number(fd, SO_TYPE); }

bool is_listening(int fd) { return socket_level_number(fd, SO_ACCEPTCONN) > 0; }

int pending_error(int fd) {
  int error = socket_level_number(fd, SO_ERROR);
  return error < 0 ? error : -error;
}

bool is_datagram_socket(int fd) { return socket_type(fd) == SOCK_DGRAM; }

/* Nothing but a socket can be polled. */
int os_check_pollable(int fd) {
  int type = socket_type(fd);
  return type < 0 ? type : 0;
}

int os_set_option(int fd, int level, int name, span value) {
  int status = os_check_pollable(fd); /* a bad socket comes before a bad option */
  if (status < 0) return status;
  return checked(fd, setsockopt(socket_of(fd), level, name, (const char *)value.data, (int)value.length));
}

static void set_behavior(int fd, DWORD code, BOOL on) {
  DWORD size;
  WSAIoctl(socket_of(fd), code, &on, sizeof on, NULL, 0, &size, NULL, NULL);
}

void report_unreachable_ports(int fd, bool on) {
  set_behavior(fd, SIO_UDP_CONNRESET, on);
  set_behavior(fd, SIO_UDP_NETRESET, FALSE);
}
