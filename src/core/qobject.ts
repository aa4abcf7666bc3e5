import { checkInteger, checkString, describe, MAX_INT32 } from './checks.js';
import { ChildList, loosen, type ChildEntry } from './child-list.js';
import { ChildSearch, type ClassOf } from './child-search.js';
import { inNextTurn } from './event-loop.js';
import { kFinalize, kLifecycle, kLoosenParentHold, Lifecycle } from './internal.js';
import { qWarning } from './messages.js';
import { ObjectTimers, type QTimerEvent } from './object-timers.js';
import type { FindChildOption } from './qt.js';
import { currentSender, Signal } from './signal.js';

/** The base of everything that has signals. Objects form a tree, and a parent destroys its children. */
export class QObject implements Disposable {
  /** @internal */
  [kLifecycle] = Lifecycle.Alive;
  #parent: QObject | null = null;
  #entryInParent: ChildEntry<QObject> | null = null;
  #children: ChildList<QObject> | undefined;
  #name = '';
  #signalsBlocked = false;
  /** Few objects have these, and every socket would pay for a field each. */
  #extras: { timers?: ObjectTimers; properties?: Map<string, unknown> } | undefined;
  #destroyed: Signal<[object: QObject]> | undefined;

  constructor(parent: QObject | null = null) {
    if (parent !== null) this.#reparent(parent);
  }

  /** Emitted by `destroy()` before the children go, even if signals are blocked. */
  get destroyed(): Signal<[object: QObject]> {
    return (this.#destroyed ??= new Signal(this, 'destroyed(QObject*)'));
  }

  /** The object that owns this one. */
  parent(): QObject | null {
    return this.#parent;
  }

  /** Gives this object to a new owner, or to none. */
  setParent(parent: QObject | null): void {
    if (parent !== this.#parent) this.#reparent(parent);
  }

  /**
   * The objects that this one owns, oldest first. A closed socket that your code no longer refers to may be
   * garbage-collected, and is then missing here.
   */
  children(): QObject[] {
    return this.#children?.toArray() ?? [];
  }

  /** The nearest descendant of that class and name, or null. `Qt.FindDirectChildrenOnly` looks at the children alone. */
  findChild<T extends QObject>(type: ClassOf<T>, name?: string, option?: FindChildOption): T | null;
  /** The nearest descendant of that name, or null. */
  findChild(name?: string, option?: FindChildOption): QObject | null;
  findChild(...args: unknown[]): QObject | null {
    return new ChildSearch<QObject>(args).first(this);
  }

  /** All descendants of that class, and with that name or one that matches. */
  findChildren<T extends QObject>(type: ClassOf<T>, name?: string | RegExp, option?: FindChildOption): T[];
  /** All descendants with that name or one that matches. */
  findChildren(name?: string | RegExp, option?: FindChildOption): QObject[];
  findChildren(...args: unknown[]): QObject[] {
    return new ChildSearch<QObject>(args).all(this);
  }

  /** The value of a dynamic property, or of `objectName`; null if there is none. */
  property(name: string): unknown {
    checkString('name', name);
    return name === 'objectName' ? this.objectName() : (this.#extras?.properties?.get(name) ?? null);
  }

  /**
   * Attaches any value to this object under a name; null removes it. As in Qt, it returns true only for a declared
   * property, which here is just `objectName`.
   */
  setProperty(name: string, value: unknown): boolean {
    checkString('name', name);
    if (name === 'objectName') this.setObjectName(value as string);
    else if (value === null || value === undefined) this.#extras?.properties?.delete(name);
    else ((this.#extras ??= {}).properties ??= new Map()).set(name, value);
    return name === 'objectName';
  }

  /** The names of the dynamic properties, oldest first. */
  dynamicPropertyNames(): string[] {
    return [...(this.#extras?.properties?.keys() ?? [])];
  }

  /**
   * Starts a timer that calls `timerEvent` every `msecs`, until `killTimer` or `destroy`. Returns the timer's id, or 0
   * if the object is destroyed.
   */
  startTimer(msecs: number): number {
    checkInteger('msecs', msecs, 0, MAX_INT32);
    if (this[kLifecycle] !== Lifecycle.Alive) return 0;
    return ((this.#extras ??= {}).timers ??= new ObjectTimers()).start(msecs, (event) => this.timerEvent(event));
  }

  /** Stops a timer that `startTimer` started. An unknown id is ignored with a warning; 0 is ignored silently. */
  killTimer(id: number): void {
    checkInteger('id', id, -1);
    if (id !== 0 && !this.#extras?.timers?.kill(id)) qWarning('QObject.killTimer', `This object has no timer ${id}`);
  }

  /** Override this to handle the timers that `startTimer` started. */
  protected timerEvent(event: QTimerEvent): void;
  protected timerEvent(): void {
    // Nobody is listening.
  }

  /** A name for debugging and for `findChild`; empty by default. */
  objectName(): string {
    return this.#name;
  }

  /** Sets `objectName()`. */
  setObjectName(name: string): void {
    checkString('name', name);
    this.#name = name;
  }

  /** Inside a slot, the object whose signal called it. Otherwise null. */
  sender(): QObject | null {
    return currentSender(this);
  }

  /** While this is set to true, the object's signals call no slots. Returns the previous setting. */
  blockSignals(block: boolean): boolean {
    const before = this.#signalsBlocked;
    this.#signalsBlocked = block;
    return before;
  }

  /** Whether `blockSignals(true)` is in force. */
  signalsBlocked(): boolean {
    return this.#signalsBlocked;
  }

  /** Calls `destroy()` when control is back in the event loop. */
  deleteLater(): void {
    if (this.#entryInParent) this.#entryInParent.isLeaving = true;
    inNextTurn(this.destroy.bind(this));
  }

  /**
   * Does what `delete` does in C++: frees what the object holds, destroys its children and disconnects its signals and
   * slots. It is safe to call from any slot, and more than once.
   */
  destroy(): void {
    if (this[kLifecycle] !== Lifecycle.Alive) return;
    this[kLifecycle] = Lifecycle.Destroying;
    this[kFinalize]();
    this.#extras?.timers?.killAll();
    this.#signalsBlocked = false;
    this.#destroyed?.emit(this);
    this[kLifecycle] = Lifecycle.Destroyed;
    for (const child of this.children()) if (child.#parent === this) child.destroy();
    this.#reparent(null);
  }

  /** Calls `destroy()`, for `using`. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** @internal */
  [kFinalize](): void {
    // A plain object holds nothing.
  }

  /** @internal */
  [kLoosenParentHold](): void {
    if (this.#entryInParent) loosen(this.#entryInParent);
  }

  #reparent(parent: QObject | null): void {
    if (parent !== null && !(parent instanceof QObject)) {
      throw new TypeError(`A parent must be a QObject or null, not ${describe(parent)}`);
    }
    for (let ancestor = parent; ancestor; ancestor = ancestor.#parent) {
      if (ancestor === this) throw new RangeError('An object cannot be its own ancestor');
    }
    if (this.#parent && this.#entryInParent) this.#parent.#children?.remove(this.#entryInParent);
    this.#parent = parent;
    this.#entryInParent = parent && (parent.#children ??= new ChildList()).add(this);
  }
}
