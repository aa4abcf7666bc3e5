// Levels and names for setRawSocketOption, with this system's numbers. One that it lacks is -1, which no socket accepts.
import { constant } from './addon.js';

/** The level of the `SO_` options, which any socket has. */
export const SOL_SOCKET: number = constant('SOL_SOCKET');
/** The level of the `IP_` options. */
export const IPPROTO_IP: number = constant('IPPROTO_IP');
/** The level of the `IPV6_` options. */
export const IPPROTO_IPV6: number = constant('IPPROTO_IPV6');
/** The level of the `TCP_` options. */
export const IPPROTO_TCP: number = constant('IPPROTO_TCP');
/** The level of UDP's own options. */
export const IPPROTO_UDP: number = constant('IPPROTO_UDP');
/** Whether the socket is listening. It can only be read. */
export const SO_ACCEPTCONN: number = constant('SO_ACCEPTCONN');
/** The name of the one network interface to use, as bytes. */
export const SO_BINDTODEVICE: number = constant('SO_BINDTODEVICE');
/** Whether datagrams may be sent to a broadcast address. */
export const SO_BROADCAST: number = constant('SO_BROADCAST');
/** The system's pending error. Reading it clears it. */
export const SO_ERROR: number = constant('SO_ERROR');
/** Whether a silent connection is probed. */
export const SO_KEEPALIVE: number = constant('SO_KEEPALIVE');
/** The seconds that a close may wait for unsent bytes. 0 resets the connection, and -1 is off. */
export const SO_LINGER: number = constant('SO_LINGER');
/** A mark on the socket's packets, for routing and firewall rules. */
export const SO_MARK: number = constant('SO_MARK');
/** Whether urgent data arrives among the ordinary bytes. */
export const SO_OOBINLINE: number = constant('SO_OOBINLINE');
/** The priority of the socket's packets in this machine's queues. */
export const SO_PRIORITY: number = constant('SO_PRIORITY');
/** The size of the kernel's receive buffer, in bytes. */
export const SO_RCVBUF: number = constant('SO_RCVBUF');
/** How many bytes must be waiting before the socket counts as readable. */
export const SO_RCVLOWAT: number = constant('SO_RCVLOWAT');
/** Whether an address that was in use a moment ago may be bound. */
export const SO_REUSEADDR: number = constant('SO_REUSEADDR');
/** Whether several sockets may listen on one port. */
export const SO_REUSEPORT: number = constant('SO_REUSEPORT');
/** The size of the kernel's send buffer, in bytes. */
export const SO_SNDBUF: number = constant('SO_SNDBUF');
/** The system's number for a stream or a datagram socket. It can only be read. */
export const SO_TYPE: number = constant('SO_TYPE');
/** The name of the congestion control algorithm, as bytes. */
export const TCP_CONGESTION: number = constant('TCP_CONGESTION');
/** Whether partly filled packets are held back. */
export const TCP_CORK: number = constant('TCP_CORK');
/** The seconds that a server waits for a client's first bytes before it is told of the client. */
export const TCP_DEFER_ACCEPT: number = constant('TCP_DEFER_ACCEPT');
/** How many clients that sent data with their first packet may wait to be accepted. */
export const TCP_FASTOPEN: number = constant('TCP_FASTOPEN');
/** The kernel's statistics of the connection, as the bytes of a C struct. It can only be read. */
export const TCP_INFO: number = constant('TCP_INFO');
/** How many keep-alive probes may go unanswered before the connection ends. */
export const TCP_KEEPCNT: number = constant('TCP_KEEPCNT');
/** The seconds of silence before the first keep-alive probe. */
export const TCP_KEEPIDLE: number = constant('TCP_KEEPIDLE');
/** The seconds between keep-alive probes. */
export const TCP_KEEPINTVL: number = constant('TCP_KEEPINTVL');
/** The most bytes of data in one packet. */
export const TCP_MAXSEG: number = constant('TCP_MAXSEG');
/** Whether small writes are sent at once, without Nagle's algorithm. */
export const TCP_NODELAY: number = constant('TCP_NODELAY');
/** How many unsent bytes the kernel holds before the socket stops counting as writable. */
export const TCP_NOTSENT_LOWAT: number = constant('TCP_NOTSENT_LOWAT');
/** Whether acknowledgements are sent at once. The kernel may switch it off again. */
export const TCP_QUICKACK: number = constant('TCP_QUICKACK');
/** The milliseconds that sent bytes may go unacknowledged before the connection ends. */
export const TCP_USER_TIMEOUT: number = constant('TCP_USER_TIMEOUT');
/** Whether an address that this machine does not have yet may be bound. */
export const IP_FREEBIND: number = constant('IP_FREEBIND');
/** The largest IPv4 packet that is known to reach the peer in one piece. It can only be read. */
export const IP_MTU: number = constant('IP_MTU');
/** The interface that IPv4 multicasts leave by. */
export const IP_MULTICAST_IF: number = constant('IP_MULTICAST_IF');
/** Whether this machine hears its own IPv4 multicasts. */
export const IP_MULTICAST_LOOP: number = constant('IP_MULTICAST_LOOP');
/** How many hops an IPv4 multicast may travel. */
export const IP_MULTICAST_TTL: number = constant('IP_MULTICAST_TTL');
/** The priority byte in the header of each IPv4 packet. */
export const IP_TOS: number = constant('IP_TOS');
/** How many hops an IPv4 packet may travel. */
export const IP_TTL: number = constant('IP_TTL');
/** The largest IPv6 packet that is sent to the peer in one piece. */
export const IPV6_MTU: number = constant('IPV6_MTU');
/** How many hops an IPv6 multicast may travel. */
export const IPV6_MULTICAST_HOPS: number = constant('IPV6_MULTICAST_HOPS');
/** The index of the interface that IPv6 multicasts leave by. */
export const IPV6_MULTICAST_IF: number = constant('IPV6_MULTICAST_IF');
/** Whether this machine hears its own IPv6 multicasts. */
export const IPV6_MULTICAST_LOOP: number = constant('IPV6_MULTICAST_LOOP');
/** The priority byte in the header of each IPv6 packet. */
export const IPV6_TCLASS: number = constant('IPV6_TCLASS');
/** How many hops an IPv6 packet may travel. */
export const IPV6_UNICAST_HOPS: number = constant('IPV6_UNICAST_HOPS');
/** Whether an IPv6 socket refuses IPv4. */
export const IPV6_V6ONLY: number = constant('IPV6_V6ONLY');
