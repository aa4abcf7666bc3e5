import { checkTimeout } from './checks.js';
import { now } from './event-loop.js';

/** The timeout that Qt's waits have when none is given. */
export const DEFAULT_WAIT_MSECS = 30_000;

const LATE_ROUNDS = 16;

/** Stands in for Qt's `bool *timedOut`: the call fills it in. */
export interface TimeoutFlag {
  timedOut?: boolean;
}

/** The moment at which a wait gives up. */
export class Deadline {
  readonly #end: number;
  readonly #isInstant: boolean;
  #lateRounds = 0;

  /** -1 never expires. */
  constructor(msecs: number) {
    checkTimeout(msecs);
    this.#isInstant = msecs === 0;
    this.#end = msecs === -1 ? Infinity : now() + msecs;
  }

  /** Whole milliseconds left, rounded up; Infinity if there is no end. */
  remaining(): number {
    return Math.max(0, Math.ceil(this.#end - now()));
  }

  /** What is left, as a `msecs` argument. A wait that was given any time is not reduced to none. */
  toMsecs(): number {
    return this.#end === Infinity ? -1 : Math.max(this.remaining(), this.#isInstant ? 0 : 1);
  }

  /**
   * For the loop of a wait. Past the end it allows a few more rounds, so that a thread that was kept off the
   * processor still sees what had arrived, while a peer that never stops cannot hold it.
   */
  allowsRound(): boolean {
    return !this.hasExpired() || this.#lateRounds++ < LATE_ROUNDS;
  }

  /** Whether the timeout was 0. */
  isInstant(): boolean {
    return this.#isInstant;
  }

  hasExpired(): boolean {
    return this.remaining() === 0;
  }
}
