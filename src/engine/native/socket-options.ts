import { SocketOption } from '../socket-types.js';
import { addon } from './addon.js';
import * as names from './option-constants.js';
import { Records, type IpVersion } from './records.js';

/** A number, or the bytes of a C value. */
export type OptionValue = number | Uint8Array;

/** The level and name of an option. */
export type RawOption = readonly [level: number, name: number];

const { IPPROTO_IP, IPPROTO_IPV6, IPPROTO_TCP, SOL_SOCKET } = names;

/** Each of Qt's options on an IPv4 socket, and on an IPv6 socket if it differs there. */
const rawOptions: Record<SocketOption, readonly [RawOption, RawOption?]> = {
  [SocketOption.LowDelayOption]: [[IPPROTO_TCP, names.TCP_NODELAY]],
  [SocketOption.KeepAliveOption]: [[SOL_SOCKET, names.SO_KEEPALIVE]],
  [SocketOption.MulticastTtlOption]: [
    [IPPROTO_IP, names.IP_MULTICAST_TTL],
    [IPPROTO_IPV6, names.IPV6_MULTICAST_HOPS],
  ],
  [SocketOption.MulticastLoopbackOption]: [
    [IPPROTO_IP, names.IP_MULTICAST_LOOP],
    [IPPROTO_IPV6, names.IPV6_MULTICAST_LOOP],
  ],
  [SocketOption.TypeOfServiceOption]: [
    [IPPROTO_IP, names.IP_TOS],
    [IPPROTO_IPV6, names.IPV6_TCLASS],
  ],
  [SocketOption.SendBufferSizeSocketOption]: [[SOL_SOCKET, names.SO_SNDBUF]],
  [SocketOption.ReceiveBufferSizeSocketOption]: [[SOL_SOCKET, names.SO_RCVBUF]],
  [SocketOption.PathMtuSocketOption]: [
    [IPPROTO_IP, names.IP_MTU],
    [IPPROTO_IPV6, names.IPV6_MTU],
  ],
};

const number = new Records(1);

function rawOptionFor(option: SocketOption | RawOption, version: IpVersion): RawOption {
  if (typeof option !== 'number') return option;
  const [ipv4, ipv6 = ipv4] = rawOptions[option];
  return version === 6 ? ipv6 : ipv4;
}

function setRawOption(fd: number, [level, name]: RawOption, value: OptionValue): number {
  return typeof value === 'number'
    ? addon.setNumberOption(fd, level, name, value)
    : addon.setOption(fd, level, name, value);
}

/** Gives 0 or a negated error number. */
export function setOption(
  fd: number,
  version: IpVersion,
  option: SocketOption | RawOption,
  value: OptionValue,
): number {
  const raw = rawOptionFor(option, version);
  const ipv4 = rawOptionFor(option, 4);
  // An IPv6 socket may carry IPv4 as well. Not every system lets it have these.
  if (raw !== ipv4) setRawOption(fd, ipv4, value);
  return setRawOption(fd, raw, value);
}

/** A number, or with `length` up to that many bytes. Null if the system refuses. */
export function getOption(
  fd: number,
  version: IpVersion,
  option: SocketOption | RawOption,
  length?: number,
): number | Buffer | null {
  const [level, name] = rawOptionFor(option, version);
  if (length === undefined) return addon.getNumberOption(fd, level, name, number.bytes) < 0 ? null : number.word(0);
  const bytes = Buffer.alloc(length);
  const count = addon.getOption(fd, level, name, bytes);
  return count < 0 ? null : bytes.subarray(0, count);
}
