// How system errors become Qt's error codes and strings.
import { Errno, errnoText } from './native/errno.js';
import { SocketError } from './socket-types.js';

/** An error as a socket reports it: `error()` and `errorString()`. */
export interface Failure {
  readonly code: SocketError;
  readonly text: string;
}

export function failure(code: SocketError, text: string): Failure {
  return { code, text };
}

/** For a promise or a stream. Its `code` is the name of the SocketError. */
export function toError({ code, text }: Failure): Error {
  return Object.assign(new Error(text), { code: SocketError[code] });
}

export const Failures = {
  none: failure(SocketError.UnknownSocketError, 'Unknown error'),
  notConnected: failure(SocketError.UnknownSocketError, 'Socket is not connected'),
  inProgress: failure(SocketError.OperationError, 'Trying to connect while connection is in progress'),
  hostNotFound: failure(SocketError.HostNotFoundError, 'Host not found'),
  refused: failure(SocketError.ConnectionRefusedError, 'Connection refused'),
  remoteClosed: failure(SocketError.RemoteHostClosedError, 'The remote host closed the connection'),
  waitTimedOut: failure(SocketError.SocketTimeoutError, 'Network operation timed out'),
  waitForConnectedTimedOut: failure(SocketError.SocketTimeoutError, 'Socket operation timed out'),
  connectTimedOut: failure(SocketError.SocketTimeoutError, 'Connection timed out'),
  temporary: failure(SocketError.TemporaryError, 'Temporary error'),
  /** What Qt reports for a call that comes while the connection is being made, odd words and all. */
  unfinished: failure(SocketError.UnfinishedSocketOperationError, 'Invalid socket descriptor'),
  unsupported: failure(SocketError.UnsupportedSocketOperationError, 'Operation on socket is not supported'),
  invalidDescriptor: failure(SocketError.UnsupportedSocketOperationError, 'Invalid socket descriptor'),
} as const;

const outOfResources = failure(SocketError.SocketResourceError, 'Out of resources');
const accessDenied = failure(SocketError.SocketAccessError, 'Permission denied');
const protocolUnsupported = failure(SocketError.UnsupportedSocketOperationError, 'Protocol type not supported');
const addressInUse = failure(SocketError.AddressInUseError, 'The bound address is already in use');
const addressNotAvailable = failure(SocketError.SocketAddressNotAvailableError, 'The address is not available');
const unsupportedOperation = failure(SocketError.UnsupportedSocketOperationError, 'Unsupported socket operation');

type Row = readonly [Failure, ...statuses: number[]];

const commonRows: Row[] = [
  [outOfResources, Errno.EMFILE, Errno.ENFILE, Errno.ENOBUFS, Errno.ENOMEM],
  [accessDenied, Errno.EACCES, Errno.EPERM],
  [protocolUnsupported, Errno.EAFNOSUPPORT, Errno.EPROTONOSUPPORT],
  [Failures.invalidDescriptor, Errno.EBADF, Errno.ENOTSOCK],
];

/** What neither `rows` nor the common rows name is a NetworkError in the system's words. */
function table(...rows: Row[]): (status: number) => Failure {
  const all = [...rows, ...commonRows];
  return (status) =>
    all.find((row) => row.includes(status))?.[0] ?? failure(SocketError.NetworkError, errnoText(status));
}

export const openFailure = table();

export const connectFailure = table(
  [Failures.refused, Errno.ECONNREFUSED, Errno.EINVAL],
  [failure(SocketError.NetworkError, Failures.connectTimedOut.text), Errno.ETIMEDOUT],
  [failure(SocketError.NetworkError, 'Host unreachable'), Errno.EHOSTUNREACH],
  [failure(SocketError.NetworkError, 'Network unreachable'), Errno.ENETUNREACH],
  [failure(SocketError.NetworkError, addressInUse.text), Errno.EADDRINUSE],
);

export const bindFailure = table(
  [addressInUse, Errno.EADDRINUSE],
  [failure(SocketError.SocketAccessError, 'The address is protected'), Errno.EACCES],
  [unsupportedOperation, Errno.EINVAL],
  [addressNotAvailable, Errno.EADDRNOTAVAIL],
);

export const listenFailure = table([
  failure(SocketError.AddressInUseError, 'Another socket is already listening on the same port'),
  Errno.EADDRINUSE,
]);

export const acceptFailure = table(
  [Failures.temporary, Errno.EWOULDBLOCK],
  [protocolUnsupported, Errno.EINVAL],
  [Failures.invalidDescriptor, Errno.EOPNOTSUPP],
);

export const transferFailure = table(
  [Failures.temporary, Errno.EWOULDBLOCK, Errno.ENOBUFS, Errno.ENOMEM, Errno.ENOSR],
  [Failures.remoteClosed, Errno.ECONNRESET, Errno.ECONNABORTED, Errno.EPIPE],
  [Failures.refused, Errno.ECONNREFUSED],
  [Failures.connectTimedOut, Errno.ETIMEDOUT],
  [failure(SocketError.DatagramTooLargeError, 'Datagram was too large to send'), Errno.EMSGSIZE],
);

export const wrongGroupProtocol = failure(
  SocketError.UnsupportedSocketOperationError,
  "The socket is bound to an address of another IP version than the group's",
);

export const membershipFailure = table(
  [unsupportedOperation, Errno.ENOPROTOOPT],
  [addressNotAvailable, Errno.EADDRNOTAVAIL],
);
