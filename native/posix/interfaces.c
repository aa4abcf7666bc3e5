/* The network interfaces and their addresses. */
#include "shared.h"

#include <ifaddrs.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#ifdef __linux__
#include <net/if_arp.h>
#include <netpacket/packet.h>
#else
#include <net/if_dl.h>
#endif

/* `probe` is any socket. */
static bool ask(int probe, unsigned long question, const struct ifaddrs *item, struct ifreq *request) {
  memcpy(request->ifr_name, item->ifa_name, strnlen(item->ifa_name, sizeof request->ifr_name - 1));
  return ioctl(probe, question, request) == 0;
}

static void set_hardware_address(interface_record *record, const void *bytes, size_t length) {
  record->hardware_length = (int32_t)(length < sizeof record->hardware ? length : sizeof record->hardware);
  memcpy(record->hardware, bytes, (size_t)record->hardware_length);
}

#ifdef __linux__
/* Numbers that not every C library names. */
enum { GET_WIRELESS_MODE = 0x8B07, HARDWARE_CAN = 280, HARDWARE_PHONET = 820, HARDWARE_6LOWPAN = 825 };

static int type_of(int hardware, int probe, const struct ifaddrs *item) {
  switch (hardware) {
    case ARPHRD_LOOPBACK: return LINK_LOOPBACK;
    case ARPHRD_ETHER: return ask(probe, GET_WIRELESS_MODE, item, &(struct ifreq){0}) ? LINK_WIFI : LINK_ETHERNET;
    case ARPHRD_SLIP: case ARPHRD_CSLIP: case ARPHRD_SLIP6: case ARPHRD_CSLIP6: return LINK_SLIP;
    case HARDWARE_CAN: return LINK_CAN_BUS;
    case ARPHRD_PPP: return LINK_PPP;
    case ARPHRD_FDDI: return LINK_FDDI;
    case ARPHRD_IEEE80211: case ARPHRD_IEEE80211_PRISM: case ARPHRD_IEEE80211_RADIOTAP: return LINK_WIFI;
    case HARDWARE_PHONET: return LINK_PHONET;
    case ARPHRD_IEEE802154: return LINK_IEEE802154;
    case HARDWARE_6LOWPAN: return LINK_SIXLOWPAN;
    case ARPHRD_TUNNEL: case ARPHRD_TUNNEL6: case ARPHRD_NONE: case ARPHRD_VOID: return LINK_VIRTUAL;
    default: return LINK_UNKNOWN;
  }
}

/* A link without a hardware address, such as a tunnel's, is listed without any. */
static void describe_hardware(int probe, const struct ifaddrs *item, interface_record *record) {
  const struct sockaddr_ll *link = (const struct sockaddr_ll *)item->ifa_addr;
  struct ifreq request = {0};
  if (ask(probe, SIOCGIFHWADDR, item, &request)) record->type = type_of(request.ifr_hwaddr.sa_family, probe, item);
  if (link) set_hardware_address(record, (const uint8_t *)link + offsetof(struct sockaddr_ll, sll_addr), link->sll_halen);
}

/* Where an address has no broadcast address, getifaddrs puts another in its place. */
static void find_broadcast(int probe, const struct ifaddrs *item, endpoint *broadcast) {
  struct ifreq request = {.ifr_addr = *item->ifa_addr};
  if (ask(probe, SIOCGIFBRDADDR, item, &request)) endpoint_from_address(&request.ifr_broadaddr, broadcast);
}
#else
static void describe_hardware(int probe, const struct ifaddrs *item, interface_record *record) {
  (void)probe;
  if (!item->ifa_addr || item->ifa_addr->sa_family != AF_LINK) return;
  const struct sockaddr_dl *link = (const struct sockaddr_dl *)item->ifa_addr;
  record->type = link_type_from_iana(link->sdl_type);
  set_hardware_address(record, link->sdl_data + link->sdl_nlen, link->sdl_alen);
}

static void find_broadcast(int probe, const struct ifaddrs *item, endpoint *broadcast) {
  (void)probe;
  if (item->ifa_flags & IFF_BROADCAST && item->ifa_dstaddr) endpoint_from_address(item->ifa_dstaddr, broadcast);
}
#endif

static void describe_link(int probe, const struct ifaddrs *item, interface_record *record) {
  unsigned flags = item->ifa_flags;
  struct ifreq request = {0};
  record->flags = (flags & IFF_UP ? IS_UP : 0) | (flags & IFF_RUNNING ? IS_RUNNING : 0) |
                  (flags & IFF_BROADCAST ? CAN_BROADCAST : 0) | (flags & IFF_LOOPBACK ? IS_LOOPBACK : 0) |
                  (flags & IFF_POINTOPOINT ? IS_POINT_TO_POINT : 0) | (flags & IFF_MULTICAST ? CAN_MULTICAST : 0);
  if (ask(probe, SIOCGIFMTU, item, &request)) record->mtu = request.ifr_mtu;
  describe_hardware(probe, item, record);
}

/* The BSDs cut a netmask short after its last byte that is not zero, and may leave out its family. */
static int prefix_length(const struct sockaddr *netmask, int family) {
  size_t at = family == AF_INET ? offsetof(struct sockaddr_in, sin_addr) : offsetof(struct sockaddr_in6, sin6_addr);
  size_t end = at + (family == AF_INET ? 4 : 16);
#ifdef SIN6_LEN
  if (netmask->sa_len < end) end = netmask->sa_len;
#endif
  int length = 0;
  for (; at < end; at++) length += __builtin_popcount(((const uint8_t *)netmask)[at]);
  return length;
}

static void describe(int probe, const struct ifaddrs *item, interface_record *record) {
  int family = item->ifa_addr ? item->ifa_addr->sa_family : AF_UNSPEC;
  *record = (interface_record){.index = os_interface_index(item->ifa_name)};
  if (family != AF_INET && family != AF_INET6) {
    describe_link(probe, item, record);
    return;
  }
  endpoint_from_address(item->ifa_addr, &record->address);
  record->prefix_length = item->ifa_netmask ? prefix_length(item->ifa_netmask, family) : -1;
  if (family == AF_INET) find_broadcast(probe, item, &record->broadcast);
}

int os_list_interfaces(interface_record *records, int capacity) {
  struct ifaddrs *list;
  int probe = open_socket(AF_INET, SOCK_DGRAM), count = 0;
  if (probe < 0) return probe;
  if (getifaddrs(&list) < 0) {
    count = -errno;
  } else {
    for (const struct ifaddrs *item = list; item; item = item->ifa_next, count++) {
      if (count < capacity) describe(probe, item, &records[count]);
    }
    freeifaddrs(list);
  }
  close(probe);
  return count;
}

int os_interface_name(int index, span text) {
  char name[IF_NAMESIZE];
  return if_indextoname((unsigned)index, name) ? copy_text(name, text) : -errno;
}

int os_interface_index(const char *name) { return (int)if_nametoindex(name); }
