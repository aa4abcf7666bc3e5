import { kReader, kTransport } from '../../core/internal.js';
import type { QIODevice } from '../qiodevice.js';
import { unitSize, type PieceDecoder } from './text-codec.js';

const LF = 0x0a;

/**
 * The reading side of a QTextStream. It takes no more from the device than a call needs, so the device's own
 * `canReadLine()` stays true to what is left, and bytes after the text can be read as bytes.
 */
export class TextReader {
  decoder: PieceDecoder;
  readonly #device: QIODevice;
  /** Decoded and unread. */
  #text = '';
  /** Where its first line feed is, or -1. Only new text is searched, which keeps a long line linear. */
  #lineEnd = -1;
  /** `readLine` left a carriage return in `#text`, and whether it gave out the line before it. */
  #heldReturn: 'none' | 'alone' | 'afterLine' = 'none';
  /** The last `#fillLine` met a byte that the device takes for a line feed. */
  #metLineFeedByte = false;

  constructor(device: QIODevice, decoder: PieceDecoder) {
    this.#device = device;
    this.decoder = decoder;
  }

  atEnd(): boolean {
    const isEmpty = this.#text === '' || (this.#heldReturn !== 'none' && this.#text === '\r');
    return isEmpty && this.#device.atEnd();
  }

  canReadLine(): boolean {
    this.#fillLine(Infinity, () => !this.#device.atEnd());
    return this.#lineEnd >= 0;
  }

  readLine(maxLength: number): string | null {
    this.#fillLine(maxLength, () => true);
    if (this.#lineEnd >= 0 && this.#lineEnd < maxLength) return withoutEnding(this.#take(this.#lineEnd + 1));
    if (this.#text.length >= maxLength) {
      const piece = this.#take(maxLength);
      const isCutInEnding = piece.endsWith('\r') && this.#fill(1) && this.#lineEnd === 0;
      return isCutInEnding ? piece.slice(0, -1) : piece;
    }
    if (this.#finishIfEnded()) return this.#text === '' ? null : withoutEnding(this.#take(Infinity));
    // That byte was part of a wider character, and made the device's `canReadLine()` promise a line too early.
    if (this.#metLineFeedByte && unitSize(this.decoder.encoding) > 1) return null;
    if (!this.#text.endsWith('\r')) return this.#take(Infinity) || null;
    if (this.#text === '\r' && this.#heldReturn !== 'none') return null;
    const line = this.#take(this.#text.length - 1);
    this.#heldReturn = line === '' ? 'alone' : 'afterLine';
    return line || null;
  }

  read(maxLength: number): string {
    this.#fill(maxLength);
    return this.#take(maxLength);
  }

  readAll(): string {
    this.#pull(() => this.#device.readAll());
    if (!this.#device.isSequential() || this.#device[kTransport]) this.#finishIfEnded();
    return this.#take(Infinity);
  }

  /** The characters up to the first that `pattern` does not match. */
  readWhile(pattern: RegExp): string {
    let text = '';
    while (this.#fill(1) && pattern.test(this.#text.charAt(0))) text += this.#take(1);
    return text;
  }

  /** True if there are `length` characters. */
  #fill(length: number): boolean {
    while (this.#text.length < length) {
      if (this.#pull(() => this.#device.read(length - this.#text.length))) continue;
      this.#finishIfEnded();
      break;
    }
    return this.#text.length >= length;
  }

  #fillLine(maxLength: number, mayRead: () => boolean): void {
    const device = this.#device;
    this.#metLineFeedByte = false;
    for (;;) {
      if (this.#heldReturn === 'afterLine' && this.#lineEnd === 1) this.#take(2);
      if (this.#lineEnd >= 0 || this.#text.length >= maxLength || !mayRead()) return;
      const { missing } = this.decoder;
      const maxSize = maxLength === Infinity ? 0 : maxLength - this.#text.length + 1;
      const bytes = this.#pull(() => (missing > 0 ? device.read(missing) : device.readLine(maxSize)));
      if (!bytes) return;
      this.#metLineFeedByte ||= bytes.includes(LF);
    }
  }

  /** Decodes what `read` gives; null if that is nothing. Text mode applies to characters, so the bytes are spared it. */
  #pull(read: () => Buffer): Buffer | null {
    const isText = this.#device.isTextModeEnabled();
    if (isText) this.#device.setTextModeEnabled(false);
    const bytes = read();
    if (isText) this.#device.setTextModeEnabled(true);
    if (bytes.length === 0) return null;
    const text = this.decoder.write(bytes);
    this.#append(isText ? text.replaceAll('\r', '') : text);
    return bytes;
  }

  /** Whether no more bytes will come. A buffer that can be written to may yet grow. */
  #finishIfEnded(): boolean {
    const device = this.#device;
    const isDry = (): boolean => (device.isSequential() ? !device[kReader].fill(1) : !device.isWritable());
    const hasEnded = !device.isReadable() || (device[kTransport]?.hasEnded() ?? isDry());
    if (hasEnded) this.#append(this.decoder.end());
    return hasEnded;
  }

  #append(text: string): void {
    const found = this.#lineEnd < 0 ? text.indexOf('\n') : -1;
    if (found >= 0) this.#lineEnd = this.#text.length + found;
    this.#text += text;
  }

  #take(length: number): string {
    const taken = this.#text.slice(0, length);
    this.#text = this.#text.slice(length);
    if (this.#lineEnd >= 0) this.#lineEnd = this.#lineEnd >= length ? this.#lineEnd - length : this.#text.indexOf('\n');
    if (taken !== '') this.#heldReturn = 'none';
    return taken;
  }
}

function withoutEnding(line: string): string {
  const rest = line.endsWith('\n') ? line.slice(0, -1) : line;
  return rest.endsWith('\r') ? rest.slice(0, -1) : rest;
}
