/*
 * What the Windows files share. A descriptor is a SOCKET, whose value fits in 31 bits. Node has started Winsock.
 *
 * A file calls only those that stand before it here. Those that are not named here share nothing.
 */
#ifndef QTNET_WINDOWS_SHARED_H
#define QTNET_WINDOWS_SHARED_H

#include "../os.h"

/* Windows ignores the two low bits of a handle, which would give a socket four numbers. */
static inline SOCKET socket_of(int fd) { return fd % 4 == 0 ? (SOCKET)fd : INVALID_SOCKET; }

/* state.c. The flags are kept for the whole process, since a socket may change threads. */
enum { IS_KNOWN = 1, IS_BLOCKING = 2, IS_CONNECTING = 4, FAILED_TO_CONNECT = 8 };
bool has_state(int fd, int flag);
/* False if memory ran out, which it does not for a known socket. */
bool set_state(int fd, int flags, bool on);

/* errors.c */
enum { MAX_TEXT = 512 };
/* Writes UTF-8 without a closing NUL, and gives its length. */
int copy_wide_text(const wchar_t *text, span into);
/* The error of the Winsock call that just failed, negated. */
int last_error(int fd);
/* 0 if a Winsock call gave 0, or else its error. */
static inline int checked(int fd, int result) { return result == 0 ? 0 : last_error(fd); }

/* options.c */
int socket_type(int fd);
bool is_listening(int fd);
bool is_datagram_socket(int fd);
/* SO_ERROR, negated. */
int pending_error(int fd);
/* Whether an ICMP error fails the next receive. POSIX has that on connected sockets only. */
void report_unreachable_ports(int fd, bool on);

/* select.c */
int select_one(int fd, int events, int msecs);
bool was_reset(int fd);
/* How the attempt of a socket that IS_CONNECTING went: 0, EALREADY or its failure. */
int connect_outcome(int fd);

/* addresses.c */
/* Makes an unspecified destination the loopback address, as it is on POSIX. */
socklen_t destination_address(const endpoint *remote, socket_address *to);
bool is_unconnected_stream(int fd);

/* stream.c */
/* Turns the error of a send or a receive into the one that POSIX gives. */
int transfer_error(int fd, int error);

#endif
