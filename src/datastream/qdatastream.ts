import { types } from 'node:util';
import { checkInteger, describe, toBuffer, type Bytes } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import { copyOf } from '../io/bytes.js';
import { QIODevice } from '../io/qiodevice.js';
import { NO_BYTES } from '../io/read-buffer.js';
import { InputBytes, Backend, OutputBytes, StreamState, type Encoder } from './backend.js';
import { DeviceBackend } from './device-backend.js';
import { ByteOrder, FloatingPointPrecision, NEWEST_VERSION, QT_4_0, Status } from './format.js';
import type { Decoder, Reader } from './reader.js';
import { metaType } from './types/meta-types.js';
import type { InputOf, PlainOf, ValueOf } from './types/public-types.js';
import './codecs/variant.js';

const RAW_ENCODER: Encoder = { write: (writer, bytes) => writer.raw(bytes as Buffer) };

/** Makes the stream that a user type's operator is given. @internal */
export let innerStream: (backend: Backend, state: StreamState) => QDataStream;

/**
 * Reads and writes values in Qt's binary format. You name each type as C++ spells it, such as `'QMap<int,QString>'`.
 * Bad data never throws: it sets `status()`, and `errorString()` says what is wrong and where.
 */
export class QDataStream {
  static readonly Status = Status;
  static readonly Ok = Status.Ok;
  static readonly ReadPastEnd = Status.ReadPastEnd;
  static readonly ReadCorruptData = Status.ReadCorruptData;
  static readonly WriteFailed = Status.WriteFailed;
  static readonly SizeLimitExceeded = Status.SizeLimitExceeded;

  static readonly ByteOrder = ByteOrder;
  static readonly BigEndian = ByteOrder.BigEndian;
  static readonly LittleEndian = ByteOrder.LittleEndian;

  static readonly FloatingPointPrecision = FloatingPointPrecision;
  static readonly SinglePrecision = FloatingPointPrecision.SinglePrecision;
  static readonly DoublePrecision = FloatingPointPrecision.DoublePrecision;

