// Time and turns of the event loop, whatever a host or a test framework has done to the globals.
//
// Fake timers replace `setImmediate`, `performance`, `process.hrtime`, `process.nextTick` and the exports of
// `node:timers`, possibly before this file loads. So nothing here relies on those: what must always run uses calls
// that they leave alone, and what should follow them looks the global up at each use.
import { scheduler } from 'node:timers/promises';

/** Electron's loop sleeps through work that is queued from outside it, unless this is called. */
const host = process as { activateUvLoop?: () => void };

/** The global, if it is still Node's own. It costs far less than a promise. */
const realSetImmediate = String(globalThis.setImmediate).includes('new Immediate(') ? setImmediate : null;

const realSetTimeout = String(globalThis.setTimeout).includes('new Timeout(') ? setTimeout : null;

/** Whether a Timeout that is made now follows the real clock. */
export function hasRealTimers(): boolean {
  return setTimeout === realSetTimeout;
}

/** Real milliseconds, from an arbitrary start. */
export function now(): number {
  return process.uptime() * 1000;
}

/** Resolves where a real `setImmediate` would run, and keeps the process alive until then. */
export function nextTurn(): Promise<void> {
  host.activateUvLoop?.();
  return scheduler.yield();
}

/** A `setImmediate` that fake timers do not stop. */
export function inNextTurn(callback: () => void): void {
  if (!realSetImmediate) return void nextTurn().then(callback).catch(reportUncaught);
  host.activateUvLoop?.();
  realSetImmediate(callback);
}

/** A `queueMicrotask` that fake timers do not stop. */
export function inMicrotask(callback: () => void): void {
  Promise.resolve().then(callback).catch(reportUncaught);
}

/** Hands an exception from user code to `uncaughtException` without unwinding our caller. */
export function reportUncaught(error: unknown): void {
  let isRaised = false;
  const raise = (): void => {
    if (isRaised) return;
    isRaised = true;
    throw error;
  };
  process.nextTick(raise);
  // Were `nextTick` fake, the exception would vanish. Then it becomes an unhandled rejection.
  void nextTurn().then(raise);
}

/** What `setTimeout` gives: in a DOM, a number. */
type TimerHandle = Partial<Pick<NodeJS.Timeout, 'ref' | 'unref' | 'refresh'>>;

/** A timeout that a user can observe, and so may want to test: it follows fake timers. */
export class Timeout {
  readonly #callback: () => void;
  readonly #msecs: number;
  #handle: TimerHandle;
  /** Only the clock that made a timer can clear it. */
  #clear = clearTimeout;
  #isReferenced = true;

  constructor(callback: () => void, msecs: number) {
    this.#callback = callback;
    this.#msecs = msecs;
    this.#handle = setTimeout(callback, msecs);
  }

  /** Lets the process end first, where the host's timers allow that. */
  unref(): this {
    this.#isReferenced = false;
    this.#handle.unref?.();
    return this;
  }

  /** Undoes `unref`. */
  ref(): this {
    this.#isReferenced = true;
    this.#handle.ref?.();
    return this;
  }

  /** Starts the time anew, also after it has fired. Not after `cancel`. */
  refresh(): this {
    if (this.#handle.refresh?.()) return this;
    this.cancel();
    this.#clear = clearTimeout;
    this.#handle = setTimeout(this.#callback, this.#msecs);
    return this.#isReferenced ? this : this.unref();
  }

  cancel(): void {
    // A browser's function refuses to be called as a method of something else.
    const clear = this.#clear;
    clear(this.#handle as NodeJS.Timeout);
  }
}

/** Calls back each `msecs`, or once in the next turn if that is 0. It follows fake timers. Gives what stops it. */
export function startTicking(callback: () => void, msecs: number): () => void {
  // A DOM has no `setImmediate`.
  if (msecs === 0 && typeof setImmediate === 'function') return clearImmediate.bind(undefined, setImmediate(callback));
  // The mock of node:test goes on with an interval that is cleared inside its own callback.
  let isStopped = false;
  const clear = clearInterval.bind(
    undefined,
    setInterval(() => {
      if (!isStopped) callback();
    }, msecs),
  );
  return () => {
    isStopped = true;
    clear();
  };
}
