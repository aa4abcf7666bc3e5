import { checkInteger, toBuffer, type Bytes } from '../core/checks.js';
import { inNextTurn } from '../core/event-loop.js';
import { qWarning } from '../core/messages.js';
import { QObject } from '../core/qobject.js';
import { checkOpenMode } from './open-mode.js';
import { QIODevice } from './qiodevice.js';
import { NO_BYTES } from './read-buffer.js';

/** A random-access device in memory. It keeps a copy of the bytes that it is given. */
export class QBuffer extends QIODevice {
  /** The content is the first `#size` bytes; the rest is zeros. */
  #bytes = NO_BYTES;
  #size = 0;
  #unannounced = 0;

  constructor(parent?: QObject | null);
  constructor(data: Bytes, parent?: QObject | null);
  constructor(first: Bytes | QObject | null = null, parent: QObject | null = null) {
    const data = first === null || first instanceof QObject ? NO_BYTES : toBuffer(first);
    super(first instanceof QObject ? first : parent);
    this.#replace(data);
  }

  /** A copy of the content. */
  data(): Buffer {
    return Buffer.from(this.#bytes.subarray(0, this.#size));
  }

  /** Replaces the content. The buffer must be closed. */
  setData(data: Bytes): void {
    const bytes = toBuffer(data);
    if (this.isOpen()) qWarning('QBuffer.setData', 'The buffer is open');
    else this.#replace(bytes);
  }

  /** `Append` and `Truncate` imply `WriteOnly`. The content is kept unless `Truncate` is given. */
  override open(mode: number): boolean {
    checkOpenMode(mode);
    if (mode & (QIODevice.Append | QIODevice.Truncate)) mode |= QIODevice.WriteOnly;
    if (!(mode & QIODevice.ReadWrite)) {
      qWarning('QBuffer.open', 'The mode allows neither reading nor writing');
      return false;
    }
    if (mode & QIODevice.Truncate) this.#replace(NO_BYTES);
    return super.open(mode | QIODevice.Unbuffered);
  }

  override size(): number {
    return this.#size;
  }

  /** Seeking past the end of a writable buffer fills the gap with zeros. */
  override seek(pos: number): boolean {
    checkInteger('pos', pos, 0);
    if (pos > this.#size) {
      if (!this.isWritable()) {
        qWarning('QBuffer.seek', 'The position is past the end');
        return false;
      }
      this.#extend(pos);
    }
    return super.seek(pos);
  }

  override canReadLine(): boolean {
    return this.isOpen() && (super.canReadLine() || this.#bytes.includes(0x0a, Math.max(0, this.pos())));
  }

  protected override readData(target: Buffer): number {
    return this.#bytes.copy(target, 0, this.pos(), this.#size);
  }

  /** As in Qt, the signals come later, from the event loop, and once for all the writes made until then. */
  protected override writeData(data: Buffer): number {
    this.#extend(this.pos() + data.length);
    this.#bytes.set(data, this.pos());
    if (this.#unannounced === 0 && data.length > 0) inNextTurn(() => this.#announce());
    this.#unannounced += data.length;
    return data.length;
  }

  #announce(): void {
    const count = this.#unannounced;
    this.#unannounced = 0;
    this.bytesWritten.emit(count);
    this.readyRead.emit();
  }

  #replace(data: Buffer): void {
    this.#bytes = Buffer.from(data);
    this.#size = data.length;
  }

  #extend(size: number): void {
    if (size > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], Math.max(size, 2 * this.#size));
    this.#size = Math.max(this.#size, size);
  }
}
