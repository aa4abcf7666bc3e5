// SOCKS version 5 (RFC 1928) with user and password (RFC 1929). No I/O.
import { basicChallenge } from '../../values/challenge.js';
import type { Credentials } from '../../values/credentials.js';
import { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import type { Endpoint } from '../endpoint.js';
import { failure, Failures, type Failure } from '../failures.js';
import { SocketError } from '../socket-types.js';
import type { HandshakeSteps, LinkFailures, Outcome, Target } from './handshake.js';

export enum Command {
  Connect = 1,
  Bind = 2,
  UdpAssociate = 3,
}

const VERSION = 5;
const LOGIN_VERSION = 1;
const Method = { none: 0, password: 2, unacceptable: 0xff };
const AddressType = { ipv4: 1, name: 3, ipv6: 4 };
/** A datagram's header starts with two reserved bytes and a fragment number. */
const DATAGRAM_PREFIX = Buffer.alloc(3);

export const SOCKS5_FAILURES: LinkFailures = {
  notFound: failure(SocketError.ProxyNotFoundError, 'Proxy host not found'),
  refused: failure(SocketError.ProxyConnectionRefusedError, 'Connection to proxy refused'),
  closed: failure(SocketError.ProxyConnectionClosedError, 'Connection to proxy closed prematurely'),
  timedOut: failure(SocketError.ProxyConnectionTimeoutError, 'Connection to proxy timed out'),
};

const MALFORMED = { failure: failure(SocketError.ProxyProtocolError, 'SOCKS version 5 protocol error') };
const LOGIN_REFUSED = {
  failure: failure(SocketError.ProxyAuthenticationRequiredError, 'Proxy authentication failed'),
  challenge: basicChallenge(''),
};
const LOGIN_TOO_LONG = {
  failure: failure(
    SocketError.ProxyAuthenticationRequiredError,
    'Proxy authentication failed: a user name or password may have at most 255 bytes',
  ),
  challenge: basicChallenge(''),
};
const METHOD_NOT_OFFERED = {
  failure: failure(
    SocketError.SocketAccessError,
    'Proxy authentication failed: Socks5 host did not support authentication method.',
  ),
};

const REFUSALS = new Map([
  [1, failure(SocketError.NetworkError, 'General SOCKSv5 server failure')],
  [2, failure(SocketError.SocketAccessError, 'Connection not allowed by SOCKSv5 server')],
  [3, failure(SocketError.NetworkError, 'Network unreachable')],
  [4, Failures.hostNotFound],
  [5, Failures.refused],
  [6, failure(SocketError.NetworkError, 'TTL expired')],
  [7, failure(SocketError.UnsupportedSocketOperationError, 'SOCKSv5 command not supported')],
  [8, failure(SocketError.UnsupportedSocketOperationError, 'Address type not supported')],
]);

/** From the greeting to the first reply. */
export function* socks5Request(command: Command, target: Target, credentials: Credentials | null): HandshakeSteps {
  const offered = credentials ? [Method.none, Method.password] : [Method.none];
  yield Buffer.of(VERSION, offered.length, ...offered);
  const choice = yield 2;
  const method = choice.readUInt8(1);
  if (choice[0] !== VERSION) return MALFORMED;
  if (method === Method.unacceptable) return LOGIN_REFUSED;
  if (!offered.includes(method)) return METHOD_NOT_OFFERED;
  const refusal = credentials && method === Method.password ? yield* logIn(credentials) : null;
  if (refusal) return refusal;
  yield Buffer.concat([Buffer.of(VERSION, command, 0), encodeTarget(target)]);
  return yield* socks5Reply(typeof target.host === 'string');
}

/** One reply. BIND has a second, which comes with the client. */
export function* socks5Reply(isAboutName = false): HandshakeSteps {
  const head = yield 2;
  if (head[0] !== VERSION) return MALFORMED;
  if (head[1] !== 0) return { failure: refusalFor(head.readUInt8(1), isAboutName) };
  const start = yield 3;
  const size = endpointSize(start.subarray(1));
  if (start[0] !== 0 || size === null) return MALFORMED;
  return { failure: null, endpoint: decodeEndpoint(Buffer.concat([start.subarray(1), yield size - 2])) };
}

/** A datagram as the relay takes it. */
export function wrapDatagram(target: Target, data: Buffer): Buffer {
  return Buffer.concat([DATAGRAM_PREFIX, encodeTarget(target), data]);
}

/** What a datagram from the relay holds. Null if it is malformed or a fragment. */
export function unwrapDatagram(packet: Buffer): { remote: Endpoint; data: Buffer } | null {
  if (!packet.subarray(0, DATAGRAM_PREFIX.length).equals(DATAGRAM_PREFIX)) return null;
  const rest = packet.subarray(DATAGRAM_PREFIX.length);
  const size = endpointSize(rest);
  if (size === null || size > rest.length) return null;
  return { remote: decodeEndpoint(rest.subarray(0, size)), data: rest.subarray(size) };
}

function* logIn({ user, password }: Credentials): HandshakeSteps<Outcome | null> {
  const fields = [Buffer.from(user), Buffer.from(password)];
  if (fields.some((field) => field.length > 0xff)) return LOGIN_TOO_LONG;
  yield Buffer.concat([Buffer.of(LOGIN_VERSION), ...fields.flatMap((field) => [Buffer.of(field.length), field])]);
  const [version, status] = yield 2;
  // Some proxies answer with the version of SOCKS itself.
  if (version !== LOGIN_VERSION && version !== VERSION) return MALFORMED;
  return status === 0 ? null : LOGIN_REFUSED;
}

/** Proxies report a name that they cannot resolve with the first two codes, and Qt reads them so. */
function refusalFor(code: number, isAboutName: boolean): Failure {
  if (isAboutName && code <= 2) return Failures.hostNotFound;
  const text = `Unknown SOCKSv5 proxy error code 0x${code.toString(16)}`;
  return REFUSALS.get(code) ?? failure(SocketError.UnknownSocketError, text);
}

function encodeTarget({ host, port }: Target): Buffer {
  return Buffer.of(...encodeHost(host), port >> 8, port & 0xff);
}

function encodeHost(host: QHostAddress | string): number[] {
  if (typeof host === 'string') return [AddressType.name, host.length, ...Buffer.from(host)];
  const bytes = host.toIPv6Address();
  return host.protocol() === NetworkLayerProtocol.IPv6Protocol
    ? [AddressType.ipv6, ...bytes]
    : [AddressType.ipv4, ...bytes.subarray(12)];
}

/** The size of a type, an address and a port, judged by the first two bytes. */
function endpointSize([type, nameLength = 0]: Buffer): number | null {
  if (type === AddressType.name) return 4 + nameLength;
  if (type === AddressType.ipv4) return 7;
  return type === AddressType.ipv6 ? 19 : null;
}

/** A name is not looked up: it gives a null address. */
function decodeEndpoint(bytes: Buffer): Endpoint {
  const port = bytes.readUInt16BE(bytes.length - 2);
  if (bytes[0] === AddressType.name) return { address: QHostAddress.Null, port };
  return {
    address: new QHostAddress(bytes[0] === AddressType.ipv4 ? bytes.readUInt32BE(1) : bytes.subarray(1, 17)),
    port,
  };
}
