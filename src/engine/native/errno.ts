import { addon } from './addon.js';

/** One that this system lacks equals no result. */
function errno(name: string): number {
  return -(addon.constants[name] ?? Infinity);
}

/** What the addon's calls give on failure: this system's error numbers, negated. */
export const Errno = {
  EACCES: errno('EACCES'),
  EADDRINUSE: errno('EADDRINUSE'),
  EADDRNOTAVAIL: errno('EADDRNOTAVAIL'),
  EAFNOSUPPORT: errno('EAFNOSUPPORT'),
  EALREADY: errno('EALREADY'),
  EBADF: errno('EBADF'),
  ECONNABORTED: errno('ECONNABORTED'),
  ECONNREFUSED: errno('ECONNREFUSED'),
  ECONNRESET: errno('ECONNRESET'),
  EEXIST: errno('EEXIST'),
  EFAULT: errno('EFAULT'),
  EHOSTDOWN: errno('EHOSTDOWN'),
  EHOSTUNREACH: errno('EHOSTUNREACH'),
  EINPROGRESS: errno('EINPROGRESS'),
  EINTR: errno('EINTR'),
  EINVAL: errno('EINVAL'),
  EISCONN: errno('EISCONN'),
  ELOOP: errno('ELOOP'),
  EMFILE: errno('EMFILE'),
  EMSGSIZE: errno('EMSGSIZE'),
  ENAMETOOLONG: errno('ENAMETOOLONG'),
  ENETDOWN: errno('ENETDOWN'),
  ENETUNREACH: errno('ENETUNREACH'),
  ENFILE: errno('ENFILE'),
  ENOBUFS: errno('ENOBUFS'),
  ENODEV: errno('ENODEV'),
  ENOENT: errno('ENOENT'),
  ENOMEM: errno('ENOMEM'),
  ENONET: errno('ENONET'),
  ENOPROTOOPT: errno('ENOPROTOOPT'),
  ENOSR: errno('ENOSR'),
  ENOTCONN: errno('ENOTCONN'),
  ENOTDIR: errno('ENOTDIR'),
  ENOTSOCK: errno('ENOTSOCK'),
  EOPNOTSUPP: errno('EOPNOTSUPP'),
  EPERM: errno('EPERM'),
  EPIPE: errno('EPIPE'),
  EPROTO: errno('EPROTO'),
  EPROTONOSUPPORT: errno('EPROTONOSUPPORT'),
  EROFS: errno('EROFS'),
  ESOCKTNOSUPPORT: errno('ESOCKTNOSUPPORT'),
  ETIMEDOUT: errno('ETIMEDOUT'),
  EWOULDBLOCK: errno('EWOULDBLOCK'),
} as const;

/** Whether the kernel is short of memory just now. The socket is unharmed, and the call may be made again. */
export function isShortage(status: number): boolean {
  return status === Errno.ENOBUFS || status === Errno.ENOMEM || status === Errno.ENOSR;
}

const NEW_CONNECTION_ERRORS = [
  ...[Errno.ECONNABORTED, Errno.ECONNRESET, Errno.ETIMEDOUT, Errno.EPERM],
  ...[Errno.ENETDOWN, Errno.ENETUNREACH, Errno.ENONET, Errno.EHOSTDOWN, Errno.EHOSTUNREACH],
  ...[Errno.EPROTO, Errno.ENOPROTOOPT, Errno.EOPNOTSUPP, Errno.EPROTONOSUPPORT, Errno.ESOCKTNOSUPPORT],
];

/** Whether `accept` on a stream socket has only passed on an error of the new connection, as accept(2) says that it may. */
export function isNewConnectionError(status: number): boolean {
  return NEW_CONNECTION_ERRORS.includes(status);
}

/** The system's words for one of those. */
export function errnoText(status: number): string {
  const text = Buffer.allocUnsafe(256);
  return text.toString('utf8', 0, addon.errorText(-status, text));
}
