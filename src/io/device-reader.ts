import { borrowBlock, returnBlock } from './block-pool.js';
import { copyOf } from './bytes.js';
import { NO_BYTES, ReadBuffer } from './read-buffer.js';
import type { ReadQueue } from './read-queue.js';

const READ_AHEAD = 16 * 1024;
/** Large enough for any datagram, which a shorter read would cut. */
const LARGEST_READ = 64 * 1024;
const CR = 0x0d;
const LF = 0x0a;

/** What a DeviceReader reads from. */
export interface ByteSource {
  /** Fills the start of `target`. Gives the count, or -1 at the end and on error. */
  pull(target: Buffer): number;
  /** Whether it may be asked for more than the caller wants. */
  allowsReadAhead(): boolean;
  /** Whether carriage returns are dropped. */
  isText(): boolean;
}

/**
 * QIODevice's reading rules, over a buffer and the source that refills it.
 *
 * As in Qt, the source is always called when the buffer runs empty, if only for no bytes. That is how a socket
 * with a read limit learns that it may receive again.
 */
export class DeviceReader extends ReadBuffer {
  /** False for a source that has a buffer of its own, whose limit reading ahead would defeat. */
  readsAhead = true;
  /** Why the source stopped, for a device without a transport that can tell a failure from its end. */
  failure: Error | null = null;
  /** Made by the first read that may have to wait. */
  queue: ReadQueue | null = null;
  readonly #source: ByteSource;
  /** The source has given less than was asked for, so the current `read` asks no further. */
  #hasRunDry = false;
  /** The current `read` has asked the source. */
  #hasPulled = false;

  constructor(source: ByteSource) {
    super();
    this.#source = source;
  }

  /** Up to `maxSize` bytes, or null if there were none and the source failed or has ended. */
  read(maxSize: number): Buffer | null {
    const bytes = this.#readFiltered(maxSize);
    this.#announceEmpty();
    return bytes;
  }

  /** One byte, or -1. */
  readByte(): number {
    if (this.size < 2 || this.#source.isText()) return this.read(1)?.[0] ?? -1;
    const byte = this.bytes.readUInt8(this.start);
    this.skip(1);
    return byte;
  }

  /** Everything there is. The source is asked until it has nothing. */
  readAll(): Buffer {
    if (!this.#source.isText()) {
      this.fill(Infinity);
      return this.take(this.size);
    }
    const pieces = [];
    for (let piece; (piece = this.read(Math.max(this.size, LARGEST_READ)))?.length;) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  /** Buffers `size` bytes, or as many as the source has now. False if it failed or has ended. */
  fill(size: number): boolean {
    let count = 1;
    while (this.size < size && count > 0) count = this.#pull(Math.min(size - this.size, LARGEST_READ));
    return count >= 0;
  }

  peek(maxSize: number): Buffer {
    const wasHolding = this.isHolding;
    const mark = this.hold();
    try {
      return this.#readFiltered(maxSize) ?? NO_BYTES;
    } finally {
      this.rewind(mark);
      if (!wasHolding) this.commit();
      this.#announceEmpty();
    }
  }

  /** Drops bytes by reading them. Gives the count, or -1 if there were none and the source failed or has ended. */
  discard(maxSize: number): number {
    for (let skipped = 0; ;) {
      const step = Math.min(maxSize - skipped, LARGEST_READ);
      const bytes = this.read(step);
      if (!bytes) return skipped || -1;
      skipped += bytes.length;
      if (bytes.length < step || skipped === maxSize) return skipped;
    }
  }

  /** Up to `maxSize` bytes, ending after the first newline. */
  readLine(maxSize: number, mayReadAhead = true): Buffer {
    const isComplete = (): boolean => this.lineLength() > 0 || this.size >= maxSize;
    const isText = this.#source.isText();
    const step = mayReadAhead && this.#mayReadAhead() ? READ_AHEAD : 1;
    while (!isText && !isComplete() && this.#pull(step) > 0);
    const line = this.take(Math.min(this.lineLength() || this.size, maxSize));
    if (line.length > 0 && this.size === 0) this.#source.pull(NO_BYTES);
    return isText ? this.#finishTextLine(line, maxSize) : line;
  }

  /** `readLine` for a device that fetches the rest of a line itself. */
  readLineThrough(maxSize: number, pullLine: (target: Buffer) => number): Buffer {
    const pieces = [this.take(Math.min(this.lineLength() || this.size, maxSize))];
    for (let left = maxSize - (pieces[0]?.length ?? 0); left > 0 && pieces.at(-1)?.at(-1) !== LF;) {
      const block = borrowBlock(READ_AHEAD);
      const target = block.subarray(0, Math.min(left, READ_AHEAD));
      const piece = copyOf(target, 0, Math.max(0, pullLine(target)));
      returnBlock(block);
      pieces.push(piece);
      left = piece.length < target.length ? 0 : left - piece.length;
    }
    const line = Buffer.concat(pieces);
    return this.#source.isText() ? this.#finishTextLine(line, line.length) : line;
  }

  /** Qt drops every CR from what it has to fetch for a line, but from what it had buffered only that of a closing CRLF. */
  #finishTextLine(start: Buffer, maxSize: number): Buffer {
    const rest = [];
    for (let byte = start.at(-1); byte !== LF && start.length + rest.length < maxSize; rest.push(byte)) {
      byte = this.readByte();
      if (byte < 0) break;
    }
    const line = Buffer.concat([start, Buffer.from(rest)]);
    if (line.at(-1) !== LF || line.at(-2) !== CR) return line;
    line[line.length - 2] = LF;
    return line.subarray(0, -1);
  }

  #mayReadAhead(): boolean {
    return this.readsAhead && this.#source.allowsReadAhead();
  }

  #announceEmpty(): void {
    if (this.size === 0 && !this.#hasPulled) this.#source.pull(NO_BYTES);
  }

  #readFiltered(maxSize: number): Buffer | null {
    this.#hasPulled = this.#hasRunDry = false;
    let piece = this.#readRaw(maxSize);
    if (!piece || !this.#source.isText()) return piece;
    const pieces = [];
    while (piece?.length) {
      const kept = piece.includes(CR) ? piece.filter((byte) => byte !== CR) : piece;
      pieces.push(kept);
      maxSize -= kept.length;
      piece = maxSize > 0 ? this.#readRaw(maxSize) : null;
    }
    return Buffer.concat(pieces);
  }

  #readRaw(maxSize: number): Buffer | null {
    while (this.size < maxSize && !this.#hasRunDry) {
      const missing = Math.min(maxSize - this.size, LARGEST_READ);
      const wanted = this.#mayReadAhead() ? Math.max(missing, READ_AHEAD) : missing;
      const count = this.#pull(wanted);
      this.#hasPulled = true;
      if (count < 0 && this.size === 0) return null;
      this.#hasRunDry = count < wanted;
    }
    return this.take(Math.min(maxSize, this.size));
  }

  #pull(wanted: number): number {
    const block = borrowBlock(wanted);
    const count = this.#source.pull(wanted === block.length ? block : block.subarray(0, wanted));
    if (count > 0) this.append(block, 0, count);
    returnBlock(block);
    return count;
  }
}
