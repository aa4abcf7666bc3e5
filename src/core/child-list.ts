/** A child's place in its parent's list. */
export interface ChildEntry<Child extends object> {
  held: Child | WeakRef<Child>;
  previous: ChildEntry<Child> | null;
  next: ChildEntry<Child> | null;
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
    const entry = { held: child, previous: this.#last, next: null };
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
    this.#size--;
  }

  loosen(entry: ChildEntry<Child>): void {
    if (!(entry.held instanceof WeakRef)) entry.held = new WeakRef(entry.held);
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
