/* Sending, receiving and readiness. */
#include "shared.h"

/* While it has any room at all, Winsock takes the whole of a send, however large, into kernel memory. */
enum { MAX_UNBLOCKED_SEND = 1 << 20 };

static int pending_error(int fd) {
  int32_t error;
  int status = os_get_number_option(fd, SOL_SOCKET, SO_ERROR, &error);
  return status < 0 ? status : -error;
}

/* To select, a reset is a matter for readers alone. */
static bool was_reset(int fd) {
  WSAPOLLFD item = {.fd = socket_of(fd), .events = POLLWRNORM};
  return WSAPoll(&item, 1, 0) > 0 && item.revents & POLLERR;
}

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

static bool is_unconnected_stream(int fd) {
  endpoint peer;
  return !has_state(fd, IS_CONNECTING) && os_peer_endpoint(fd, &peer) == -WSAENOTCONN && !is_datagram_socket(fd);
}

/* Wine's recv gives 0 for a connection that has failed, too. */
static int end_of_stream(int fd) {
  if (!was_reset(fd) || is_datagram_socket(fd)) return 0;
  int error = pending_error(fd);
  return error < 0 ? error : -WSAECONNRESET;
}

int os_receive(int fd, span into) {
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
  u_long count;
  if (ioctlsocket(socket_of(fd), FIONREAD, &count) != 0) return last_error(fd);
  if (count == 0 || !is_datagram_socket(fd)) return count < INT32_MAX ? (int)count : INT32_MAX;
  /* That was the total of every waiting datagram. */
  char scratch[DATAGRAM_SLOT];
  int size = recv(socket_of(fd), scratch, sizeof scratch, MSG_PEEK);
  return size < 0 ? 0 : size;
}

/* URGENT stands for the set of exceptions. WSAPoll will not do: before Windows 10 2004 it misses a failed connect. */
static int select_one(int fd, int events, int msecs) {
  fd_set sets[3];
  for (int i = 0; i < 3; i++) {
    sets[i].fd_count = (events >> i) & 1;
    sets[i].fd_array[0] = socket_of(fd);
  }
  struct timeval timeout = {msecs / 1000, msecs % 1000 * 1000};
  if (select(0, &sets[0], &sets[1], &sets[2], msecs < 0 ? NULL : &timeout) < 0) return last_error(fd);
  return (sets[0].fd_count ? READABLE : 0) | (sets[1].fd_count ? WRITABLE : 0) | (sets[2].fd_count ? URGENT : 0);
}

int connect_outcome(int fd) {
  int ready = select_one(fd, WRITABLE | URGENT, 0);
  if (ready <= 0) return ready < 0 ? ready : -WSAEALREADY;
  int error = pending_error(fd);
  return error < 0 || ready & WRITABLE ? error : -WSAECONNREFUSED;
}

int os_wait(int fd, int events, int msecs) {
  events &= READABLE | WRITABLE | URGENT;
  if (!(events & READABLE) && was_reset(fd)) return events | READABLE;
  bool is_connecting = has_state(fd, IS_CONNECTING) && connect_outcome(fd) < 0;
  int asked = is_connecting || events == 0 ? events | URGENT : events;
  int ready = select_one(fd, asked, 0);
  /* Such a socket will never be ready. Linux calls that a hang-up. */
  if (ready == 0 && is_unconnected_stream(fd) && !is_listening(fd)) return events | READABLE;
  if (ready == 0 && msecs != 0) ready = select_one(fd, asked, msecs);
  if (ready < 0) return ready;
  bool has_failed = is_connecting && ready & URGENT && connect_outcome(fd) < 0;
  return has_failed ? events | READABLE : ready & events;
}

int os_alias_for_polling(int fd) { return fd; }

/* libuv knows nothing of urgent data here. It tells only readers of a reset, and only writers of a failed connect. */
bool os_needs_sampling(int fd, int events) {
  if (events & URGENT || !(events & READABLE)) return true;
  return !(events & WRITABLE) && has_state(fd, IS_CONNECTING) && connect_outcome(fd) < 0;
}

/* A report is as old as the request that libuv made for it, and a blocking call may have used it up since. */
int os_confirm_events(int fd, int wanted, int reported) {
  (void)reported;
  int ready = os_wait(fd, wanted, 0);
  return ready < 0 ? wanted : ready;
}
