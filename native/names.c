/* Between the system's names and numbers and ours. */
#include "os.h"

#include <string.h>

int copy_text(const char *text, span into) {
  size_t length = strnlen(text, into.length);
  if (length > 0) memcpy(into.data, text, length);
  return (int)length;
}

int link_type_from_iana(int type) {
  switch (type) {
    case 6: return LINK_ETHERNET;
    case 15: return LINK_FDDI;
    case 23: return LINK_PPP;
    case 24: return LINK_LOOPBACK;
    case 28: return LINK_SLIP;
    case 53: case 131: return LINK_VIRTUAL;
    case 71: return LINK_WIFI;
    case 144: return LINK_IEEE1394;
    case 237: return LINK_IEEE80216;
    case 259: return LINK_IEEE802154;
    default: return LINK_UNKNOWN;
  }
}
