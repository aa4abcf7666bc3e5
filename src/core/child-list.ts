/** An object's children, oldest first. Each is held strongly until `loosen` is called for it. */
export class ChildList<Child extends object> {
  readonly #entries = new Map<number, Child | WeakRef<Child>>();
  #lastKey = 0;
  #sweepAtSize = 64;

  /** Returns the child's key. */
  add(child: Child): number {
    if (this.#entries.size >= this.#sweepAtSize) this.#sweepAtSize = 2 * this.toArray().length + 64;
    this.#entries.set(++this.#lastKey, child);
    return this.#lastKey;
  }

  remove(key: number): void {
    this.#entries.delete(key);
  }

  loosen(key: number): void {
    const entry = this.#entries.get(key);
    if (entry && !(entry instanceof WeakRef)) this.#entries.set(key, new WeakRef(entry));
  }

  /** Also forgets the children that were collected. */
  toArray(): Child[] {
    const children = [];
    for (const [key, entry] of this.#entries) {
      const child = entry instanceof WeakRef ? entry.deref() : entry;
      if (child) children.push(child);
      else this.#entries.delete(key);
    }
    return children;
  }
}
