import { checkInteger, describe } from '../../core/checks.js';
import { kLifecycle, Lifecycle } from '../../core/internal.js';
import { QObject } from '../../core/qobject.js';
import { ConnectionType } from '../../core/qt.js';
import { Signal, type Connection } from '../../core/signal.js';
import { quoted } from '../errors.js';
import { canonicalName, checkName, methodNamed, parameterTexts, type Parameter } from './method.js';
import type { Spelling } from './spelling.js';

type Target = Signal<unknown[]> | ((...args: unknown[]) => unknown);

export const QUEUED: number = ConnectionType.QueuedConnection;
export const SINGLE_SHOT: number = ConnectionType.SingleShotConnection;
const UNIQUE: number = ConnectionType.UniqueConnection;

/** A slot under a name. */
export interface Attachment {
  readonly route: Route;
  readonly receiver: QObject | null;
  readonly target: Target;
  readonly type: number;
  readonly wantsVariants: boolean;
  /** The parameter types of its name, if one of them tells null from empty. */
  readonly nullableTypes: readonly string[] | null;
  readonly watch: Connection | undefined;
  isAttached: boolean;
}

/** Where the calls of one name go. */
export class Route {
  readonly name: string;
  readonly parameters: readonly Parameter[] | null;
  readonly spellings: readonly Spelling[];
  readonly isReserved: boolean;
  /** Replaced, never changed, so that a slot may attach and detach. */
  slots: readonly Attachment[] = [];
  /** Whether plain values are all that its slots need. */
  isPlain = false;

  constructor(name: string, isReserved: boolean) {
    const method = methodNamed(name);
    this.name = name;
    this.parameters = method.parameters;
    this.spellings = method.spellings();
    this.isReserved = isReserved;
  }

  setSlots(slots: readonly Attachment[]): void {
    this.slots = slots;
    this.isPlain = slots.every((slot) => !slot.wantsVariants && !slot.nullableTypes && !this.isTypedBy(slot.target));
  }

  /** A signal's own signature fixes the types where the name does not. */
  isTypedBy(target: Target): target is Signal<unknown[]> {
    return this.parameters === null && typeof target !== 'function';
  }
}

interface SpelledRoute {
  readonly spelling: Spelling;
  readonly route: Route;
}

/** The attached slots, by name. Nothing that a peer sends is ever added to it. */
export class SlotTable {
  readonly #routes = new Map<string, Route>();
  /** By the size of the name. Built when it is next needed. */
  #spellings: Map<number, SpelledRoute[]> | null = null;
  /** The one that was found last. Calls come in runs. */
  #latest: SpelledRoute | undefined;

  constructor(reservedNames: readonly string[]) {
    for (const name of reservedNames) this.#routes.set(name, new Route(name, true));
  }

  find(wireName: string): Route | undefined {
    return this.#routes.get(canonicalName(wireName));
  }

  /** Finds the usual spellings without making a string. The name's length stands at `at`. */
  findEncoded(view: DataView, at: number, size: number): Route | undefined {
    if (!this.#latest?.spelling.isAt(view, at, size)) this.#latest = this.#search(view, at, size);
    return this.#latest?.route;
  }

  /** Takes `slot, type?` or `receiver, slot, type?`. False for a refused `UniqueConnection` or a destroyed receiver. */
  attach(name: string, rest: readonly unknown[], wantsVariants: boolean): boolean {
    checkName(name);
    const context = rest[0] instanceof QObject ? rest[0] : null;
    const [target, type = ConnectionType.AutoConnection] = context ? rest.slice(1) : rest;
    checkTarget(target);
    checkType(type);
    const receiver = context ?? (typeof target === 'function' ? null : target.owner);
    const route = this.find(name) ?? new Route(canonicalName(name), false);
    if (route.isReserved) throw new RangeError(`The name ${quoted(name)} is reserved for requests`);
    if (receiver && receiver[kLifecycle] !== Lifecycle.Alive) return false;
    if (type & UNIQUE && route.slots.some((old) => old.target === target && old.receiver === receiver)) return false;

    const watch = receiver?.destroyed.connect(() => this.detach(slot));
    const nullableTypes = name.includes('?') ? parameterTexts(name) : null;
    const slot: Attachment = { route, receiver, target, type, wantsVariants, nullableTypes, watch, isAttached: true };
    if (route.slots.length === 0) this.#forgetSpellings();
    route.setSlots([...route.slots, slot]);
    this.#routes.set(route.name, route);
    return true;
  }

  detach(slot: Attachment): void {
    const { route } = slot;
    slot.isAttached = false;
    slot.watch?.disconnect();
    route.setSlots(route.slots.filter((other) => other !== slot));
    if (route.slots.length > 0) return;
    this.#routes.delete(route.name);
    this.#forgetSpellings();
  }

  detachWhere(matches: (slot: Attachment) => boolean): void {
    const slots = [...this.#routes.values()].flatMap((route) => route.slots);
    for (const slot of slots.filter(matches)) this.detach(slot);
  }

  #search(view: DataView, at: number, size: number): SpelledRoute | undefined {
    const sameSize = (this.#spellings ??= this.#spell()).get(size);
    if (sameSize) for (const candidate of sameSize) if (candidate.spelling.isAt(view, at, size)) return candidate;
    return undefined;
  }

  #forgetSpellings(): void {
    this.#spellings = null;
    this.#latest = undefined;
  }

  #spell(): Map<number, SpelledRoute[]> {
    const spellings = new Map<number, SpelledRoute[]>();
    for (const route of this.#routes.values()) {
      for (const spelling of route.spellings.filter(({ text }) => this.find(text) === route)) {
        const sameSize = spellings.get(spelling.size) ?? [];
        sameSize.push({ spelling, route });
        spellings.set(spelling.size, sameSize);
      }
    }
    return spellings;
  }
}

function checkTarget(target: unknown): asserts target is Target {
  if (typeof target === 'function' || target instanceof Signal) return;
  throw new TypeError(`A slot must be a function or a signal, not ${describe(target)}`);
}

function checkType(type: unknown): asserts type is number {
  checkInteger('The connection type', type, 0);
  if (((type as number) & ~(UNIQUE | SINGLE_SHOT)) <= QUEUED) return;
  throw new RangeError(`Unknown connection type ${describe(type)}`);
}
