import { types } from 'node:util';
import { checkInteger, describe } from './checks.js';
import { emissions, nextEmission, type AbortOptions } from './emissions.js';
import { inNextTurn, reportUncaught } from './event-loop.js';
import { kLifecycle, Lifecycle } from './internal.js';
import type { QObject } from './qobject.js';
import { ConnectionType } from './qt.js';
import { explainUnboundMethod } from './unbound-method.js';

/** A function, or a signal to emit in turn. */
export type Slot<Args extends unknown[]> = ((...args: Args) => unknown) | { emit: (...args: Args) => void };

/** The link between a signal and a slot. */
export interface Connection extends Disposable {
  /** Ends the link. Returns false if it had ended already. */
  disconnect(): boolean;
  /** False once it was disconnected or either end was destroyed, and for a refused `UniqueConnection`. */
  isConnected(): boolean;
}

/** A signal whose arguments are of no interest. */
export interface AnySignal {
  connect(slot: () => unknown): Connection;
}

type AnySlot = Signal<unknown[]> | ((...args: unknown[]) => unknown);

const QUEUED: number = ConnectionType.QueuedConnection;
const UNIQUE: number = ConnectionType.UniqueConnection;
const SINGLE_SHOT: number = ConnectionType.SingleShotConnection;

let lastSerial = 0;
/** The link whose slot is running. */
let running: Link | null = null;
let unlink: (link: Link) => void;

function isDestroyed(object: QObject | null): boolean {
  return object !== null && object[kLifecycle] === Lifecycle.Destroyed;
}

/**
 * A node in a signal's list. The context does not point back at it, or a long-lived receiver would keep every
 * sender alive; links to destroyed contexts are dropped when next seen.
 */
class Link implements Connection {
  readonly serial = ++lastSerial;
  linked = false;
  previous: Link | null = null;
  /** After removal it lasts until the signal's emissions are over, so that one standing on this link can go on. */
  next: Link | null = null;

  constructor(
    readonly signal: Signal<unknown[]>,
    readonly context: QObject | null,
    readonly slot: AnySlot,
    readonly type: number,
  ) {}

  isConnected(): boolean {
    return this.linked && !isDestroyed(this.context) && !isDestroyed(this.signal.owner);
  }

  disconnect(): boolean {
    const wasConnected = this.isConnected();
    if (this.linked) unlink(this);
    return wasConnected;
  }

  [Symbol.dispose](): void {
    this.disconnect();
  }
}

/** Takes what slots throw or reject with, in place of the process. */
export type SlotGuard = (error: unknown) => void;

let guard: SlotGuard | null = null;

/** Guards the slots of the emissions from now on, queued ones too. Gives the guard before, for the caller to put back. */
export function swapSlotGuard(next: SlotGuard | null): SlotGuard | null {
  const previous = guard;
  guard = next;
  return previous;
}

function explained({ slot, context }: Link, error: unknown): unknown {
  return context === null && typeof slot === 'function' ? explainUnboundMethod(error, slot) : error;
}

/** A promise that an ordinary function gives may be handled elsewhere, so only a guard takes its rejection. */
function watchRejection(link: Link, result: Promise<unknown>, onError: SlotGuard | null): void {
  if (!onError && (link.context !== null || !types.isAsyncFunction(link.slot))) return;
  void result.catch((error: unknown) => {
    if (!onError) throw explained(link, error);
    onError(explained(link, error));
  });
}

function invoke(link: Link, args: unknown[]): void {
  const outer = running;
  running = link;
  try {
    if (typeof link.slot === 'function') {
      const result = link.slot.apply(link.context, args);
      if (typeof result === 'object' && types.isPromise(result)) watchRejection(link, result, guard);
    } else {
      link.slot.emit(...args);
    }
  } catch (error) {
    (guard ?? reportUncaught)(explained(link, error));
  }
  running = outer;
}

function invokeQueued(link: Link, args: unknown[], queuedGuard: SlotGuard | null): void {
  guard = queuedGuard;
  if (!isDestroyed(link.context)) invoke(link, args);
  guard = null;
}

/** The object whose signal called the running slot, if that slot is `receiver`'s or nobody's. */
export function currentSender(receiver: QObject): QObject | null {
  if (!running || (running.context ?? receiver) !== receiver) return null;
  return isDestroyed(running.signal.owner) ? null : running.signal.owner;
}

/**
 * A Qt signal. Slots run in the order of their connection. One that throws reaches `uncaughtException`,
 * and the others still run.
 */
export class Signal<Args extends unknown[] = []> implements AsyncIterable<Args> {
  /** The object that emits it. */
  readonly owner: QObject;
  /** Its C++ signature, such as `bytesWritten(qint64)`. */
  readonly signature: string;
  #first: Link | null = null;
  #last: Link | null = null;
  #connectsUntilSweep = 8;
  #emissions = 0;
  #removedInEmission: Link[] | undefined;

