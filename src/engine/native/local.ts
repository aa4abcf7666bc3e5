// The calls for local sockets. A socket that they give is adopted by a native engine, like any other.
import { Watch } from '../dispatcher.js';
import { addon } from './addon.js';
import { withFreeDescriptor } from './lingering-close.js';
import { Records } from './records.js';

/** Where a local server is: a file or a named pipe, or a name in Linux's abstract namespace. */
export interface LocalAddress {
  readonly path: string;
  readonly isAbstract: boolean;
}

/** The process at the other end of a local socket. A field is null if the system does not provide it. */
export interface PeerCredentials {
  readonly pid: number | null;
  readonly uid: number | null;
  readonly gid: number | null;
}

function encode({ path, isAbstract }: LocalAddress): Buffer {
  return Buffer.from(isAbstract ? `\0${path}` : path);
}

/** Gives a descriptor or a negated error number, which is EWOULDBLOCK while the server's backlog is full. */
export function connectLocal(address: LocalAddress): number {
  return Watch.startPoller() || withFreeDescriptor(() => addon.connectLocal(encode(address)));
}

/** Gives a descriptor or a negated error number. */
export function listenLocal(address: LocalAddress, backlog: number, access: number): number {
  return Watch.startPoller() || withFreeDescriptor(() => addon.listenLocal(encode(address), backlog, access));
}

/** The address of the server that a descriptor is, or is connected to, at either end. Null if it has none. */
export function serverAddressOf(fd: number): LocalAddress | null {
  const name = Buffer.allocUnsafe(256);
  const length = Math.max(0, addon.localName(fd, 1, name)) || addon.localName(fd, 0, name);
  if (length <= 0) return null;
  const isAbstract = name[0] === 0;
  return { path: name.toString('utf8', Number(isAbstract), length), isAbstract };
}

export function peerCredentials(fd: number): PeerCredentials | null {
  const record = new Records(3);
  if (addon.peerCredentials(fd, record.bytes) < 0 || record.words.every((word) => word === -1)) return null;
  const field = (at: number): number | null => (record.word(at) === -1 ? null : record.word(at) >>> 0);
  return { pid: field(0), uid: field(1), gid: field(2) };
}
