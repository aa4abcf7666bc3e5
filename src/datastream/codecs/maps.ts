import { types } from 'node:util';
import { spend } from '../decode-budget.js';
import { keyStep, refusedAt } from '../field-path.js';
import { QT_6_0 } from '../format.js';
import { deeper, type Writer } from '../writer.js';
import {
  defineCodec,
  isPlainObject,
  setField,
  widenEach,
  wrongType,
  type Codec,
  type Comparison,
  type Widening,
} from './codec.js';
import { hasSignedZero, Layout, TABLE_COST } from './items.js';
import { listCodec } from './lists.js';
import { pairCodec } from './records.js';
import { stringCodec } from './text.js';

type AnyMap = Map<unknown, unknown>;
type MapInput = AnyMap | Record<string, unknown>;

/** Up to this many strings, an insertion sort beats `Array.prototype.sort`. */
const FEW_KEYS = 24;

function sortStrings(keys: string[]): string[] {
  if (keys.length > FEW_KEYS) return keys.sort();
  for (let i = 1; i < keys.length; i++) {
    const key = keys[i] as string;
    let at = i;
    for (; at > 0 && (keys[at - 1] as string) > key; at--) keys[at] = keys[at - 1] as string;
    keys[at] = key;
  }
  return keys;
}

function compareStrings(a: unknown, b: unknown): number {
  const order = (a as string).charCodeAt(0) - (b as string).charCodeAt(0);
  return order || (a === b ? 0 : (a as string) < (b as string) ? -1 : 1);
}

/** 1 if the keys in a flat list of keys and values ascend, -1 if they descend, otherwise 0. */
function directionOf(items: unknown[], compare: Comparison<unknown>): number {
  const direction = items.length > 2 && compare(items[0], items[2]) > 0 ? -1 : 1;
  for (let i = 2; i < items.length; i += 2) {
    spend();
    if (direction * compare(items[i - 2], items[i]) >= 0) return 0;
  }
  return direction;
}

/** Sorts in place, and keeps only the last of equal items: a Map alone would not merge keys that are objects. */
function sortUnique<T>(items: T[], compare: Comparison<T>): T[] {
  return items.sort(compare).filter((item, i) => i === items.length - 1 || compare(item, items[i + 1] as T) !== 0);
}

function sortEntries(items: unknown[], compare: Comparison<unknown>): unknown[] {
  const starts = Array.from({ length: items.length / 2 }, (_, i) => 2 * i);
  const sorted = [];
  const compareAt = (a: number, b: number): number => {
    spend();
    return compare(items[a], items[b]);
  };
  for (const i of sortUnique(starts, compareAt)) sorted.push(items[i], items[i + 1]);
  return sorted;
}

function toMap(items: unknown[], isReversed: boolean): AnyMap {
  const map: AnyMap = new Map();
  const step = isReversed ? -2 : 2;
  for (let i = isReversed ? items.length - 2 : 0; i >= 0 && i < items.length; i += step) {
    spend();
    map.set(items[i], items[i + 1]);
  }
  return map;
}

function toObject(items: unknown[], isReversed: boolean): Record<string, unknown> {
  const object = {};
  const step = isReversed ? -2 : 2;
  for (let i = isReversed ? items.length - 2 : 0; i >= 0 && i < items.length; i += step) {
    spend();
    setField(object, items[i] as string, items[i + 1]);
  }
  return object;
}

function mapWidening(widenEntry: Widening): Widening {
  return (map) => {
    const isMap = types.isMap(map);
    if (!isMap && !isPlainObject(map)) return map;
    const entries = widenEach<unknown>(isMap ? map : Object.entries(map), widenEntry) as [string, unknown][] | null;
    if (!entries) return map;
    return isMap ? new Map(entries) : Object.fromEntries(entries);
  };
}

/** The entries in the order of the wire, which is the only form that writes back as the same bytes. */
export function multiMapCodec(kind: 'QMultiMap' | 'QMultiHash', key: Codec, item: Codec): Codec {
  return listCodec(pairCodec(key, item), `${kind}<${key.name},${item.name}>`);
}

