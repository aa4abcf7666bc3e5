// Steps on a bare descriptor that take more than one call of the addon.
import type { WriteQueue } from '../../io/write-queue.js';
import { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import { NOWHERE, type Endpoint } from '../endpoint.js';
import { SocketType } from '../socket-types.js';
import { addon, constant, MAX_RANGES } from './addon.js';
import { Errno } from './errno.js';
import { withFreeDescriptor } from './lingering-close.js';
import { IPPROTO_IPV6, IPV6_V6ONLY, SO_BROADCAST, SO_OOBINLINE, SOL_SOCKET } from './option-constants.js';
import { localEndpoint, type IpVersion } from './records.js';
import { getOption } from './socket-options.js';

export const SOCK_STREAM: number = constant('SOCK_STREAM');
export const SOCK_DGRAM: number = constant('SOCK_DGRAM');

/** A non-blocking socket with the options that Qt gives a new one, or a negated error number. */
export function openSocket(type: SocketType, version: IpVersion): number {
  const isUdp = type === SocketType.UdpSocket;
  const fd = withFreeDescriptor(() => addon.socket(version, isUdp ? SOCK_DGRAM : SOCK_STREAM));
  if (fd < 0) return fd;
  addon.setNumberOption(fd, SOL_SOCKET, isUdp ? SO_BROADCAST : SO_OOBINLINE, 1);
  if (version === 6) addon.setNumberOption(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  if (isUdp) addon.requestDatagramDetails(fd, version);
  return fd;
}

/** Makes this thread the owner of a descriptor. Gives its type, which for a pipe is `SOCK_STREAM`, or a negated error number. */
export function adoptDescriptor(fd: number, mayBePipe: boolean): number {
  const type = addon.adopt(fd);
  return type === Errno.ENOTSOCK && mayBePipe ? addon.adoptPipe(fd) || SOCK_STREAM : type;
}

/** Makes an IPv6 socket that is to be bound to `address` serve IPv6 alone, unless the address covers IPv4. */
export function restrictToAddress(fd: number, address: QHostAddress): void {
  const isIPv6 = address.protocol() === NetworkLayerProtocol.IPv6Protocol && address.toIPv4Address() === 0;
  if (isIPv6) addon.setNumberOption(fd, IPPROTO_IPV6, IPV6_V6ONLY, 1);
}

/** Whether a socket that is bound to it has no one local address. */
export function isWildcard(address: QHostAddress): boolean {
  const result = { ok: false };
  return address.toIPv4Address(result) === 0 && result.ok;
}

/** The local endpoint, whose address is `Any` for a dual-stack socket. */
export function boundEndpoint(fd: number): Endpoint {
  const local = localEndpoint(fd) ?? NOWHERE;
  const isUnspecified = local.address.isEqual(QHostAddress.AnyIPv6, QHostAddress.StrictConversion);
  const isDualStack = isUnspecified && getOption(fd, 6, [IPPROTO_IPV6, IPV6_V6ONLY]) === 0;
  return isDualStack ? { address: QHostAddress.Any, port: local.port } : local;
}

/** Sends the start of a queue that is not empty. Gives the count, or a negated error number. */
export function sendQueued(fd: number, { first }: WriteQueue): number {
  if (first && !first.next) return addon.send(fd, first.bytes, first.start, first.end);
  const ranges = [];
  for (let segment = first; segment && ranges.length < 3 * MAX_RANGES; segment = segment.next) {
    ranges.push(segment.bytes, segment.start, segment.end);
  }
  return addon.send(fd, ...ranges);
}
