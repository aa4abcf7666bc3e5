/* Sending and receiving. */
#include "pipe.h"

/* While it has any room at all, Winsock takes the whole of a send, however large, into kernel memory. */
enum { MAX_UNBLOCKED_SEND = 1 << 20 };

int transfer_error(int fd, int error) {
  switch (-error) {
    case WSAESHUTDOWN: return -EPIPE;
    case WSAENETRESET: return is_datagram_socket(fd) ? -WSAEHOSTUNREACH : -WSAETIMEDOUT;
    case WSAECONNABORTED: return -WSAECONNRESET;
    case WSAECONNRESET: return is_datagram_socket(fd) ? -WSAECONNREFUSED : error;
    case WSAENOTCONN: {
      if (!has_state(fd, IS_CONNECTING)) return error;
      int outcome = connect_outcome(fd);
      return outcome == 0 || outcome == -WSAEALREADY ? -WSAEWOULDBLOCK : outcome;
    }
    default: return error;
  }
}

/* Wine's recv gives 0 for a connection that has failed, too. */
static int end_of_stream(int fd) {
  if (!was_reset(fd) || is_datagram_socket(fd)) return 0;
  int error = pending_error(fd);
  return error < 0 ? error : -WSAECONNRESET;
}

int os_receive(int fd, span into) {
  if (pipe_of(fd)) return pipe_receive(pipe_of(fd), into);
  /* Wine would wait. */
  if (has_state(fd, IS_BLOCKING) && is_unconnected_stream(fd) && !was_reset(fd)) return -WSAENOTCONN;
  int count = recv(socket_of(fd), (char *)into.data, (int)into.length, 0);
  if (count >= 0) return count > 0 ? count : end_of_stream(fd);
  int error = last_error(fd);
  if (error == -WSAEMSGSIZE) return (int)into.length; /* the start of a longer datagram */
  if (error == -WSAESHUTDOWN) return 0;
  if (error == -WSAEINVAL && is_datagram_socket(fd)) return -WSAEWOULDBLOCK; /* not bound yet */
  return transfer_error(fd, error);
}

int os_send(int fd, const span *parts, int count) {
  if (pipe_of(fd)) return pipe_send(pipe_of(fd), parts, count);
  WSABUF buffers[MAX_SPANS];
  size_t room = has_state(fd, IS_BLOCKING) ? INT32_MAX : MAX_UNBLOCKED_SEND;
  for (int i = 0; i < count; i++) {
    buffers[i] = (WSABUF){(ULONG)(parts[i].length < room ? parts[i].length : room), (char *)parts[i].data};
    room -= buffers[i].len;
  }
  DWORD sent;
  if (WSASend(socket_of(fd), buffers, (DWORD)count, &sent, 0, NULL, NULL) == 0) return (int)sent;
  return transfer_error(fd, last_error(fd));
}

int os_bytes_available(int fd) {
  if (pipe_of(fd)) return pipe_bytes_available(pipe_of(fd));
  u_long count;
  if (ioctlsocket(socket_of(fd), FIONREAD, &count) != 0) return last_error(fd);
  if (count == 0 || !is_datagram_socket(fd)) return count < INT32_MAX ? (int)count : INT32_MAX;
  /* That was the total of every waiting datagram. */
  char scratch[DATAGRAM_SLOT];
  int size = recv(socket_of(fd), scratch, sizeof scratch, MSG_PEEK);
  return size < 0 ? 0 : size;
}

int os_unacknowledged_bytes(int fd) {
  int status = os_check_pollable(fd);
  return status < 0 ? status : -WSAEOPNOTSUPP;
}
