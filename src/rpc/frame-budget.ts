// Bounds the bytes that all the connections of a service hold in unfinished frames.
//
// Below the limit everybody reads freely. At the limit, connections wait, and one at a time may finish its frame in
// room that is kept for that, so honest senders cannot block one another. While any is waiting, one that holds room and
// has stopped sending is dropped.
import { Timeout } from '../core/event-loop.js';

/** A connection may always hold this much, so small calls never wait. It is also the step of the one that may finish. */
const SMALL_FRAME = 16 * 1024;
const STALL_SECONDS = 10;
/** A frame that grows by less than this in `STALL_SECONDS` has stalled. */
const LEAST_PROGRESS = 1024;

/** A connection, as the budget sees it. */
export interface FrameHolder {
  /** It was refused room, and may ask again. This must not call back at once. */
  resumeReading(): void;
  dropStalled(reason: string): void;
}

/** One connection's part of a budget. */
export class FrameShare {
  held = 0;
  /** What it held when it last made progress, and how long ago that was. */
  mark = 0;
  idleSeconds = 0;

  constructor(readonly holder: FrameHolder) {}
}

export class FrameBudget {
  #limit = 1024 * 1024 * 1024;
  #maxFrameSize: number;
  #total = 0;
  /** The shares that hold more than a small frame. */
  readonly #large = new Set<FrameShare>();
  /** Those that were refused room, oldest first. */
  readonly #waiting = new Set<FrameShare>();
  #finishing: FrameShare | null = null;
  #isCheckDue = false;

  constructor(maxFrameSize: number) {
    this.#maxFrameSize = maxFrameSize;
  }

  get limit(): number {
    return this.#limit;
  }

  set limit(size: number) {
    this.#limit = size;
    this.#wake();
  }

  get maxFrameSize(): number {
    return this.#maxFrameSize;
  }

  set maxFrameSize(size: number) {
    this.#maxFrameSize = size;
    this.#wake();
  }

  /** How many more bytes a connection may take now. After a 0 it is told when to ask again. */
  room(share: FrameShare): number {
    const room = Math.max(this.#sharedRoom(), SMALL_FRAME - share.held);
    if (room <= 0) this.#finishing ??= share;
    if (this.#finishing === share) return Math.max(room, SMALL_FRAME);
    if (room > 0) return room;
    this.#waiting.add(share);
    this.#checkStallsSoon();
    return 0;
  }

  /** A connection has used up its whole frames, and has `held` bytes left. */
  update(share: FrameShare, held: number, hasFinishedFrame: boolean): void {
    if (held === 0 && share.held === 0) return;
    this.#total += held - share.held;
    share.held = held;
    if (held >= SMALL_FRAME) this.#large.add(share);
    else this.#large.delete(share);
    if (hasFinishedFrame || held >= share.mark + LEAST_PROGRESS) {
      share.mark = held;
      share.idleSeconds = 0;
    }
    if (!hasFinishedFrame) return;
    if (this.#finishing === share) this.#finishing = null;
    this.#wake();
  }

  release(share: FrameShare): void {
    this.#waiting.delete(share);
    this.update(share, 0, true);
  }

  #sharedRoom(): number {
    return this.#limit - Math.min(this.#maxFrameSize, Math.floor(this.#limit / 2)) - this.#total;
  }

  #wake(): void {
    const hasRoom = this.#sharedRoom() >= SMALL_FRAME;
    for (const share of this.#waiting) {
      if (!hasRoom && this.#finishing) return;
      if (!hasRoom) this.#finishing = share;
      this.#waiting.delete(share);
      share.holder.resumeReading();
    }
  }

  /** Seconds are counted and not measured, so the time that our own thread was blocked is held against nobody. */
  #checkStallsSoon(): void {
    if (this.#isCheckDue) return;
    this.#isCheckDue = true;
    new Timeout(() => {
      this.#isCheckDue = false;
      if (this.#waiting.size === 0) return;
      this.#checkStallsSoon();
      const stalled = [...this.#large].filter(
        (share) => !this.#waiting.has(share) && ++share.idleSeconds > STALL_SECONDS,
      );
      for (const { holder, held } of stalled) {
        holder.dropStalled(
          `Its frame has stalled after ${held} bytes, while others wait at the limit of ${this.#limit}`,
        );
      }
    }, 1000).unref();
  }
}
