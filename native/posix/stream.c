/* Sending and receiving. */
#include "shared.h"

#include <sys/ioctl.h>
#include <sys/uio.h>

int os_receive(int fd, span into) { RETURN_SYSCALL(recv(fd, into.data, into.length, MSG_DONTWAIT)); }

static int send_parts(int fd, const span *parts, int count) {
  if (count == 1) RETURN_SYSCALL(send(fd, parts->data, parts->length, SEND_FLAGS));
  struct iovec vector[MAX_SPANS];
  size_t room = INT32_MAX; /* macOS refuses a greater total */
  for (int i = 0; i < count; i++) {
    vector[i] = (struct iovec){parts[i].data, parts[i].length < room ? parts[i].length : room};
    room -= vector[i].iov_len;
  }
  struct msghdr message = {.msg_iov = vector, .msg_iovlen = count};
  RETURN_SYSCALL(sendmsg(fd, &message, SEND_FLAGS));
}

int os_send(int fd, const span *parts, int count) {
  bool was_blocking = !USE_LINUX_CALLS && suspend_blocking(fd);
  int sent = resume_blocking(fd, was_blocking, send_parts(fd, parts, count));
  /* What macOS says of a connection that is being torn down. */
  return !USE_LINUX_CALLS && sent == -EPROTOTYPE ? -EPIPE : sent;
}

#if !USE_LINUX_CALLS
static bool is_datagram_socket(int fd) {
  int32_t type;
  return os_get_number_option(fd, SOL_SOCKET, SO_TYPE, &type) == 0 && type == SOCK_DGRAM;
}

static int next_datagram_size(int fd) {
  uint8_t scratch[DATAGRAM_SLOT];
  RETURN_SYSCALL(recv(fd, scratch, sizeof scratch, MSG_PEEK | MSG_DONTWAIT));
}
#endif

int os_bytes_available(int fd) {
  int count;
  if (ioctl(fd, FIONREAD, &count) < 0) return -errno;
#if !USE_LINUX_CALLS
  /* The BSDs count every waiting datagram, and its sender's address. */
  if (count > 0 && is_datagram_socket(fd)) return next_datagram_size(fd);
#endif
  return count;
}

int os_unacknowledged_bytes(int fd) {
  int32_t count;
#if defined(SO_NWRITE)
  int status = os_get_number_option(fd, SOL_SOCKET, SO_NWRITE, &count);
  return status < 0 ? status : count;
#elif defined(FIONWRITE)
  return ioctl(fd, FIONWRITE, &count) < 0 ? -errno : count;
#else
  return ioctl(fd, TIOCOUTQ, &count) < 0 ? -errno : count;
#endif
}
