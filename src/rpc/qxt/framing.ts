// libqxt's two ways to put the body of a call on a stream. Pure: bytes in, bytes out.
import { formatOf, writeVariant, Writer, type Format, type Reader } from '../../datastream/wire.js';
import type { ReadBuffer } from '../../io/read-buffer.js';
import { QxtRPCError, tooLarge } from '../errors.js';
import type { Method } from './method.js';

const HEADER_SIZE = 4;
/** Enough of a frame to tell one framing from the other. */
const TELLING_SIZE = 8;
const NEWLINE = 0x0a;
const BACKSLASH = 0x5c;
const LETTER_N = 0x6e;

const unescaped = Buffer.allocUnsafeSlow(16 * 1024);

function otherFraming(name: string, serializer: string): string {
  return `The other end probably uses ${name} framing (${serializer})`;
}

const USES_LINES = otherFraming('line', 'QxtLineSignalSerializer');
const USES_LENGTHS = otherFraming('length', 'QxtDataStreamSignalSerializer');

const lengthFramings: LengthFraming[] = [];
const lineFramings: LineFraming[] = [];

/** It has no state, so all peers share one of each kind and version. */
export abstract class Framing {
  readonly format: Format;
  readonly maxArguments: number;
  /** Whether signatures go out with the digit of `SIGNAL()`. */
  readonly usesDigit: boolean;
  /** The invalid variants that follow the arguments, by the count of those. */
  readonly #fillers: Buffer[] = [];

  constructor(version: number, maxArguments: number, usesDigit: boolean) {
    this.format = formatOf(version);
    this.maxArguments = maxArguments;
    this.usesDigit = usesDigit;
    const writer = new Writer(this.format);
    while (this.#fillers.length < maxArguments) {
      this.#fillers.unshift(writer.toBuffer());
      writeVariant(writer, null);
    }
  }

  /** The size of the first frame, or 0 until it is whole. Throws as soon as it is known to be unacceptable. */
  abstract measure(input: ReadBuffer, limit: number): number;

  /** Points `reader` at the body of a whole frame, which is good until the next call. */
  abstract open(reader: Reader, bytes: Buffer, start: number, size: number): void;

  /** Writes a frame into an empty writer. */
  abstract encode(writer: Writer, method: Method, args: readonly unknown[]): void;

  fillerCount(argumentCount: number): number {
    return Math.max(0, this.maxArguments - 1 - argumentCount);
  }

  checkCount(count: number): void {
    if (count <= this.maxArguments) return;
    throw new RangeError(`This framing allows up to ${this.maxArguments} arguments, not ${count}`);
  }

  protected writeBody(writer: Writer, method: Method, args: readonly unknown[]): void {
    this.checkCount(args.length);
    writer.format = this.format;
    writer.raw(method.encodedName(this.usesDigit));
    writer.int8(args.length);
    method.writeArguments(writer, args);
    const filler = this.#fillers[args.length];
    if (filler) writer.raw(filler);
  }
}

/** `readUInt32LE` without its checks, which cost as much as reading an argument. */
function sizeAt(bytes: Buffer, at: number): number {
  const low = (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16);
  return low + (bytes[at + 3] ?? 0) * 2 ** 24;
}

/** libqxt 0.6: the size of the body, little-endian, then the body. */
export class LengthFraming extends Framing {
  static at(version: number): LengthFraming {
    return (lengthFramings[version] ??= new LengthFraming(version));
  }

  private constructor(version: number) {
    super(version, 8, false);
  }

  measure({ bytes, start, size: available }: ReadBuffer, limit: number): number {
    if (available < HEADER_SIZE) return 0;
    const size = sizeAt(bytes, start);
    if (size > limit || (size !== 0 && (size & 0xffff) === 0)) this.#inspect(bytes, start, available, limit);
    return available - HEADER_SIZE >= size ? HEADER_SIZE + size : 0;
  }

