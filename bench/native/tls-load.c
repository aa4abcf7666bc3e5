/*
 * tls-load MODE PORT CONNECTIONS SIZE WARM_UP_SECONDS SECONDS
 *
 * As echo-load, in TLS 1.3 with X25519 and AES-256-GCM. With "churn" each message has a full handshake of its own.
 */
#include "load.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

typedef struct {
  SSL *ssl;
  long sent, received;
  double started;
} connection;

static SSL_CTX *context;
static int epoll, port;
static long size;
static char *message, *inbox;

static void open_connection(connection *client) {
  struct sockaddr_in address = loopback(port);
  *client = (connection){SSL_new(context), 0, 0, now()};
  int fd = must(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), "socket");
  set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  must(setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger)), "linger");
  if (connect(fd, (struct sockaddr *)&address, sizeof address) < 0 && errno != EINPROGRESS) must(-1, "connect");
  SSL_set_fd(client->ssl, fd);
  SSL_set_connect_state(client->ssl);
  watch(epoll, EPOLL_CTL_ADD, fd, EPOLLIN | EPOLLOUT | EPOLLET, client);
}

/* Gives the count of a transfer, or 0 if it has to wait. */
static int moved(connection *client, int result) {
  if (result > 0) return result;
  int error = SSL_get_error(client->ssl, result);
  if (error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE) return 0;
  fputs("A connection has failed\n", stderr);
  ERR_print_errors_fp(stderr);
  exit(1);
}

static void send_more(connection *client) {
  if (client->sent < size) client->sent = moved(client, SSL_write(client->ssl, message, size));
}

/* Gives 1 once the whole echo is in. Its ends are checked; the tests check every byte. */
static int receive_more(connection *client) {
  while (client->received < size) {
    int count = moved(client, SSL_read(client->ssl, inbox, size - client->received));
    if (count == 0) return 0;
    const char *expected = message + client->received;
    if (inbox[0] != expected[0] || inbox[count - 1] != expected[count - 1]) must(-1, "wrong echo");
    client->received += count;
  }
  return 1;
}

static void serve(connection *client, char mode) {
  send_more(client);
  if (!SSL_is_init_finished(client->ssl) || !receive_more(client)) return;
  complete(now() - client->started);
  if (mode == 'c') {
    close(SSL_get_fd(client->ssl));
    SSL_free(client->ssl);
    open_connection(client);
  } else {
    *client = (connection){client->ssl, 0, 0, now()};
    send_more(client);
  }
}

static void run(char mode, double end) {
  struct epoll_event events[BATCH];
  for (completed = 0; now() < end;) {
    int count = epoll_wait(epoll, events, BATCH, 100);
    for (int i = 0; i < count; i++) serve(events[i].data.ptr, mode);
  }
}

static int trust_anyone(X509_STORE_CTX *check, void *unused) {
  (void)check, (void)unused;
  return 1;
}

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  char mode = argv[1][0];
  int count = atoi(argv[3]);
  port = atoi(argv[2]);
  size = atol(argv[4]);
  message = malloc(size);
  inbox = malloc(size);
  for (long i = 0; i < size; i++) message[i] = i % 251;

  context = SSL_CTX_new(TLS_client_method());
  SSL_CTX_set_min_proto_version(context, TLS1_3_VERSION);
  SSL_CTX_set_ciphersuites(context, "TLS_AES_256_GCM_SHA384");
  SSL_CTX_set1_groups_list(context, "X25519");
  SSL_CTX_set_cert_verify_callback(context, trust_anyone, NULL);
  SSL_CTX_set_read_ahead(context, 1);

  epoll = epoll_create1(0);
  connection *clients = calloc(count, sizeof *clients);
  for (int i = 0; i < count; i++) open_connection(&clients[i]);
  run(mode, now() + atof(argv[5]));
  double start = start_measuring();
  run(mode, start + atof(argv[6]));
  report_since(start);
  return 0;
}
