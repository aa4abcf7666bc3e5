import { describe } from '../../core/checks.js';
import type { Decoder, Reader } from '../reader.js';
import type { Writer } from '../writer.js';

/** All that is known of one type. It is built once and holds no state. */
export interface Codec<T = unknown> extends Decoder<T> {
  /** No value takes fewer bytes on the wire, in any format. */
  readonly minSize: number;
  /** Roughly the heap that a value takes, without its items, text and bytes. Whoever holds the value accounts for it. */
  readonly cost: number;
  /** Throws TypeError or RangeError for a wrong value, perhaps after writing a part of it. */
  write(writer: Writer, value: unknown): void;
  /** Checks as `write` does, and gives a copy in the form that `read` gives. */
  normalize(value: unknown, depth: number): T;
  /** The value of a default-constructed C++ object. */
  empty(): T;
  /** What a plain reader gives in place of `value`. */
  toJS(value: T): unknown;
  /** The order of QMap keys, if the type has one. */
  compare: Comparison<T> | undefined;
  /** If the type holds 64-bit integers: makes bigints of those that a `toJS()` value has as numbers. */
  widen: Widening | undefined;
}

/** Declared through a method, so that a `Codec<T>` is also a `Codec`. */
export type Comparison<T> = { compare(a: T, b: T): number }['compare'];

/** Gives the value itself if nothing in it has to change. */
export type Widening = (value: unknown) => unknown;

// Estimates for `Codec.cost`, in bytes.
export const SLOT_COST = 8;
export const BOX_COST = 24;
export const OBJECT_COST = 64;
export const BUFFER_COST = 200;

type Optional = 'toJS' | 'compare' | 'widen';

function same<T>(value: T): T {
  return value;
}

/** Gives every codec one shape, which keeps the calls on them fast. */
export function defineCodec<T>(parts: Omit<Codec<T>, Optional> & Partial<Pick<Codec<T>, Optional>>): Codec<T> {
  const { name, minSize, cost, read, write, normalize, empty, toJS = same, compare, widen } = parts;
  return { name, minSize, cost, read, write, normalize, empty, toJS, compare, widen };
}

/** A type that holds no other. `accept` checks and converts what is to be written. */
export function defineLeaf<T>(parts: {
  name: string;
  minSize: number;
  cost: number;
  empty: T;
  accept: (value: unknown) => T;
  read: (reader: Reader) => T;
  write: (writer: Writer, value: T) => void;
  compare?: Comparison<T>;
  widen?: Widening;
}): Codec<T> {
  const { accept, write, empty } = parts;
  return defineCodec({
    ...parts,
    write: (writer, value) => write(writer, accept(value)),
    normalize: accept,
    empty: () => empty,
  });
}

/** `items` with each one widened, or null if none changes. */
export function widenEach<T>(items: Iterable<T>, widen: (item: T) => T): T[] | null {
  const given = [...items];
  const widened = given.map((item) => widen(item));
  return widened.every((item, i) => Object.is(item, given[i])) ? null : widened;
}

export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`A value of type ${name} must be ${expected}, not ${describe(value)}`);
}

/** NaN comes last, which makes the order total. */
export function compareNatively<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The last test admits the objects of another realm.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Sets an own property, even one named `__proto__`. */
export function setField(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
