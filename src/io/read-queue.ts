// Reads that wait for their bytes. Every chunk of a loop or a stream is one, so each is made of few objects.
import { inMicrotask } from '../core/event-loop.js';
import { kReader, kTransport } from '../core/internal.js';
import type { Connection } from '../core/signal.js';
import type { Device } from './device.js';

/** What a read is after. What either method throws rejects it. */
export interface ReadGoal<Result extends object | null> {
  /** Takes the bytes, or gives the number of buffered bytes that it needs. */
  attempt(device: Device): Result | number;
  /** The result if those can no longer come. */
  atEnd(device: Device): Result;
  /** Either has thrown, or the device has. */
  onFailure?(): void;
}

interface Read {
  readonly goal: ReadGoal<object | null>;
  resolve(result: object | null): void;
  reject(reason: unknown): void;
  stopHearingAbort: (() => void) | null;
  next: Read | null;
  isOver: boolean;
}

/** A device's waiting reads. They finish in the order of their calls. */
export class ReadQueue {
  readonly #device: Device;
  /** The read whose turn it is. Null between two turns. */
  #current: Read | null = null;
  #last: Read | null = null;
  /** Made anew for each read, so that the program's own slots see new bytes first. */
  #readyRead: Connection | null = null;
  #endSignals: Connection[] = [];
  #holders = 0;
  readonly #onChange = (): void => this.#check(false);

  static of(device: Device): ReadQueue {
    return (device[kReader].queue ??= new ReadQueue(device));
  }

  private constructor(device: Device) {
    this.#device = device;
  }

  /** Attempts the goal when its turn comes, and again whenever bytes may have arrived. */
  read<Result extends object | null>(goal: ReadGoal<Result>, abortSignal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      const read: Read = { goal, resolve, reject, stopHearingAbort: null, next: null, isOver: false };
      if (abortSignal) this.#hearAbort(read, abortSignal);
      const before = this.#last;
      this.#last = read;
      if (before) before.next = read;
      else this.#start(read);
    });
  }

  /** Stays connected to the signals that end the stream until `release`, which spares a series of reads that work. */
  hold(): void {
    if (this.#holders++ > 0) return;
    const device = this.#device;
    const onFinal = (): void => this.#check(true);
    this.#endSignals = [
      device.readChannelFinished.connect(onFinal),
      device.aboutToClose.connect(onFinal),
      device.destroyed.connect(onFinal),
    ];
    for (const signal of device[kTransport]?.statusSignals() ?? [])
      this.#endSignals.push(signal.connect(this.#onChange));
  }

  release(): void {
    if (--this.#holders === 0) for (const connection of this.#endSignals) connection.disconnect();
  }

  #hearAbort(read: Read, signal: AbortSignal): void {
    signal.throwIfAborted();
    const onAbort = (): void => {
      read.reject(signal.reason);
      this.#finish(read);
    };
    signal.addEventListener('abort', onAbort);
    read.stopHearingAbort = () => signal.removeEventListener('abort', onAbort);
  }

  #start(read: Read): void {
    if (read.isOver) return this.#passTurn(read);
    this.#current = read;
    this.hold();
    this.#readyRead = this.#device.readyRead.connect(this.#onChange);
    this.#check(false);
  }

  #check(isFinal: boolean): void {
    const read = this.#current;
    if (!read) return;
    try {
      const result = pursue(read.goal, this.#device, isFinal);
      if (result === undefined) return;
      read.resolve(result);
    } catch (error) {
      read.goal.onFailure?.();
      read.reject(error);
    }
    this.#finish(read);
  }

  #finish(read: Read): void {
    read.isOver = true;
    read.stopHearingAbort?.();
    if (read !== this.#current) return;
    this.#current = null;
    this.#readyRead?.disconnect();
    this.release();
    this.#device[kTransport]?.demand(0);
    this.#passTurn(read);
  }

  /** The next read begins outside the emission that has ended this one. */
  #passTurn({ next }: Read): void {
    if (next) inMicrotask(this.#start.bind(this, next));
    else this.#last = null;
  }
}

/** Undefined if the goal has to wait. */
function pursue<Result extends object | null>(
  goal: ReadGoal<Result>,
  device: Device,
  isFinal: boolean,
): Result | undefined {
  const { [kReader]: reader, [kTransport]: transport } = device;
  let sourceEnded = !device.isReadable();
  for (let before = -1; !sourceEnded && reader.size > before;) {
    const result = goal.attempt(device);
    if (typeof result !== 'number') return result;
    before = reader.size;
    transport?.demand(result);
    sourceEnded = !reader.fill(result);
  }
  const last = device.isReadable() && sourceEnded ? goal.attempt(device) : 0;
  if (typeof last !== 'number') return last;
  const hasEnded = transport?.hasEnded() ?? (sourceEnded || !device.isSequential());
  return isFinal || hasEnded || !device.isReadable() ? goal.atEnd(device) : undefined;
}
