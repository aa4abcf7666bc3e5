/* The system headers of Windows. Include os.h, and before any other header. */
#ifndef QTNET_WINDOWS_SYSTEM_H
#define QTNET_WINDOWS_SYSTEM_H

#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0A00
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif

#include <winsock2.h>
#include <ws2tcpip.h>

/* Windows 10 has these, but MinGW's headers may not. */
#ifndef TCP_KEEPIDLE
#define TCP_KEEPIDLE 3
#endif
#ifndef TCP_KEEPCNT
#define TCP_KEEPCNT 16
#endif
#ifndef TCP_KEEPINTVL
#define TCP_KEEPINTVL 17
#endif
#ifndef IP_MTU
#define IP_MTU 73
#endif
#ifndef IPV6_MTU
#define IPV6_MTU 72
#endif

/* See posix/system.h. */
#define USE_LINUX_CALLS 0
#define HAS_BYTE_OPTIONS 0
#define OS_ERROR(name) WSA##name
#define OS_NAMED_ERROR(name) {#name, WSA##name}

#endif
