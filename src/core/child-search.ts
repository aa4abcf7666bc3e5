import { types } from 'node:util';
import { checkInteger, describe } from './checks.js';
import { FindChildOption } from './qt.js';

/** Stands in for the template argument of `findChild<T *>()`. */
export type ClassOf<T> = abstract new (...args: never) => T;

interface Node<Self> {
  children(): Self[];
  objectName(): string;
}

/** The arguments of `findChild` or `findChildren`: a class, a name and an option, any of which may be left out. */
export class ChildSearch<T extends Node<T>> {
  readonly #type: ClassOf<unknown> | undefined;
  readonly #name: string | RegExp | undefined;
  readonly #isRecursive: boolean;

  constructor(args: unknown[]) {
    if (typeof args[0] === 'function') this.#type = args.shift() as ClassOf<unknown>;
    const name = typeof args[0] === 'number' ? undefined : args.shift();
    if (name !== undefined && typeof name !== 'string' && !types.isRegExp(name)) {
      throw new TypeError(`Expected a class, a name or a RegExp, not ${describe(name)}`);
    }
    const [option = FindChildOption.FindChildrenRecursively] = args;
    checkInteger('option', option, FindChildOption.FindDirectChildrenOnly, FindChildOption.FindChildrenRecursively);
    this.#name = name;
    this.#isRecursive = option === FindChildOption.FindChildrenRecursively;
  }

  /** A child comes before any grandchild. */
  first(parent: T): T | null {
    const children = parent.children();
    let found = children.find((child) => this.#matches(child)) ?? null;
    if (this.#isRecursive) for (const child of children) found ??= this.first(child);
    return found;
  }

  /** Each child is followed by its own descendants. */
  all(parent: T): T[] {
    return parent
      .children()
      .flatMap((child) => [...(this.#matches(child) ? [child] : []), ...(this.#isRecursive ? this.all(child) : [])]);
  }

  #matches(object: T): boolean {
    const name = this.#name;
    const hasName =
      typeof name === 'object'
        ? object.objectName().search(name) >= 0
        : (name ?? object.objectName()) === object.objectName();
    return hasName && (!this.#type || object instanceof this.#type);
  }
}
