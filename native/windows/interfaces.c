/* An interface goes by its alias, as in Node's os.networkInterfaces(). */
#include "shared.h"

#include <iphlpapi.h>
#include <stdlib.h>
#include <string.h>

int os_interface_name(int index, span text) {
  NET_LUID id;
  wchar_t alias[MAX_TEXT];
  if (ConvertInterfaceIndexToLuid((NET_IFINDEX)index, &id) != NO_ERROR) return -ENODEV;
  return ConvertInterfaceLuidToAlias(&id, alias, MAX_TEXT) == NO_ERROR ? copy_wide_text(alias, text) : -ENODEV;
}

/* Also takes the system's own names, such as "ethernet_32769", which Qt writes in a scope. */
int os_interface_index(const char *name) {
  wchar_t wide[MAX_TEXT];
  NET_LUID id;
  NET_IFINDEX index;
  if (!MultiByteToWideChar(CP_UTF8, 0, name, -1, wide, MAX_TEXT)) return 0;
  if (ConvertInterfaceAliasToLuid(wide, &id) != NO_ERROR && ConvertInterfaceNameToLuidW(wide, &id) != NO_ERROR) return 0;
  return ConvertInterfaceLuidToIndex(&id, &index) == NO_ERROR ? (int)index : 0;
}

static void describe_adapter(const IP_ADAPTER_ADDRESSES *adapter, interface_record *record) {
  int type = link_type_from_iana((int)adapter->IfType);
  record->type = type;
  record->flags = (adapter->OperStatus == IfOperStatusUp ? IS_UP | IS_RUNNING : 0) |
                  (type == LINK_LOOPBACK ? IS_LOOPBACK : type == LINK_PPP ? IS_POINT_TO_POINT : CAN_BROADCAST) |
                  (adapter->Flags & IP_ADAPTER_NO_MULTICAST ? 0 : CAN_MULTICAST);
  record->mtu = adapter->Mtu < INT32_MAX ? (int32_t)adapter->Mtu : INT32_MAX;
  record->hardware_length = (int32_t)adapter->PhysicalAddressLength;
  memcpy(record->hardware, adapter->PhysicalAddress, sizeof adapter->PhysicalAddress);
}

static void describe_address(const IP_ADAPTER_UNICAST_ADDRESS *item, interface_record *record) {
  endpoint_from_address(item->Address.lpSockaddr, &record->address);
  record->prefix_length = item->OnLinkPrefixLength <= 128 ? item->OnLinkPrefixLength : -1;
}

static int describe_adapters(const IP_ADAPTER_ADDRESSES *adapter, interface_record *records, int capacity) {
  int count = 0;
  for (; adapter; adapter = adapter->Next) {
    const interface_record blank = {.index = (int32_t)(adapter->IfIndex ? adapter->IfIndex : adapter->Ipv6IfIndex)};
    interface_record link = blank;
    describe_adapter(adapter, &link);
    if (count++ < capacity) records[count - 1] = link;
    for (const IP_ADAPTER_UNICAST_ADDRESS *item = adapter->FirstUnicastAddress; item; item = item->Next) {
      interface_record address = blank;
      describe_address(item, &address);
      if (count++ < capacity) records[count - 1] = address;
    }
  }
  return count;
}

int os_list_interfaces(interface_record *records, int capacity) {
  const ULONG skipped = GAA_FLAG_SKIP_ANYCAST | GAA_FLAG_SKIP_MULTICAST | GAA_FLAG_SKIP_DNS_SERVER;
  for (ULONG size = 16 * 1024;;) {
    IP_ADAPTER_ADDRESSES *adapters = malloc(size);
    if (!adapters) return -ENOMEM;
    ULONG status = GetAdaptersAddresses(AF_UNSPEC, skipped, NULL, adapters, &size);
    int count = status == NO_ERROR ? describe_adapters(adapters, records, capacity) : 0;
    free(adapters);
    if (status != ERROR_BUFFER_OVERFLOW) return status == NO_ERROR || status == ERROR_NO_DATA ? count : -WSAENOBUFS;
  }
}
