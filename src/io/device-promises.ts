import { checkInteger } from '../core/checks.js';
import type { AbortOptions } from '../core/emissions.js';
import { inMicrotask } from '../core/event-loop.js';
import { kReader, kTransport } from '../core/internal.js';
import { signalWait } from '../core/signal-wait.js';
import type { AnySignal } from '../core/signal.js';
import { failureOf, type Device } from './device.js';
import { ReadQueue } from './read-queue.js';

/** Options of `readLineAsync`. */
export interface ReadLineOptions extends AbortOptions {
  /** The longest line that is waited for, in bytes. 64 MiB by default. */
  maxSize?: number | undefined;
}

const DEFAULT_LINE_LIMIT = 64 * 1024 * 1024;
const LINE_STEP = 4096;

function endedShort(device: Device, what: string): Error {
  const cause = failureOf(device);
  const error = new Error(`The stream ended ${what}${cause ? `: ${cause.message}` : ''}`, cause ? { cause } : {});
  return Object.assign(error, { code: 'ERR_QT_STREAM_ENDED' });
}

export async function readExactly(device: Device, size: number, options?: AbortOptions): Promise<Buffer> {
  checkInteger('size', size, 0);
  const reader = device[kReader];
  const attempt = (): Buffer | number => {
    // In text mode the carriage returns take room in the buffer, but do not count.
    const readable = device.isTextModeEnabled() && reader.size >= size ? device.peek(size).length : reader.size;
    return readable < size ? reader.size + size - readable : device.read(size);
  };
  const atEnd = (): never => {
    throw endedShort(device, `after ${reader.size} of ${size} bytes`);
  };
  return ReadQueue.of(device).read({ attempt, atEnd }, options?.signal);
}

export async function readLineAsync(device: Device, options?: ReadLineOptions): Promise<Buffer> {
  const maxSize = options?.maxSize ?? DEFAULT_LINE_LIMIT;
  checkInteger('maxSize', maxSize, 1);
  const reader = device[kReader];
  const attempt = (): Buffer | number => {
    const length = reader.lineLength();
    if (length > 0 && length <= maxSize) return device.readLine();
    if (reader.size >= maxSize) throw new RangeError(`No line ended within ${maxSize} bytes`);
    return Math.min(maxSize, 2 * reader.size + LINE_STEP);
  };
  const atEnd = (): never => {
    throw endedShort(device, `after ${reader.size} bytes, with no whole line`);
  };
  return ReadQueue.of(device).read({ attempt, atEnd }, options?.signal);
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
