// What a QDataStream works on, except for devices.
import { QBuffer } from '../io/qbuffer.js';
import { QIODevice } from '../io/qiodevice.js';
import type { Codec } from './codecs/codec.js';
import { DEFAULT_ALLOCATION_LIMIT, DEFAULT_FORMAT, Status } from './format.js';
import { Reader, type Decoder } from './reader.js';
import { Writer } from './writer.js';

export type Encoder = Pick<Codec, 'write'>;

/** A stream's settings and status. */
export class StreamState {
  format = DEFAULT_FORMAT;
  allocationLimit = DEFAULT_ALLOCATION_LIMIT;
  status = Status.Ok;
  error = '';

  /** Only the first failure counts. */
  fail(status: Status, error: string): void {
    if (this.status !== Status.Ok) return;
    this.status = status;
    this.error = status === Status.Ok ? '' : error;
  }

  reset(): void {
    this.status = Status.Ok;
    this.error = '';
  }

  decode<T>(reader: Reader, decoder: Decoder<T>): T {
    reader.format = this.format;
    reader.allocationLimit = this.allocationLimit;
    const value = reader.part(decoder);
    this.format = reader.format;
    if (reader.failed()) this.fail(reader.status, reader.errorString());
    return value;
  }

  /** Leaves the writer as it was if the value is refused or the stream has failed. */
  encode(writer: Writer, encoder: Encoder, value: unknown): void {
    const { pos, depth } = writer;
    writer.format = this.format;
    try {
      encoder.write(writer, value);
    } catch (error) {
      writer.pos = pos;
      writer.depth = depth;
      throw error;
    }
    this.format = writer.format;
    if (this.status !== Status.Ok) writer.pos = pos;
  }
}

/** Where a stream's bytes come from and go to. This base can do neither: it is a stream without a device. */
export class Backend {
  read<T>(state: StreamState, decoder: Decoder<T>): T {
    state.fail(Status.ReadPastEnd, 'The stream is not open for reading');
    return state.decode(new Reader(), decoder);
  }

  write(state: StreamState, encoder: Encoder, value: unknown): void {
    state.encode(new Writer(), encoder, value);
    state.fail(Status.WriteFailed, 'The stream is not open for writing');
  }

  atEnd(): boolean {
    return true;
  }

  /** The device, or a new one that takes over from bytes in memory. */
  toDevice(): QIODevice | null {
    return null;
  }

  toBuffer(): Buffer {
    throw new TypeError('toBuffer() needs a stream over bytes or over a QBuffer');
  }

  isTransactionStarted(): boolean {
    return false;
  }

  startTransaction(): void {
    // There is nothing to read, so nothing to hold.
  }

  /** Ends a transaction; unless `keep` is set, what it read is unread again. */
  endTransaction?(keep: boolean): void;
}

export class InputBytes extends Backend {
  readonly #bytes: Buffer;
  readonly #reader = new Reader();
  #mark = -1;

  constructor(bytes: Buffer) {
    super();
    this.#bytes = bytes;
  }

  override read<T>(state: StreamState, decoder: Decoder<T>): T {
    const reader = this.#reader;
    reader.reset(this.#bytes, reader.pos);
    reader.origin = 0;
    return state.decode(reader, decoder);
  }

  override atEnd(): boolean {
    return this.#reader.pos === this.#bytes.length;
  }

  override toDevice(): QIODevice {
    const device = new QBuffer(this.#bytes);
    device.open(QIODevice.ReadOnly);
    if (this.isTransactionStarted()) {
      device.seek(this.#mark);
      device.startTransaction();
    }
    device.seek(this.#reader.pos);
    return device;
  }

  override toBuffer(): Buffer {
    return Buffer.from(this.#bytes);
  }

  override isTransactionStarted(): boolean {
    return this.#mark >= 0;
  }

  override startTransaction(): void {
    this.#mark = this.#reader.pos;
  }

  override endTransaction(keep: boolean): void {
    if (!keep && this.isTransactionStarted()) this.#reader.pos = this.#mark;
    this.#mark = -1;
  }
}

export class OutputBytes extends Backend {
  readonly #writer = new Writer();

  override write(state: StreamState, encoder: Encoder, value: unknown): void {
    state.encode(this.#writer, encoder, value);
  }

  override toDevice(): QIODevice {
    const device = new QBuffer(this.#writer.bytes.subarray(0, this.#writer.pos));
    device.open(QIODevice.WriteOnly);
    device.seek(this.#writer.pos);
    return device;
  }

  override toBuffer(): Buffer {
    return this.#writer.toBuffer();
  }
}

/** The middle of a value that is being read, as a user type's `read` sees it. */
export class InnerInput extends Backend {
  constructor(readonly reader: Reader) {
    super();
  }

  override read<T>(state: StreamState, decoder: Decoder<T>): T {
    return state.decode(this.reader, decoder);
  }

  override atEnd(): boolean {
    return !this.reader.has(1);
  }

  override isTransactionStarted(): boolean {
    return true;
  }
}

/** The middle of a value that is being written, as a user type's `write` sees it. */
export class InnerOutput extends Backend {
  constructor(readonly writer: Writer) {
    super();
  }

  override write(state: StreamState, encoder: Encoder, value: unknown): void {
    state.encode(this.writer, encoder, value);
  }
}
