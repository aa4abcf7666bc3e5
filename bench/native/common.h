/* What the benchmark's C programs share. They run on Linux loopback only. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

enum { BATCH = 1024 };

static inline long must(long result, const char *what) {
  if (result >= 0) return result;
  perror(what);
  exit(1);
}

static inline struct sockaddr_in loopback(int port) {
  return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static inline void set_option(int fd, int level, int name, int value) {
  must(setsockopt(fd, level, name, &value, sizeof value), "setsockopt");
}

/* Gives a non-blocking listener, whose port it prints. */
static inline int listen_and_announce(void) {
  int listener = must(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), "socket");
  struct sockaddr_in address = loopback(0);
  socklen_t length = sizeof address;
  must(bind(listener, (struct sockaddr *)&address, length), "bind");
  must(listen(listener, 4096), "listen");
  getsockname(listener, (struct sockaddr *)&address, &length);
  printf("%d\n", ntohs(address.sin_port));
  fflush(stdout);
  return listener;
}

static inline void watch(int epoll, int operation, int fd, unsigned events, void *data) {
  must(epoll_ctl(epoll, operation, fd, &(struct epoll_event){events, {.ptr = data}}), "epoll_ctl");
}

static inline double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}
