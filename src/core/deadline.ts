import { checkTimeout } from './checks.js';

/** The timeout that Qt's waits have when none is given. */
export const DEFAULT_WAIT_MSECS = 30_000;

const GRACE_MSECS = 50;

/** Stands in for Qt's `bool *timedOut`: the call fills it in. */
export interface TimeoutFlag {
  timedOut?: boolean;
}

/** The moment at which a wait gives up. */
export class Deadline {
  readonly #end: number;

  /** -1 never expires. */
  constructor(msecs: number) {
    checkTimeout(msecs);
    this.#end = msecs === -1 ? Infinity : performance.now() + msecs;
  }

  /** Whole milliseconds left, rounded up; Infinity if there is no end. */
  remaining(): number {
    return Math.max(0, Math.ceil(this.#end - performance.now()));
  }

  /** What is left, as a `msecs` argument. */
  toMsecs(): number {
    return this.#end === Infinity ? -1 : this.remaining();
  }

  /** Whether even the grace that lets a wait finish with what had arrived in time is over. */
  isLongPast(): boolean {
    return performance.now() > this.#end + GRACE_MSECS;
  }

  hasExpired(): boolean {
    return this.remaining() === 0;
  }
}
