#include "os.h"

#include <string.h>

socklen_t endpoint_to_address(const endpoint *from, socket_address *to) {
  memset(to, 0, sizeof *to);
  if (from->version == 6) {
    to->v6.sin6_family = AF_INET6;
    to->v6.sin6_port = htons((uint16_t)from->port);
    to->v6.sin6_scope_id = from->scope;
    memcpy(&to->v6.sin6_addr, from->address, 16);
    return sizeof to->v6;
  }
  to->v4.sin_family = AF_INET;
  to->v4.sin_port = htons((uint16_t)from->port);
  memcpy(&to->v4.sin_addr, from->address + 12, 4);
  return sizeof to->v4;
}

void endpoint_from_address(const struct sockaddr *from, endpoint *to) {
  memset(to, 0, sizeof *to);
  if (from->sa_family == AF_INET6) {
    const struct sockaddr_in6 *v6 = (const struct sockaddr_in6 *)from;
    to->version = 6;
    to->port = ntohs(v6->sin6_port);
    to->scope = v6->sin6_scope_id;
    memcpy(to->address, &v6->sin6_addr, 16);
  } else if (from->sa_family == AF_INET) {
    const struct sockaddr_in *v4 = (const struct sockaddr_in *)from;
    to->version = 4;
    to->port = ntohs(v4->sin_port);
    memcpy(to->address + 12, &v4->sin_addr, 4);
  }
}

bool endpoint_is_ipv4(const endpoint *address) {
  static const uint8_t mapped_prefix[12] = {[10] = 0xff, [11] = 0xff};
  return address->version != 6 || memcmp(address->address, mapped_prefix, sizeof mapped_prefix) == 0;
}

int endpoint_lookup(const char *name, endpoint *found, int capacity) {
  /* To Windows an empty name means this machine. */
  if (*name == 0) return -1;
  struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *list;
  int status = getaddrinfo(name, NULL, &hints, &list);
  if (status != 0) return status == EAI_AGAIN || status == EAI_MEMORY ? -2 : -1;
  int count = 0;
  for (struct addrinfo *item = list; item && count < capacity; item = item->ai_next) {
    endpoint_from_address(item->ai_addr, &found[count]);
    if (found[count].version != 0) count++;
  }
  freeaddrinfo(list);
  return count;
}

int endpoint_reverse_lookup(const endpoint *address, span name) {
  socket_address native;
  socklen_t length = endpoint_to_address(address, &native);
  if (name.length == 0) return -1;
  int status = getnameinfo(&native.any, length, (char *)name.data, (socklen_t)name.length, NULL, 0, NI_NAMEREQD);
  return status == 0 ? (int)strlen((char *)name.data) : -1;
}
