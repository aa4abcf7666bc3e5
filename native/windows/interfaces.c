/* An interface goes by its alias, as in Node's os.networkInterfaces(). */
#include "shared.h"

#include <iphlpapi.h>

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
