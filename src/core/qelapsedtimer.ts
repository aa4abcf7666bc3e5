import { inspect } from 'node:util';
import { checkInteger } from './checks.js';
import { now } from './event-loop.js';

/** Measures real time on a clock that never jumps. Until it is started it is invalid, and its times are NaN. */
export class QElapsedTimer {
  #startedAt = NaN;

  /** Starts to measure from now. */
  start(): void {
    this.#startedAt = now();
  }

  /** Starts anew, and gives the milliseconds that had elapsed. */
  restart(): number {
    const before = this.#startedAt;
    this.start();
    return Math.floor(this.#startedAt - before);
  }

  /** The whole milliseconds since the start. */
  elapsed(): number {
    return Math.floor(now() - this.#startedAt);
  }

  /** The nanoseconds since the start. */
  nsecsElapsed(): number {
    return Math.floor((now() - this.#startedAt) * 1e6);
  }

  /** Whether more than `msecs` have elapsed, or the timer is invalid. A negative time never expires. */
  hasExpired(msecs: number): boolean {
    checkInteger('msecs', msecs, Number.MIN_SAFE_INTEGER);
    return msecs >= 0 && (!this.isValid() || this.elapsed() > msecs);
  }

  /** Whether it was started, and not invalidated since. */
  isValid(): boolean {
    return !Number.isNaN(this.#startedAt);
  }

  /** Makes it invalid. */
  invalidate(): void {
    this.#startedAt = NaN;
  }

  /** Whether both were started at the same instant, or both are invalid. */
  equals(other: QElapsedTimer): boolean {
    return other instanceof QElapsedTimer && Object.is(this.#startedAt, other.#startedAt);
  }

  /** @internal */
  [inspect.custom](): string {
    return `QElapsedTimer(${this.isValid() ? `${this.elapsed()} ms` : 'invalid'})`;
  }
}
