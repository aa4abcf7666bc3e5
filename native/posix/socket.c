/* The life of a socket: opening, binding, connecting, waiting and closing. */
#include "shared.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Where there is no SO_NOSIGPIPE we rely on Node, which ignores SIGPIPE. */
static int protect(int fd) {
#ifdef SO_NOSIGPIPE
  os_set_number_option(fd, SOL_SOCKET, SO_NOSIGPIPE, 1);
#endif
  RETURN_SYSCALL(fcntl(fd, F_SETFD, FD_CLOEXEC));
}

#if !USE_LINUX_CALLS
static int prepare_new(int fd, bool blocking) {
  if (fd < 0) return fd;
  int status = protect(fd);
  if (status == 0) status = os_set_blocking(fd, blocking);
  if (status == 0) return fd;
  close(fd);
  return status;
}
#endif

int open_socket(int family, int type) {
#if USE_LINUX_CALLS
  RETURN_SYSCALL(socket(family, type | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
#else
  int fd = socket(family, type, 0);
  return prepare_new(fd < 0 ? -errno : fd, false);
#endif
}

int os_socket(int version, int type) { return open_socket(version == 6 ? AF_INET6 : AF_INET, type); }

static int accept_from(int fd, bool blocking, socket_address *address) {
  socklen_t length = sizeof *address;
#if USE_LINUX_CALLS
  RETURN_SYSCALL(accept4(fd, &address->any, &length, SOCK_CLOEXEC | (blocking ? 0 : SOCK_NONBLOCK)));
#else
  int accepted;
  do accepted = accept(fd, &address->any, &length);
  while (accepted < 0 && errno == EINTR);
  return prepare_new(accepted < 0 ? -errno : accepted, blocking);
#endif
}

int os_accept(int fd, bool blocking, endpoint *remote) {
  socket_address address = {0};
  int accepted = accept_from(fd, blocking, &address);
  endpoint_from_address(&address.any, remote);
  return accepted;
}

int os_accept_now(int fd, bool is_shared, endpoint *remote) {
  bool was_blocking = is_shared && suspend_blocking(fd);
  return resume_blocking(fd, was_blocking, os_accept(fd, false, remote));
}

int os_adopt(int fd) {
  int32_t type;
  int status = os_get_number_option(fd, SOL_SOCKET, SO_TYPE, &type);
  if (status == 0) status = protect(fd);
  return status < 0 ? status : type;
}

/* The descriptor is gone even when close is interrupted, so it is never tried again. */
int os_close(int fd) { return close(fd) == 0 || errno == EINTR ? 0 : -errno; }

int os_set_blocking(int fd, bool blocking) {
  int non_blocking = !blocking;
  RETURN_SYSCALL(ioctl(fd, FIONBIO, &non_blocking));
}

int os_is_blocking(int fd) {
  int flags = fcntl(fd, F_GETFL);
  return flags < 0 ? -errno : !(flags & O_NONBLOCK);
}

int os_check_pollable(int fd) {
  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  return S_ISREG(status.st_mode) || S_ISDIR(status.st_mode) ? -EPERM : 0;
}

int os_set_bind_mode(int fd, int mode) {
  bool share = mode & (SHARE_ADDRESS | REUSE_ADDRESS_HINT | SHARE_AS_SERVER);
#ifndef __linux__
  /* The BSDs let datagram sockets share an address only with this. */
  int32_t type;
  if (os_get_number_option(fd, SOL_SOCKET, SO_TYPE, &type) == 0 && type == SOCK_DGRAM) {
    os_set_number_option(fd, SOL_SOCKET, SO_REUSEPORT, share);
  }
#endif
  return os_set_number_option(fd, SOL_SOCKET, SO_REUSEADDR, share);
}

int os_bind(int fd, const endpoint *local) {
  socket_address address;
  socklen_t length = endpoint_to_address(local, &address);
  RETURN_SYSCALL(bind(fd, &address.any, length));
}

static int connect_once(int fd, const endpoint *remote) {
  socket_address address;
  socklen_t length = endpoint_to_address(remote, &address);
  return connect(fd, &address.any, length) < 0 ? -errno : 0;
}

int os_connect(int fd, const endpoint *remote) {
  int status = connect_once(fd, remote);
  /* The attempt goes on after a signal, and only Linux lets a further call wait for it. */
  while (status == -EINTR) {
    status = os_wait(fd, WRITABLE, -1);
    if (status > 0) status = connect_once(fd, remote);
    if (status == -EISCONN) return 0;
  }
#if !USE_LINUX_CALLS
  /* The BSDs answer so after a failed attempt, and keep its reason. */
  int32_t reason;
  if (status == -EINVAL && os_get_number_option(fd, SOL_SOCKET, SO_ERROR, &reason) == 0 && reason != 0) return -reason;
#endif
  return status;
}

int os_listen(int fd, int backlog) { RETURN_SYSCALL(listen(fd, backlog)); }

int os_shutdown_writes(int fd) { RETURN_SYSCALL(shutdown(fd, SHUT_WR)); }

static int get_endpoint(int fd, bool peer, endpoint *result) {
  socket_address address = {0};
  socklen_t length = sizeof address;
  int status = peer ? getpeername(fd, &address.any, &length) : getsockname(fd, &address.any, &length);
  if (status < 0) return -errno;
  endpoint_from_address(&address.any, result);
  return 0;
}

int os_local_endpoint(int fd, endpoint *local) { return get_endpoint(fd, false, local); }

int os_peer_endpoint(int fd, endpoint *remote) { return get_endpoint(fd, true, remote); }

int os_get_option(int fd, int level, int name, span value) {
  socklen_t length = (socklen_t)value.length;
  return getsockopt(fd, level, name, value.data, &length) < 0 ? -errno : (int)length;
}

int os_set_option(int fd, int level, int name, span value) {
  RETURN_SYSCALL(setsockopt(fd, level, name, value.data, (socklen_t)value.length));
}

int os_wait(int fd, int events, int msecs) {
  struct pollfd item = {.fd = fd};
  if (events & READABLE) item.events |= POLLIN;
  if (events & WRITABLE) item.events |= POLLOUT;
  if (events & URGENT) item.events |= POLLPRI;
  if (poll(&item, 1, msecs) < 0) return -errno;
  if (item.revents & POLLNVAL) return -EBADF;
  if (item.revents & (POLLERR | POLLHUP)) return events | READABLE;
  return (item.revents & POLLIN ? READABLE : 0) | (item.revents & POLLOUT ? WRITABLE : 0) |
         (item.revents & POLLPRI ? URGENT : 0);
}

int os_alias_for_polling(int fd) { RETURN_SYSCALL(fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)); }

bool os_needs_sampling(int fd, int events) {
  (void)fd;
  (void)events;
  return false;
}

int os_confirm_events(int fd, int wanted, int reported) {
  (void)fd;
  return wanted & reported;
}

int os_error_text(int error, span text) { return copy_text(strerror(error), text); }
