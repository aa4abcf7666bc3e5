/*
 * udp-load PORT SIZE SECONDS: sends datagrams to a loopback port, faster than they can be taken.
 * The kernel cuts each write into 64 of them, so that the sender is not the bottleneck.
 */
#include "common.h"

#include <netinet/udp.h>

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  struct sockaddr_in address = loopback(atoi(argv[1]));
  int size = atoi(argv[2]), fd = must(socket(AF_INET, SOCK_DGRAM, 0), "socket");
  char *datagrams = calloc(64, size);
  set_option(fd, SOL_UDP, UDP_SEGMENT, size);
  must(connect(fd, (struct sockaddr *)&address, sizeof address), "connect");
  for (double end = now() + atof(argv[3]); now() < end;) must(send(fd, datagrams, 64 * size, 0), "send");
  return 0;
}
