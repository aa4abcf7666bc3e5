/*
 * Everything that differs by operating system is behind this header. Where systems disagree, it behaves as Linux does.
 *
 * A function that returns int gives a count, a descriptor or 0, or else a negated error number. Only os_wait
 * reports an interruption by a signal; the others try again. New descriptors are close-on-exec and never raise
 * SIGPIPE.
 */
#ifndef QTNET_OS_H
#define QTNET_OS_H

#ifdef _WIN32
#include "windows/system.h"
#else
#include "posix/system.h"
#endif

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { READABLE = 1, WRITABLE = 2, URGENT = 4 };
enum { MAX_SPANS = 16, MAX_DATAGRAMS = 64, DATAGRAM_SLOT = 65536 };

typedef struct {
  uint8_t *data;
  size_t length;
} span;

/* An address and port. src/engine/native/records.ts knows this layout and the next. */
typedef struct {
  int32_t version; /* 4, 6, or 0 for none */
  int32_t port;
  uint32_t scope;
  uint8_t address[16]; /* IPv4 is in the last four bytes */
} endpoint;

typedef struct {
  endpoint remote;
  endpoint local; /* without a port */
  int32_t interface_index;
  int32_t hop_limit; /* -1 if unknown, or for the default */
  int32_t length;
  int32_t is_to_many; /* `local` is a broadcast or multicast address, as far as the system tells */
} datagram_header;

/* Qt's numbers for the flags and types of an interface. */
enum { IS_UP = 1, IS_RUNNING = 2, CAN_BROADCAST = 4, IS_LOOPBACK = 8, IS_POINT_TO_POINT = 16, CAN_MULTICAST = 32 };
enum {
  LINK_UNKNOWN, LINK_LOOPBACK, LINK_VIRTUAL, LINK_ETHERNET, LINK_SLIP, LINK_CAN_BUS, LINK_PPP, LINK_FDDI, LINK_WIFI,
  LINK_PHONET, LINK_IEEE802154, LINK_SIXLOWPAN, LINK_IEEE80216, LINK_IEEE1394,
};

/* An interface or, if it has an `address`, one of its addresses. src/engine/native/interfaces.ts knows this layout. */
typedef struct {
  int32_t index, flags, type, mtu, hardware_length;
  int32_t prefix_length; /* -1 if unknown */
  endpoint address, broadcast;
  uint8_t hardware[20];
} interface_record;

/* Each is -1 if the system does not tell it. */
typedef struct {
  int32_t pid, uid, gid;
} credentials;

typedef union {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
  struct sockaddr_storage storage;
} socket_address;

/* endpoint.c, the same on every system */
socklen_t endpoint_to_address(const endpoint *from, socket_address *to);
void endpoint_from_address(const struct sockaddr *from, endpoint *to);
/* Whether traffic to it is IPv4, mapped or not. */
bool endpoint_is_ipv4(const endpoint *address);
/* Blocks. Gives the number of addresses; -1 if there is no such host, -2 if the resolver failed. */
int endpoint_lookup(const char *name, endpoint *found, int capacity);
/* Blocks. Writes the name of an address and gives its length, or -1. */
int endpoint_reverse_lookup(const endpoint *address, span name);

/* names.c, the same on every system */
/* Writes text without a closing NUL, and gives its length. */
int copy_text(const char *text, span into);
/* For IANA's ifType, which Windows and the BSDs use. */
int link_type_from_iana(int type);

/* options.c, the same on every system */
/* For options that hold one number, whatever its C type. SO_LINGER is its seconds, or -1 when off. */
int os_get_number_option(int fd, int level, int name, int32_t *value);
int os_set_number_option(int fd, int level, int name, int32_t value);
/* For systems on which a datagram cannot carry a hop limit: lends it to the socket while `send_one` runs. */
typedef int datagram_sender(int fd, span data, const datagram_header *header);
int send_with_hop_limit(datagram_sender *send_one, int fd, span data, const datagram_header *header);

/* The new socket is non-blocking. */
int os_socket(int version, int type);
int os_close(int fd);
int os_set_blocking(int fd, bool blocking);
int os_is_blocking(int fd);
/* Makes a socket from elsewhere safe to use, as far as SIGPIPE and inheritance go. Gives its type. */
int os_adopt(int fd);
/* 0 if `fd` is open and a poller can watch it; EPERM for a file that is always ready. */
int os_check_pollable(int fd);

