/* An echo server with one epoll set, one buffer and nothing else. Prints its port. */
#include "common.h"

typedef struct {
  int fd;
  char *unsent; /* what a short write left over; reading pauses meanwhile */
  long start, end;
} connection;

static int epoll;
static char buffer[1 << 20];

static void accept_all(int listener) {
  for (int fd; (fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK)) >= 0;) {
    connection *client = calloc(1, sizeof *client);
    client->fd = fd;
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    watch(epoll, EPOLL_CTL_ADD, fd, EPOLLIN, client);
  }
}

/* These give 0 when the connection is over. */
static int send_rest(connection *client) {
  long sent = send(client->fd, client->unsent + client->start, client->end - client->start, MSG_NOSIGNAL);
  if (sent < 0) return errno == EAGAIN;
  if ((client->start += sent) < client->end) return 1;
  free(client->unsent);
  client->unsent = NULL;
  watch(epoll, EPOLL_CTL_MOD, client->fd, EPOLLIN, client);
  return 1;
}

static int echo(connection *client) {
  long count = recv(client->fd, buffer, sizeof buffer, 0);
  if (count <= 0) return count < 0 && errno == EAGAIN;
  long sent = send(client->fd, buffer, count, MSG_NOSIGNAL);
  if (sent == count) return 1;
  if (sent < 0 && errno != EAGAIN) return 0;
  client->start = sent < 0 ? 0 : sent;
  client->end = count;
  client->unsent = memcpy(malloc(count), buffer, count);
  watch(epoll, EPOLL_CTL_MOD, client->fd, EPOLLOUT, client);
  return 1;
}

int main(void) {
  int listener = listen_and_announce();
  epoll = epoll_create1(0);
  watch(epoll, EPOLL_CTL_ADD, listener, EPOLLIN, NULL);
  for (struct epoll_event events[BATCH];;) {
    for (int i = 0, count = epoll_wait(epoll, events, BATCH, -1); i < count; i++) {
      connection *client = events[i].data.ptr;
      if (!client) {
        accept_all(listener);
      } else if (!(client->unsent ? send_rest(client) : echo(client))) {
        close(client->fd);
        free(client->unsent);
        free(client);
      }
    }
  }
}
