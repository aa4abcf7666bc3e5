import { copyBytes } from '../io/bytes.js';
import type { WriteQueue } from '../io/write-queue.js';

/** Copies up to `end - start` bytes from the front of a queue, which keeps them. Gives the count. */
export function copyFront(queue: WriteQueue, target: Buffer, start: number, end: number): number {
  let at = start;
  for (let segment = queue.first; segment && at < end; segment = segment.next) {
    const count = Math.min(segment.end - segment.start, end - at);
    copyBytes(segment.bytes, segment.start, segment.start + count, target, at);
    at += count;
  }
  return at - start;
}