  /** The format of Qt 4.0, which is stream version 7. */
  static readonly Qt_4_0: number = 7;
  /** The format of Qt 4.1, which is stream version 7. */
  static readonly Qt_4_1: number = 7;
  /** The format of Qt 4.2, which is stream version 8. */
  static readonly Qt_4_2: number = 8;
  /** The format of Qt 4.3, which is stream version 9. */
  static readonly Qt_4_3: number = 9;
  /** The format of Qt 4.4, which is stream version 10. */
  static readonly Qt_4_4: number = 10;
  /** The format of Qt 4.5, which is stream version 11. */
  static readonly Qt_4_5: number = 11;
  /** The format of Qt 4.6, which is stream version 12. */
  static readonly Qt_4_6: number = 12;
  /** The format of Qt 4.7, which is stream version 12. */
  static readonly Qt_4_7: number = 12;
  /** The format of Qt 4.8, which is stream version 12. */
  static readonly Qt_4_8: number = 12;
  /** The format of Qt 4.9, which is stream version 12. */
  static readonly Qt_4_9: number = 12;
  /** The format of Qt 5.0, which is stream version 13. */
  static readonly Qt_5_0: number = 13;
  /** The format of Qt 5.1, which is stream version 14. */
  static readonly Qt_5_1: number = 14;
  /** The format of Qt 5.2, which is stream version 15. */
  static readonly Qt_5_2: number = 15;
  /** The format of Qt 5.3, which is stream version 15. */
  static readonly Qt_5_3: number = 15;
  /** The format of Qt 5.4, which is stream version 16. */
  static readonly Qt_5_4: number = 16;
  /** The format of Qt 5.5, which is stream version 16. */
  static readonly Qt_5_5: number = 16;
  /** The format of Qt 5.6, which is stream version 17. */
  static readonly Qt_5_6: number = 17;
  /** The format of Qt 5.7, which is stream version 17. */
  static readonly Qt_5_7: number = 17;
  /** The format of Qt 5.8, which is stream version 17. */
  static readonly Qt_5_8: number = 17;
  /** The format of Qt 5.9, which is stream version 17. */
  static readonly Qt_5_9: number = 17;
  /** The format of Qt 5.10, which is stream version 17. */
  static readonly Qt_5_10: number = 17;
  /** The format of Qt 5.11, which is stream version 17. */
  static readonly Qt_5_11: number = 17;
  /** The format of Qt 5.12, which is stream version 18. */
  static readonly Qt_5_12: number = 18;
  /** The format of Qt 5.13, which is stream version 19. */
  static readonly Qt_5_13: number = 19;
  /** The format of Qt 5.14, which is stream version 19. */
  static readonly Qt_5_14: number = 19;
  /** The format of Qt 5.15, which is stream version 19. */
  static readonly Qt_5_15: number = 19;
  /** The format of Qt 6.0, which is stream version 20. */
  static readonly Qt_6_0: number = 20;
  /** The format of Qt 6.1, which is stream version 20. */
  static readonly Qt_6_1: number = 20;
  /** The format of Qt 6.2, which is stream version 20. */
  static readonly Qt_6_2: number = 20;
  /** The format of Qt 6.3, which is stream version 20. */
  static readonly Qt_6_3: number = 20;
  /** The format of Qt 6.4, which is stream version 20. */
  static readonly Qt_6_4: number = 20;
  /** The format of Qt 6.5, which is stream version 20. */
  static readonly Qt_6_5: number = 20;
  /** The format of Qt 6.6, which is stream version 21. */
  static readonly Qt_6_6: number = 21;
  /** The format of Qt 6.7, which is stream version 22. */
  static readonly Qt_6_7: number = 22;
  /** The format of Qt 6.8, which is stream version 22. */
  static readonly Qt_6_8: number = 22;
  /** The format of Qt 6.9, which is stream version 22. */
  static readonly Qt_6_9: number = 22;
  /** The format of Qt 6.10, which is stream version 23. */
  static readonly Qt_6_10: number = 23;
  /** The format of Qt 6.11, which is stream version 24. */
  static readonly Qt_6_11: number = 24;
  /** The format of Qt 6.12, which is stream version 24. */
  static readonly Qt_6_12: number = 24;

  #backend: Backend;
  #state = new StreamState();
  #transactionDepth = 0;

  static {
    innerStream = (backend, state) => {
      const stream = new QDataStream(null);
      stream.#backend = backend;
      stream.#state = state;
      // The operator's own transactions nest in the read that called it.
      stream.#transactionDepth = 1;
      return stream;
    };
  }

  /**
   * Given bytes, it reads from a copy of them. Given a device, it reads and writes that device. Given nothing, it
   * writes to memory, and `toBuffer()` returns the result.
   */
  constructor(source?: Uint8Array | QIODevice | null) {
    if (source === undefined) this.#backend = new OutputBytes();
    else if (types.isUint8Array(source)) this.#backend = new InputBytes(Buffer.from(source));
    else this.#backend = backendOf(source, 'a Uint8Array or a QIODevice');
  }

  /**
   * Reads one value of the named type. If that fails, `status()` says so and the result is empty, except that a struct
   * keeps the fields that were read completely.
   */
  read<Name extends string>(typeName: Name): ValueOf<Name>;
  read(typeName: string): unknown {
    const { codec } = metaType(typeName);
    return this.#isHalted() ? codec.empty() : this.#backend.read(this.#state, codec);
  }

