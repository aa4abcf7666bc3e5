// Bounds the work of decoding one message. Its size alone does not: keys can be out of order, slow to compare, or
// chosen to collide in V8's hash tables, whose hashes of numbers have no seed.

import { now } from '../core/event-loop.js';

/** Milliseconds of CPU time. */
const LEAST_TIME = 200;
const TIME_PER_BYTE = 0.001;
const MOST_TIME = 5000;
/** The clocks are read once in so many steps, so a small message never reads them. */
const STEPS_PER_LAP = 512;
/** A lap counts for at most this, or twice the one before: a pause of the collector is not the message's fault. */
const LONGEST_LAP = 50;
/** The heap for items that take next to no bytes, such as those of a `QList<std::nullptr_t>`. */
const LEAST_HEAP = 4096;
const HEAP_PER_BYTE = 64;

/** Thrown through the codecs, and only between `startBudget` and `endBudget`. */
export class BudgetExceeded extends Error {}

const budget = { size: -1, steps: 0, time: 0, lap: 0, heap: 0, wallMark: -1, cpuMark: 0 };

/** Starts on a message of `size` bytes. The caller calls `endBudget` before any other code runs. */
export function startBudget(size: number): void {
  budget.size = size;
  budget.steps = budget.time = budget.lap = budget.heap = 0;
  budget.wallMark = -1;
}

export function endBudget(): void {
  budget.size = -1;
}

/** Counts work whose time the message decides. A step is about as much as adding a key to a Map. */
export function spend(steps = 1): void {
  if ((budget.steps += steps) >= STEPS_PER_LAP) endLap();
}

/** Counts heap that no bytes of the message stand for. */
export function spendHeap(bytes: number): void {
  if (budget.size < 0 || (budget.heap += bytes) <= LEAST_HEAP + HEAP_PER_BYTE * budget.size) return;
  throw new BudgetExceeded(`There are too many empty items for ${budget.size} bytes`);
}

function endLap(): void {
  budget.steps = 0;
  if (budget.size < 0) return;
  const wall = now();
  const { user, system } = process.cpuUsage();
  const cpu = (user + system) / 1000;
  // One clock includes other processes, the other one other threads.
  const elapsed = budget.wallMark < 0 ? 0 : Math.min(wall - budget.wallMark, cpu - budget.cpuMark);
  budget.lap = Math.min(elapsed, Math.max(LONGEST_LAP, 2 * budget.lap));
  budget.time += budget.lap;
  budget.wallMark = wall;
  budget.cpuMark = cpu;
  const limit = Math.min(LEAST_TIME + Math.floor(TIME_PER_BYTE * budget.size), MOST_TIME);
  if (budget.time > limit) throw new BudgetExceeded(`Decoding takes more than the limit of ${limit} ms`);
}
