import { checkInteger } from '../core/checks.js';
import type { AbortOptions } from '../core/emissions.js';
import { inMicrotask } from '../core/event-loop.js';
import { kReader, kTransport } from '../core/internal.js';
import { signalWait, type Outcome } from '../core/signal-wait.js';
import type { AnySignal } from '../core/signal.js';
import type { Device } from './device.js';

/** Options of `readLineAsync`. */
export interface ReadLineOptions extends AbortOptions {
  /** The longest line that is waited for, in bytes. 64 MiB by default. */
  maxSize?: number | undefined;
}

const DEFAULT_LINE_LIMIT = 64 * 1024 * 1024;
const LINE_STEP = 4096;

/** The last read that each device was asked for, so that overlapping reads finish in the order of their calls. */
const lastReads = new WeakMap<Device, Promise<unknown>>();

function inTurn<T>(device: Device, options: AbortOptions | undefined, read: () => Promise<T>): Promise<T> {
  const before = lastReads.get(device);
  const turn = (): Promise<void> => signalWait(options, (outcome) => void before?.then(() => outcome.resolve()));
  const result = before ? turn().then(read) : read();
  const forget = (): void => {
    if (lastReads.get(device) === done) lastReads.delete(device);
  };
  const done: Promise<unknown> = Promise.allSettled([before, result]).then(forget);
  lastReads.set(device, done);
  return result;
}

/**
 * Calls `attempt` now and whenever bytes may have come, until it settles the outcome.
 * It gives the number of buffered bytes that it needs; `onEnd` is called if those can no longer come.
 */
function whenReadable<T>(
  device: Device,
  options: AbortOptions | undefined,
  attempt: (outcome: Outcome<T>) => number,
  onEnd: (outcome: Outcome<T>) => void,
): Promise<T> {
  const transport = device[kTransport];
  const reader = device[kReader];
  const wait = signalWait<T>(options, (outcome) => {
    const check = (isFinal: boolean): void => {
      let sourceEnded = !device.isReadable();
      for (let before = -1; !sourceEnded && reader.size > before;) {
        const needed = attempt(outcome);
        if (needed === 0) return;
        before = reader.size;
        transport?.demand(needed);
        sourceEnded = !reader.fill(needed);
      }
      if (device.isReadable() && sourceEnded && attempt(outcome) === 0) return;
      const hasEnded = transport?.hasEnded() ?? (sourceEnded || !device.isSequential());
      if (isFinal || hasEnded || !device.isReadable()) onEnd(outcome);
    };
    const finals: AnySignal[] = [device.readChannelFinished, device.aboutToClose, device.destroyed];
    for (const signal of finals) outcome.on(signal, () => check(true));
    for (const signal of [device.readyRead, ...(transport?.statusSignals() ?? [])])
      outcome.on(signal, () => check(false));
    check(false);
  });
  return wait.finally(() => transport?.demand(0));
}

function failureOf(device: Device): Error | null {
  return device[kTransport]?.failure() ?? device[kReader].failure;
}

function endedShort(device: Device, what: string): Error {
  const cause = failureOf(device);
  const error = new Error(`The stream ended ${what}${cause ? `: ${cause.message}` : ''}`, cause ? { cause } : {});
  return Object.assign(error, { code: 'ERR_QT_STREAM_ENDED' });
}

export async function readExactly(device: Device, size: number, options?: AbortOptions): Promise<Buffer> {
  checkInteger('size', size, 0);
  const reader = device[kReader];
  const attempt = (outcome: Outcome<Buffer>): number => {
    // In text mode the carriage returns take room in the buffer, but do not count.
    const readable = device.isTextModeEnabled() && reader.size >= size ? device.peek(size).length : reader.size;
    if (readable < size) return reader.size + size - readable;
    outcome.resolve(device.read(size));
    return 0;
  };
  const onEnd = (outcome: Outcome<Buffer>): void =>
    outcome.reject(endedShort(device, `after ${reader.size} of ${size} bytes`));
  return inTurn(device, options, () => whenReadable(device, options, attempt, onEnd));
}

export async function readLineAsync(device: Device, options?: ReadLineOptions): Promise<Buffer> {
  const maxSize = options?.maxSize ?? DEFAULT_LINE_LIMIT;
  checkInteger('maxSize', maxSize, 1);
  const reader = device[kReader];
  const attempt = (outcome: Outcome<Buffer>): number => {
    const length = reader.lineLength();
    if (length > 0 && length <= maxSize) outcome.resolve(device.readLine());
    else if (reader.size >= maxSize) outcome.reject(new RangeError(`No line ended within ${maxSize} bytes`));
    else return Math.min(maxSize, 2 * reader.size + LINE_STEP);
    return 0;
  };
  const onEnd = (outcome: Outcome<Buffer>): void =>
    outcome.reject(endedShort(device, `after ${reader.size} bytes, with no whole line`));
  return inTurn(device, options, () => whenReadable(device, options, attempt, onEnd));
}

const CHUNK_SIZE = 64 * 1024;

/** What can be read as soon as there is anything, or null at an orderly end. */
export function readChunk(device: Device, options?: AbortOptions): Promise<Buffer | null> {
  const attempt = (outcome: Outcome<Buffer | null>): number => {
    const chunk = device.read(device[kReader].size || CHUNK_SIZE);
    if (chunk.length === 0) return 1;
    outcome.resolve(chunk);
    return 0;
  };
  const onEnd = (outcome: Outcome<Buffer | null>): void => {
    const failure = failureOf(device);
    if (failure) outcome.reject(failure);
    else outcome.resolve(null);
  };
  return inTurn(device, options, () => whenReadable(device, options, attempt, onEnd));
}

export async function* chunks(device: Device): AsyncGenerator<Buffer, void> {
  for (let chunk = await readChunk(device); chunk; chunk = await readChunk(device)) yield chunk;
}

export function drained(device: Device, limit: number, options?: AbortOptions): Promise<void> {
  const transport = device[kTransport];
  return signalWait(options, (outcome) => {
    checkInteger('limit', limit, 0);
    const fail = (): void => outcome.reject(endedShort(device, 'before its bytes were sent'));
    const check = (): void => {
      if (device.bytesToWrite() <= limit) outcome.resolve();
      else if (transport?.isClosed()) fail();
    };
    outcome.on(device.bytesWritten, () => {
      check();
      // A later slot may flush the rest, and Qt does not announce that.
      inMicrotask(check);
    });
    outcome.on(device.destroyed, fail);
    if (!transport) outcome.on(device.aboutToClose, fail);
    for (const signal of transport?.statusSignals() ?? []) outcome.on(signal, () => transport?.isClosed() && fail());
    check();
  });
}

/** The default twin of a blocking wait: true at `awaited`, false at a timeout or once the device is done. */
export function waitForSignal(
  device: Device,
  awaited: AnySignal,
  msecs: number,
  options?: AbortOptions,
): Promise<boolean> {
  const isRead = awaited === device.readyRead;
  return signalWait(options, (outcome) => {
    const giveUp = (): void => outcome.resolve(false);
    outcome.after(msecs, giveUp);
    outcome.on(awaited, () => outcome.resolve(true));
    outcome.on(device.aboutToClose, giveUp);
    outcome.on(device.destroyed, giveUp);
    if (isRead) outcome.on(device.readChannelFinished, giveUp);
    const canCome = isRead ? device.isSequential() && !device[kTransport]?.hasEnded() : device.bytesToWrite() > 0;
    if (!device.isOpen() || !canCome) giveUp();
  });
}
