import { checkTimeout } from './checks.js';

/** The timeout that Qt's waits have when none is given. */
export const DEFAULT_WAIT_MSECS = 30_000;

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

  hasExpired(): boolean {
    return this.remaining() === 0;
  }
}
