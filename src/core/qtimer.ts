import { checkInteger, MAX_INT32 } from './checks.js';
import { startTicking } from './event-loop.js';
import { kFinalize } from './internal.js';
import { QObject } from './qobject.js';
import { Signal, type Slot } from './signal.js';

/**
 * A repeating or single-shot timer. While it is active it keeps the process alive. A test framework's fake timers
 * control it too.
 */
export class QTimer extends QObject {
  #interval = 0;
  #singleShot = false;
  /** By `Date`, the one clock that every kind of fake timer moves. */
  #startedAt = 0;
  #cancel: (() => void) | null = null;
  #timeout: Signal | undefined;

  /** Calls `slot` once, after `msecs`. */
  static singleShot(msecs: number, slot: Slot<[]>): void;
  /** Calls `slot` once, after `msecs`, unless `context` is destroyed first. */
  static singleShot(msecs: number, context: QObject, slot: Slot<[]>): void;
  static singleShot(msecs: number, ...target: [Slot<[]>] | [QObject, Slot<[]>]): void {
    const timer = new QTimer();
    timer.setInterval(msecs);
    timer.setSingleShot(true);
    if (target.length === 1) {
      timer.timeout.connect(target[0]);
    } else {
      timer.timeout.connect(...target);
      const cancellation = target[0].destroyed.connect(() => timer.stop());
      timer.timeout.connect(() => cancellation.disconnect());
    }
    timer.start();
  }

  /** Emitted each time the interval has passed. */
  get timeout(): Signal {
    return (this.#timeout ??= new Signal(this, 'timeout()'));
  }

  /** Starts or restarts the timer. With an interval of 0 it fires at each turn of the event loop. */
  start(msecs: number = this.#interval): void {
    checkInteger('msecs', msecs, 0, MAX_INT32);
    this.stop();
    this.#interval = msecs;
    this.#startedAt = Date.now();
    this.#cancel = startTicking(() => this.#fire(), msecs);
  }

  /** Stops the timer. */
  stop(): void {
    this.#cancel?.();
    this.#cancel = null;
  }

  /** Whether the timer is running. */
  isActive(): boolean {
    return this.#cancel !== null;
  }

  /** The milliseconds until the next timeout; 0 if that is overdue, and -1 if the timer is not running. */
  remainingTime(): number {
    if (!this.isActive()) return -1;
    return Math.max(0, this.#interval - Math.max(0, Date.now() - this.#startedAt));
  }

  /** The interval in milliseconds; 0 by default. */
  interval(): number {
    return this.#interval;
  }

  /** Sets the interval, and restarts the timer if it is running. */
  setInterval(msecs: number): void {
    checkInteger('msecs', msecs, 0, MAX_INT32);
    this.#interval = msecs;
    if (this.isActive()) this.start();
  }

  /** Whether the timer stops after it fires; false by default. */
  isSingleShot(): boolean {
    return this.#singleShot;
  }

  /** Sets `isSingleShot()`. */
  setSingleShot(singleShot: boolean): void {
    this.#singleShot = singleShot;
  }

  /** @internal */
  override [kFinalize](): void {
    this.stop();
  }

  #fire(): void {
    if (this.#singleShot) this.stop();
    else if (this.#interval === 0) this.start();
    else this.#startedAt = Date.now();
    this.#timeout?.emit();
  }
}
