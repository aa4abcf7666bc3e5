/* The life of a socket: opening, binding, connecting and closing. */
#include "pipe.h"

static void forget(int fd) { set_state(fd, ~0, false); }

static void protect(int fd) { SetHandleInformation((HANDLE)socket_of(fd), HANDLE_FLAG_INHERIT, 0); }

static int prepare_new(SOCKET handle, bool blocking) {
  int fd = (int)handle, status = -WSAEMFILE;
  if (handle <= INT32_MAX) {
    forget(fd);
    status = os_set_blocking(fd, blocking);
  }
  if (status == 0) return fd;
  closesocket(handle);
  return status;
}

int os_socket(int version, int type) {
  int family = version == 6 ? AF_INET6 : AF_INET;
  SOCKET handle = WSASocketW(family, type, 0, NULL, 0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
  if (handle == INVALID_SOCKET) return -WSAGetLastError();
  int fd = prepare_new(handle, false);
  if (fd >= 0 && type == SOCK_DGRAM) report_unreachable_ports(fd, false);
  return fd;
}

int os_accept(int fd, bool blocking, endpoint *remote) {
  /* Wine would wait. */
  if (has_state(fd, IS_BLOCKING) && !is_listening(fd)) return is_datagram_socket(fd) ? -WSAEOPNOTSUPP : -WSAEINVAL;
  socket_address address = {0};
  int length = sizeof address;
  SOCKET handle = accept(socket_of(fd), &address.any, &length);
  if (handle == INVALID_SOCKET) return last_error(fd);
  endpoint_from_address(&address.any, remote);
  int accepted = prepare_new(handle, blocking);
  if (accepted >= 0) protect(accepted);
  return accepted;
}

int os_accept_now(int fd, bool is_shared, endpoint *remote) {
  (void)is_shared;
  *remote = (endpoint){0};
  return pipe_of(fd) ? pipe_accept(pipe_of(fd)) : os_accept(fd, false, remote);
}

/* A stranger is made non-blocking, for only then is its mode known. */
int os_adopt(int fd) {
  if (pipe_of(fd)) return SOCK_STREAM;
  int type = socket_type(fd);
  if (type < 0) return type;
  protect(fd);
  if (has_state(fd, IS_KNOWN)) return type;
  endpoint peer;
  if (type == SOCK_DGRAM) report_unreachable_ports(fd, os_peer_endpoint(fd, &peer) == 0);
  int status = os_set_blocking(fd, false);
  return status < 0 ? status : type;
}

int os_close(int fd) {
  if (pipe_of(fd)) return pipe_close(pipe_of(fd));
  int status = os_check_pollable(fd);
  if (status == 0) os_set_blocking(fd, true); /* or a socket that lingers would refuse to close */
  forget(fd);
  return status < 0 ? status : checked(fd, closesocket(socket_of(fd)));
}

int os_set_blocking(int fd, bool blocking) {
  u_long non_blocking = !blocking;
  if (ioctlsocket(socket_of(fd), FIONBIO, &non_blocking) != 0) return last_error(fd);
  return set_state(fd, IS_KNOWN, true) && set_state(fd, IS_BLOCKING, blocking) ? 0 : -WSAENOBUFS;
}

int os_is_blocking(int fd) {
  int status = os_check_pollable(fd);
  return status < 0 ? status : has_state(fd, IS_BLOCKING);
}

/* As Qt has it here. SO_REUSEADDR lets a socket take a port that is in use, so a server does not set it. */
int os_set_bind_mode(int fd, int mode) {
  bool reuse = (mode & REUSE_ADDRESS_HINT) != 0, exclusive = !reuse && (mode & DONT_SHARE_ADDRESS);
  /* Neither can be turned on while the other is. */
  os_set_number_option(fd, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, 0);
  int status = os_set_number_option(fd, SOL_SOCKET, SO_REUSEADDR, reuse);
  return status == 0 && exclusive ? os_set_number_option(fd, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, 1) : status;
}

int os_bind(int fd, const endpoint *local) {
  socket_address address;
  socklen_t length = endpoint_to_address(local, &address);
  return checked(fd, bind(socket_of(fd), &address.any, length));
}

static int advance_connect(int fd, const endpoint *remote) {
  /* A second call of Winsock's connect would begin again after a failure. */
  if (has_state(fd, IS_CONNECTING)) {
    if (has_state(fd, IS_BLOCKING)) os_wait(fd, WRITABLE, -1);
    int outcome = connect_outcome(fd);
    if (outcome != -WSAEALREADY) set_state(fd, IS_CONNECTING, false);
    return outcome;
  }
  socket_address address;
  socklen_t length = destination_address(remote, &address);
  int status = checked(fd, connect(socket_of(fd), &address.any, length));
  if (status == -WSAEWOULDBLOCK) return set_state(fd, IS_CONNECTING, true) ? -WSAEINPROGRESS : -WSAENOBUFS;
  if (status == 0 && is_datagram_socket(fd)) report_unreachable_ports(fd, true);
  return status == -WSAEADDRNOTAVAIL && remote->port == 0 ? -WSAECONNREFUSED : status;
}

int os_connect(int fd, const endpoint *remote) {
  int status = advance_connect(fd, remote);
  bool has_failed = status == -WSAECONNREFUSED || status == -WSAETIMEDOUT || status == -WSAEHOSTUNREACH ||
                    status == -WSAENETUNREACH;
  set_state(fd, FAILED_TO_CONNECT, has_failed);
  return status;
}

/* Winsock cuts a backlog to this, unless it is given negated. */
enum { PLAIN_BACKLOG_LIMIT = 200 };

int os_listen(int fd, int backlog) {
  endpoint local;
  int status = os_local_endpoint(fd, &local);
  if (status == 0 && local.port == 0) status = os_bind(fd, &local);
  if (backlog > PLAIN_BACKLOG_LIMIT) backlog = -(backlog < UINT16_MAX ? backlog : UINT16_MAX);
  return status < 0 ? status : checked(fd, listen(socket_of(fd), backlog));
}

int os_shutdown_writes(int fd) { return checked(fd, shutdown(socket_of(fd), SD_SEND)); }
