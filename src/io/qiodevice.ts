import type { Duplex } from 'node:stream';
import {
  checkInteger,
  checkString,
  checkTarget,
  checkTimeout,
  describe,
  toBuffer,
  type Bytes,
} from '../core/checks.js';
import { DEFAULT_WAIT_MSECS } from '../core/deadline.js';
import type { AbortOptions } from '../core/emissions.js';
import { kBytesWritten, kFinalize, kReadChannelFinished, kReader, kReadyRead, kTransport } from '../core/internal.js';
import { qWarning } from '../core/messages.js';
import type { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { chunks } from './chunks.js';
import { drained, readExactly, readLineAsync, waitForSignal, type ReadLineOptions } from './device-promises.js';
import { DeviceReader, type ByteSource } from './device-reader.js';
import { deviceStreamClass } from './device-stream.js';
import { DuplexTransport, halvesOf, type DuplexLike } from './duplex-transport.js';
import { checkOpenMode, OpenModeConstants, OpenModeFlag } from './open-mode.js';
import { NO_BYTES } from './read-buffer.js';
import type { Transport } from './transport.js';

/** As in Qt, a `close()` inside `aboutToClose` emits it again. Unlike in Qt, that ends before the stack does. */
const DEEPEST_CLOSE = 4;

/**
 * The base class of everything that bytes are read from or written to. To write your own, override `readData`,
 * `writeData` and `isSequential`; buffering, lines, text mode and transactions are provided.
 */
export abstract class QIODevice extends OpenModeConstants implements AsyncIterable<Buffer> {
  static readonly #Source = class implements ByteSource {
    constructor(readonly device: QIODevice) {}
    pull(target: Buffer): number {
      return this.device.#pull(target);
    }
    allowsReadAhead(): boolean {
      return !(this.device.#openMode & OpenModeFlag.Unbuffered) || !this.device.isSequential();
    }
    isText(): boolean {
      return (this.device.#openMode & OpenModeFlag.Text) !== 0;
    }
  };

  /** @internal */
  readonly [kReader]: DeviceReader = new DeviceReader(new QIODevice.#Source(this));
  /** @internal */
  [kTransport]: Transport | null = null;
  #openMode = 0;
  #errorString = '';
  /** Where the next `readData` or `writeData` of a random-access device acts. */
  #devicePos = 0;
  #isPulling = false;
  #closingDepth = 0;
  /** `pos()` when the transaction began, or -1 outside one. */
  #transactionPos = -1;
  /** @internal */
  [kReadyRead]: Signal | undefined;
  /** @internal */
  [kBytesWritten]: Signal<[bytes: number]> | undefined;
  #aboutToClose: Signal | undefined;
  /** @internal */
  [kReadChannelFinished]: Signal | undefined;

  /**
   * Emitted when new bytes have arrived. It is not emitted again for bytes that you leave unread, nor from inside one
   * of its own slots.
   */
  get readyRead(): Signal {
    return (this[kReadyRead] ??= new Signal(this, 'readyRead()'));
  }

  /**
   * Emitted when queued bytes have been written out, for a socket to the operating system. It is not emitted from
   * inside one of its own slots.
   */
  get bytesWritten(): Signal<[bytes: number]> {
    return (this[kBytesWritten] ??= new Signal(this, 'bytesWritten(qint64)'));
  }

  /** Emitted by `close()` while reading and writing still work. */
  get aboutToClose(): Signal {
    return (this.#aboutToClose ??= new Signal(this, 'aboutToClose()'));
  }

  /** Emitted when no more bytes will arrive. Some may still be unread. */
  get readChannelFinished(): Signal {
    return (this[kReadChannelFinished] ??= new Signal(this, 'readChannelFinished()'));
  }

  /**
   * Override this to read into `target`, which may be empty. Do not keep `target` after returning. Return the number of
   * bytes, or -1 at the end and after an error.
   */
  protected readData(target: Buffer): number {
    throw new TypeError(`${this.constructor.name} cannot read ${target.length} bytes: it must override readData`);
  }

  /**
   * Override this to write `data`. Copy whatever you need after returning. Return the number of bytes taken, or -1
   * after an error.
   */
  protected writeData(data: Buffer): number {
    throw new TypeError(`${this.constructor.name} cannot write ${data.length} bytes: it must override writeData`);
  }

  /**
   * Reads into `target`, up to and including a newline. `readLine` calls it when the buffer holds no whole line.
   * Returns the number of bytes, or -1.
   */
  protected readLineData(target: Buffer): number {
    return this[kReader].readLine(target.length, !(this.#openMode & OpenModeFlag.Unbuffered)).copy(target);
  }

  /** Drops up to `maxSize` bytes that are not buffered, by default through `readData`. Returns the count, or -1. */
  protected skipData(maxSize: number): number {
    return this[kReader].discard(maxSize);
  }

  /** Opens the device with the given flags, such as `QIODevice.ReadWrite`. */
  open(mode: number): boolean {
    checkOpenMode(mode);
    this.#openMode = mode;
    this.#errorString = '';
    this[kReader].clear();
    this.#devicePos = mode & OpenModeFlag.Append && !this.isSequential() ? this.size() : 0;
    return true;
  }

  /** Emits `aboutToClose`, then drops the unread bytes. */
  close(): void {
    if (!this.isOpen()) return;
    if (this.#closingDepth++ < DEEPEST_CLOSE) this.#aboutToClose?.emit();
    this.#closingDepth--;
    this.#openMode = this.#devicePos = 0;
    this.#transactionPos = -1;
    this[kReader].commit();
    this[kReader].clear();
  }

  /** The flags that the device was opened with. */
  openMode(): number {
    return this.#openMode;
  }

  /** Changes `openMode()` and nothing else. */
  protected setOpenMode(mode: number): void {
    checkOpenMode(mode);
    this.#openMode = mode;
  }

  /** Whether the device is open. */
  isOpen(): boolean {
    return this.#openMode !== 0;
  }

  /** Whether the device is open for reading. */
  isReadable(): boolean {
    return (this.#openMode & OpenModeFlag.ReadOnly) !== 0;
  }

  /** Whether the device is open for writing. */
  isWritable(): boolean {
    return (this.#openMode & OpenModeFlag.WriteOnly) !== 0;
  }

  /** 1 if the device is open for reading, else 0. */
  readChannelCount(): number {
    return Number(this.isReadable());
  }

  /** 1 if the device is open for writing, else 0. */
  writeChannelCount(): number {
    return Number(this.isWritable());
  }

  /** True for a stream, which has no size or position. False by default. */
  isSequential(): boolean {
    return false;
  }

  /** Whether reading drops carriage returns. */
  isTextModeEnabled(): boolean {
    return (this.#openMode & OpenModeFlag.Text) !== 0;
  }

  /** Turns text mode on or off, on an open device. */
  setTextModeEnabled(enabled: boolean): void {
    if (!this.isOpen()) qWarning('QIODevice.setTextModeEnabled', 'The device is not open');
    else this.#openMode = enabled ? this.#openMode | OpenModeFlag.Text : this.#openMode & ~OpenModeFlag.Text;
  }

  /** A description of the last error. */
  errorString(): string {
    return this.#errorString || 'Unknown error';
  }

  /** Sets `errorString()`. */
  setErrorString(text: string): void {
    checkString('text', text);
    this.#errorString = text;
  }

  /** Where the next read or write acts; 0 on a sequential device. */
  pos(): number {
    if (this.isSequential()) return 0;
    return this.#isPulling ? this.#devicePos : this.#devicePos - this[kReader].size;
  }

  /** Moves `pos()`. A subclass that overrides this calls it too. */
  seek(pos: number): boolean {
    checkInteger('pos', pos, 0);
    if (this.isSequential() || !this.isOpen()) {
      qWarning('QIODevice.seek', this.isSequential() ? 'A sequential device cannot seek' : 'The device is not open');
      return false;
    }
    this[kReader].clear();
    this.#devicePos = pos;
    return true;
  }

  /** Seeks to the start. */
  reset(): boolean {
    return this.seek(0);
  }

  /** The size of a random-access device, or `bytesAvailable()` of a sequential one. */
  size(): number {
    return this.isSequential() ? this.bytesAvailable() : 0;
  }

  /** Whether there is nothing to read just now. */
  atEnd(): boolean {
    return !this.isOpen() || (this[kReader].size === 0 && this.bytesAvailable() === 0);
  }

  /**
   * How many bytes can be read now. A sequential subclass that holds bytes of its own should add them to
   * `super.bytesAvailable()`.
   */
  bytesAvailable(): number {
    return this.isSequential() ? this[kReader].size : Math.max(0, this.size() - this.pos());
  }

  /** How many written bytes are still waiting to be sent. */
  bytesToWrite(): number {
    return 0;
  }

  /** Reads up to `maxSize` bytes. The Buffer is yours to keep, and is empty if there was nothing to read. */
  read(maxSize: number): Buffer {
    checkInteger('maxSize', maxSize, 0);
    return (this.#mayRead('QIODevice.read') ? this[kReader].read(maxSize) : null) ?? NO_BYTES;
  }

  /** Reads into `target`. Returns the number of bytes, or -1 after an error or the end of the stream. */
  readInto(target: Uint8Array): number {
    checkTarget(target);
    const bytes = this.#mayRead('QIODevice.read') ? this[kReader].read(target.length) : null;
    return bytes ? bytes.copy(target) : -1;
  }

  /** Everything that can be read now. */
  readAll(): Buffer {
    return this.#mayRead('QIODevice.read') ? this[kReader].readAll() : NO_BYTES;
  }

  /**
   * Reads a line, with its newline. If the line is not complete it returns the part that has arrived, so check
   * `canReadLine()` first. As in Qt, a `maxSize` other than 0 allows `maxSize - 1` bytes.
   */
  readLine(maxSize = 0): Buffer {
    checkInteger('maxSize', maxSize, 0);
    if (!this.#mayRead('QIODevice.readLine')) return NO_BYTES;
    if (maxSize === 1) {
      qWarning('QIODevice.readLine', 'A maxSize of 1 leaves room for no byte');
      return NO_BYTES;
    }
    const limit = maxSize === 0 ? Infinity : maxSize - 1;
    // As in Qt, a transaction goes past an override, whose bytes it could not put back.
    if (this.readLineData === QIODevice.prototype.readLineData || this[kReader].isHolding)
      return this[kReader].readLine(limit);
    return this[kReader].readLineThrough(limit, (target) => this.#pullLine(target));
  }

  /** Whether a whole line is buffered. */
  canReadLine(): boolean {
    return this[kReader].lineLength() > 0;
  }

  /** Like `read`, but the bytes stay unread. */
  peek(maxSize: number): Buffer {
    checkInteger('maxSize', maxSize, 0);
    return this.#mayRead('QIODevice.peek') ? this[kReader].peek(maxSize) : NO_BYTES;
  }

  /** Drops up to `maxSize` bytes. Returns the count, or -1 on error and past the end of a stream. */
  skip(maxSize: number): number {
    checkInteger('maxSize', maxSize, 0);
    if (!this.#mayRead('QIODevice.skip')) return -1;
    const reader = this[kReader];
    if (reader.isHolding || this.isTextModeEnabled()) return reader.discard(maxSize);
    const bySeeking = this.isSequential() ? 0 : Math.min(maxSize, this.size() - this.pos());
    if (bySeeking > reader.size) return this.seek(this.pos() + bySeeking) ? bySeeking : -1;
    const hadBuffered = reader.size > 0;
    const buffered = hadBuffered ? reader.discard(Math.min(maxSize, reader.size)) : 0;
    if (hadBuffered && buffered === maxSize) return buffered;
    const rest = this.skipData(maxSize - buffered);
    return hadBuffered ? buffered + Math.max(rest, 0) : rest;
  }

  /** The next byte, from 0 to 255, or -1 if there is none. */
  getChar(): number {
    return this.#mayRead('QIODevice.getChar') ? this[kReader].readByte() : -1;
  }

  /** Writes one byte, given as a number or as a Latin-1 character. */
  putChar(byte: number | string): boolean {
    return this.write(Uint8Array.of(toByte(byte))) === 1;
  }

  /** Puts `byte` back, so that it is the next one to be read. This is not allowed inside a transaction. */
  ungetChar(byte: number | string): void {
    const value = toByte(byte);
    if (!this.#mayRead('QIODevice.ungetChar')) return;
    if (this.isTransactionStarted()) qWarning('QIODevice.ungetChar', 'A transaction is in progress');
    else this[kReader].unget(value);
  }

  /** Writes bytes, or a string as UTF-8. Returns the count, or -1 on error. The caller may reuse `data` at once. */
  write(data: Bytes): number {
    const bytes = toBuffer(data);
    if (!this.isWritable()) {
      qWarning('QIODevice.write', this.isOpen() ? 'The device is read-only' : 'The device is not open');
      return -1;
    }
    if (this.isSequential()) return this.writeData(bytes);
    if (this[kReader].size > 0 && !this.seek(Math.max(0, this.pos()))) return -1;
    const count = this.writeData(bytes);
    if (count > 0) this.#devicePos += count;
    return count;
  }

  /** Marks the place that `rollbackTransaction` returns to. */
  startTransaction(): void {
    if (this.isTransactionStarted()) return qWarning('QIODevice.startTransaction', 'A transaction is in progress');
    this.#transactionPos = Math.max(0, this.pos());
    if (this.isSequential()) this[kReader].hold();
  }

  /** Ends the transaction; what was read stays read. */
  commitTransaction(): void {
    if (!this.isTransactionStarted()) return qWarning('QIODevice.commitTransaction', 'No transaction is in progress');
    this[kReader].commit();
    this.#transactionPos = -1;
  }

  /** Ends the transaction, and makes what it read unread again. */
  rollbackTransaction(): void {
    if (!this.isTransactionStarted()) return qWarning('QIODevice.rollbackTransaction', 'No transaction is in progress');
    if (this.isSequential()) this[kReader].rewind(0);
    else this.seek(this.#transactionPos);
    this[kReader].commit();
    this.#transactionPos = -1;
  }

  /** Whether a transaction is in progress. */
  isTransactionStarted(): boolean {
    return this.#transactionPos >= 0;
  }

  /** Blocks until `readyRead` was emitted. Returns false on a device that cannot block. */
  waitForReadyRead(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    checkTimeout(msecs);
    return false;
  }

  /** Blocks until `bytesWritten` was emitted. Returns false on a device that cannot block. */
  waitForBytesWritten(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    checkTimeout(msecs);
    return false;
  }

  /** Like `waitForReadyRead`, but returns a promise and does not block. */
  waitForReadyReadAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForSignal(this, this.readyRead, msecs, options);
  }

  /** Like `waitForBytesWritten`, but returns a promise and does not block. */
  waitForBytesWrittenAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForSignal(this, this.bytesWritten, msecs, options);
  }

  /**
   * Waits for exactly `size` bytes and reads them, even if that is more than `readBufferSize()`. If the stream ends
   * first, the promise rejects and the bytes stay unread.
   */
  readExactly(size: number, options?: AbortOptions): Promise<Buffer> {
    return readExactly(this, size, options);
  }

  /**
   * Waits for a whole line and reads it, with its newline, even if it is longer than `readBufferSize()`. If the stream
   * ends first, the promise rejects and the bytes stay unread.
   */
  readLineAsync(options?: ReadLineOptions): Promise<Buffer> {
    return readLineAsync(this, options);
  }

  /** Resolves once `bytesToWrite()` is at most `limit`. Rejects if the connection ends first. */
  drained(limit = 0, options?: AbortOptions): Promise<void> {
    return drained(this, limit, options);
  }

  /** Yields the bytes as they arrive, until the stream ends. Throws if it ends in failure. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Buffer> {
    return chunks(this);
  }

  /** A Node stream over this device, with back-pressure both ways. Destroying the stream closes the device. */
  toDuplex(): Duplex {
    return new (deviceStreamClass())(this);
  }

  /** An open, sequential device over a Node stream, or over a pair such as a child's `stdout` and `stdin`. */
  static fromDuplex(stream: DuplexLike, parent: QObject | null = null): DuplexDevice {
    return new DeviceOverDuplex(stream, parent);
  }

  #mayRead(caller: string): boolean {
    if (this.isReadable()) return true;
    qWarning(caller, this.isOpen() ? 'The device is write-only' : 'The device is not open');
    return false;
  }

  /** An override may go through our own reading, which moves the position, or past it. */
  #pullLine(target: Buffer): number {
    const before = this.pos();
    const count = this.readLineData(target);
    checkInteger('The result of readLineData', count, -1, target.length);
    if (count > 0 && !this.isSequential() && this.pos() === before) this.seek(before + count);
    return count;
  }

  #pull(target: Buffer): number {
    this.#isPulling = true;
    try {
      const count = this.readData(target);
      checkInteger('The result of readData', count, -1, target.length);
      if (count > 0 && !this.isSequential()) this.#devicePos += count;
      return count;
    } finally {
      this.#isPulling = false;
    }
  }
}

/** What `QIODevice.fromDuplex` gives. */
export interface DuplexDevice extends QIODevice {
  /** The most unread bytes that it buffers. The default, 0, means no limit. */
  readBufferSize(): number;
  /**
   * Pauses the stream while at least this many bytes are unread. The chunk that reaches the limit is still buffered
   * whole.
   */
  setReadBufferSize(size: number): void;
}

/** It stands here because it needs its base, whose `fromDuplex` needs it. */
class DeviceOverDuplex extends QIODevice implements DuplexDevice {
  readonly #transport: DuplexTransport;

  constructor(stream: DuplexLike, parent: QObject | null) {
    const [input, output] = halvesOf(stream);
    super(parent);
    this[kTransport] = this.#transport = new DuplexTransport(this, input, output);
    this.open(OpenModeFlag.ReadWrite);
  }

  readBufferSize(): number {
    return this.#transport.limit;
  }

  setReadBufferSize(size: number): void {
    checkInteger('size', size, 0);
    this.#transport.limit = size;
    this.#transport.regulate();
  }

  override isSequential(): boolean {
    return true;
  }

  override bytesToWrite(): number {
    return this.#transport.unsent;
  }

  override close(): void {
    if (!this.isOpen()) return;
    super.close();
    this.#transport.close();
  }

  override [kFinalize](): void {
    this.close();
  }

  protected override readData(): number {
    this.#transport.regulate();
    return this.#transport.hasEnded() ? -1 : 0;
  }

  protected override writeData(data: Buffer): number {
    if (this.#transport.send(data)) return data.length;
    this.setErrorString('The stream is no longer writable');
    return -1;
  }
}

function toByte(byte: number | string): number {
  if (typeof byte === 'string' && byte.length !== 1) throw new RangeError(`${describe(byte)} is not one character`);
  const value = typeof byte === 'string' ? byte.charCodeAt(0) : byte;
  checkInteger('A byte', value, -0x80, 0xff);
  return value & 0xff;
}
