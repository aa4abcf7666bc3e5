// Text to bytes and back, in the encodings of QStringConverter.
import { StringDecoder } from 'node:string_decoder';
import { NO_BYTES } from '../read-buffer.js';
import { Encoding } from './qstringconverter.js';

const { Utf8, Utf16, Utf16LE, Utf16BE, Utf32, Utf32LE, Utf32BE, Latin1, System } = Encoding;

export const BYTE_ORDER_MARK = '\ufeff';
const REPLACEMENT = '\ufffd';

/** UTF-32LE is before UTF-16LE, whose mark is the start of its own. */
const MARKS = [Utf8, Utf32LE, Utf32BE, Utf16LE, Utf16BE].map((encoding) => ({
  encoding,
  bytes: encode(BYTE_ORDER_MARK, encoding),
}));

type Mark = (typeof MARKS)[number];

/** The bytes in one code unit. */
export function unitSize(encoding: Encoding): number {
  if (encoding >= Utf16 && encoding <= Utf16BE) return 2;
  return encoding >= Utf32 && encoding <= Utf32BE ? 4 : 1;
}

/** What Latin-1 lacks becomes a question mark, as in Qt. */
export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === Latin1) return Buffer.from(text.replace(/[\u0100-\uffff]/g, '?'), 'latin1');
  if (unitSize(encoding) === 1) return Buffer.from(text);
  if (unitSize(encoding) === 2) {
    const units = Buffer.from(text, 'utf16le');
    return encoding === Utf16BE ? units.swap16() : units;
  }
  const units = Buffer.allocUnsafe(4 * text.length);
  let end = 0;
  for (const character of text) end = units.writeUInt32LE(character.codePointAt(0) ?? 0, end);
  return encoding === Utf32BE ? units.subarray(0, end).swap32() : units.subarray(0, end);
}

function decodeUtf32(units: Buffer, isBigEndian: boolean): string {
  return Array.from({ length: units.length / 4 }, (_, index) => {
    const code = isBigEndian ? units.readUInt32BE(4 * index) : units.readUInt32LE(4 * index);
    return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? REPLACEMENT : String.fromCodePoint(code);
  }).join('');
}

/** The marks that a text which is said to be in `encoding` may start with. */
function marksOf(encoding: Encoding): Mark[] {
  const isOrderOpen = encoding === Utf16 || encoding === Utf32 || encoding === System;
  return MARKS.filter((mark) =>
    isOrderOpen ? unitSize(mark.encoding) === unitSize(encoding) : mark.encoding === encoding,
  );
}

/** Decodes bytes that come in pieces, which may end anywhere. */
export class PieceDecoder {
  /** A byte-order mark changes it. */
  encoding: Encoding;
  /** Those that may still turn out to start the text. */
  #marks: readonly Mark[];
  /** Part of a mark or of a code unit. */
  #held = NO_BYTES;
  readonly #utf8 = new StringDecoder('utf8');
  readonly #utf16 = new StringDecoder('utf16le');

  /** `marks` says which byte-order marks are looked for: any, the encoding's own, or none. */
  constructor(encoding: Encoding, marks: 'any' | 'own' | 'none') {
    this.encoding = encoding;
    this.#marks = { any: MARKS, own: marksOf(encoding), none: [] }[marks];
  }

  /** How many bytes would finish the code unit that has begun. */
  get missing(): number {
    const size = unitSize(this.encoding);
    return this.#marks.length > 0 ? 0 : (size - this.#held.length) % size;
  }

  /** Whether it has not yet seen past the place of a byte-order mark. */
  get isAtStart(): boolean {
    return this.#marks.length > 0;
  }

  write(piece: Buffer): string {
    const bytes = this.#held.length > 0 ? Buffer.concat([this.#held, piece]) : piece;
    const isBegun = (mark: Mark): boolean =>
      bytes.length < mark.bytes.length && bytes.equals(mark.bytes.subarray(0, bytes.length));
    if (!this.#marks.some(isBegun)) return this.#decode(this.#skipMark(bytes));
    this.#held = bytes;
    return '';
  }

  /** What is left when no more will come. Half a character becomes U+FFFD. */
  end(): string {
    if (this.isAtStart && this.#held.length === 0) return '';
    const text = this.#decode(this.#skipMark(this.#held));
    const isCut = this.#utf16.end() !== '' || this.#held.length > 0;
    this.#held = NO_BYTES;
    return text + this.#utf8.end() + (isCut ? REPLACEMENT : '');
  }

  #skipMark(bytes: Buffer): Buffer {
    if (!this.isAtStart) return bytes;
    const found = this.#marks.find((mark) => mark.bytes.equals(bytes.subarray(0, mark.bytes.length)));
    this.#marks = [];
    this.encoding = found?.encoding ?? this.encoding;
    return bytes.subarray(found?.bytes.length);
  }

  #decode(bytes: Buffer): string {
    const { encoding } = this;
    const size = unitSize(encoding);
    this.#held = NO_BYTES;
    if (size === 1) return encoding === Latin1 ? bytes.toString('latin1') : this.#utf8.write(bytes);
    const units = bytes.subarray(0, bytes.length - (bytes.length % size));
    this.#held = Buffer.from(bytes.subarray(units.length));
    if (size === 4) return decodeUtf32(units, encoding === Utf32BE);
    return this.#utf16.write(encoding === Utf16BE ? Buffer.from(units).swap16() : units);
  }
}
