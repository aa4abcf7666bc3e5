// Where received bytes land. Memory that a caller has been given is never used again; the collector frees it.
import { markAsUntransferable } from 'node:worker_threads';
import type { SocketEngine } from '../../engine/socket-engine.js';
import { NO_BYTES, type ReadBuffer } from '../../io/read-buffer.js';

const SLAB_SIZE = 2 * 1024 * 1024;
/** A new slab is taken when less than this is left. */
const LEAST_ROOM = 256 * 1024;
/** Also the most that one socket gets before the others have their turn. */
const LARGEST_READ = 1024 * 1024;
/** Smaller reads are lent or copied out, so that they do not keep a slab alive. */
const LEAST_SLICE = 32 * 1024;

let slab = NO_BYTES;
let used = 0;
/** The one buffer that has borrowed bytes. */
let borrower: ReadBuffer | null = null;
/** How many bytes after `used` are lent. A loan that a slice or a new slab has left behind is safe without this. */
let lent = 0;
let hasWidenedAllocator = false;

/**
 * The collector frees some 32 MiB of slabs at a time. glibc would give them back to the system and fault them in
 * again, unless it has once freed a block of half that size or more. This one is never touched.
 */
function widenAllocator(): void {
  hasWidenedAllocator = true;
  Buffer.allocUnsafeSlow(31 * 1024 * 1024);
}

/**
 * Reads up to `maxSize` bytes into `buffer`, or drops them if it is null. Gives what `engine.read` gives.
 * The bytes may be only lent, so that a parser which uses them up needs no copy: call `endLoan` once it has had its turn.
 */
export function receiveInto(engine: SocketEngine, buffer: ReadBuffer | null, maxSize: number): number {
  const fetched = buffer?.retained === 0 ? engine.takeFetched?.(maxSize) : null;
  if (fetched) {
    buffer?.adopt(fetched, 0);
    return fetched.length;
  }
  if (slab.length - used < LEAST_ROOM) {
    slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
    markAsUntransferable(slab.buffer);
    used = lent = 0;
  }
  const start = used + lent;
  const count = engine.read(slab, start, Math.min(slab.length, start + Math.min(maxSize, LARGEST_READ)));
  if (count <= 0 || !buffer) return count;
  if (count >= LEAST_SLICE && buffer.retained === 0) {
    buffer.adopt(slab.subarray(start, start + count), SLAB_SIZE);
    used = start + count;
    lent = 0;
    if (count >= LEAST_ROOM && !hasWidenedAllocator) widenAllocator();
  } else if (buffer.size === 0 && !buffer.isHolding && !borrower) {
    buffer.borrow(slab, start, start + count);
    borrower = buffer;
    lent = count;
  } else {
    buffer.append(slab, start, start + count);
  }
  return count;
}

export function endLoan(buffer: ReadBuffer): void {
  if (buffer !== borrower) return;
  buffer.keep();
  borrower = null;
  lent = 0;
}
