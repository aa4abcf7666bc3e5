import { Buffer, constants } from 'node:buffer';
import { copyBytes, copyOf } from '../io/bytes.js';
import { DEFAULT_FORMAT, EXTENDED_SIZE, MAX_DEPTH, NULL_SIZE, QT_6_7, TOO_DEEP, type Format } from './format.js';

/** Up to this many units, a string is written faster here than by a call into Node. */
const SHORT_STRING = 96;
const FIRST_CAPACITY = 512;
const KEPT_CAPACITY = 256 * 1024;

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Two at a time, since each store is checked. */
function writeUnits(view: DataView, at: number, text: string, littleEndian: boolean): void {
  const last = text.length - 1;
  let i = 0;
  for (; i < last; i += 2) {
    const first = text.charCodeAt(i);
    const second = text.charCodeAt(i + 1);
    if (littleEndian) view.setInt32(at + 2 * i, first | (second << 16), true);
    else view.setInt32(at + 2 * i, (first << 16) | second);
  }
  if (i === last) view.setUint16(at + 2 * i, text.charCodeAt(i), littleEndian);
}

/** The depth one level further down. Throws if that is too deep, as it is in a value that holds itself. */
export function deeper(depth: number): number {
  if (depth >= MAX_DEPTH) throw new RangeError(TOO_DEEP);
  return depth + 1;
}

/** A growing output, of which `bytes[0..pos)` is written. Its methods trust their arguments; codecs check them. */
export class Writer {
  /** Replaced, along with `view`, by any call that writes. */
  bytes = Buffer.allocUnsafe(FIRST_CAPACITY);
  view = viewOf(this.bytes);
  pos = 0;
  depth = 0;
  format: Format;

  constructor(format: Format = DEFAULT_FORMAT) {
    this.format = format;
  }

  /** Empties it for reuse, also after a write that threw. A large allocation is let go. */
  reset(): void {
    this.pos = this.depth = 0;
    if (this.bytes.length > KEPT_CAPACITY) this.#reallocate(FIRST_CAPACITY);
  }

  /** A copy of what was written. */
  toBuffer(): Buffer {
    return copyOf(this.bytes, 0, this.pos);
  }

  /** Adds `count` bytes for the caller to fill, and gives their index. Take `bytes` or `view` only afterwards. */
  reserve(count: number): number {
    const start = this.pos;
    if (start + count > this.bytes.length) this.#grow(start + count);
    this.pos = start + count;
    return start;
  }

  int8(value: number): void {
    const at = this.reserve(1);
    this.view.setInt8(at, value);
  }

  int16(value: number): void {
    const at = this.reserve(2);
    this.view.setInt16(at, value, this.format.littleEndian);
  }

  int32(value: number): void {
    const at = this.reserve(4);
    this.view.setInt32(at, value, this.format.littleEndian);
  }

  int64(value: bigint): void {
    const at = this.reserve(8);
    this.view.setBigInt64(at, value, this.format.littleEndian);
  }

  float32(value: number): void {
    const at = this.reserve(4);
    this.view.setFloat32(at, value, this.format.littleEndian);
  }

  float64(value: number): void {
    const at = this.reserve(8);
    this.view.setFloat64(at, value, this.format.littleEndian);
  }

  /** A length or a count. */
  size(size: number): void {
    if (size < EXTENDED_SIZE) this.int32(size);
    else this.#hugeSize(size);
  }

  raw(bytes: Uint8Array): void {
    const { length } = bytes;
    const at = this.reserve(length);
    copyBytes(bytes, 0, length, this.bytes, at);
  }

  /** A QByteArray. */
  byteArray(bytes: Uint8Array | null): void {
    if (bytes === null) return this.int32(NULL_SIZE);
    this.size(bytes.length);
    this.raw(bytes);
  }

  /** A QString. */
  string(text: string | null): void {
    if (text === null) return this.int32(NULL_SIZE);
    const { length } = text;
    const at = this.reserve(4 + 2 * length) + 4;
    const { view } = this;
    const { littleEndian } = this.format;
    view.setUint32(at - 4, 2 * length, littleEndian);
    if (length <= SHORT_STRING) {
      writeUnits(view, at, text, littleEndian);
    } else {
      this.bytes.write(text, at, 2 * length, 'utf16le');
      if (!littleEndian) this.bytes.subarray(at, this.pos).swap16();
    }
  }

  #hugeSize(size: number): void {
    const isExtended = this.format.version >= QT_6_7;
    if (!isExtended && size > EXTENDED_SIZE) throw new RangeError(`A size of ${size} needs stream version ${QT_6_7}`);
    this.int32(EXTENDED_SIZE);
    if (isExtended) this.int64(BigInt(size));
  }

  #grow(size: number): void {
    const factor = this.bytes.length < KEPT_CAPACITY ? 4 : 2;
    this.#reallocate(Math.max(size, Math.min(factor * this.bytes.length, constants.MAX_LENGTH)));
  }

  #reallocate(capacity: number): void {
    const bytes = Buffer.allocUnsafe(capacity);
    this.bytes.copy(bytes, 0, 0, this.pos);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
