// Where received bytes land. Memory that a caller has been given is never used again; the collector frees it.
import { markAsUntransferable } from 'node:worker_threads';
import { NO_BYTES, type ReadBuffer } from '../core/read-buffer.js';
import type { SocketEngine } from '../engine/socket-engine.js';

const SLAB_SIZE = 2 * 1024 * 1024;
/** A new slab is taken when less than this is left. */
const LEAST_ROOM = 256 * 1024;
/** Also the most that one socket gets before the others have their turn. */
const LARGEST_READ = 1024 * 1024;
/** Smaller reads are copied out, so that they do not keep a slab alive. */
const LEAST_SLICE = 32 * 1024;

let slab = NO_BYTES;
let used = 0;
let hasWidenedAllocator = false;

/**
 * The collector frees some 32 MiB of slabs at a time. glibc would give them back to the system and fault them in
 * again, unless it has once freed a block of half that size or more. This one is never touched.
 */
function widenAllocator(): void {
  hasWidenedAllocator = true;
  Buffer.allocUnsafeSlow(31 * 1024 * 1024);
}

/** Reads up to `maxSize` bytes into `buffer`, or drops them if it is null. Gives what `engine.read` gives. */
export function receiveInto(engine: SocketEngine, buffer: ReadBuffer | null, maxSize: number): number {
  const fetched = buffer?.retained === 0 ? engine.takeFetched?.(maxSize) : null;
  if (fetched) {
    buffer?.adopt(fetched, 0);
    return fetched.length;
  }
  if (slab.length - used < LEAST_ROOM) {
    slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
    markAsUntransferable(slab.buffer);
    used = 0;
  }
  const count = engine.read(slab, used, Math.min(slab.length, used + Math.min(maxSize, LARGEST_READ)));
  if (count <= 0 || !buffer) return count;
  if (count < LEAST_SLICE || buffer.retained > 0) {
    buffer.append(slab, used, used + count);
  } else {
    buffer.adopt(slab.subarray(used, used + count), SLAB_SIZE);
    used += count;
    if (count >= LEAST_ROOM && !hasWidenedAllocator) widenAllocator();
  }
  return count;
}
