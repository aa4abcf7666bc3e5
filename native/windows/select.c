/* Asking Winsock what a socket is ready for. */
#include "shared.h"

/* URGENT stands for the set of exceptions. WSAPoll will not do: before Windows 10 2004 it misses a failed connect. */
int select_one(int fd, int events, int msecs) {
  fd_set sets[3];
  for (int i = 0; i < 3; i++) {
    sets[i].fd_count = (events >> i) & 1;
    sets[i].fd_array[0] = socket_of(fd);
  }
  struct timeval timeout = {msecs / 1000, msecs % 1000 * 1000};
  if (select(0, &sets[0], &sets[1], &sets[2], msecs < 0 ? NULL : &timeout) < 0) return last_error(fd);
  return (sets[0].fd_count ? READABLE : 0) | (sets[1].fd_count ? WRITABLE : 0) | (sets[2].fd_count ? URGENT : 0);
}

/* To select, a reset is a matter for readers alone. */
bool was_reset(int fd) {
  WSAPOLLFD item = {.fd = socket_of(fd), .events = POLLWRNORM};
  return WSAPoll(&item, 1, 0) > 0 && item.revents & POLLERR;
}

int connect_outcome(int fd) {
  int ready = select_one(fd, WRITABLE | URGENT, 0);
  if (ready <= 0) return ready < 0 ? ready : -WSAEALREADY;
  int error = pending_error(fd);
  return error < 0 || ready & WRITABLE ? error : -WSAECONNREFUSED;
}
