import { isDeepStrictEqual, types } from 'node:util';
import { isPlainObject } from '../codecs/codec.js';

function hasEquals(value: object): value is { equals(other: unknown): boolean } {
  return typeof (value as { equals?: unknown }).equals === 'function';
}

/** In any order. Keys that are objects have to be searched for. */
function hasSameEntries(a: Map<unknown, unknown>, b: Map<unknown, unknown>): boolean {
  const isInB = ([key, item]: [unknown, unknown]): boolean =>
    b.has(key) ? isSameValue(item, b.get(key)) : [...b].some((entry) => isSameValue([key, item], entry));
  return a.size === b.size && [...a].every(isInB);
}

/** Compares two values that were read as one type, with `equals` for the classes in them that have it. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b || Object.is(a, b);
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSameValue(item, b[i]));
  }
  if (types.isMap(a) && types.isMap(b)) return hasSameEntries(a, b);
  if (types.isSet(a) && types.isSet(b)) return hasSameEntries(new Map(a.entries()), new Map(b.entries()));
  if (isPlainObject(a) && isPlainObject(b))
    return hasSameEntries(new Map(Object.entries(a)), new Map(Object.entries(b)));
  return hasEquals(a) && a.constructor === b.constructor ? a.equals(b) : isDeepStrictEqual(a, b);
}
