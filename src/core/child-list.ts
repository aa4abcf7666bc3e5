import { inMicrotask } from './event-loop.js';

/** A child's place in its parent's list. */
export interface ChildEntry<Child extends object> {
  held: Child | WeakRef<Child>;
  /** It is out of the list or soon will be, so it is not worth a WeakRef. */
  isLeaving: boolean;
  previous: ChildEntry<Child> | null;
  next: ChildEntry<Child> | null;
}

const loosened: ChildEntry<object>[] = [];

/**
 * Lets a child be collected. A WeakRef is costly and holds its target until the microtasks have run, so it is made only
 * then. By that time most closed sockets are leaving.
 */
export function loosen(entry: ChildEntry<object>): void {
  if (loosened.push(entry) === 1) inMicrotask(weakenLoosened);
}

function weakenLoosened(): void {
  for (const entry of loosened)
    if (!entry.isLeaving && !(entry.held instanceof WeakRef)) entry.held = new WeakRef(entry.held);
  loosened.length = 0;
}

/**
 * An object's children, oldest first. Each is held strongly until `loosen` is called for it.
 *
 * It is not a Map, whose old tables keep removed children from the young collector: with connections coming and going,
 * that made every socket old.
 */
export class ChildList<Child extends object> {
  #first: ChildEntry<Child> | null = null;
  #last: ChildEntry<Child> | null = null;
  #size = 0;
  #sweepAtSize = 64;

  add(child: Child): ChildEntry<Child> {
    if (this.#size >= this.#sweepAtSize) this.#sweepAtSize = 2 * this.toArray().length + 64;
    const entry = { held: child, isLeaving: false, previous: this.#last, next: null };
    if (this.#last) this.#last.next = entry;
    else this.#first = entry;
    this.#size++;
    return (this.#last = entry);
  }

  remove(entry: ChildEntry<Child>): void {
    const { previous, next } = entry;
    if (previous) previous.next = next;
    else this.#first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    entry.previous = entry.next = null;
    entry.isLeaving = true;
    this.#size--;
  }

  /** Also forgets the children that were collected. */
  toArray(): Child[] {
    const children = [];
    for (let entry = this.#first, next; entry; entry = next) {
      next = entry.next;
      const child = entry.held instanceof WeakRef ? entry.held.deref() : entry.held;
      if (child) children.push(child);
      else this.remove(entry);
    }
    return children;
  }
}
