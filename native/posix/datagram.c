#include "shared.h"

#include <ifaddrs.h>
#include <string.h>
#include <sys/uio.h>

typedef struct {
  _Alignas(struct cmsghdr) uint8_t bytes[160];
} control_space;

#if USE_LINUX_CALLS
typedef struct mmsghdr received_message;

static int receive_messages(int fd, received_message *messages, int capacity) {
  RETURN_SYSCALL(recvmmsg(fd, messages, (unsigned)capacity, MSG_DONTWAIT, NULL));
}
#else
typedef struct {
  struct msghdr msg_hdr;
  unsigned msg_len;
} received_message;

static int receive_one(int fd, struct msghdr *message) { RETURN_SYSCALL(recvmsg(fd, message, MSG_DONTWAIT)); }

static int receive_messages(int fd, received_message *messages, int capacity) {
  (void)capacity;
  int length = receive_one(fd, &messages->msg_hdr);
  if (length < 0) return length;
  messages->msg_len = (unsigned)length;
  return 1;
}
#endif

static bool is_control(const struct cmsghdr *item, int level, int type) {
  return item->cmsg_level == level && item->cmsg_type == type;
}

static void read_control(struct cmsghdr *item, datagram_header *header) {
  if (is_control(item, IPPROTO_IPV6, IPV6_PKTINFO)) {
    struct in6_pktinfo info;
    memcpy(&info, CMSG_DATA(item), sizeof info);
    header->local.version = 6;
    memcpy(header->local.address, &info.ipi6_addr, 16);
    header->interface_index = (int32_t)info.ipi6_ifindex;
#ifdef IP_PKTINFO
  } else if (is_control(item, IPPROTO_IP, IP_PKTINFO)) {
    struct in_pktinfo info;
    memcpy(&info, CMSG_DATA(item), sizeof info);
#ifdef __linux__
    /* The first is the destination in the packet, and the second a local address. */
    header->is_to_many = info.ipi_addr.s_addr != info.ipi_spec_dst.s_addr;
#endif
    /* A dual-stack socket is told the rest by IPV6_PKTINFO. */
    if (header->remote.version == 6) return;
    header->local.version = 4;
    memcpy(header->local.address + 12, &info.ipi_addr, 4);
    header->interface_index = (int32_t)info.ipi_ifindex;
#else
  } else if (is_control(item, IPPROTO_IP, IP_RECVDSTADDR)) {
    header->local.version = 4;
    memcpy(header->local.address + 12, CMSG_DATA(item), 4);
#endif
  } else if (is_control(item, IPPROTO_IPV6, IPV6_HOPLIMIT) || is_control(item, IPPROTO_IP, IP_TTL) ||
             is_control(item, IPPROTO_IP, IP_RECVTTL)) {
    if (item->cmsg_len < CMSG_LEN(sizeof header->hop_limit)) header->hop_limit = *CMSG_DATA(item);
    else memcpy(&header->hop_limit, CMSG_DATA(item), sizeof header->hop_limit);
  }
}

int os_receive_datagrams(int fd, uint8_t *slots, datagram_header *headers, int capacity) {
  received_message messages[MAX_DATAGRAMS];
  struct {
    socket_address sender;
    struct iovec data;
    control_space control;
  } parts[MAX_DATAGRAMS];

  for (int i = 0; i < capacity; i++) {
    parts[i].sender.any.sa_family = AF_UNSPEC;
    parts[i].data = (struct iovec){slots + (size_t)i * DATAGRAM_SLOT, DATAGRAM_SLOT};
    messages[i].msg_hdr = (struct msghdr){
        .msg_name = &parts[i].sender,
        .msg_namelen = sizeof parts[i].sender,
        .msg_iov = &parts[i].data,
        .msg_iovlen = 1,
        .msg_control = &parts[i].control,
        .msg_controllen = sizeof parts[i].control,
    };
  }

  int count = receive_messages(fd, messages, capacity);
  for (int i = 0; i < count; i++) {
    struct msghdr *message = &messages[i].msg_hdr;
    headers[i] = (datagram_header){.hop_limit = -1, .length = (int32_t)messages[i].msg_len};
    endpoint_from_address(&parts[i].sender.any, &headers[i].remote);
#ifdef MSG_BCAST
    headers[i].is_to_many = (message->msg_flags & MSG_BCAST) != 0;
#endif
    if (message->msg_flags & MSG_CTRUNC) continue;
    for (struct cmsghdr *item = CMSG_FIRSTHDR(message); item; item = CMSG_NXTHDR(message, item)) {
      read_control(item, &headers[i]);
    }
  }
  return count;
}

static void add_control(struct msghdr *message, int level, int type, const void *value, size_t size) {
  struct cmsghdr *item = (struct cmsghdr *)((uint8_t *)message->msg_control + message->msg_controllen);
  item->cmsg_level = level;
  item->cmsg_type = type;
  item->cmsg_len = CMSG_LEN(size);
  memcpy(CMSG_DATA(item), value, size);
  message->msg_controllen += CMSG_SPACE(size);
}

