// The calls of one connection that wait for their answers.
import { MAX_INT32 } from '../core/checks.js';
import { hasRealTimers, Timeout } from '../core/event-loop.js';
import { quoted, QxtRPCError, type QxtRPCErrorCode } from './errors.js';

const FIRST_CAPACITY = 16;
/** How long a cohort takes in calls, and so by how much a timeout can be late. */
const ADMISSION_MSECS = 1;
const SHORTEST_SHARED_MSECS = 20;

export function requestError(
  code: QxtRPCErrorCode,
  name: string,
  reason: string,
  clientId: number | null,
): QxtRPCError {
  return new QxtRPCError(code, `The request ${quoted(name)} failed: ${reason}`, { clientId });
}

/**
 * Calls that began together and may wait equally long. They share a timer, which costs more than a call, as reading the
 * clock would. It starts anew when the last has joined, so none times out early.
 */
class Cohort {
  readonly #msecs: number;
  readonly #timer: Timeout;
  /** Not the calls, or one that waits would keep the results of all the others. */
  readonly #ids: number[] = [];
  #waiting = 0;
  /** Null once it takes in no more. */
  #admission: Timeout | null = null;

  constructor(table: PendingCalls<unknown>, msecs: number) {
    this.#msecs = msecs;
    this.#timer = new Timeout(() => {
      for (const call of this.#ids.map((id) => table.find(id))) {
        if (call?.cohort === this) call.reject('Timeout', `No answer came within ${msecs} ms`);
      }
    }, msecs);
    if (msecs < SHORTEST_SHARED_MSECS || !hasRealTimers()) return;
    this.#admission = new Timeout(() => {
      this.#admission = null;
      this.#timer.refresh();
    }, ADMISSION_MSECS).unref();
  }

  /** A call that is made under a fake clock must follow that. */
  admits(msecs: number): boolean {
    return this.#admission !== null && msecs === this.#msecs && hasRealTimers();
  }

  join(id: number): void {
    this.#ids.push(id);
    this.#waiting++;
  }

  leave(): void {
    if (--this.#waiting > 0) return;
    this.#timer.cancel();
    this.#admission?.cancel();
    this.#admission = null;
  }
}

/** A call of ours. Only the first of `resolve`, `reject` and `fail` counts. */
export class PendingCall<Context> {
  readonly promise: Promise<unknown>;
  cohort: Cohort | null = null;
  #resolve!: (value: unknown) => void;
  #reject!: (reason: unknown) => void;
  #signal: AbortSignal | undefined;

  constructor(
    readonly table: PendingCalls<unknown>,
    readonly id: number,
    readonly name: string,
    readonly context: Context,
  ) {
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  abortOn(signal: AbortSignal): void {
    this.#signal = signal;
    signal.addEventListener('abort', this);
  }

  resolve(value: unknown): void {
    if (this.#end()) this.#resolve(value);
  }

  reject(code: QxtRPCErrorCode, reason: string): void {
    if (this.#end()) this.#reject(requestError(code, this.name, reason, this.table.clientId));
  }

  fail(error: unknown): void {
    if (this.#end()) this.#reject(error);
  }

  /** The AbortSignal's listener. */
  handleEvent(): void {
    this.fail(this.#signal?.reason);
  }

  #end(): boolean {
    if (!this.table.remove(this)) return false;
    this.cohort?.leave();
    this.#signal?.removeEventListener('abort', this);
    return true;
  }
}

/** `Context` is what a protocol needs to know of a call when its answer comes. */
export class PendingCalls<Context> {
  /** A call's place is the low bits of its id. A Map would spend its time rebuilding its table. */
  #places = new Array<PendingCall<Context> | undefined>(FIRST_CAPACITY);
  #count = 0;
  #lastId = 0;
  #cohort: Cohort | null = null;

  constructor(
    readonly clientId: number | null,
    readonly maxId: number = MAX_INT32,
  ) {}

  /** Gives a call with a new id above 0. A `timeout` of -1 is none. */
  add(name: string, timeout: number, context: Context): PendingCall<Context> {
    if (2 * ++this.#count > this.#places.length) this.#grow();
    const mask = this.#places.length - 1;
    do this.#lastId = (this.#lastId % this.maxId) + 1;
    while (this.#places[this.#lastId & mask]);
    const call = new PendingCall(this, this.#lastId, name, context);
    this.#places[call.id & mask] = call;
    if (timeout === -1) return call;
    call.cohort = this.#cohort = this.#cohort?.admits(timeout) ? this.#cohort : new Cohort(this, timeout);
    call.cohort.join(call.id);
    return call;
  }

  find(id: number): PendingCall<Context> | undefined {
    const call = this.#places[id & (this.#places.length - 1)];
    return call?.id === id ? call : undefined;
  }

  /** False if it had ended already. */
  remove(call: PendingCall<Context>): boolean {
    if (this.find(call.id) !== call) return false;
    this.#places[call.id & (this.#places.length - 1)] = undefined;
    this.#count--;
    return true;
  }

  /** Rejects the calls, oldest first, whose answers can no longer come. */
  abandon(reason: string, isLost: (context: Context) => boolean = () => true): void {
    const lost = this.#calls().filter((call) => isLost(call.context));
    for (const call of lost.sort((a, b) => a.id - b.id)) call.reject('Disconnected', reason);
  }

  #calls(): PendingCall<Context>[] {
    return this.#places.filter((call) => call !== undefined);
  }

  #grow(): void {
    const calls = this.#calls();
    this.#places = new Array<PendingCall<Context> | undefined>(2 * this.#places.length);
    for (const call of calls) this.#places[call.id & (this.#places.length - 1)] = call;
  }
}
