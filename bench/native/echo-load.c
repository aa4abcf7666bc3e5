/*
 * echo-load MODE PORT CONNECTIONS SIZE WARM_UP_SECONDS SECONDS
 *
 * Each connection sends a message and waits for its echo. Then, by MODE, it sends the next ("echo"), resets and
 * connects anew ("churn"), or stays idle for SECONDS ("hold"). Prints "start" when the measured time begins, and the
 * result as JSON.
 */
#include "common.h"

enum { MOST_SAMPLES = 1 << 22 };

typedef struct {
  int fd;
  long sent, received;
  int waits_to_write;
  double started;
} connection;

static int epoll, port;
static long size, completed;
static char *message, *inbox;
static float samples[MOST_SAMPLES];

static void send_more(connection *client) {
  long sent = send(client->fd, message + client->sent, size - client->sent, MSG_NOSIGNAL);
  if (sent >= 0 || errno != EAGAIN) client->sent += must(sent, "send");
  if (client->waits_to_write == (client->sent < size)) return;
  client->waits_to_write = client->sent < size;
  watch(epoll, EPOLL_CTL_MOD, client->fd, EPOLLIN | (client->waits_to_write ? EPOLLOUT : 0), client);
}

static void open_connection(connection *client, int is_paced) {
  struct sockaddr_in address = loopback(port);
  client->fd = must(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), "socket");
  set_option(client->fd, IPPROTO_TCP, TCP_NODELAY, 1);
  must(setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger)), "linger");
  if (connect(client->fd, (struct sockaddr *)&address, sizeof address) < 0 && errno != EINPROGRESS) must(-1, "connect");
  watch(epoll, EPOLL_CTL_ADD, client->fd, EPOLLIN, client);
  client->waits_to_write = 0;
  if (is_paced) usleep(20); /* lets a slow server keep its backlog from overflowing */
}

static void begin_message(connection *client, double time) {
  client->sent = client->received = 0;
  client->started = time;
  send_more(client);
}

/* Gives 1 once the whole echo is in. Its ends are checked; the tests check every byte. */
static int receive_more(connection *client) {
  long count = recv(client->fd, inbox, size - client->received, 0);
  if (count < 0 && errno == EAGAIN) return 0;
  const char *expected = message + client->received;
  if (must(count, "recv") == 0 || inbox[0] != expected[0] || inbox[count - 1] != expected[count - 1]) {
    fputs("The echo is cut short or wrong\n", stderr);
    exit(1);
  }
  return (client->received += count) == size;
}

static void run(char mode, double end, long goal) {
  struct epoll_event events[BATCH];
  for (completed = 0; now() < end && completed < goal;) {
    for (int i = 0, count = epoll_wait(epoll, events, BATCH, 100); i < count; i++) {
      connection *client = events[i].data.ptr;
      if (events[i].events & EPOLLOUT) send_more(client);
      if (events[i].events == EPOLLOUT || !receive_more(client)) continue;
      double time = now();
      samples[completed++ % MOST_SAMPLES] = (time - client->started) * 1e6;
      if (mode == 'c') {
        close(client->fd);
        open_connection(client, 0);
      }
      if (mode != 'h') begin_message(client, time);
    }
  }
}

static int ascending(const void *a, const void *b) {
  return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  char mode = argv[1][0];
  int count = atoi(argv[3]);
  double warm_up = atof(argv[5]), seconds = atof(argv[6]);
  port = atoi(argv[2]);
  size = atol(argv[4]);
  message = malloc(size);
  inbox = malloc(size);
  for (long i = 0; i < size; i++) message[i] = i % 251;

  epoll = epoll_create1(0);
  connection *clients = calloc(count, sizeof *clients);
  for (int i = 0; i < count; i++) open_connection(&clients[i], 1);
  for (int i = 0; i < count; i++) begin_message(&clients[i], now());
  run(mode, now() + warm_up, mode == 'h' ? count : 1L << 62);
  if (mode == 'h' && completed < count) return 1;

  setvbuf(stdout, NULL, _IOLBF, 0);
  puts("start");
  double start = now();
  run(mode, start + seconds, 1L << 62);
  double elapsed = now() - start;
  puts("end");
  long kept = completed < MOST_SAMPLES ? completed : MOST_SAMPLES;
  qsort(samples, kept, sizeof *samples, ascending);
  printf("{\"count\":%ld,\"seconds\":%f,\"p50\":%f,\"p99\":%f}\n", completed, elapsed, samples[kept / 2],
         samples[kept * 99 / 100]);
  return 0;
}
