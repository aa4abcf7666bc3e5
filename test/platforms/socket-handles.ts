// Windows has no list of a process's sockets, but its handles are small multiples of 4, and each can be asked.
import { addon } from '../../src/engine/addon.js';
import { Records } from '../../src/engine/endpoint.js';
import { Errno } from '../../src/engine/errno.js';

/** So many unused handles in a row are taken for the end. */
const LONGEST_GAP = 32;

const local = new Records(7);

/** One that has no port is left out: libuv keeps a few such to poll with, for as long as the loop lives. */
export function socketHandles(): string[] {
  const found = [];
  for (let handle = 4, gap = 0; gap < LONGEST_GAP; handle += 4) {
    const status = addon.localEndpoint(handle, local.bytes);
    gap = status === Errno.EBADF ? gap + 1 : 0;
    const { port } = status === 0 ? local.readEndpoint(0) : { port: 0 };
    if (port !== 0) found.push(`handle ${handle}, port ${port}`);
  }
  return found;
}
