/* What the Windows files share. A descriptor is a SOCKET, whose value fits in 31 bits. Node has started Winsock. */
#ifndef QTNET_WINDOWS_SHARED_H
#define QTNET_WINDOWS_SHARED_H

#include "../os.h"

/* Windows ignores the two low bits of a handle, which would give a socket four numbers. */
static inline SOCKET socket_of(int fd) { return fd % 4 == 0 ? (SOCKET)fd : INVALID_SOCKET; }

/* What Winsock does not tell of a socket. It is kept for the whole process, since a socket may change threads. */
enum { IS_KNOWN = 1, IS_BLOCKING = 2, IS_CONNECTING = 4, FAILED_TO_CONNECT = 8 };
bool has_state(int fd, int flag);
/* False if memory ran out, which it does not for a known socket. */
bool set_state(int fd, int flags, bool on);

/* The error of the Winsock call that just failed, negated. */
int last_error(int fd);
/* 0 if a Winsock call gave 0, or else its error. */
static inline int checked(int fd, int result) { return result == 0 ? 0 : last_error(fd); }
/* Turns the error of a send or a receive into the one that POSIX gives. */
int transfer_error(int fd, int error);

/* How the attempt of a socket that IS_CONNECTING went: 0, EALREADY or its failure. */
int connect_outcome(int fd);
bool is_listening(int fd);
bool is_datagram_socket(int fd);
/* Whether an ICMP error fails the next receive. POSIX has that on connected sockets only. */
void report_unreachable_ports(int fd, bool on);
/* Makes an unspecified destination the loopback address, as it is on POSIX. */
socklen_t destination_address(const endpoint *remote, socket_address *to);

#endif
