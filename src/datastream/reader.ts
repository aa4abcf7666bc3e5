import { Buffer, constants } from 'node:buffer';
import { copyOf } from '../io/bytes.js';
import { NO_BYTES } from '../io/read-buffer.js';
import { prependStep } from './field-path.js';
import {
  DEFAULT_ALLOCATION_LIMIT,
  DEFAULT_FORMAT,
  EXTENDED_SIZE,
  MAX_DEPTH,
  QT_6_7,
  Status,
  TOO_DEEP,
  type Format,
} from './format.js';
import { SHORT_KEY, SHORT_STRING, shortKey, shortString } from './short-strings.js';
import type { MetaType } from './types/meta-types.js';

/** A constant of this module, so that V8 folds it. */
const OK = Status.Ok;
const swapped = Buffer.allocUnsafeSlow(16 * 1024);
const NO_VIEW: DataView = new DataView(NO_BYTES.buffer, 0, 0);

/** What a read needs to know of a type. */
export interface Decoder<T = unknown> {
  /** The same for all spellings of one type, and different for different types. */
  readonly name: string;
  /** Never throws on bad bytes: it fails the reader, and gives what it has or the type's empty value. */
  readonly read: (reader: Reader) => T;
}

/** The items of a container that were read so far. */
export interface Checkpoint {
  readonly items: unknown[];
  /** Notes that the reader stands after the last of the items. */
  advance(reader: Reader): void;
  finish(): void;
}

/** Remembers what earlier attempts at an incomplete record have decoded. */
export interface Memo {
  /** Reads a value, or steps over it if it was read before. */
  part<T>(reader: Reader, decoder: Decoder<T>): T;
  /** For the container whose items start here. Moves the reader past those that were read before. */
  resume(reader: Reader, name: string): Checkpoint;
}

/** Finds types by the names that they have on the wire. */
export interface TypeNames {
  /** The type, if it was met lately. */
  known(name: string): MetaType | undefined;
  /** Throws TypeError if there is no such type. */
  resolve(name: string): MetaType;
}

/** Bytes that were read, from one offset to another. Latin-1 text takes less heap than a Buffer, and joins without a copy. */
export interface Excerpt {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * A cursor over `bytes[pos..end)`, which it never changes and which no value that it gives refers to.
 *
 * The first failure sticks: later reads give zeros, so a caller checks `failed()` once, at the end.
 */
export class Reader {
  bytes = NO_BYTES;
  view = NO_VIEW;
  pos = 0;
  end = 0;
  /** The index in `bytes` that offsets count from. */
  origin = 0;
  format: Format;
  /** Whether to give `toJS()` values: no QVariants, and objects for maps with string keys. */
  plain = false;
  /** Roughly how many bytes of heap, beyond the text and bytes that they hold, the values between two resets may take. */
  allocationLimit = DEFAULT_ALLOCATION_LIMIT;
  allocated = 0;
  depth = 0;
  status = Status.Ok;
  /** Asked to make this many bytes available at `pos`, through `moveTo`. */
  refill: ((count: number) => void) | null = null;
  memo: Memo | null = null;
  /** Stands in for the registry when a variant names its type. */
  typeNames: TypeNames | null = null;
  /** Set by a codec whose value would not write back as the same bytes. The variant around it then keeps those. */
  isLossy = false;
  /** What variants have kept, in order, for a variant around them to share. */
  excerpts: Excerpt[] | null = null;
  /** How many entries of maps gave way to another with the same key. */
  mergedEntries = 0;
  /** Whether the failure is a type that has no codec, which says nothing against the bytes or the version. */
  lacksType = false;
  /** The offset of the failure. */
  failedAt = 0;
  #reason = '';
  #path = '';

  constructor(format: Format = DEFAULT_FORMAT) {
    this.format = format;
  }

  /** Starts afresh on a range. Call it without arguments to let go of the bytes. */
  reset(bytes: Buffer = NO_BYTES, start = 0, end: number = bytes.length): void {
    this.moveTo(bytes, start, end, 0);
    this.status = Status.Ok;
    this.allocated = this.depth = 0;
    this.excerpts = null;
  }

  /** Goes on in other memory, where `pos` is at `offset`. */
  moveTo(bytes: Buffer, pos: number, end: number, offset: number): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = bytes === NO_BYTES ? NO_VIEW : new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    this.pos = pos;
    this.end = end;
    this.origin = pos - offset;
  }

  offset(): number {
    return this.pos - this.origin;
  }

  failed(): boolean {
    return this.status !== OK;
  }

  /** Fails, unless it has already. `back` is how many bytes ago the faulty item began. */
  fail(status: Status, reason: string, back = 0): void {
    if (this.failed()) return;
    this.status = status;
    this.#reason = reason;
    this.#path = '';
    this.lacksType = false;
    this.failedAt = this.offset() - back;
    if (status === Status.ReadPastEnd) this.pos = this.end;
    else this.end = this.pos;
  }

  corrupt(reason: string, back = 0): void {
    this.fail(Status.ReadCorruptData, reason, back);
  }

  /** Fails at a type that is named in `reason` and cannot be read. */
  unknownType(reason: string, back: number): void {
    if (this.failed()) return;
    this.corrupt(reason, back);
    this.lacksType = true;
  }

  /** Gives `value`, and notes that it does not hold all that its bytes did. */
  lossy<T>(value: T): T {
    this.isLossy = true;
    return value;
  }

  /** Adds an outer step to the path of the failure. */
  blame(step: string): void {
    this.#path = prependStep(step, this.#path);
  }

