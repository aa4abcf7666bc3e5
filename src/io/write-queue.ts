import { borrowBlock, returnBlock } from './block-pool.js';
import { copyBytes } from './bytes.js';

const LARGEST_FIRST_BLOCK = 8 * 1024;

/** A stretch of unsent bytes: `bytes[start..end)`. */
export interface Segment {
  readonly bytes: Buffer;
  start: number;
  end: number;
  next: Segment | null;
}

/** Bytes waiting to be sent, copied into pooled blocks. An empty queue holds no memory. */
export class WriteQueue {
  size = 0;
  first: Segment | null = null;
  #last: Segment | null = null;
  /** What the queue held when it last ran empty. The next lot is likely to be alike, and then fits into one block. */
  #lastLot = 0;

  append(source: Buffer, start = 0): void {
    const { length } = source;
    while (start < length) {
      const last = this.#last && this.#last.end < this.#last.bytes.length ? this.#last : this.#grow(length - start);
      const count = Math.min(length - start, last.bytes.length - last.end);
      copyBytes(source, start, start + count, last.bytes, last.end);
      last.end += count;
      start += count;
      this.size += count;
    }
  }

  /** Copies as much from the front as fits in `target[start..end)`, and keeps it. Gives the count. */
  copyTo(target: Buffer, start: number, end = target.length): number {
    let at = start;
    for (let segment = this.first; segment && at < end; segment = segment.next) {
      const count = Math.min(segment.end - segment.start, end - at);
      copyBytes(segment.bytes, segment.start, segment.start + count, target, at);
      at += count;
    }
    return at - start;
  }

  /** Drops the `count` oldest bytes. */
  skip(count: number): void {
    if (count > 0 && count === this.size) this.#lastLot = Math.min(count, LARGEST_FIRST_BLOCK);
    this.size -= count;
    while (this.first && count >= this.first.end - this.first.start) {
      count -= this.first.end - this.first.start;
      returnBlock(this.first.bytes);
      this.first = this.first.next;
    }
    if (this.first) this.first.start += count;
    else this.#last = null;
  }

  clear(): void {
    this.skip(this.size);
  }

  /** Blocks grow with the queue, so that many small writes need few segments. */
  #grow(missing: number): Segment {
    const bytes = borrowBlock(Math.max(missing, 4 * this.size, this.#lastLot));
    const segment = { bytes, start: 0, end: 0, next: null };
    if (this.#last) this.#last.next = segment;
    else this.first = segment;
    return (this.#last = segment);
  }
}
