/*
 * echo-load MODE PORT|PATH CONNECTIONS SIZE WARM_UP_SECONDS SECONDS
 *
 * Each connection sends a message and waits for its echo. Then, by MODE, it sends the next ("echo"), resets and
 * connects anew ("churn"), or stays idle for SECONDS ("hold"). Prints "start" when the measured time begins, and the
 * result as JSON. Small messages go through the addon's io_uring batch, which keeps the load ahead of every server.
 */
#include "../../native/ring.c"
#include "load.h"

#include <sys/un.h>

enum { LOAD_BATCH = 32, SMALL = 2048 };

typedef struct {
  int fd;
  long sent, received;
  int waits_to_write;
  double started;
} connection;

static ring *batcher;
static int epoll;
static union {
  struct sockaddr any;
  struct sockaddr_in ip;
  struct sockaddr_un local;
} server;
static long size;
static char *message, *inbox;

static void send_more(connection *client) {
  long sent = send(client->fd, message + client->sent, size - client->sent, MSG_NOSIGNAL);
  if (sent >= 0 || errno != EAGAIN) client->sent += must(sent, "send");
  if (client->waits_to_write == (client->sent < size)) return;
  client->waits_to_write = client->sent < size;
  watch(epoll, EPOLL_CTL_MOD, client->fd, EPOLLIN | (client->waits_to_write ? EPOLLOUT : 0), client);
}

static void find_server(const char *port_or_path) {
  if (*port_or_path == '/') {
    server.local.sun_family = AF_UNIX;
    snprintf(server.local.sun_path, sizeof server.local.sun_path, "%s", port_or_path);
  } else {
    server.ip = loopback(atoi(port_or_path));
  }
}

static void start_connect(connection *client) {
  if (connect(client->fd, &server.any, sizeof server.local) < 0 && errno != EINPROGRESS) must(-1, "connect");
}

static void open_connection(connection *client) {
  client->fd = must(socket(server.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK, 0), "socket");
  if (server.any.sa_family == AF_INET) set_option(client->fd, IPPROTO_TCP, TCP_NODELAY, 1);
  must(setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger)), "linger");
  start_connect(client);
  watch(epoll, EPOLL_CTL_ADD, client->fd, EPOLLIN, client);
  usleep(20); /* lets a slow server keep its backlog from overflowing */
}

/* Linux resets a connection on AF_UNSPEC, and lets the socket connect again. A new socket would cost four more calls. */
static void reconnect(connection *client) {
  must(connect(client->fd, &(struct sockaddr){.sa_family = AF_UNSPEC}, sizeof(struct sockaddr)), "reset");
  start_connect(client);
}

static void begin_message(connection *client, double time) {
  client->sent = client->received = 0;
  client->started = time;
  send_more(client);
}

/* Gives 1 once the whole echo is in. Its ends are checked; the tests check every byte. */
static int take(connection *client, const char *bytes, long count) {
  if (count == -EAGAIN) return 0;
  const char *expected = message + client->received;
  if (count <= 0 || bytes[0] != expected[0] || bytes[count - 1] != expected[count - 1]) {
    fputs("The echo is cut short or wrong\n", stderr);
    exit(1);
  }
  return (client->received += count) == size;
}

/* Gives 1 if the connection is to send its next message. */
static int finish_message(connection *client, char mode, double time) {
  complete(time - client->started);
  if (mode == 'c') reconnect(client);
  return mode != 'h';
}

static void serve_one(const struct epoll_event *event, char mode) {
  connection *client = event->data.ptr;
  if (event->events & EPOLLOUT) send_more(client);
  if (event->events == EPOLLOUT) return;
  long count = recv(client->fd, inbox, size - client->received, 0);
  if (take(client, inbox, count < 0 ? -errno : count) && finish_message(client, mode, now())) begin_message(client, now());
}

static void serve_together(const struct epoll_event *events, int count, char mode) {
  transfer receives[MAX_TRANSFERS], sends[MAX_TRANSFERS];
  connection *senders[MAX_TRANSFERS];
  int sender_count = 0;
  for (int i = 0; i < count; i++) receives[i] = (transfer){((connection *)events[i].data.ptr)->fd, i * size, size};
  int received = ring_transfer(batcher, false, (uint8_t *)inbox, receives, count);
  for (int i = 0; i < received; i++) {
    connection *client = events[i].data.ptr;
    if (events[i].events & EPOLLOUT) send_more(client);
    if (!take(client, inbox + i * size, receives[i].length) || !finish_message(client, mode, now())) continue;
    client->sent = client->received = 0;
    client->started = now();
    senders[sender_count] = client;
    sends[sender_count++] = (transfer){client->fd, 0, size};
  }
  int sent = ring_transfer(batcher, true, (uint8_t *)message, sends, sender_count);
  for (int i = 0; i < sender_count; i++) {
    if (i < sent && sends[i].length > 0) senders[i]->sent = sends[i].length;
    if (senders[i]->sent < size) send_more(senders[i]);
  }
}

static void run(char mode, double end, long goal) {
  struct epoll_event events[LOAD_BATCH];
  for (completed = 0; now() < end && completed < goal;) {
    int count = epoll_wait(epoll, events, LOAD_BATCH, 100);
    if (batcher && count > 1) serve_together(events, count, mode);
    else for (int i = 0; i < count; i++) serve_one(&events[i], mode);
  }
}

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  char mode = argv[1][0];
  int count = atoi(argv[3]);
  double warm_up = atof(argv[5]), seconds = atof(argv[6]);
  find_server(argv[2]);
  size = atol(argv[4]);
  message = malloc(size);
  inbox = malloc(size * LOAD_BATCH);
  if (size <= SMALL) batcher = ring_open(&(bool){false});
  for (long i = 0; i < size; i++) message[i] = i % 251;

  epoll = epoll_create1(0);
  connection *clients = calloc(count, sizeof *clients);
  for (int i = 0; i < count; i++) open_connection(&clients[i]);
  for (int i = 0; i < count; i++) begin_message(&clients[i], now());
  run(mode, now() + warm_up, mode == 'h' ? count : 1L << 62);
  if (mode == 'h' && completed < count) return 1;

  double start = start_measuring();
  run(mode, start + seconds, 1L << 62);
  report_since(start);
  return 0;
}
