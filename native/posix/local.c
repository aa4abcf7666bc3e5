/* Unix domain sockets, and pipes. */
#include "shared.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* Gives the length of the address. Linux has room for one more character, but Qt could not reach such a name. */
static int to_address(span name, struct sockaddr_un *address) {
  bool is_abstract = name.length > 0 && name.data[0] == 0;
  size_t size = name.length + !is_abstract;
  *address = (struct sockaddr_un){.sun_family = AF_UNIX};
  if (name.length == 0) return -ENOENT;
  if (size > sizeof address->sun_path - HAS_ABSTRACT_NAMES) return -ENAMETOOLONG;
  memcpy(address->sun_path, name.data, name.length);
  return (int)(offsetof(struct sockaddr_un, sun_path) + size);
}

/* Gives `fd`; or, after a failure, closes it and gives the error. */
static int unless_failed(int fd, bool has_failed) {
  if (!has_failed) return fd;
  int error = errno;
  close(fd);
  return -error;
}

int os_connect_local(span name) {
  struct sockaddr_un address;
  int length = to_address(name, &address), fd = length < 0 ? length : open_socket(AF_UNIX, SOCK_STREAM);
  return fd < 0 ? fd : unless_failed(fd, connect(fd, (struct sockaddr *)&address, (socklen_t)length) < 0);
}

/*
 * Linux gives the file the mode of the socket, less the umask, so it is never more open than was asked. Elsewhere the
 * mode comes a moment later, but still before `listen`, until which nobody can connect.
 */
int os_listen_local(span name, int backlog, int access) {
  struct sockaddr_un address;
  int length = to_address(name, &address), fd = length < 0 ? length : open_socket(AF_UNIX, SOCK_STREAM);
  if (fd < 0) return fd;
  const char *path = address.sun_path;
  mode_t mode = (access & USER_ACCESS ? S_IRWXU : 0) | (access & GROUP_ACCESS ? S_IRWXG : 0) |
                (access & OTHER_ACCESS ? S_IRWXO : 0);
  bool has_mode = *path && mode != 0;
  if (has_mode) fchmod(fd, mode);
  if (bind(fd, (struct sockaddr *)&address, (socklen_t)length) < 0) return unless_failed(fd, true);
  int result = unless_failed(fd, (has_mode && chmod(path, mode) < 0) || listen(fd, backlog) < 0);
  if (result < 0 && *path) unlink(path);
  return result;
}

int os_local_name(int fd, bool of_peer, span name) {
  struct sockaddr_un address = {0};
  socklen_t length = sizeof address;
  if ((of_peer ? getpeername : getsockname)(fd, (struct sockaddr *)&address, &length) < 0) return -errno;
  if (address.sun_family != AF_UNIX) return -EAFNOSUPPORT;
  size_t start = offsetof(struct sockaddr_un, sun_path), size = length > start ? length - start : 0;
  if (size > sizeof address.sun_path) size = sizeof address.sun_path;
  if (address.sun_path[0] || !HAS_ABSTRACT_NAMES) size = strnlen(address.sun_path, size);
  if (size > name.length) size = name.length;
  if (size > 0) memcpy(name.data, address.sun_path, size);
  return (int)size;
}

int os_peer_credentials(int fd, credentials *peer) {
#if defined(__linux__)
  struct ucred told;
  int status = os_get_option(fd, SOL_SOCKET, SO_PEERCRED, (span){(uint8_t *)&told, sizeof told});
  if (status < 0) return status;
  /* A process in a namespace that we cannot see has the number 0. */
  *peer = (credentials){told.pid > 0 ? told.pid : -1, (int32_t)told.uid, (int32_t)told.gid};
#else
  uid_t uid;
  gid_t gid;
  if (getpeereid(fd, &uid, &gid) < 0) return -errno;
  *peer = (credentials){-1, (int32_t)uid, (int32_t)gid};
#ifdef LOCAL_PEERPID
  os_get_number_option(fd, SOL_LOCAL, LOCAL_PEERPID, &peer->pid);
#endif
#endif
  return 0;
}

int os_adopt_pipe(int fd) {
  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  if (!S_ISFIFO(status.st_mode)) return -ENOTSOCK;
  RETURN_SYSCALL(fcntl(fd, F_SETFD, FD_CLOEXEC));
}

static int read_once(int fd, span into) { RETURN_SYSCALL(read(fd, into.data, into.length)); }

static int write_once(int fd, span data) { RETURN_SYSCALL(write(fd, data.data, data.length)); }

int os_read_pipe(int fd, span into) {
  bool was_blocking = suspend_blocking(fd);
  return resume_blocking(fd, was_blocking, read_once(fd, into));
}

int os_write_pipe(int fd, span data) {
  bool was_blocking = suspend_blocking(fd);
  return resume_blocking(fd, was_blocking, write_once(fd, data));
}
