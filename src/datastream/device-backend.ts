import { kReader } from '../core/internal.js';
import type { DeviceReader } from '../io/device-reader.js';
import { QBuffer } from '../io/qbuffer.js';
import type { QIODevice } from '../io/qiodevice.js';
import { Backend, type Encoder, type StreamState } from './backend.js';
import { Status } from './format.js';
import { Progress, WORTH_REMEMBERING } from './progress.js';
import { Reader, type Decoder } from './reader.js';
import { Writer } from './writer.js';

/** Only a random-access device is read ahead: a sequential one might block for bytes that nobody wants. */
const READ_AHEAD = 4096;

/** Kept by device, because a slot may make a new stream each time. */
const progressOf = new WeakMap<DeviceReader, Progress>();
/** Null while it is lent, for a write may set off another. */
let spareWriter: Writer | null = null;

/** Decodes in place from a device's unread bytes, and writes each value to it in one piece. */
export class DeviceBackend extends Backend {
  readonly #device: QIODevice;
  readonly #buffer: DeviceReader;
  readonly #reader = new Reader();
  /** Where the unread bytes start for the reader. In the buffer they may move, as when a stream operator peeks. */
  #start = 0;

  constructor(device: QIODevice) {
    super();
    this.#device = device;
    this.#buffer = device[kReader];
    this.#reader.refill = (count) => this.#refill(count);
  }

  override read<T>(state: StreamState, decoder: Decoder<T>): T {
    if (!this.#device.isReadable()) return super.read(state, decoder);
    const buffer = this.#buffer;
    const reader = this.#reader;
    const progress = this.#usableProgress(state);
    this.#startReader(progress);
    const offset = reader.offset();
    const { format } = state;
    const value = state.decode(reader, decoder);

    if (progress) progress.update(buffer);
    else if (reader.status === Status.ReadPastEnd && buffer.isHolding && buffer.retained >= WORTH_REMEMBERING) {
      progressOf.set(buffer, new Progress(buffer, { decoder, offset, format }));
    }
    buffer.skip(this.#consumed());
    reader.reset();
    reader.memo = null;
    // A socket with a read limit learns from this call that it may receive again.
    if (buffer.size === 0) buffer.read(0);
    return value;
  }

  override write(state: StreamState, encoder: Encoder, value: unknown): void {
    const writer = spareWriter ?? new Writer();
    spareWriter = null;
    try {
      state.encode(writer, encoder, value);
      if (writer.pos > 0 && this.#device.write(writer.bytes.subarray(0, writer.pos)) !== writer.pos) {
        const reason = this.#device.isWritable() ? this.#device.errorString() : 'It is not open for writing';
        state.fail(Status.WriteFailed, `The device did not take ${writer.pos} bytes: ${reason}`);
      }
    } finally {
      writer.reset();
      spareWriter = writer;
    }
  }

  override atEnd(): boolean {
    return this.#device.atEnd();
  }

  override toDevice(): QIODevice {
    return this.#device;
  }

  override toBuffer(): Buffer {
    return this.#device instanceof QBuffer ? this.#device.data() : super.toBuffer();
  }

  override isTransactionStarted(): boolean {
    return this.#device.isTransactionStarted();
  }

  override startTransaction(): void {
    this.#device.startTransaction();
  }

  override endTransaction(keep: boolean): void {
    if (!keep) return this.#device.rollbackTransaction();
    progressOf.delete(this.#buffer);
    this.#device.commitTransaction();
    if (this.#buffer.size === 0 && this.#device.isReadable()) this.#buffer.read(0);
  }

  #usableProgress(state: StreamState): Progress | null {
    const buffer = this.#buffer;
    const progress = progressOf.get(buffer);
    if (!progress) return null;
    if (buffer.isHolding && progress.matches(buffer)) {
      const isFirstRead = buffer.retained === buffer.size;
      if (!isFirstRead && !progress.update(buffer)) return progress;
      this.#startReader(progress);
      this.#reader.allocationLimit = state.allocationLimit;
      if (progress.isStillShort(this.#reader)) return progress;
    }
    progressOf.delete(buffer);
    return null;
  }

  /** Offsets are positions in a random-access device; in a sequential one they count from the transaction or value. */
  #startReader(progress: Progress | null): void {
    const { bytes, start, end, retained, size } = this.#buffer;
    this.#start = start;
    this.#reader.reset(bytes, start, end);
    this.#reader.origin = start - (this.#device.isSequential() ? retained - size : this.#device.pos());
    this.#reader.memo = progress;
  }

  #consumed(): number {
    return Math.min(this.#reader.pos - this.#start, this.#buffer.size);
  }

  #refill(count: number): void {
    const buffer = this.#buffer;
    const reader = this.#reader;
    const consumed = this.#consumed();
    const offset = reader.offset();
    if (this.#device.isSequential()) buffer.fill(consumed + count);
    else buffer.fill(consumed + Math.max(count, READ_AHEAD));
    this.#start = buffer.start;
    reader.moveTo(buffer.bytes, buffer.start + consumed, buffer.end, offset);
  }
}
