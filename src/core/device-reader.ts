import { borrowBlock, returnBlock } from './block-pool.js';
import { NO_BYTES, ReadBuffer } from './read-buffer.js';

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
  readonly #source: ByteSource;

  constructor(source: ByteSource) {
    super();
    this.#source = source;
  }

  /** Up to `maxSize` bytes, or null if there were none and the source failed or has ended. */
  read(maxSize: number): Buffer | null {
    if (!this.#source.isText()) return this.#readRaw(maxSize);
    let piece = this.#readRaw(maxSize);
    if (!piece) return null;
    const pieces = [];
    while (piece?.length) {
      const kept = piece.includes(CR) ? piece.filter((byte) => byte !== CR) : piece;
      pieces.push(kept);
      maxSize -= kept.length;
      piece = maxSize > 0 ? this.#readRaw(maxSize) : null;
    }
    return Buffer.concat(pieces);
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
    this.fill(Infinity);
    return this.#source.isText() ? (this.read(this.size) ?? NO_BYTES) : this.take(this.size);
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
      return this.read(maxSize) ?? NO_BYTES;
    } finally {
      this.rewind(mark);
      if (!wasHolding) this.commit();
    }
  }

  /** Up to `maxSize` bytes, ending after the first newline. */
  readLine(maxSize: number): Buffer {
    const buffered = Math.min(this.size, maxSize);
    const step = this.#source.allowsReadAhead() ? READ_AHEAD : 1;
    let pulled = false;
    while (this.lineLength() === 0 && this.size < maxSize) {
      pulled = true;
      if (this.#pull(step) <= 0) break;
    }
    const line = this.take(Math.min(this.lineLength() || this.size, maxSize));
    if (!pulled && this.size === 0) this.#source.pull(NO_BYTES);
    return this.#source.isText() ? toTextLine(line, buffered) : line;
  }

  #readRaw(maxSize: number): Buffer | null {
    const isBuffered = this.size >= maxSize;
    while (this.size < maxSize) {
      const missing = Math.min(maxSize - this.size, LARGEST_READ);
      const wanted = this.#source.allowsReadAhead() ? Math.max(missing, READ_AHEAD) : missing;
      const count = this.#pull(wanted);
      if (count < 0 && this.size === 0) return null;
      if (count < wanted) break;
    }
    const bytes = this.take(Math.min(maxSize, this.size));
    if (isBuffered && this.size === 0) this.#source.pull(NO_BYTES);
    return bytes;
  }

  #pull(wanted: number): number {
    const block = borrowBlock(wanted);
    const count = this.#source.pull(wanted === block.length ? block : block.subarray(0, wanted));
    if (count > 0) this.append(block, 0, count);
    returnBlock(block);
    return count;
  }
}

/** Qt drops every CR from what it fetched for the line, but from what it had buffered only that of a closing CRLF. */
function toTextLine(line: Buffer, buffered: number): Buffer {
  const text = Buffer.concat([line.subarray(0, buffered), line.subarray(buffered).filter((byte) => byte !== CR)]);
  if (text.at(-1) !== LF || text.at(-2) !== CR) return text;
  text[text.length - 2] = LF;
  return text.subarray(0, -1);
}
