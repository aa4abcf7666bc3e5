/* Socket options as numbers. */
#include "os.h"

typedef union {
  int number;
  unsigned char byte;
  struct linger linger;
} option_value;

static bool is_linger(int level, int name) { return level == SOL_SOCKET && name == SO_LINGER; }

/* When one of these is on, the BSDs give its bit in their own flags. */
static bool is_switch(int level, int name) {
  if (level == IPPROTO_TCP) return name == TCP_NODELAY;
  return level == SOL_SOCKET && (name == SO_ACCEPTCONN || name == SO_BROADCAST || name == SO_KEEPALIVE ||
#ifdef SO_REUSEPORT
                                 name == SO_REUSEPORT ||
#endif
                                 name == SO_OOBINLINE || name == SO_REUSEADDR);
}

/* The SO_LINGER of macOS counts clock ticks. */
static int system_name(int level, int name) {
#ifdef SO_LINGER_SEC
  if (is_linger(level, name)) return SO_LINGER_SEC;
#endif
  (void)level;
  return name;
}

static size_t option_size(int level, int name) {
  if (is_linger(level, name)) return sizeof(struct linger);
  bool is_byte = HAS_BYTE_OPTIONS && level == IPPROTO_IP && (name == IP_MULTICAST_TTL || name == IP_MULTICAST_LOOP);
  return is_byte ? 1 : sizeof(int);
}

int os_get_number_option(int fd, int level, int name, int32_t *value) {
  option_value option = {0};
  int length = os_get_option(fd, level, system_name(level, name), (span){(uint8_t *)&option, option_size(level, name)});
  if (length < 0) return length;
  if (is_linger(level, name)) *value = option.linger.l_onoff ? option.linger.l_linger : -1;
  else *value = length == 1 ? option.byte : option.number;
  if (is_switch(level, name)) *value = *value != 0;
  return 0;
}

int os_set_number_option(int fd, int level, int name, int32_t value) {
  size_t size = option_size(level, name);
  option_value option = {.number = value};
  if (is_linger(level, name)) {
    int32_t longest = sizeof option.linger.l_linger < sizeof value ? UINT16_MAX : INT32_MAX;
    option.linger.l_onoff = value >= 0;
    option.linger.l_linger = value < 0 ? 0 : value < longest ? value : longest;
  } else if (size == 1) {
    if (name == IP_MULTICAST_LOOP) value = value != 0;
    else if (value == -1) value = 1; /* the default */
    if (value < 0 || value > UINT8_MAX) return -OS_ERROR(EINVAL);
    option.byte = (unsigned char)value;
  }
  return os_set_option(fd, level, system_name(level, name), (span){(uint8_t *)&option, size});
}

int send_with_hop_limit(datagram_sender *send_one, int fd, span data, const datagram_header *header) {
  if (header->hop_limit < 0) return send_one(fd, data, header);
  const uint8_t *address = header->remote.address;
  int level = IPPROTO_IPV6, name = address[0] == 0xff ? IPV6_MULTICAST_HOPS : IPV6_UNICAST_HOPS;
  int32_t usual;
  if (endpoint_is_ipv4(&header->remote)) {
    bool is_multicast = (address[12] & 0xf0) == 0xe0;
    level = IPPROTO_IP;
    name = is_multicast ? IP_MULTICAST_TTL : IP_TTL;
    /* A dual-stack socket that has no IPv4 options uses its IPv6 ones for both. */
    if (header->remote.version == 6 && os_get_number_option(fd, level, name, &usual) < 0) {
      level = IPPROTO_IPV6;
      name = is_multicast ? IPV6_MULTICAST_HOPS : IPV6_UNICAST_HOPS;
    }
  }
  int status = os_get_number_option(fd, level, name, &usual);
  if (status == 0) status = os_set_number_option(fd, level, name, header->hop_limit);
  if (status < 0) return status;
  status = send_one(fd, data, header);
  os_set_number_option(fd, level, name, usual);
  return status;
}