  open(reader: Reader, bytes: Buffer, start: number, size: number): void {
    reader.reset(bytes, start + HEADER_SIZE, start + size);
  }

  encode(writer: Writer, method: Method, args: readonly unknown[]): void {
    writer.reserve(HEADER_SIZE);
    this.writeBody(writer, method, args);
    writer.view.setUint32(0, writer.pos - HEADER_SIZE, true);
  }

  /** A line starts with a small big-endian length, and has text where a frame has the top of that length. */
  #inspect(bytes: Buffer, start: number, available: number, limit: number): void {
    const size = sizeAt(bytes, start);
    const startsAsLine = (size & 0xffff) === 0;
    if (size > limit) {
      const hint = startsAsLine ? USES_LINES : 'If it is not meant to be, the other end speaks another protocol';
      throw tooLarge(`A frame of ${size} bytes`, limit, `. ${hint}`);
    }
    if (available >= TELLING_SIZE && bytes.readInt16BE(start + HEADER_SIZE) > 0) {
      throw new QxtRPCError('MalformedFrame', `A frame does not start with its size. ${USES_LINES}`);
    }
  }
}

/** libqxt 0.2: the body with its newlines and backslashes escaped, then a newline. */
export class LineFraming extends Framing {
  static at(version: number): LineFraming {
    return (lineFramings[version] ??= new LineFraming(version));
  }

  private constructor(version: number) {
    super(version, 9, true);
  }

  measure(input: ReadBuffer, limit: number): number {
    if (input.size === 0) return 0;
    const size = input.lineLength();
    if ((size === 0 ? input.size : size - 1) > limit) throw tooLarge('A line', limit);
    if ((size || input.size) >= TELLING_SIZE && startsWithLength(input.bytes, input.start)) {
      throw new QxtRPCError('MalformedFrame', `A line does not start with a name. ${USES_LENGTHS}`);
    }
    return size;
  }

  open(reader: Reader, bytes: Buffer, start: number, size: number): void {
    const body = size <= unescaped.length ? unescaped : Buffer.allocUnsafeSlow(size);
    const end = start + size - 1;
    let length = 0;
    for (let i = start; i < end; i++) {
      let byte = bytes[i] ?? 0;
      if (byte === BACKSLASH) {
        const next = bytes[i + 1];
        if (next === LETTER_N) byte = NEWLINE;
        if (next === LETTER_N || next === BACKSLASH) i++;
      }
      body[length++] = byte;
    }
    reader.reset(body, 0, length);
  }

  encode(writer: Writer, method: Method, args: readonly unknown[]): void {
    this.writeBody(writer, method, args);
    // libqxt 0.2 drops the last byte of a line.
    if (this.fillerCount(args.length) === 0) writer.int8(0);
    escape(writer);
    writer.int8(NEWLINE);
  }
}

/** Whether a little-endian size stands here, and after it the length of a name that fits into that size. */
function startsWithLength(bytes: Buffer, start: number): boolean {
  if (bytes.readUInt16BE(start) === 0) return false;
  const nameSize = bytes.readUInt32BE(start + HEADER_SIZE);
  return nameSize > 0 && nameSize <= 0xffff && nameSize % 2 === 0 && nameSize < bytes.readInt32LE(start);
}

/** In place, from the back. */
function escape(writer: Writer): void {
  const { bytes: body, pos: size } = writer;
  let shift = 0;
  for (let i = 0; i < size; i++) if (body[i] === NEWLINE || body[i] === BACKSLASH) shift++;
  writer.reserve(shift);
  const { bytes } = writer;
  for (let i = size - 1; shift > 0; i--) {
    const byte = bytes[i] ?? 0;
    bytes[i + shift] = byte === NEWLINE ? LETTER_N : byte;
    if (byte === NEWLINE || byte === BACKSLASH) bytes[i + --shift] = BACKSLASH;
  }
}