/** A QMap, whose keys are in order, or a QHash. Keys of a type without an order stay as they were given. */
export function mapCodec(kind: 'QMap' | 'QHash', key: Codec, item: Codec): Codec<MapInput> {
  const name = `${kind}<${key.name},${item.name}>`;
  const layout = new Layout(name, key, item, 'table');
  const hasStringKeys = key === stringCodec;
  const takesObjects = key.name === stringCodec.name;
  const mayChangeKeys = hasSignedZero(key);
  const widenEntry = (key.widen ?? item.widen) && pairCodec(key, item).widen;
  const compare = kind === 'QMap' ? (hasStringKeys ? compareStrings : key.compare) : undefined;
  /** Qt 4 and 5 write the last key first. */
  const descends = (version: number): boolean => kind === 'QMap' && version < QT_6_0;

  function accept(value: unknown): MapInput {
    if ((takesObjects && isPlainObject(value)) || value instanceof Map || types.isMap(value)) return value;
    throw wrongType(name, takesObjects ? 'a Map or a plain object' : 'a Map', value);
  }

  function normalizeKey(given: unknown, depth: number): unknown {
    try {
      return key.normalize(given, depth);
    } catch (error) {
      throw refusedAt(keyStep(given), error);
    }
  }

  function orderedKeys(input: MapInput, isMap: boolean, depth: number): unknown[] {
    const keys = isMap ? [...(input as AnyMap).keys()] : Object.keys(input);
    if (!compare) return keys;
    if (hasStringKeys && (!isMap || keys.every((given) => typeof given === 'string'))) {
      return sortStrings(keys as string[]);
    }
    const pairs = keys.map((given) => ({ given, normal: normalizeKey(given, depth) }));
    return sortUnique(pairs, (a, b) => compare(a.normal, b.normal)).map((pair) => pair.given);
  }

  function valueAt(input: MapInput, isMap: boolean, given: unknown): unknown {
    return isMap ? (input as AnyMap).get(given) : (input as Record<string, unknown>)[given as string];
  }

  function write(writer: Writer, value: unknown): void {
    const input = accept(value);
    const isMap = !isPlainObject(input);
    writer.depth = deeper(writer.depth);
    const keys = orderedKeys(input, isMap, writer.depth);
    if (descends(writer.format.version)) keys.reverse();
    writer.size(keys.length);
    for (const given of keys) {
      try {
        key.write(writer, given);
        item.write(writer, valueAt(input, isMap, given));
      } catch (error) {
        throw refusedAt(keyStep(given), error);
      }
    }
    writer.depth--;
  }

  return defineCodec<MapInput>({
    name,
    minSize: 4,
    cost: TABLE_COST,
    read(reader) {
      let items = layout.readItems(reader);
      const count = items.length / 2;
      let isReversed = descends(reader.format.version);
      if (compare) {
        const direction = directionOf(items, compare);
        if (direction === 0) items = sortEntries(items, compare);
        if (count > 1 && direction !== (isReversed ? -1 : 1)) reader.isLossy = true;
        isReversed = direction < 0;
      }
      if (reader.plain && hasStringKeys) return toObject(items, isReversed);
      const map = toMap(items, isReversed);
      reader.mergedEntries += count - map.size;
      return mayChangeKeys || map.size < count ? reader.lossy(map) : map;
    },
    write,
    normalize(value, depth) {
      const input = accept(value);
      const isMap = !isPlainObject(input);
      const inner = deeper(depth);
      const map: AnyMap = new Map();
      for (const given of orderedKeys(input, isMap, inner)) {
        try {
          map.set(key.normalize(given, inner), item.normalize(valueAt(input, isMap, given), inner));
        } catch (error) {
          throw refusedAt(keyStep(given), error);
        }
      }
      return map;
    },
    empty: () => new Map(),
    toJS(map) {
      const entries = map as AnyMap;
      if (!hasStringKeys) return new Map([...entries].map(([given, value]) => [key.toJS(given), item.toJS(value)]));
      const object = {};
      for (const [given, value] of entries) setField(object, given as string, item.toJS(value));
      return object;
    },
    widen: widenEntry && mapWidening(widenEntry),
  });
}
