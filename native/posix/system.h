/* The system headers of Linux, macOS and the BSDs. Include os.h, and before any other header. */
#ifndef QTNET_POSIX_SYSTEM_H
#define QTNET_POSIX_SYSTEM_H

#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#define __APPLE_USE_RFC_3542

/* The BSDs need these two first. */
#include <sys/types.h>
#include <sys/socket.h>

#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

/* QTNET_PORTABLE makes Linux take the paths of the other systems, so that they can be tested there. */
#if defined(__linux__) && !defined(QTNET_PORTABLE)
#define USE_LINUX_CALLS 1
#else
#define USE_LINUX_CALLS 0
#endif

/* Whether a local socket can have a name outside the file system. */
#ifdef __linux__
#define HAS_ABSTRACT_NAMES 1
#else
#define HAS_ABSTRACT_NAMES 0
#endif

/* Whether IP_MULTICAST_TTL and IP_MULTICAST_LOOP take an unsigned char. */
#define HAS_BYTE_OPTIONS (!USE_LINUX_CALLS)

/* The system's number for a socket error, by its POSIX name; and that name with its number. */
#define OS_ERROR(name) name
#define OS_NAMED_ERROR(name) {#name, name}

#endif
