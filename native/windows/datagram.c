#include "shared.h"

#include <iphlpapi.h>
#include <mswsock.h>
#include <stdlib.h>
#include <string.h>

#ifndef IP_HOPLIMIT
#define IP_HOPLIMIT 21
#endif

typedef union {
  WSACMSGHDR first;
  char bytes[160];
} control_space;

static bool is_control(const WSACMSGHDR *item, int level, int type) {
  return item->cmsg_level == level && item->cmsg_type == type;
}

static void read_control(WSACMSGHDR *item, datagram_header *header) {
  if (is_control(item, IPPROTO_IPV6, IPV6_PKTINFO)) {
    IN6_PKTINFO info;
    memcpy(&info, WSA_CMSG_DATA(item), sizeof info);
    header->local.version = 6;
    memcpy(header->local.address, &info.ipi6_addr, 16);
    header->interface_index = (int32_t)info.ipi6_ifindex;
  } else if (is_control(item, IPPROTO_IP, IP_PKTINFO)) {
    IN_PKTINFO info;
    memcpy(&info, WSA_CMSG_DATA(item), sizeof info);
    /* On a dual-stack socket it is mapped, as the sender is. */
    header->local.version = header->remote.version;
    if (header->remote.version == 6) memset(header->local.address + 10, 0xff, 2);
    memcpy(header->local.address + 12, &info.ipi_addr, 4);
    header->interface_index = (int32_t)info.ipi_ifindex;
  } else if (is_control(item, IPPROTO_IPV6, IPV6_HOPLIMIT) || is_control(item, IPPROTO_IP, IP_TTL) ||
             is_control(item, IPPROTO_IP, IP_HOPLIMIT)) {
    header->hop_limit = *WSA_CMSG_DATA(item);
  }
}

static int receive_one(int fd, LPFN_WSARECVMSG receive, uint8_t *slot, datagram_header *header) {
  socket_address sender = {0};
  control_space control;
  WSABUF data = {DATAGRAM_SLOT, (char *)slot};
  WSAMSG message = {&sender.any, sizeof sender, &data, 1, {sizeof control, control.bytes}, 0};
  DWORD length = 0;
  int status = checked(fd, receive(socket_of(fd), &message, &length, NULL, NULL));
  if (status == -WSAEINVAL) return -WSAEWOULDBLOCK; /* not bound yet */
  if (status < 0 && status != -WSAEMSGSIZE) return transfer_error(fd, status);

  *header = (datagram_header){.hop_limit = -1, .length = (int32_t)length};
  endpoint_from_address(&sender.any, &header->remote);
  header->is_to_many = (message.dwFlags & (MSG_BCAST | MSG_MCAST)) != 0;
  if (status < 0 || message.dwFlags & MSG_CTRUNC) return 1;
  for (WSACMSGHDR *item = WSA_CMSG_FIRSTHDR(&message); item; item = WSA_CMSG_NXTHDR(&message, item)) {
    read_control(item, header);
  }
  return 1;
}

/* One at a time: an error that came after the first would have to be kept for the next call. */
int os_receive_datagrams(int fd, uint8_t *slots, datagram_header *headers, int capacity) {
  (void)capacity;
  GUID id = WSAID_WSARECVMSG;
  LPFN_WSARECVMSG receive;
  DWORD size;
  int status = checked(fd, WSAIoctl(socket_of(fd), SIO_GET_EXTENSION_FUNCTION_POINTER, &id, sizeof id, &receive,
                                    sizeof receive, &size, NULL, NULL));
  return status < 0 ? status : receive_one(fd, receive, slots, headers);
}

static WSABUF fill_control(control_space *control, int level, int type, const void *value, size_t size) {
  control->first = (WSACMSGHDR){WSA_CMSG_LEN(size), level, type};
  memcpy(WSA_CMSG_DATA(&control->first), value, size);
  return (WSABUF){(ULONG)WSA_CMSG_SPACE(size), control->bytes};
}

static WSABUF describe_source(control_space *control, const datagram_header *header) {
  if (endpoint_is_ipv4(&header->remote)) {
    IN_PKTINFO info = {.ipi_ifindex = (ULONG)header->interface_index};
    memcpy(&info.ipi_addr, header->local.address + 12, 4);
    return fill_control(control, IPPROTO_IP, IP_PKTINFO, &info, sizeof info);
  }
  IN6_PKTINFO info = {.ipi6_ifindex = (ULONG)header->interface_index};
  memcpy(&info.ipi6_addr, header->local.address, 16);
  return fill_control(control, IPPROTO_IPV6, IPV6_PKTINFO, &info, sizeof info);
}

static int send_message(int fd, span data, const datagram_header *header) {
  socket_address remote;
  control_space control = {0};
  WSABUF buffer = {(ULONG)data.length, (char *)data.data};
  WSAMSG message = {.name = &remote.any, .lpBuffers = &buffer, .dwBufferCount = 1};
  message.namelen = destination_address(&header->remote, &remote);
  if (header->local.version != 0 || header->interface_index != 0) message.Control = describe_source(&control, header);
  DWORD sent;
  if (WSASendMsg(socket_of(fd), &message, 0, &sent, NULL, NULL) == 0) return (int)sent;
  return transfer_error(fd, last_error(fd));
}

int os_send_datagram(int fd, span data, const datagram_header *header) {
  return header->remote.version == 0 ? os_send(fd, &data, 1) : send_with_hop_limit(send_message, fd, data, header);
}

/* A dual-stack socket needs the options of both versions. */
int os_request_datagram_details(int fd, int version) {
  os_set_number_option(fd, IPPROTO_IP, IP_HOPLIMIT, 1);
  int status = os_set_number_option(fd, IPPROTO_IP, IP_PKTINFO, 1);
  if (version != 6) return status;
  os_set_number_option(fd, IPPROTO_IPV6, IPV6_HOPLIMIT, 1);
  return os_set_number_option(fd, IPPROTO_IPV6, IPV6_PKTINFO, 1);
}

/* An IPv4 address of the interface; or else its index, which Windows takes too, though Wine does not. */
static u_long ipv4_interface(int index) {
  u_long address = htonl((u_long)index);
  ULONG size = 0;
  if (index == 0 || GetIpAddrTable(NULL, &size, FALSE) != ERROR_INSUFFICIENT_BUFFER) return address;
  MIB_IPADDRTABLE *table = malloc(size);
  DWORD count = table && GetIpAddrTable(table, &size, FALSE) == NO_ERROR ? table->dwNumEntries : 0;
  for (DWORD i = 0; i < count; i++) {
    const MIB_IPADDRROW *row = table->table + i;
    if (row->dwIndex == (DWORD)index && row->dwAddr != 0) address = row->dwAddr;
  }
  free(table);
  return address;
}

int os_set_membership(int fd, const endpoint *group, int interface_index, bool join) {
  if (group->version == 6) {
    struct ipv6_mreq request = {.ipv6mr_interface = (ULONG)interface_index};
    memcpy(&request.ipv6mr_multiaddr, group->address, 16);
    return os_set_option(fd, IPPROTO_IPV6, join ? IPV6_ADD_MEMBERSHIP : IPV6_DROP_MEMBERSHIP,
                         (span){(uint8_t *)&request, sizeof request});
  }
  struct ip_mreq request;
  memcpy(&request.imr_multiaddr, group->address + 12, 4);
  request.imr_interface.s_addr = ipv4_interface(interface_index);
  return os_set_option(fd, IPPROTO_IP, join ? IP_ADD_MEMBERSHIP : IP_DROP_MEMBERSHIP,
                       (span){(uint8_t *)&request, sizeof request});
}
