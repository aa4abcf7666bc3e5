// When a peer on the same machine answers within microseconds, falling asleep and being woken takes longer than the
// answer. So while answers come that fast, the loop stays awake for the next one. It does its other work meanwhile.

import { now } from '../core/event-loop.js';

/** An answer is quick if it comes within this time, which is also the longest that the loop stays awake for one. */
export const QUICK_MICROSECONDS = 50;

/** The loop stays awake while it has this much credit. */
const ENOUGH_CREDIT = 256;
const MOST_CREDIT = 4 * ENOUGH_CREDIT;
const COST_OF_SLOW_ANSWER = ENOUGH_CREDIT;
/** A quick answer earns little after a sleep, which may have been what gave a peer on our core its turn. */
const EARNED_ASLEEP = 1;
const EARNED_AWAKE = 32;

/** Follows the passes of a dispatcher, and tells when staying awake will pay. */
export class BusyPolling {
  readonly #now: () => number;
  /** When the write that awaits its answer was made, or -1. */
  #wroteAt = -1;
  #credit = 0;

  /** `clock` gives milliseconds. */
  constructor(clock: () => number = now) {
    this.#now = clock;
  }

  /** The poller has events. Any of them counts as the answer. */
  onEvents(): void {
    if (this.#wroteAt < 0) return;
    if (this.#isLate(this.#now())) this.#earn(-COST_OF_SLOW_ANSWER);
    else this.#earn(this.#credit >= ENOUGH_CREDIT ? EARNED_AWAKE : EARNED_ASLEEP);
    this.#wroteAt = -1;
  }

  /** A pass has written to one socket. True if the loop should stay awake for the answer. */
  onWrote(): boolean {
    const time = this.#now();
    if (this.#wroteAt >= 0 && this.#isLate(time)) this.#earn(-COST_OF_SLOW_ANSWER);
    this.#wroteAt = time;
    return this.#credit >= ENOUGH_CREDIT;
  }

  #isLate(time: number): boolean {
    return time - this.#wroteAt > QUICK_MICROSECONDS / 1000;
  }

  #earn(credit: number): void {
    this.#credit = Math.max(0, Math.min(this.#credit + credit, MOST_CREDIT));
  }
}