  static {
    unlink = (link) => {
      link.linked = false;
      if (link.previous) link.previous.next = link.next;
      else link.signal.#first = link.next;
      if (link.next) link.next.previous = link.previous;
      else link.signal.#last = link.previous;
      link.previous = null;
      if (link.signal.#emissions === 0) link.next = null;
      else if (link.signal.#removedInEmission) link.signal.#removedInEmission.push(link);
      else link.signal.#removedInEmission = [link];
    };
  }

  /** Prefer `signal()`, which infers the argument types from the signature. */
  constructor(owner: QObject, signature: string) {
    this.owner = owner;
    this.signature = signature;
  }

  /** Calls `slot` at each emission. `type` is a `Qt.ConnectionType`. */
  connect(slot: Slot<Args>, type?: number): Connection;
  /** Calls `slot`, with `context` as `this`, at each emission until `context` is destroyed. */
  connect(context: QObject, slot: Slot<Args>, type?: number): Connection;
  connect(first: unknown, second?: unknown, third?: unknown): Connection {
    const hasContext = isObject(first);
    const slot = hasContext ? second : first;
    const type = (hasContext ? third : second) ?? ConnectionType.AutoConnection;
    if (!isSlot(slot)) throw new TypeError(`A slot must be a function or a signal, not ${describe(slot)}`);
    checkConnectionType(type);

    const context = hasContext ? first : typeof slot === 'function' ? null : slot.owner;
    const link = new Link(this, context, slot, type);
    const isDuplicate = type & UNIQUE && this.#links().some((old) => old.slot === slot && old.context === context);
    if (!isDuplicate) this.#append(link);
    return link;
  }

  /** Ends the connections to a slot or to a context, or all of them. Returns false if there was none. */
  disconnect(target?: Slot<Args> | QObject): boolean;
  /** Ends the connections to `slot` that were made with `context`. */
  disconnect(context: QObject, slot: Slot<Args>): boolean;
  disconnect(target?: unknown, slot?: unknown): boolean {
    const matches = this.#links()
      .filter((link) => target === undefined || link.slot === target || link.context === target)
      .filter((link) => slot === undefined || link.slot === slot);
    return matches.filter((link) => link.disconnect()).length > 0;
  }

  /** Calls the slots that are connected now. It does nothing while the owner's signals are blocked. */
  emit(...args: Args): void {
    const { owner } = this;
    if (this.#first === null || owner.signalsBlocked()) return;
    const newest = lastSerial;
    this.#emissions++;
    try {
      for (let link: Link | null = this.#first; link !== null && link.serial <= newest; link = link.next) {
        if (isDestroyed(owner)) return;
        if (!link.linked) continue;
        const isOrphan = isDestroyed(link.context);
        if (isOrphan || link.type & SINGLE_SHOT) unlink(link);
        if (isOrphan) continue;
        if (link.type & QUEUED) inNextTurn(invokeQueued.bind(null, link, args, guard));
        else invoke(link, args);
      }
    } finally {
      this.#endEmission();
    }
  }

  #endEmission(): void {
    if (--this.#emissions > 0 || !this.#removedInEmission) return;
    for (const link of this.#removedInEmission) link.next = null;
    this.#removedInEmission = undefined;
  }

  /** Whether an emission would reach any slot. */
  isConnected(): boolean {
    return this.#links().some((link) => link.isConnected());
  }

  /**
   * Waits until the signal is next emitted, and resolves with its arguments as an array. Rejects if the owner is
   * destroyed first, or if the AbortSignal is aborted.
   */
  nextEmission(options?: AbortOptions): Promise<Args> {
    return nextEmission(this, options);
  }

  /** Yields the arguments of each emission from now on, until the owner is destroyed. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Args> {
    return emissions(this);
  }

  #append(link: Link): void {
    if (--this.#connectsUntilSweep === 0) this.#sweep();
    link.linked = true;
    link.previous = this.#last;
    if (this.#last) this.#last.next = link;
    else this.#first = link;
    this.#last = link;
  }

  /** Keeps a signal that is seldom emitted from hoarding destroyed receivers. */
  #sweep(): void {
    this.#connectsUntilSweep = 8;
    for (const link of this.#links()) {
      if (isDestroyed(link.context)) unlink(link);
      else this.#connectsUntilSweep++;
    }
  }

  #links(): Link[] {
    const links = [];
    for (let link = this.#first; link; link = link.next) links.push(link);
    return links;
  }
}

function isObject(value: unknown): value is QObject {
  return typeof value === 'object' && value !== null && kLifecycle in value;
}

function isSlot(value: unknown): value is AnySlot {
  return typeof value === 'function' || value instanceof Signal;
}

function checkConnectionType(type: unknown): asserts type is number {
  checkInteger('The connection type', type, 0);
  if (((type as number) & ~(UNIQUE | SINGLE_SHOT)) > QUEUED)
    throw new RangeError(`Unknown connection type ${describe(type)}`);
}
