// When a peer on the same machine answers within microseconds, falling asleep and being woken takes longer than the
// answer. So while answers come that fast, the loop stays awake for the next one. It does its other work meanwhile.
import { performance } from 'node:perf_hooks';

/** An answer is quick if it comes within this time, which is also the longest that the loop stays awake for one. */
export const QUICK_MICROSECONDS = 50;

/** What it takes to stay awake, and what a slow answer costs. */
const STAKE = 256;
const MOST_CREDIT = 4 * STAKE;
/** A quick answer earns little after a sleep, which may have been what gave a peer on our core its turn. */
const EARNED_ASLEEP = 1;
const EARNED_AWAKE = 32;

/** Follows the passes of a dispatcher, and tells when staying awake will pay. */
export class Conversation {
  readonly #now: () => number;
  /** When the last pass ended, if it wrote to one socket; else -1. */
  #wroteAt = -1;
  #credit = 0;

  /** `now` gives milliseconds. */
  constructor(now: () => number = () => performance.now()) {
    this.#now = now;
  }

  /** The poller has events. */
  onEvents(): void {
    if (this.#wroteAt < 0) return;
    const isQuick = this.#now() - this.#wroteAt <= QUICK_MICROSECONDS / 1000;
    const earned = !isQuick ? -STAKE : this.#credit >= STAKE ? EARNED_AWAKE : EARNED_ASLEEP;
    this.#credit = Math.max(0, Math.min(this.#credit + earned, MOST_CREDIT));
    this.#wroteAt = -1;
  }

  /** A pass has written to one socket. True if the loop should stay awake for the answer. */
  onWrote(): boolean {
    this.#wroteAt = this.#now();
    return this.#credit >= STAKE;
  }
}
