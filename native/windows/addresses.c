/* The two ends of a socket. */
#include "shared.h"

#include <string.h>

socklen_t destination_address(const endpoint *remote, socket_address *to) {
  static const uint8_t zeros[16] = {0}, loopback[4] = {127, 0, 0, 1};
  endpoint target = *remote;
  if (!endpoint_is_ipv4(remote)) {
    if (memcmp(target.address, zeros, 16) == 0) target.address[15] = 1;
  } else if (memcmp(target.address + 12, zeros, 4) == 0) {
    memcpy(target.address + 12, loopback, 4);
  }
  return endpoint_to_address(&target, to);
}

/* Winsock gives no address for a socket that is not bound. */
static int unspecified_endpoint(int fd, endpoint *local) {
  WSAPROTOCOL_INFOW protocol;
  int status = os_get_option(fd, SOL_SOCKET, SO_PROTOCOL_INFOW, (span){(uint8_t *)&protocol, sizeof protocol});
  if (status < 0) return status;
  *local = (endpoint){.version = protocol.iAddressFamily == AF_INET6 ? 6 : 4};
  return 0;
}

int os_local_endpoint(int fd, endpoint *local) {
  socket_address address = {0};
  socklen_t length = sizeof address;
  int status = checked(fd, getsockname(socket_of(fd), &address.any, &length));
  if (status == 0) endpoint_from_address(&address.any, local);
  return status == -WSAEINVAL ? unspecified_endpoint(fd, local) : status;
}

int os_peer_endpoint(int fd, endpoint *remote) {
  /* Winsock names the peer as soon as the attempt begins. */
  if (has_state(fd, FAILED_TO_CONNECT)) return -WSAENOTCONN;
  if (has_state(fd, IS_CONNECTING) && connect_outcome(fd) < 0) return -WSAENOTCONN;
  socket_address address = {0};
  socklen_t length = sizeof address;
  int status = checked(fd, getpeername(socket_of(fd), &address.any, &length));
  if (status == 0) endpoint_from_address(&address.any, remote);
  return status;
}

bool is_unconnected_stream(int fd) {
  endpoint peer;
  return !has_state(fd, IS_CONNECTING) && os_peer_endpoint(fd, &peer) == -WSAENOTCONN && !is_datagram_socket(fd);
}
