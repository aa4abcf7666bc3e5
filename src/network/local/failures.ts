// Qt's error codes and strings for local sockets. Each string starts with the C++ function that failed.
import { failure, type Failure } from '../../engine/failures.js';
import { Errno, isShortage } from '../../engine/native/errno.js';
import { SocketError } from '../../engine/socket-types.js';

const SOCKET_TEXTS: Partial<Record<SocketError, string>> = {
  [SocketError.ConnectionRefusedError]: 'Connection refused',
  [SocketError.RemoteHostClosedError]: 'Remote closed',
  [SocketError.HostNotFoundError]: 'Invalid name',
  [SocketError.SocketAccessError]: 'Socket access error',
  [SocketError.SocketResourceError]: 'Socket resource error',
  [SocketError.SocketTimeoutError]: 'Socket operation timed out',
  [SocketError.DatagramTooLargeError]: 'Datagram too large',
  [SocketError.NetworkError]: 'Connection error',
  [SocketError.UnsupportedSocketOperationError]: 'The socket operation is not supported',
  [SocketError.OperationError]: 'Operation not permitted when socket is in this state',
};

/** `status` is the negated error number behind an error that has no words of its own. */
export function socketFailure(code: SocketError, caller: string, status = 0): Failure {
  return failure(code, `${caller}: ${SOCKET_TEXTS[code] ?? `Unknown error ${Math.abs(status)}`}`);
}

function isOutOfResources(status: number): boolean {
  return status === Errno.EMFILE || status === Errno.ENFILE || isShortage(status);
}

function connectError(status: number): SocketError {
  if (status === Errno.ECONNREFUSED || status === Errno.EINVAL) return SocketError.ConnectionRefusedError;
  if (status === Errno.ENOENT || status === Errno.ENAMETOOLONG) return SocketError.HostNotFoundError;
  if (status === Errno.EACCES || status === Errno.EPERM) return SocketError.SocketAccessError;
  if (status === Errno.ETIMEDOUT) return SocketError.SocketTimeoutError;
  return isOutOfResources(status) ? SocketError.SocketResourceError : SocketError.UnknownSocketError;
}

export function connectFailure(status: number): Failure {
  return socketFailure(connectError(status), 'QLocalSocket::connectToServer', status);
}

const BAD_NAMES = [Errno.ENOENT, Errno.ENAMETOOLONG, Errno.ENOTDIR, Errno.ELOOP, Errno.EROFS];

export function listenFailure(status: number): Failure {
  const as = (code: SocketError, text: string): Failure => failure(code, `QLocalServer::listen: ${text}`);
  if (BAD_NAMES.includes(status)) return as(SocketError.HostNotFoundError, 'Name error');
  if (status === Errno.EACCES || status === Errno.EPERM) return as(SocketError.SocketAccessError, 'Permission denied');
  if (status === Errno.EADDRINUSE) return as(SocketError.AddressInUseError, 'Address in use');
  if (isOutOfResources(status)) return as(SocketError.SocketResourceError, 'Out of resources');
  return as(SocketError.UnknownSocketError, `Unknown error ${-status}`);
}
