import { types } from 'node:util';
import { spend } from '../decode-budget.js';
import { refusedAt } from '../field-path.js';
import { deeper, type Writer } from '../writer.js';
import { defineCodec, OBJECT_COST, widenEach, wrongType, type Codec, type Comparison } from './codec.js';
import { hasSignedZero, Layout, TABLE_COST } from './items.js';

function acceptList(name: string, value: unknown): ArrayLike<unknown> {
  if (Array.isArray(value) || types.isTypedArray(value)) return value;
  throw wrongType(name, 'an array', value);
}

function acceptSet(name: string, value: unknown): unknown[] {
  if (types.isSet(value)) return [...value];
  if (Array.isArray(value)) return [...new Set(value)];
  throw wrongType(name, 'a Set or an array', value);
}

function writeItems(writer: Writer, item: Codec, items: ArrayLike<unknown>): void {
  const { length } = items;
  writer.depth = deeper(writer.depth);
  writer.size(length);
  let i = 0;
  try {
    for (; i < length; i++) item.write(writer, items[i]);
  } catch (error) {
    throw refusedAt(`[${i}]`, error);
  }
  writer.depth--;
}

function normalizeItems(item: Codec, items: ArrayLike<unknown>, depth: number): unknown[] {
  const inner = deeper(depth);
  const copies = [];
  try {
    for (let i = 0; i < items.length; i++) copies.push(item.normalize(items[i], inner));
  } catch (error) {
    throw refusedAt(`[${copies.length}]`, error);
  }
  return copies;
}

function compareLists(compare: Comparison<unknown>): Comparison<unknown[]> {
  return (a, b) => {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compare(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

export function listCodec(item: Codec, name = `QList<${item.name}>`): Codec<unknown[]> {
  const { widen } = item;
  const layout = new Layout(name, null, item, 'list');
  return defineCodec<unknown[]>({
    name,
    minSize: 4,
    cost: OBJECT_COST,
    read: (reader) => layout.readItems(reader),
    write: (writer, value) => writeItems(writer, item, acceptList(name, value)),
    normalize: (value, depth) => normalizeItems(item, acceptList(name, value), depth),
    empty: () => [],
    toJS: (items) => items.map((value) => item.toJS(value)),
    compare: item.compare && compareLists(item.compare),
    widen: widen && ((items) => (Array.isArray(items) ? widenEach(items, widen) : null) ?? items),
  });
}

function toSet(items: unknown[]): Set<unknown> {
  const set = new Set();
  for (const item of items) {
    spend();
    set.add(item);
  }
  return set;
}

export function setCodec(item: Codec): Codec<Set<unknown>> {
  const name = `QSet<${item.name}>`;
  const layout = new Layout(name, null, item, 'table');
  const { widen } = item;
  const mayChangeItems = hasSignedZero(item);
  return defineCodec<Set<unknown>>({
    name,
    minSize: 4,
    cost: TABLE_COST,
    read(reader) {
      const items = layout.readItems(reader);
      const set = toSet(items);
      return mayChangeItems || set.size < items.length ? reader.lossy(set) : set;
    },
    write: (writer, value) => writeItems(writer, item, acceptSet(name, value)),
    normalize: (value, depth) => new Set(normalizeItems(item, acceptSet(name, value), depth)),
    empty: () => new Set(),
    toJS: (items) => new Set([...items].map((value) => item.toJS(value))),
    widen:
      widen &&
      ((items) => {
        const widened = types.isSet(items) && widenEach(items, widen);
        return widened ? new Set(widened) : items;
      }),
  });
}
