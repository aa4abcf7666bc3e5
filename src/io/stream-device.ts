import { finished, type Readable, type Writable } from 'node:stream';
import { describe } from '../core/checks.js';
import { kFinalize, kReader, kTransport } from '../core/internal.js';
import type { QObject } from '../core/qobject.js';
import { Signal, type AnySignal } from '../core/signal.js';
import { OpenModeFlag } from './open-mode.js';
import type { QIODevice } from './qiodevice.js';
import type { Transport } from './transport.js';

/** A duplex stream, or its two halves. */
export type DuplexLike = (Readable & Writable) | { readable: Readable; writable: Writable };

/** The stream is paused while this much is unread and nobody is waiting for more. */
const UNREAD_LIMIT = 1024 * 1024;

function halvesOf(stream: DuplexLike): [Readable, Writable] {
  const { readable, writable } = Object(stream) as { readable?: unknown; writable?: unknown };
  const halves = (typeof readable === 'object' ? [readable, writable] : [stream, stream]) as [Readable?, Writable?];
  if (typeof halves[0]?.pause !== 'function' || typeof halves[1]?.write !== 'function') {
    throw new TypeError(`Expected a duplex stream or { readable, writable }, not ${describe(stream)}`);
  }
  return [halves[0], halves[1]];
}

/** Moves bytes between a device and Node streams. */
class StreamTransport implements Transport {
  unsent = 0;
  #hasEnded = false;
  #hasOutputFailed = false;
  #failure: Error | null = null;
  #limit = Infinity;
  #demand = 0;
  #isInReadyRead = false;
  /** Bytes have come since `readyRead` was last emitted. */
  #hasNews = false;
  readonly #outputFailed: Signal;

  constructor(
    readonly device: QIODevice,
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
    this.#limit = UNREAD_LIMIT;
  }

  endWrites(): void {
    this.output.end();
  }

  abort(): void {
    this.output.destroy();
    this.device.close();
  }

  regulate(): void {
    if (this.device[kReader].size < Math.max(this.#limit, this.#demand)) this.input.resume();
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

/** The class behind `QIODevice.fromDuplex`. It is handed its base, which imports this file. */
export function defineStreamDevice(
  Base: typeof QIODevice,
): new (stream: DuplexLike, parent: QObject | null) => QIODevice {
  return class StreamDevice extends Base {
    readonly #transport: StreamTransport;

    constructor(stream: DuplexLike, parent: QObject | null) {
      const [input, output] = halvesOf(stream);
      super(parent);
      this[kTransport] = this.#transport = new StreamTransport(this, input, output);
      this.open(OpenModeFlag.ReadWrite);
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
  };
}
