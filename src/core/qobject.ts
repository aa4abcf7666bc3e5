import { checkString, describe } from './checks.js';
import { ChildList, type ChildEntry } from './child-list.js';
import { inNextTurn } from './event-loop.js';
import { kFinalize, kLifecycle, kLoosenParentHold, Lifecycle } from './internal.js';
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

  /** The objects that this one owns, oldest first. A closed socket that nobody else holds may drop out. */
  children(): QObject[] {
    return this.#children?.toArray() ?? [];
  }

  /** A name for debugging; empty by default. */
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

  /** Silences this object's signals, or lets them sound again. Returns the setting before. */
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
    inNextTurn(() => this.destroy());
  }

  /** C++'s `delete`: frees what the object holds, destroys its children and ends its connections. Safe in any slot, and twice. */
  destroy(): void {
    if (this[kLifecycle] !== Lifecycle.Alive) return;
    this[kLifecycle] = Lifecycle.Destroying;
    this[kFinalize]();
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
    if (this.#parent && this.#entryInParent) this.#parent.#children?.loosen(this.#entryInParent);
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
