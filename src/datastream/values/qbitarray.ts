import { inspect } from 'node:util';
import { checkInteger, describe } from '../../core/checks.js';
import { NO_BYTES } from '../../io/read-buffer.js';

/** Bits as the API takes them: booleans, or text of `0` and `1`, with bit 0 first. */
export type BitsLike = readonly boolean[] | string;

/** @internal */
export const kBits = Symbol('bits');
const kSize = Symbol('size');
const BITS_SHOWN = 128;

/** An immutable row of bits, held eight to a byte. */
export class QBitArray implements Iterable<boolean> {
  /** @internal */
  [kBits]: Buffer;
  /** @internal */
  [kSize]: number;

  constructor(bits: BitsLike = '') {
    const given: unknown = bits;
    if (typeof given !== 'string' && !Array.isArray(given)) {
      throw new TypeError(`Bits must be an array of booleans or a string, not ${describe(given)}`);
    }
    const bytes = bits.length === 0 ? NO_BYTES : Buffer.alloc(Math.ceil(bits.length / 8));
    for (let i = 0; i < bits.length; i++) {
      const bit = bits[i];
      if (bit === true || bit === '1') bytes[i >>> 3] = bytes.readUInt8(i >>> 3) | (1 << (i % 8));
      else if (bit !== false && bit !== '0') throw new RangeError(`Bit ${i} cannot be ${describe(bit)}`);
    }
    this[kBits] = bytes;
    this[kSize] = bits.length;
  }

  /** The number of bits. */
  size(): number {
    return this[kSize];
  }

  /** Whether a bit is set. */
  testBit(index: number): boolean {
    checkInteger('index', index, 0, this[kSize] - 1);
    return (this[kBits].readUInt8(Math.floor(index / 8)) & (1 << (index % 8))) !== 0;
  }

  /** A copy of the bytes, with bit 0 in the lowest bit of the first. */
  bits(): Buffer {
    return Buffer.from(this[kBits]);
  }

  /** Whether the other has the same bits. */
  equals(other: QBitArray): boolean {
    return other instanceof QBitArray && this[kSize] === other[kSize] && this[kBits].equals(other[kBits]);
  }

  /** Yields the bits from bit 0 on. */
  *[Symbol.iterator](): IterableIterator<boolean> {
    for (let i = 0; i < this[kSize]; i++) yield this.testBit(i);
  }

  /** The bits as `0` and `1`, bit 0 first. */
  toString(): string {
    return this.#text(this[kSize]);
  }

  /** The same as `toString()`. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [inspect.custom](): string {
    const rest = this[kSize] > BITS_SHOWN ? `… ${this[kSize]} bits` : '';
    return `QBitArray(${this.#text(Math.min(this[kSize], BITS_SHOWN))}${rest})`;
  }

  #text(count: number): string {
    const digits = Buffer.alloc(count, '0');
    for (let i = 0; i < count; i++) if (this.testBit(i)) digits[i] = 0x31;
    return digits.toString('latin1');
  }
}

/** Takes over `bytes`. */
export function bitsFromBytes(bytes: Buffer, size: number): QBitArray {
  const bits = new QBitArray();
  bits[kBits] = bytes;
  bits[kSize] = size;
  return bits;
}
