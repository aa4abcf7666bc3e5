import { checkInteger, describe, type Bytes } from '../../core/checks.js';
import { inMicrotask } from '../../core/event-loop.js';
import { qWarning } from '../../core/messages.js';
import type { Connection } from '../../core/signal.js';
import { QBuffer } from '../qbuffer.js';
import { QIODevice } from '../qiodevice.js';
import { Encoding, toEncoding } from './qstringconverter.js';
import { BYTE_ORDER_MARK, encode, PieceDecoder } from './text-codec.js';
import { TextReader } from './text-reader.js';

/** The first thing that went wrong with a QTextStream. */
export enum TextStreamStatus {
  /** Nothing has failed. */
  Ok = 0,
  /** There was nothing left to read. */
  ReadPastEnd = 1,
  /** The text was not what was expected. Only `setStatus` sets it. */
  ReadCorruptData = 2,
  /** The device did not take the bytes. */
  WriteFailed = 3,
}

/** More characters than this are flushed at once. */
const WRITE_BUFFER_SIZE = 16 * 1024;

/**
 * Reads and writes text on a device. A character, byte-order mark or line ending that arrives in two packets is read
 * correctly.
 */
export class QTextStream implements Disposable {
  static readonly Status = TextStreamStatus;
  static readonly Ok = TextStreamStatus.Ok;
  static readonly ReadPastEnd = TextStreamStatus.ReadPastEnd;
  static readonly ReadCorruptData = TextStreamStatus.ReadCorruptData;
  static readonly WriteFailed = TextStreamStatus.WriteFailed;

  #device: QIODevice | null = null;
  #reader: TextReader | null = null;
  #encoding = Encoding.Utf8;
  #detectsUnicode = true;
  #generatesMark = false;
  #hasWritten = false;
  #precision = 6;
  #status = TextStreamStatus.Ok;
  #unflushed = '';
  /** To the device's `aboutToClose`, only while text is unflushed: a device must not keep its streams alive. */
  #flushOnClose: Connection | null = null;

  /** A stream on a device, or one that reads the given bytes. */
  constructor(source: QIODevice | Bytes | null = null) {
    if (source === null || source instanceof QIODevice) {
      this.setDevice(source);
    } else {
      const buffer = new QBuffer(source);
      buffer.open(QIODevice.ReadOnly);
      this.setDevice(buffer);
    }
  }

  /** The device, or null. */
  device(): QIODevice | null {
    return this.#device;
  }

  /** Flushes, then starts afresh on another device. */
  setDevice(device: QIODevice | null): void {
    if (device !== null && !(device instanceof QIODevice)) {
      throw new TypeError(`Expected a QIODevice or null, not ${describe(device)}`);
    }
    this.flush();
    this.#device = device;
    this.#hasWritten = false;
    this.#status = TextStreamStatus.Ok;
    this.#reader = device && new TextReader(device, this.#newDecoder(this.#encoding, true));
  }

  /** The encoding: UTF-8, unless another was set or a byte-order mark was read. */
  encoding(): Encoding {
    return this.#reader?.decoder.encoding ?? this.#encoding;
  }

