// The file that a local server has on every system but Windows.
import { lstatSync, unlinkSync, type BigIntStats } from 'node:fs';
import type { LocalAddress } from '../../engine/native/local.js';
import { USES_NAMED_PIPES } from './names.js';

function statsOf(path: string): BigIntStats | null {
  try {
    return lstatSync(path, { bigint: true });
  } catch {
    return null;
  }
}

function hasFile({ isAbstract }: LocalAddress): boolean {
  return !isAbstract && !USES_NAMED_PIPES;
}

/** Deletes a socket, but no other kind of file. True if nothing is there afterwards. */
export function removeSocketFile(address: LocalAddress): boolean {
  const stats = hasFile(address) ? statsOf(address.path) : null;
  try {
    if (stats?.isSocket()) unlinkSync(address.path);
    return stats?.isSocket() ?? true;
  } catch {
    return statsOf(address.path) === null;
  }
}

/**
 * Gives what deletes the file that a server has now, unless another server has taken its place by then. Call that
 * while the server is open, which keeps the file's number from being reused.
 */
export function claimSocketFile(address: LocalAddress): () => void {
  const ours = hasFile(address) ? statsOf(address.path) : null;
  return () => {
    const current = ours && statsOf(address.path);
    if (current && current.ino === ours.ino && current.dev === ours.dev) removeSocketFile(address);
  };
}
