import { borrowBlock, returnBlock } from './block-pool.js';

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

  append(source: Buffer, start = 0): void {
    while (start < source.length) {
      const missing = source.length - start;
      const last = this.#last && this.#last.end < this.#last.bytes.length ? this.#last : this.#grow(missing);
      const count = Math.min(missing, last.bytes.length - last.end);
      last.bytes.set(count === source.length ? source : source.subarray(start, start + count), last.end);
      last.end += count;
      start += count;
      this.size += count;
    }
  }

  /** Copies all of it, and keeps it. */
  copyTo(target: Buffer, at: number): void {
    for (let segment = this.first; segment; segment = segment.next) {
      at += segment.bytes.copy(target, at, segment.start, segment.end);
    }
  }

  /** Drops the `count` oldest bytes. */
  skip(count: number): void {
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
    const segment = { bytes: borrowBlock(Math.max(missing, 4 * this.size)), start: 0, end: 0, next: null };
    if (this.#last) this.#last.next = segment;
    else this.first = segment;
    return (this.#last = segment);
  }
}