static void add_source(struct msghdr *message, const datagram_header *header) {
  if (header->remote.version == 6) {
    struct in6_pktinfo info = {.ipi6_ifindex = (unsigned)header->interface_index};
    memcpy(&info.ipi6_addr, header->local.address, 16);
    /* With an IPv4 destination Linux wants an IPv4 source, even an unspecified one. */
    if (endpoint_is_ipv4(&header->remote)) memset(info.ipi6_addr.s6_addr + 10, 0xff, 2);
    add_control(message, IPPROTO_IPV6, IPV6_PKTINFO, &info, sizeof info);
#ifdef IP_PKTINFO
  } else {
    struct in_pktinfo info = {.ipi_ifindex = header->interface_index};
    memcpy(&info.ipi_spec_dst, header->local.address + 12, 4);
    add_control(message, IPPROTO_IP, IP_PKTINFO, &info, sizeof info);
#elif defined(IP_SENDSRCADDR)
  } else if (header->local.version != 0) {
    add_control(message, IPPROTO_IP, IP_SENDSRCADDR, header->local.address + 12, 4);
#endif
  }
}

static int send_message(int fd, span data, const datagram_header *header) {
  socket_address remote;
  control_space control = {0};
  struct iovec vector = {data.data, data.length};
  struct msghdr message = {.msg_name = &remote, .msg_iov = &vector, .msg_iovlen = 1, .msg_control = &control};
  message.msg_namelen = endpoint_to_address(&header->remote, &remote);

  if (header->local.version != 0 || header->interface_index != 0) add_source(&message, header);
  if (USE_LINUX_CALLS && header->hop_limit >= 0) {
    bool is_v6 = !endpoint_is_ipv4(&header->remote);
    add_control(&message, is_v6 ? IPPROTO_IPV6 : IPPROTO_IP, is_v6 ? IPV6_HOPLIMIT : IP_TTL, &header->hop_limit,
                sizeof header->hop_limit);
  }
  if (message.msg_controllen == 0) message.msg_control = NULL;
  RETURN_SYSCALL(sendmsg(fd, &message, SEND_FLAGS));
}

int os_send_datagram(int fd, span data, const datagram_header *header) {
  if (header->remote.version == 0) return os_send(fd, &data, 1);
  if (USE_LINUX_CALLS) return send_message(fd, data, header);
  bool was_blocking = suspend_blocking(fd);
  return resume_blocking(fd, was_blocking, send_with_hop_limit(send_message, fd, data, header));
}

/* A dual-stack socket gets the IPv4 hop limit too, where the system allows it. */
int os_request_datagram_details(int fd, int version) {
  os_set_number_option(fd, IPPROTO_IP, IP_RECVTTL, 1);
  if (version == 6) {
#ifdef __linux__
    os_set_number_option(fd, IPPROTO_IP, IP_PKTINFO, 1);
#endif
    os_set_number_option(fd, IPPROTO_IPV6, IPV6_RECVHOPLIMIT, 1);
    return os_set_number_option(fd, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1);
  }
#if defined(IP_RECVPKTINFO)
  return os_set_number_option(fd, IPPROTO_IP, IP_RECVPKTINFO, 1);
#elif defined(IP_PKTINFO)
  return os_set_number_option(fd, IPPROTO_IP, IP_PKTINFO, 1);
#else
  return os_set_number_option(fd, IPPROTO_IP, IP_RECVDSTADDR, 1);
#endif
}

#if USE_LINUX_CALLS
int os_set_membership(int fd, const endpoint *group, int interface_index, bool join) {
  struct group_req request = {.gr_interface = (uint32_t)interface_index};
  socket_address address;
  memcpy(&request.gr_group, &address, endpoint_to_address(group, &address));
  return os_set_option(fd, group->version == 6 ? IPPROTO_IPV6 : IPPROTO_IP, join ? MCAST_JOIN_GROUP : MCAST_LEAVE_GROUP,
                       (span){(uint8_t *)&request, sizeof request});
}
#else
static int find_ipv4_address(int interface_index, struct in_addr *result) {
  struct ifaddrs *list;
  if (getifaddrs(&list) < 0) return -errno;
  int status = -ENODEV;
  for (struct ifaddrs *item = list; item && status < 0; item = item->ifa_next) {
    if (!item->ifa_addr || item->ifa_addr->sa_family != AF_INET) continue;
    if (os_interface_index(item->ifa_name) != interface_index) continue;
    *result = ((struct sockaddr_in *)item->ifa_addr)->sin_addr;
    status = 0;
  }
  freeifaddrs(list);
  return status;
}

/* Not every BSD has MCAST_JOIN_GROUP. */
int os_set_membership(int fd, const endpoint *group, int interface_index, bool join) {
  if (group->version == 6) {
    struct ipv6_mreq request = {.ipv6mr_interface = (unsigned)interface_index};
    memcpy(&request.ipv6mr_multiaddr, group->address, 16);
    return os_set_option(fd, IPPROTO_IPV6, join ? IPV6_JOIN_GROUP : IPV6_LEAVE_GROUP,
                         (span){(uint8_t *)&request, sizeof request});
  }
  struct ip_mreq request = {0};
  memcpy(&request.imr_multiaddr, group->address + 12, 4);
  int status = interface_index == 0 ? 0 : find_ipv4_address(interface_index, &request.imr_interface);
  if (status < 0) return status;
  return os_set_option(fd, IPPROTO_IP, join ? IP_ADD_MEMBERSHIP : IP_DROP_MEMBERSHIP,
                       (span){(uint8_t *)&request, sizeof request});
}
#endif