  /** Sets the encoding of what is read and written from now on, as in `QStringConverter.Utf16BE` or `'latin1'`. */
  setEncoding(encoding: Encoding | string): void {
    const next = toEncoding(encoding);
    if (next !== this.encoding()) {
      this.flush();
      if (this.#reader) this.#reader.decoder = this.#newDecoder(next, this.#reader.decoder.isAtStart);
    }
    this.#encoding = next;
  }

  /** Whether a byte-order mark at the start chooses the encoding; true by default. */
  autoDetectUnicode(): boolean {
    return this.#detectsUnicode;
  }

  /** Sets `autoDetectUnicode()`. Call it before reading. */
  setAutoDetectUnicode(enabled: boolean): void {
    if (enabled === this.#detectsUnicode) return;
    this.#detectsUnicode = enabled;
    if (this.#reader?.decoder.isAtStart) this.#reader.decoder = this.#newDecoder(this.#encoding, true);
  }

  /** Whether a byte-order mark is written before the first text; false by default. */
  generateByteOrderMark(): boolean {
    return this.#generatesMark;
  }

  /** Sets `generateByteOrderMark()`. Call it before writing. */
  setGenerateByteOrderMark(generate: boolean): void {
    this.#generatesMark = generate;
  }

  /** The significant digits with which a number that is not an integer is written; 6 by default. */
  realNumberPrecision(): number {
    return this.#precision;
  }

  /** Sets `realNumberPrecision()`. */
  setRealNumberPrecision(precision: number): void {
    checkInteger('precision', precision, 0, 50);
    this.#precision = precision;
  }

  /** The first thing that went wrong. */
  status(): TextStreamStatus {
    return this.#status;
  }

  /** Sets `status()`, unless something has gone wrong already. */
  setStatus(status: TextStreamStatus): void {
    checkInteger('status', status, TextStreamStatus.Ok, TextStreamStatus.WriteFailed);
    if (this.#status === TextStreamStatus.Ok) this.#status = status;
  }

  /** Makes `status()` `Ok` again. */
  resetStatus(): void {
    this.#status = TextStreamStatus.Ok;
  }

  /** Whether there is nothing to read just now. */
  atEnd(): boolean {
    return this.#input()?.atEnd() ?? true;
  }

  /** Whether a whole line has arrived. Unlike the device's own answer, this is exact in UTF-16 and UTF-32 too. */
  canReadLine(): boolean {
    return this.#input()?.canReadLine() ?? false;
  }

  /**
   * Reads a line, without its LF or CRLF. If the line is not complete it returns the part that has arrived, or null if
   * there is nothing. A `maxLength` of 0 means no limit.
   */
  readLine(maxLength = 0): string | null {
    checkInteger('maxLength', maxLength, 0);
    return this.#input()?.readLine(maxLength || Infinity) ?? null;
  }

  /** Up to `maxLength` UTF-16 code units. */
  read(maxLength: number): string {
    checkInteger('maxLength', maxLength, 0);
    return this.#input()?.read(maxLength) ?? '';
  }

  /** All the text that can be read now. */
  readAll(): string {
    return this.#input()?.readAll() ?? '';
  }

  /** C++'s `>>` for a string: the next run of characters other than white space. If there is none, the status is `ReadPastEnd`. */
  readWord(): string {
    this.skipWhiteSpace();
    const word = this.#input()?.readWhile(/\S/) ?? '';
    if (word === '') this.setStatus(TextStreamStatus.ReadPastEnd);
    return word;
  }

  /** Drops the white space that is next. */
  skipWhiteSpace(): void {
    this.#input()?.readWhile(/\s/);
  }

  /** Flushes, then moves to a byte of a random-access device. */
  seek(pos: number): boolean {
    checkInteger('pos', pos, 0);
    this.flush();
    if (!this.#device?.seek(pos)) return false;
    this.#reader = new TextReader(this.#device, this.#newDecoder(this.encoding(), pos === 0));
    return true;
  }

  /**
   * Writes each value in turn, like `<<` in C++. The text reaches the device at `flush()`, or else as soon as your code
   * returns or awaits.
   */
  write(...values: (string | number | bigint)[]): this {
    const text = values.map((value) => toText(value, this.#precision)).join('');
    if (!this.#device) qWarning('QTextStream', 'No device');
    if (!this.#device || text === '') return this;
    this.#unflushed += text;
    if (!this.#flushOnClose) {
      this.#flushOnClose = this.#device.aboutToClose.connect(() => this.flush());
      inMicrotask(() => this.flush());
    }
    const endsInsideCharacter = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    if (this.#unflushed.length > WRITE_BUFFER_SIZE && !endsInsideCharacter) this.flush();
    return this;
  }

  /** Hands the written text to the device. If that refuses it, the status is `WriteFailed`. */
  flush(): void {
    if (!this.#device || !this.#flushOnClose) return;
    const isMarked = this.#generatesMark && !this.#hasWritten && this.encoding() !== Encoding.Latin1;
    let bytes = encode(isMarked ? BYTE_ORDER_MARK + this.#unflushed : this.#unflushed, this.encoding());
    this.#flushOnClose.disconnect();
    this.#flushOnClose = null;
    this.#unflushed = '';
    this.#hasWritten = true;
    while (bytes.length > 0) {
      const count = this.#device.write(bytes);
      if (count <= 0) return this.setStatus(TextStreamStatus.WriteFailed);
      bytes = bytes.subarray(count);
    }
  }

  /** Flushes, for `using`. */
  [Symbol.dispose](): void {
    this.flush();
  }

  #input(): TextReader | null {
    if (!this.#reader) qWarning('QTextStream', 'No device');
    return this.#reader;
  }

  #newDecoder(encoding: Encoding, isAtStart: boolean): PieceDecoder {
    if (!isAtStart) return new PieceDecoder(encoding, 'none');
    return new PieceDecoder(encoding, this.#detectsUnicode ? 'any' : 'own');
  }
}

function toText(value: unknown, precision: number): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (typeof value === 'number') return formatReal(value, Math.max(precision, 1));
  throw new TypeError(`Expected a string, a number or a bigint, not ${describe(value)}`);
}

/** C's `%g`. */
function formatReal(value: number, digits: number): string {
  if (!Number.isFinite(value)) return String(value).toLowerCase().replace('infinity', 'inf');
  const trim = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  const [mantissa = '', power = ''] = value.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  if (exponent >= -4 && exponent < digits) return trim(value.toFixed(digits - 1 - exponent));
  return `${trim(mantissa)}e${power.charAt(0)}${power.slice(1).padStart(2, '0')}`;
}