/* Applies Qt's bind mode flags, whose meaning depends on the system. A server passes SHARE_AS_SERVER. */
enum { SHARE_ADDRESS = 1, DONT_SHARE_ADDRESS = 2, REUSE_ADDRESS_HINT = 4, SHARE_AS_SERVER = 8 };
int os_set_bind_mode(int fd, int mode);
int os_bind(int fd, const endpoint *local);
/* On a non-blocking socket that is connecting, a further call reports how that went. */
int os_connect(int fd, const endpoint *remote);
int os_listen(int fd, int backlog);
int os_accept(int fd, bool blocking, endpoint *remote);
/* Gives a non-blocking socket. It does not wait, whatever another process has done to a shared listener's mode. */
int os_accept_now(int fd, bool is_shared, endpoint *remote);
int os_shutdown_writes(int fd);
int os_local_endpoint(int fd, endpoint *local);
int os_peer_endpoint(int fd, endpoint *remote);

/* On POSIX no transfer waits, even in blocking mode: a child process that shares the descriptor may have set that. */
int os_receive(int fd, span into);
int os_send(int fd, const span *parts, int count);
/* For a datagram socket, the size of the next datagram. */
int os_bytes_available(int fd);
/* The bytes that were sent and that the peer has not acknowledged. An error where the system does not tell. */
int os_unacknowledged_bytes(int fd);

/* Datagram n goes to slots + n * DATAGRAM_SLOT. Gives how many came, which is at least 1. */
int os_receive_datagrams(int fd, uint8_t *slots, datagram_header *headers, int capacity);
/* A remote version of 0 sends to the connected peer. */
int os_send_datagram(int fd, span data, const datagram_header *header);
/* Asks for the destination and hop limit of incoming datagrams, where the system tells them. */
int os_request_datagram_details(int fd, int version);
int os_set_membership(int fd, const endpoint *group, int interface_index, bool join);

/*
 * Local sockets, which on Windows are named pipes. A name is a path in UTF-8 without a closing NUL; on Linux, one that
 * starts with NUL is abstract. The first two give a new non-blocking descriptor.
 */
/* EWOULDBLOCK if the server's backlog is full. */
int os_connect_local(span name);
/* Nobody but those whom `access` names can ever connect; 0 leaves that to the system. */
enum { USER_ACCESS = 1, GROUP_ACCESS = 2, OTHER_ACCESS = 4 };
int os_listen_local(span name, int backlog, int access);
/* Gives the length of the name, which is 0 if there is none. */
int os_local_name(int fd, bool of_peer, span name);
int os_peer_credentials(int fd, credentials *peer);

/* A pipe or a FIFO in the place of a stream socket. */
int os_adopt_pipe(int fd);
int os_read_pipe(int fd, span into);
int os_write_pipe(int fd, span data);

/* Gives the length of the value. */
int os_get_option(int fd, int level, int name, span value);
int os_set_option(int fd, int level, int name, span value);

/* Gives those of `events` that are ready, or 0 at the timeout. An error or a hang-up gives them all, and READABLE. */
int os_wait(int fd, int events, int msecs);

/* Another number for the same file, to be closed apart; `fd` itself where libuv does not go by numbers. */
int os_alias_for_polling(int fd);
/* Whether libuv, asked for `events`, would miss some of them, or a failure of the socket. */
bool os_needs_sampling(int fd, int events);
/* What is ready of `wanted`, now that libuv has reported `reported`. */
int os_confirm_events(int fd, int wanted, int reported);

/* How many descriptors the process may have. */
int os_descriptor_limit(void);
/* A signal may end it early. */
int os_sleep(int msecs);
/* Whether the program that loaded the addon offers it a function. */
bool os_host_exports(const char *name);

/* These write text without a closing NUL, and give its length. */
int os_error_text(int error, span text);
int os_interface_name(int index, span text);
/* The machine's DNS domain, where the system has a call for it. */
int os_domain_name(span text);
/* Gives how many records there are, which may be more than were written. */
int os_list_interfaces(interface_record *records, int capacity);
/* 0 if there is none. */
int os_interface_index(const char *name);

#endif
