// Bounds the bytes that all the connections of a service hold in unfinished frames.
//
// Most of the limit is shared freely. When that is used up, connections wait for a turn, which comes with room for a
// whole frame. So honest senders cannot block one another, and those who have stopped sending show it, many at once.
// They are dropped if anybody is waiting.
import { Timeout } from '../core/event-loop.js';

/** A connection may always hold this much, so small calls never wait. */
const SMALL_FRAME = 16 * 1024;
const SHARED_PART = 3 / 4;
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
  hasTurn = false;
  /** The room that is kept for the rest of its frame, during its turn. */
  reserved = 0;
  /** What it held when it last made progress, and how long ago that was. */
  mark = 0;
  idleSeconds = 0;

  constructor(readonly holder: FrameHolder) {}
}

export class FrameBudget {
  #limit = 1024 * 1024 * 1024;
  #maxFrameSize: number;
  #held = 0;
  #reserved = 0;
  #turns = 0;
  /** The shares that hold more than a small frame. */
  readonly #large = new Set<FrameShare>();
  /** Those that were refused room, oldest first. */
  readonly #waiting = new Set<FrameShare>();
  #isTurnOfNewest = true;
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
    if (!share.hasTurn) {
      const room = Math.max(this.#sharedRoom(), SMALL_FRAME - share.held);
      if (room > 0) {
        if (this.#waiting.size > 0) this.#waiting.delete(share);
        return room;
      }
      if (this.#waiting.size > 0 || !this.#giveTurn(share)) {
        this.#waiting.add(share);
        this.#checkStallsSoon();
        return 0;
      }
    }
    // What it reads past its frame stays when its turn ends, and must not eat up the room for the next turn.
    return Math.max(SMALL_FRAME, Math.min(share.reserved, this.#limit - this.#maxFrameSize - this.#held));
  }

  /** A connection has used up its whole frames, and has `held` bytes left. */
  update(share: FrameShare, held: number, hasFinishedFrame: boolean): void {
    if (held === 0 && share.held === 0) return;
    this.#held += held - share.held;
    share.held = held;
    if (held >= SMALL_FRAME) this.#large.add(share);
    else this.#large.delete(share);
    if (hasFinishedFrame || held >= share.mark + LEAST_PROGRESS) {
      share.mark = held;
      share.idleSeconds = 0;
    }
    if (share.hasTurn) this.#setTurn(share, !hasFinishedFrame);
    if (hasFinishedFrame) this.#wake();
  }

  release(share: FrameShare): void {
    this.#waiting.delete(share);
    this.update(share, 0, true);
  }

  #sharedRoom(): number {
    const keptForTurns = Math.max(Math.min(this.#maxFrameSize, this.#limit / 2), (1 - SHARED_PART) * this.#limit);
    return Math.floor(this.#limit - Math.max(keptForTurns, this.#reserved) - this.#held);
  }

  /** False if there is no room. One turn can always be had. */
  #giveTurn(share: FrameShare): boolean {
    const fits = this.#turns === 0 || this.#held + this.#reserved + this.#maxFrameSize - share.held <= this.#limit;
    if (fits) this.#setTurn(share, true);
    return fits;
  }

  #setTurn(share: FrameShare, hasTurn: boolean): void {
    const reserved = hasTurn ? Math.max(0, this.#maxFrameSize - share.held) : 0;
    this.#turns += Number(hasTurn) - Number(share.hasTurn);
    this.#reserved += reserved - share.reserved;
    share.hasTurn = hasTurn;
    share.reserved = reserved;
  }

  /** Turns go to the oldest and the newest in turn: nobody starves, and a newcomer does not queue behind a crowd that stalls. */
  #wake(): void {
    while (this.#waiting.size > 0) {
      const [share] = this.#isTurnOfNewest ? [...this.#waiting].slice(-1) : this.#waiting;
      if (!share || !this.#giveTurn(share)) return;
      this.#isTurnOfNewest = !this.#isTurnOfNewest;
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
