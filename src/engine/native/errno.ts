import { addon, constant } from './addon.js';

function errno(name: string): number {
  return -constant(name);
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
  EHOSTUNREACH: errno('EHOSTUNREACH'),
  EINPROGRESS: errno('EINPROGRESS'),
  EINTR: errno('EINTR'),
  EINVAL: errno('EINVAL'),
  EISCONN: errno('EISCONN'),
  EMFILE: errno('EMFILE'),
  EMSGSIZE: errno('EMSGSIZE'),
  ENETDOWN: errno('ENETDOWN'),
  ENETUNREACH: errno('ENETUNREACH'),
  ENFILE: errno('ENFILE'),
  ENOBUFS: errno('ENOBUFS'),
  ENODEV: errno('ENODEV'),
  ENOMEM: errno('ENOMEM'),
  ENOPROTOOPT: errno('ENOPROTOOPT'),
  ENOTCONN: errno('ENOTCONN'),
  ENOTSOCK: errno('ENOTSOCK'),
  EOPNOTSUPP: errno('EOPNOTSUPP'),
  EPERM: errno('EPERM'),
  EPIPE: errno('EPIPE'),
  EPROTONOSUPPORT: errno('EPROTONOSUPPORT'),
  ETIMEDOUT: errno('ETIMEDOUT'),
  EWOULDBLOCK: errno('EWOULDBLOCK'),
} as const;

/** The system's words for one of those. */
export function errnoText(status: number): string {
  const text = Buffer.allocUnsafe(256);
  return text.toString('utf8', 0, addon.errorText(-status, text));
}
