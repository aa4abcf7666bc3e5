import { finished, type Readable, type Writable } from 'node:stream';
import { describe } from '../core/checks.js';
import { kReader } from '../core/internal.js';
import { Signal, type AnySignal } from '../core/signal.js';
import type { Device } from './device.js';
import { mostUnread } from './read-buffer.js';
import type { Transport } from './transport.js';

/** A duplex stream, or its two halves. */
export type DuplexLike = (Readable & Writable) | { readable: Readable; writable: Writable };

/** The read limit that the device gets when it becomes a stream in turn, unless it has one. */
const STREAM_READ_LIMIT = 1024 * 1024;

export function halvesOf(stream: DuplexLike): [Readable, Writable] {
  const { readable, writable } = Object(stream) as { readable?: unknown; writable?: unknown };
  const halves = (typeof readable === 'object' ? [readable, writable] : [stream, stream]) as [Readable?, Writable?];
  if (typeof halves[0]?.pause !== 'function' || typeof halves[1]?.write !== 'function') {
    throw new TypeError(`Expected a duplex stream or { readable, writable }, not ${describe(stream)}`);
  }
  return [halves[0], halves[1]];
}

/** Moves bytes between a device and Node streams. */
export class DuplexTransport implements Transport {
  unsent = 0;
  /** `readBufferSize()`; 0 is no limit. */
  limit = 0;
  #hasEnded = false;
  #hasOutputFailed = false;
  #failure: Error | null = null;
  #quota: (() => number) | null = null;
  #demand = 0;
  #isInReadyRead = false;
  /** Bytes have come since `readyRead` was last emitted. */
  #hasNews = false;
  readonly #outputFailed: Signal;

  constructor(
    readonly device: Device,
    readonly input: Readable,
    readonly output: Writable,
  ) {
    this.#outputFailed = new Signal(device, 'outputFailed()');
    input.on('data', (chunk: Buffer | string) => this.#receive(typeof chunk === 'string' ? Buffer.from(chunk) : chunk));
    input.resume();
    finished(input, { writable: false }, (error) => this.#end(error));
    finished(output, { readable: false }, (error) => error && this.#failOutput(error));
  }

  statusSignals(): AnySignal[] {
    return [this.device.readChannelFinished, this.#outputFailed];
  }

  hasEnded(): boolean {
    return this.#hasEnded;
  }

  isClosed(): boolean {
    return this.#failure !== null || this.#hasOutputFailed || this.output.destroyed;
  }

  failure(): Error | null {
    return this.#failure;
  }

  demand(size: number): void {
    this.#demand = size;
    this.regulate();
  }

  behaveAsStream(): void {
    this.limit ||= STREAM_READ_LIMIT;
  }

  setReadQuota(quota: (() => number) | null): boolean {
    this.#quota = quota;
    return true;
  }

  endWrites(): void {
    this.output.end();
  }

  abort(): void {
    this.output.destroy();
    this.device.close();
  }

  regulate(): void {
    const limit = mostUnread(this.limit, this.#demand);
    if (this.device[kReader].size < limit && this.#quota?.() !== 0) this.input.resume();
    else this.input.pause();
  }

  send(data: Buffer): boolean {
    if (!this.output.writable) return false;
    const size = data.length;
    this.unsent += size;
    this.output.write(Buffer.from(data), (error) => {
      if (error) return this.#failOutput(error);
      this.unsent -= size;
      if (size > 0) this.device.bytesWritten.emit(size);
    });
    return true;
  }

  /** Lets what was written leave first. */
  close(): void {
    if (this.output.writable) this.output.end(() => this.input.destroy());
    else this.input.destroy();
  }

  #receive(chunk: Buffer): void {
    if (!this.device.isReadable() || chunk.length === 0) return;
    this.device[kReader].append(chunk, 0, chunk.length);
    this.#hasNews = true;
    // A stream within this process may answer a slot's write at once.
    if (!this.#isInReadyRead) this.#announce();
    this.regulate();
  }

  #announce(): void {
    this.#isInReadyRead = true;
    while (this.#hasNews && this.device.isReadable()) {
      this.#hasNews = false;
      this.device.readyRead.emit();
    }
    this.#isInReadyRead = false;
  }

  /** A separate input goes on: a child's stdin is destroyed at its exit, when its stdout may still hold bytes. */
  #failOutput(error: Error): void {
    if (Object.is(this.input, this.output)) return this.#end(error);
    if (!this.#hasOutputFailed && this.unsent > 0) this.device.setErrorString(error.message);
    this.#hasOutputFailed = true;
    this.#outputFailed.emit();
  }

  #end(error: Error | null | undefined): void {
    if (error && this.device.isOpen() && !this.#failure) {
      this.#failure = error;
      this.device.setErrorString(error.message);
    } else if (this.#hasEnded) {
      return;
    }
    this.#hasEnded = true;
    this.device.readChannelFinished.emit();
  }
}