  /** What failed, and where. */
  errorString(): string {
    if (!this.failed()) return '';
    return `${this.#reason} (at offset ${this.failedAt}${this.#path && `, in ${this.#path}`})`;
  }

  /** Whether `count` more bytes are there. It may change `bytes`, `view` and `pos`. */
  has(count: number): boolean {
    if (this.end - this.pos < count && !this.failed()) this.refill?.(count);
    return this.end - this.pos >= count;
  }

  /** Like `has`, but fails if they are not. */
  need(count: number): boolean {
    return this.end - this.pos >= count || this.#needMore(count);
  }

  /** Accounts for heap that is about to be taken. False on failure. */
  allocate(size: number): boolean {
    if ((this.allocated += size) <= this.allocationLimit) return true;
    const reason = `The values would take more than the allocation limit of ${this.allocationLimit} bytes`;
    this.fail(Status.SizeLimitExceeded, reason);
    return false;
  }

  /** Goes one level down. Unless this fails, the caller lowers `depth` again. */
  enter(): boolean {
    if (this.depth >= MAX_DEPTH) this.corrupt(TOO_DEEP);
    if (this.failed()) return false;
    this.depth++;
    return true;
  }

  /** Reads a value that others follow, so that waiting for those does not decode it again and again. */
  part<T>(decoder: Decoder<T>): T {
    return this.memo ? this.memo.part(this, decoder) : decoder.read(this);
  }

  int8(): number {
    return this.need(1) ? this.view.getInt8(this.pos++) : 0;
  }

  uint8(): number {
    return this.need(1) ? this.view.getUint8(this.pos++) : 0;
  }

  bool(): boolean {
    const byte = this.uint8();
    return byte > 1 ? this.lossy(true) : byte === 1;
  }

  uint16(): number {
    return this.need(2) ? this.view.getUint16(this.#take(2), this.format.littleEndian) : 0;
  }

  int32(): number {
    return this.need(4) ? this.view.getInt32(this.#take(4), this.format.littleEndian) : 0;
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  int64(): bigint {
    return this.need(8) ? this.view.getBigInt64(this.#take(8), this.format.littleEndian) : 0n;
  }

  float32(): number {
    return this.need(4) ? this.#real(this.view.getFloat32(this.#take(4), this.format.littleEndian)) : 0;
  }

  float64(): number {
    return this.need(8) ? this.#real(this.view.getFloat64(this.#take(8), this.format.littleEndian)) : 0;
  }

  /** JavaScript need not keep the sign and payload of a NaN. */
  #real(value: number): number {
    if (Number.isNaN(value)) this.isLossy = true;
    return value;
  }

  /** A length or a count; -1 for the null marker. */
  size(): number {
    const size = this.int32();
    return size >= -1 ? size : this.#hugeSize(size >>> 0);
  }

  #hugeSize(size: number): number {
    if (size !== EXTENDED_SIZE || this.format.version < QT_6_7) return size;
    const extended = this.int64();
    if (extended >= 0n && extended <= Number.MAX_SAFE_INTEGER) return Number(extended);
    this.fail(Status.SizeLimitExceeded, `The size ${extended} is impossible`, 12);
    return 0;
  }

  /** A copy of the next bytes; empty on failure. */
  raw(count: number): Buffer {
    if (!this.need(count) || count === 0) return NO_BYTES;
    return copyOf(this.bytes, this.#take(count), this.pos);
  }

  /** The next bytes as UTF-8. */
  utf8(count: number): string {
    if (!this.need(count) || !this.#fitsString(count)) return '';
    const text = this.bytes.toString('utf8', this.#take(count), this.pos);
    return text.includes('\ufffd') ? this.lossy(text) : text;
  }

  /** A QByteArray; null for the null one. */
  byteArray(): Buffer | null {
    const size = this.size();
    return size < 0 ? null : this.raw(size);
  }

  /** A QString; null for the null one. */
  string(): string | null {
    const size = this.size();
    if (size < 0) return null;
    if (size & 1) {
      this.corrupt(`A QString cannot have an odd length of ${size} bytes`, 4);
      return '';
    }
    if (!this.need(size)) return '';
    if (size > 2 * SHORT_STRING) return this.#longString(size);
    return shortString(this.view, this.#take(size), size >> 1, this.format.littleEndian);
  }

  /** A QString that is likely to come again, such as a key or the name of a call. The null one is empty. */
  key(): string {
    const { view, pos } = this;
    const { littleEndian } = this.format;
    const room = this.end - pos - 4;
    const size = room < 0 ? 1 : view.getInt32(pos, littleEndian);
    if (size < 0 || size > 2 * SHORT_KEY || size > room || size & 1) return this.string() ?? this.lossy('');
    this.pos = pos + 4 + size;
    return shortKey(view, pos + 4, size >> 1, littleEndian);
  }

  #longString(size: number): string {
    if (!this.#fitsString(size / 2)) return '';
    const start = this.#take(size);
    if (this.format.littleEndian) return this.bytes.toString('utf16le', start, this.pos);
    const copy = size <= swapped.length ? swapped.subarray(0, size) : Buffer.allocUnsafe(size);
    this.bytes.copy(copy, 0, start, this.pos);
    return copy.swap16().toString('utf16le');
  }

  #fitsString(length: number): boolean {
    if (length <= constants.MAX_STRING_LENGTH) return true;
    this.fail(Status.SizeLimitExceeded, `A text of ${length} characters is too long for JavaScript`);
    return false;
  }

  #take(count: number): number {
    const start = this.pos;
    this.pos = start + count;
    return start;
  }

  #needMore(count: number): boolean {
    if (this.has(count)) return true;
    if (this.failed()) return false;
    this.fail(Status.ReadPastEnd, `The data ends early: ${this.end - this.pos} of ${count} bytes are there`);
    return false;
  }
}