  /**
   * Reads one value as plain JavaScript data, like `QVariant.toJS()`. This is faster than `read`, because no QVariants
   * are made on the way.
   */
  readJS<Name extends string>(typeName: Name): PlainOf<Name>;
  readJS(typeName: string): unknown {
    const { codec } = metaType(typeName);
    if (this.#isHalted()) return codec.toJS(codec.empty());
    return this.#backend.read(this.#state, plainDecoder(codec));
  }

  /** Writes one value, unless the stream has failed. A value that does not fit the type throws, and writes nothing. */
  write<Name extends string>(typeName: Name, value: InputOf<NoInfer<Name>>): this;
  write(typeName: string, value: unknown): this {
    this.#backend.write(this.#state, metaType(typeName).codec, value);
    return this;
  }

  /**
   * Reads `size` bytes. If fewer are there, the status becomes `ReadPastEnd` and it returns what there is; inside a
   * transaction it then returns nothing.
   */
  readRawData(size: number): Buffer {
    checkInteger('size', size, 0);
    if (this.#isHalted()) return NO_BYTES;
    const keepsRest = !this.#backend.isTransactionStarted();
    const read = (reader: Reader): Buffer => {
      if (reader.has(size) || !keepsRest) return reader.raw(size);
      const rest = copyOf(reader.bytes, reader.pos, reader.end);
      reader.need(size);
      return rest;
    };
    return this.#backend.read(this.#state, { name: `${size} raw bytes`, read });
  }

  /**
   * Skips `size` bytes, and returns how many it skipped. If fewer are there, the status becomes `ReadPastEnd`. Returns
   * -1 if the stream cannot be read.
   */
  skipRawData(size: number): number {
    checkInteger('size', size, 0);
    if (this.#isHalted()) return -1;
    const read = (reader: Reader): number => {
      const start = reader.offset();
      if (reader.need(size)) reader.pos += size;
      return reader.offset() - start;
    };
    return this.#backend.read(this.#state, { name: `${size} skipped bytes`, read });
  }

  /** Writes bytes with no length before them. Returns their count, or -1 if the stream has failed. */
  writeRawData(data: Bytes): number {
    const bytes = toBuffer(data);
    this.#backend.write(this.#state, RAW_ENCODER, bytes);
    return this.#state.status === Status.Ok ? bytes.length : -1;
  }

  /** Reads a length, and that many bytes. On failure they are empty. */
  readBytes(): Buffer {
    return this.read('QByteArray');
  }

  /** Writes the length of the bytes, and then the bytes. */
  writeBytes(data: Bytes): this {
    return this.write('QByteArray', toBuffer(data));
  }

  /** A copy of all the bytes of a stream over memory or over a QBuffer. */
  toBuffer(): Buffer {
    return this.#backend.toBuffer();
  }

  /** The device. For a stream over memory it is a QBuffer, so that `device().seek(0)` works as in Qt. */
  device(): QIODevice | null {
    const device = this.#backend.toDevice();
    if (device && !(this.#backend instanceof DeviceBackend)) this.#backend = new DeviceBackend(device);
    return device;
  }

  /** Switches to another device, or to none. The settings and the status are kept. */
  setDevice(device: QIODevice | null): void {
    this.#backend = backendOf(device, 'a QIODevice');
  }

  /** Whether there is nothing to read just now. */
  atEnd(): boolean {
    return this.#backend.atEnd();
  }

  /** The version of the format; `Qt_6_0` by default. */
  version(): number {
    return this.#state.format.version;
  }

  /** Sets the version of the format, from `Qt_4_0` on. Both ends must use the same. */
  setVersion(version: number): void {
    checkInteger('version', version, QT_4_0, NEWEST_VERSION);
    this.#state.format = { ...this.#state.format, version };
  }

  /** `BigEndian` by default. */
  byteOrder(): ByteOrder {
    return this.#state.format.littleEndian ? ByteOrder.LittleEndian : ByteOrder.BigEndian;
  }

  /** Sets the byte order of what is read and written from now on. */
  setByteOrder(order: ByteOrder): void {
    checkInteger('The byte order', order, 0, 1);
    this.#state.format = { ...this.#state.format, littleEndian: order === ByteOrder.LittleEndian };
  }

  /** `DoublePrecision` by default. */
  floatingPointPrecision(): FloatingPointPrecision {
    return this.#state.format.singlePrecision ? QDataStream.SinglePrecision : QDataStream.DoublePrecision;
  }

  /** Sets the width of both `float` and `double`. Versions before `Qt_4_6` ignore it. */
  setFloatingPointPrecision(precision: FloatingPointPrecision): void {
    checkInteger('The precision', precision, 0, 1);
    this.#state.format = { ...this.#state.format, singlePrecision: precision === QDataStream.SinglePrecision };
  }

  /**
   * Roughly how much memory one value may take when it is read, in bytes, not counting its strings and byte arrays; 256
   * MiB by default.
   */
  allocationLimit(): number {
    return this.#state.allocationLimit;
  }

  /**
   * Sets `allocationLimit()`, which may be `Infinity`. Reading a larger value sets the status to `SizeLimitExceeded`.
   */
  setAllocationLimit(bytes: number): void {
    if (bytes !== Infinity) checkInteger('The allocation limit', bytes, 0);
    this.#state.allocationLimit = bytes;
  }

  /** The first failure since the last `resetStatus()`, or `Ok`. */
  status(): Status {
    return this.#state.status;
  }

  /** Records a failure, unless there is one already. */
  setStatus(status: Status): void {
    checkInteger('status', status, Status.Ok, Status.SizeLimitExceeded);
    this.#state.fail(status, `The status was set to ${Status[status]}`);
  }

  /** Makes the status `Ok` again. */
  resetStatus(): void {
    this.#state.reset();
  }

  /** What failed, at which offset and in which field; empty while the status is `Ok`. */
  errorString(): string {
    return this.#state.error;
  }

  /**
   * Remembers the current position, to go back to if the data turns out to be incomplete. Transactions can be nested;
   * the outermost one resets the status.
   */
  startTransaction(): void {
    if (++this.#transactionDepth > 1) return;
    this.#backend.startTransaction();
    this.#state.reset();
  }

  /**
   * Ends a transaction, and returns true if all its reads succeeded. If the data was incomplete (`ReadPastEnd`), the
   * outermost transaction puts the bytes back, so that you can try again when more have arrived.
   */
  commitTransaction(): boolean {
    return this.#endTransaction('QDataStream.commitTransaction') && this.#state.status === Status.Ok;
  }

  /**
   * Ends a transaction and marks the data as incomplete. The outermost transaction puts the bytes back, unless they
   * were corrupt.
   */
  rollbackTransaction(): void {
    this.#state.fail(Status.ReadPastEnd, 'The transaction was rolled back');
    this.#endTransaction('QDataStream.rollbackTransaction');
  }

  /** Ends a transaction and marks the data as corrupt. The bytes that were read are not put back. */
  abortTransaction(): void {
    if (this.#state.status !== Status.ReadCorruptData) this.#state.reset();
    this.#state.fail(Status.ReadCorruptData, 'The transaction was aborted');
    this.#endTransaction('QDataStream.abortTransaction');
  }

  #endTransaction(caller: string): boolean {
    if (this.#transactionDepth === 0) {
      qWarning(caller, 'No transaction is in progress');
      return false;
    }
    if (--this.#transactionDepth === 0) this.#backend.endTransaction?.(this.#state.status !== Status.ReadPastEnd);
    return true;
  }

  /** As in Qt, a failure stops further reads only inside a transaction. */
  #isHalted(): boolean {
    return this.#state.status !== Status.Ok && this.#backend.isTransactionStarted();
  }
}

function plainDecoder(decoder: Decoder): Decoder {
  return {
    name: `plain ${decoder.name}`,
    read(reader) {
      reader.plain = true;
      const value = decoder.read(reader);
      reader.plain = false;
      return value;
    },
  };
}

function backendOf(device: unknown, expected: string): Backend {
  if (device === null) return new Backend();
  if (device instanceof QIODevice) return new DeviceBackend(device);
  throw new TypeError(`A QDataStream needs ${expected}, not ${describe(device)}`);
}
