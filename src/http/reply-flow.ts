import { Timeout } from '../core/event-loop.js';
import { kReader } from '../core/internal.js';
import type { AnySignal } from '../core/signal.js';
import type { QIODevice } from '../io/qiodevice.js';
import { mostUnread } from '../io/read-buffer.js';
import type { Transport } from '../io/transport.js';
import type { ReplyError } from './network-errors.js';

/** The read limit that a reply gets when it becomes a stream, unless it has one. */
const STREAM_READ_LIMIT = 256 * 1024;

/** The pace of a reply: its read limit, its transfer timeout, and its end as promises and streams see it. */
export class ReplyFlow implements Transport {
  /** `readBufferSize()`; 0 is no limit. */
  limit = 0;
  readonly abort: () => void;
  readonly #device: QIODevice;
  readonly #timeout: number;
  #timer: Timeout | undefined;
  #demand = 0;
  #hasEnded = false;
  #failure: ReplyError | null = null;
  #resume: (() => void) | null = null;

  constructor(device: QIODevice, timeout: number, abort: () => void) {
    this.#device = device;
    this.#timeout = timeout;
    this.abort = abort;
  }

  /** How many more bytes the read buffer may take. */
  room(): number {
    return mostUnread(this.limit, this.#demand) - this.#device[kReader].retained;
  }

  /** Starts the timeout anew. */
  noteProgress(): void {
    if (this.#timeout === 0 || this.#hasEnded) return;
    this.#timer = this.#timer?.refresh() ?? new Timeout(this.abort, this.#timeout);
  }

  /** Resolves at the first `wake` after which `mayGoOn` holds, or at the end. Waiting for the user is no stall, so it is not timed. */
  async pauseUntil(mayGoOn: () => boolean): Promise<void> {
    while (!this.#hasEnded && !mayGoOn()) {
      this.#stopTimer();
      await new Promise<void>((resolve) => (this.#resume = resolve));
    }
    this.noteProgress();
  }

  wake(): void {
    this.#resume?.();
    this.#resume = null;
  }

  /** Only the first call counts, and gives true. */
  end(failure: ReplyError | null): boolean {
    if (this.#hasEnded) return false;
    this.#hasEnded = true;
    this.#failure = failure;
    this.#stopTimer();
    this.wake();
    return true;
  }

  statusSignals(): AnySignal[] {
    return [this.#device.readChannelFinished];
  }

  hasEnded(): boolean {
    return this.#hasEnded;
  }

  isClosed(): boolean {
    return this.#hasEnded;
  }

  failure(): ReplyError | null {
    return this.#failure;
  }

  demand(size: number): void {
    const reader = this.#device[kReader];
    this.#demand = size === 0 ? 0 : size + reader.retained - reader.size;
    this.wake();
  }

  behaveAsStream(): void {
    this.limit ||= STREAM_READ_LIMIT;
  }

  endWrites(): void {
    // A reply is only read.
  }

  #stopTimer(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }
}
