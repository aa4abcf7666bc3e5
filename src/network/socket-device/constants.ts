import { Errno } from '../../engine/native/errno.js';
import { QIODevice } from '../../io/qiodevice.js';

/** TCP or UDP. */
export enum SocketDeviceType {
  /** A TCP socket. */
  Stream = 0,
  /** A UDP socket. */
  Datagram = 1,
}

/** The address family of a QSocketDevice. */
export enum SocketDeviceProtocol {
  /** IP version 4. */
  IPv4 = 0,
  /** IP version 6. */
  IPv6 = 1,
  /** Another family, or one that is not known. */
  Unknown = 2,
}

/** What went wrong with a QSocketDevice. */
export enum SocketDeviceError {
  /** Nothing has failed. */
  NoError = 0,
  /** The address and port are in use. */
  AlreadyBound = 1,
  /** The process lacks the permission, or the address is not one of this machine's. */
  Inaccessible = 2,
  /** The system is short of memory or buffers. */
  NoResources = 3,
  /** The system does not know the protocol or the option, or was given bad memory. */
  InternalError = 4,
  /** The call makes no sense for this socket as it is, such as a read without a connection. */
  Impossible = 5,
  /** There is no descriptor left. */
  NoFiles = 6,
  /** Nothing is listening at that address and port. */
  ConnectionRefused = 7,
  /** The peer cannot be reached, has not answered in time, or has reset the connection. */
  NetworkFailure = 8,
  /** Any other failure. `errorString()` has the system's words. */
  UnknownError = 9,
}

const ERRORS: [SocketDeviceError, statuses: number[]][] = [
  [SocketDeviceError.AlreadyBound, [Errno.EADDRINUSE]],
  [SocketDeviceError.Inaccessible, [Errno.EACCES, Errno.EPERM, Errno.EADDRNOTAVAIL]],
  [SocketDeviceError.NoResources, [Errno.ENOBUFS, Errno.ENOMEM]],
  [SocketDeviceError.InternalError, [Errno.EFAULT, Errno.EPROTONOSUPPORT, Errno.ENOPROTOOPT]],
  [SocketDeviceError.Impossible, [Errno.EBADF, Errno.ENOTSOCK, Errno.EINVAL, Errno.ENOTCONN]],
  [SocketDeviceError.Impossible, [Errno.EOPNOTSUPP, Errno.EAFNOSUPPORT, Errno.EMSGSIZE]],
  [SocketDeviceError.NoFiles, [Errno.EMFILE, Errno.ENFILE]],
  [SocketDeviceError.ConnectionRefused, [Errno.ECONNREFUSED]],
  [SocketDeviceError.NetworkFailure, [Errno.ETIMEDOUT, Errno.ENETDOWN, Errno.ENETUNREACH, Errno.EHOSTUNREACH]],
  [SocketDeviceError.NetworkFailure, [Errno.ECONNRESET, Errno.ECONNABORTED, Errno.EPIPE]],
];

/** What a negated error number means. */
export function toDeviceError(status: number): SocketDeviceError {
  return ERRORS.find(([, statuses]) => statuses.includes(status))?.[0] ?? SocketDeviceError.UnknownError;
}

/** QSocketDevice's enums, and their members spelled as C++ spells them: `QSocketDevice.Datagram`. */
export abstract class SocketDeviceConstants extends QIODevice {
  static readonly Type = SocketDeviceType;
  static readonly Stream = SocketDeviceType.Stream;
  static readonly Datagram = SocketDeviceType.Datagram;

  static readonly Protocol = SocketDeviceProtocol;
  static readonly IPv4 = SocketDeviceProtocol.IPv4;
  static readonly IPv6 = SocketDeviceProtocol.IPv6;
  static readonly Unknown = SocketDeviceProtocol.Unknown;

  static readonly Error = SocketDeviceError;
  static readonly NoError = SocketDeviceError.NoError;
  static readonly AlreadyBound = SocketDeviceError.AlreadyBound;
  static readonly Inaccessible = SocketDeviceError.Inaccessible;
  static readonly NoResources = SocketDeviceError.NoResources;
  static readonly InternalError = SocketDeviceError.InternalError;
  static readonly Bug = SocketDeviceError.InternalError;
  static readonly Impossible = SocketDeviceError.Impossible;
  static readonly NoFiles = SocketDeviceError.NoFiles;
  static readonly ConnectionRefused = SocketDeviceError.ConnectionRefused;
  static readonly NetworkFailure = SocketDeviceError.NetworkFailure;
  static readonly UnknownError = SocketDeviceError.UnknownError;
}
