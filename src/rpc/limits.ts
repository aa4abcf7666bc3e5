import { getHeapStatistics } from 'node:v8';
import { kTransport } from '../core/internal.js';
import { once } from '../core/once.js';
import { DEFAULT_ALLOCATION_LIMIT } from '../datastream/wire.js';
import { FrameBudget } from './frame-budget.js';
import type { Link } from './link.js';

const MEBIBYTE = 1024 * 1024;

/** The heap that the values of one call may take. */
export const allocationLimit = once(() =>
  Math.min(DEFAULT_ALLOCATION_LIMIT, Math.floor(getHeapStatistics().heap_size_limit / 8)),
);

/** What the other ends may make one service hold. A limit of 0 is none. */
export class Limits {
  readonly frames = new FrameBudget(32 * MEBIBYTE);
  /** For each link. */
  maxBacklogSize = 128 * MEBIBYTE;
  maxTotalBacklogSize = 0;
  maxClients = 0;
  /** In milliseconds; -1 is none. */
  requestTimeout = 30_000;
  readonly #links = new Set<Link>();
  /** No less than the sum of the backlogs. They are added up again only when this reaches the limit. */
  #backlogBound = 0;
  /** The links that have no room for their backlog, and why. They are written to no more. */
  readonly #slow = new Map<Link, string>();

  add(link: Link): void {
    this.#links.add(link);
    this.#backlogBound += link.device.bytesToWrite();
  }

  remove(link: Link): void {
    this.#links.delete(link);
  }

  /** Writes a frame, if the link has room. Call `dropSlowLinks` after the last link of a call. */
  write(link: Link, frame: Buffer): void {
    if (this.maxTotalBacklogSize > 0 && this.#backlogBound + frame.length > this.maxTotalBacklogSize) {
      this.#makeRoom(link, frame.length);
    }
    if (this.#slow.size > 0 && this.#slow.has(link)) return;
    this.#backlogBound += frame.length;
    link.device.write(frame);
    if (link.device.bytesToWrite() <= this.maxBacklogSize) return;
    this.#slow.set(link, `the backlog is over the limit of ${this.maxBacklogSize} bytes`);
  }

  /** Not part of `write`, or a call that a slot makes on hearing of the loss would overtake the one being written. */
  dropSlowLinks(): void {
    if (this.#slow.size === 0) return;
    for (const [link, reason] of this.#slow) {
      this.#slow.delete(link);
      link.drop('BacklogTooLarge', `It reads too slowly: ${reason}`);
    }
  }

  /** Gives up the largest backlogs until `size` more bytes for `target` fit. What the kernel takes now does not count. */
  #makeRoom(target: Link, size: number): void {
    const links = [...this.#links].filter((link) => link.isOpen && !this.#slow.has(link));
    for (const link of links) link.device[kTransport]?.sendEarly?.();
    const backlogOf = (link: Link): number => link.device.bytesToWrite();
    this.#backlogBound = links.reduce((sum, link) => sum + backlogOf(link), 0);
    while (this.#backlogBound + size > this.maxTotalBacklogSize && !this.#slow.has(target)) {
      const candidates = size > this.maxTotalBacklogSize ? [] : links.filter((link) => !this.#slow.has(link));
      const slowest = candidates.reduce((most, link) => (backlogOf(link) > backlogOf(most) ? link : most), target);
      this.#backlogBound -= backlogOf(slowest);
      this.#slow.set(slowest, `all backlogs together are over the limit of ${this.maxTotalBacklogSize} bytes`);
    }
  }
}
