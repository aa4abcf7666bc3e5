import { Buffer } from 'node:buffer';
import { markAsUntransferable } from 'node:worker_threads';
import { copyBytes, copyOf } from './bytes.js';

/** Cut from Node's pool, whose memory no caller can transfer away. */
export const NO_BYTES: Buffer = Buffer.allocUnsafe(1).subarray(0, 0);

/** Unread bytes lie in one Buffer, so even without a limit reading pauses here. */
const MOST_UNREAD = 2 ** 31 - 2 ** 21;

/** Where reading pauses: at `readBufferSize()`, where 0 is no limit, or at what a waiting read demands if that is more. */
export function mostUnread(limit: number, demand: number): number {
  return limit === 0 ? MOST_UNREAD : Math.min(Math.max(limit, demand), MOST_UNREAD);
}

/** Up to this many unread bytes, or a sixteenth of the buffer, are moved out of a large allocation. */
const FEW_BYTES = 1024;
const LARGE_ALLOCATION = 16 * 1024;
const NEWLINE = 0x0a;

/**
 * A device's unread bytes, always in one piece, so that parsers can work in place.
 *
 * Bytes before `end` are never overwritten: growth moves to new memory. That is why `take` can give out views
 * instead of copies. Borrowed bytes are the exception, so they are copied before any are taken or held.
 */
export class ReadBuffer {
  /** The unread bytes are `bytes[start..end)`. All three change with any call. */
  bytes = NO_BYTES;
  start = 0;
  end = 0;
  /** How many bytes before `start` were read since `hold()`, or -1 when nothing is being held. */
  #held = -1;
  /** This many unread bytes are known to hold no newline, which keeps polling for a long line linear. */
  #searched = 0;
  /** The size of the allocation that `bytes` keeps alive. */
  #pinned = 0;
  /** False once the bytes before `start` may belong to a caller of `take`. */
  #ownsFront = false;
  #isBorrowed = false;

  get size(): number {
    return this.end - this.start;
  }

  /** The unread bytes and those held for a rollback. */
  get retained(): number {
    return this.size + Math.max(this.#held, 0);
  }

  get isHolding(): boolean {
    return this.#held >= 0;
  }

  /** Copies bytes in. */
  append(source: Buffer, start: number, end: number): void {
    const length = end - start;
    if (this.#isBorrowed || this.bytes.length - this.end < length) this.#move(0, length + this.retained);
    copyBytes(source, start, end, this.bytes, this.end);
    this.end += length;
  }

  /** Takes over `view`, a part of an allocation of `pinned` bytes, without a copy. Nothing may be retained. */
  adopt(view: Buffer, pinned: number): void {
    this.bytes = view;
    this.start = 0;
    this.end = view.length;
    this.#pinned = pinned;
    this.#isBorrowed = false;
  }

  /** Shows `source[start..end)` without a copy, until `keep()`. The buffer must be empty, and not holding. */
  borrow(source: Buffer, start: number, end: number): void {
    this.bytes = source;
    this.start = start;
    this.end = end;
    this.#pinned = 0;
    this.#isBorrowed = true;
  }

  /** Copies what is left of borrowed bytes, so that their owner may overwrite them. */
  keep(): void {
    if (this.#isBorrowed) this.#move(0, 0);
  }

  /** Puts one byte in front. */
  unget(byte: number): void {
    if (this.start === 0 || !this.#ownsFront || this.#isBorrowed) this.#move(64, 0);
    this.#ownsFront = true;
    this.bytes[--this.start] = byte;
    this.#searched = 0;
  }

  /** Removes `count` bytes and gives them to the caller to keep. */
  take(count: number): Buffer {
    if (count === 0) return NO_BYTES;
    this.keep();
    const { bytes, start } = this;
    let taken = bytes;
    if (this.isHolding) taken = copyOf(bytes, start, start + count);
    else if (count < bytes.length) taken = bytes.subarray(start, start + count);
    this.#ownsFront = false;
    this.skip(count);
    return taken;
  }

  skip(count: number): void {
    this.start += count;
    this.#searched = Math.max(0, this.#searched - count);
    if (this.isHolding) this.#held += count;
    else if (this.start === this.end) this.clear();
    else if (this.size <= Math.max(FEW_BYTES, this.bytes.length / 16)) this.unpin();
  }

  /** The length of the first line with its newline, or 0 if no line is whole. */
  lineLength(): number {
    const found = this.bytes.subarray(this.start, this.end).indexOf(NEWLINE, this.#searched);
    this.#searched = found < 0 ? this.size : found;
    return found + 1;
  }

  /** Keeps what is read from now on, until `commit()`. Returns the mark that `rewind` goes back to. */
  hold(): number {
    this.keep();
    return (this.#held = Math.max(this.#held, 0));
  }

  /** Makes what was read since `mark` unread again. */
  rewind(mark: number): void {
    if (this.#held <= mark) return;
    this.start -= this.#held - mark;
    this.#held = mark;
    this.#searched = 0;
  }

  commit(): void {
    this.#held = -1;
    this.skip(0);
  }

  /** Drops the bytes, but goes on holding. */
  clear(): void {
    this.bytes = NO_BYTES;
    this.start = this.end = this.#searched = this.#pinned = 0;
    this.#isBorrowed = false;
    if (this.isHolding) this.#held = 0;
  }

  /** Moves the bytes to memory of their own if they keep a far larger allocation alive. */
  unpin(): void {
    if (this.#pinned > LARGE_ALLOCATION && this.#pinned > 4 * this.retained) this.#move(0, 0);
  }

  #move(roomBefore: number, roomAfter: number): void {
    const { retained, size } = this;
    const bytes = Buffer.allocUnsafe(roomBefore + retained + roomAfter);
    // A caller who transferred a view that `take` gave out would take the unread bytes with it.
    if (bytes.length >= Buffer.poolSize >>> 1) markAsUntransferable(bytes.buffer);
    if (retained > 0) copyBytes(this.bytes, this.end - retained, this.end, bytes, roomBefore);
    this.bytes = bytes;
    this.end = roomBefore + retained;
    this.start = this.end - size;
    this.#pinned = bytes.length;
    this.#isBorrowed = false;
  }
}
