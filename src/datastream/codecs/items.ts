// What lists, sets and maps have in common: a count, then the items.
import { spendHeap } from '../decode-budget.js';
import { keyStep } from '../field-path.js';
import { NULL_SIZE, QT_6_7, Status } from '../format.js';
import type { Checkpoint, Reader } from '../reader.js';
import { SLOT_COST, type Codec } from './codec.js';
import { stringCodec } from './text.js';

/** V8 holds no more in a Map or a Set, and aborts the process on an array not far beyond `LONGEST_LIST`. */
const LARGEST_TABLE = 2 ** 24;
const LONGEST_LIST = 2 ** 26;
/** The heap that a Map or a Set takes when empty, and for each entry. */
export const TABLE_COST = 200;
const ENTRY_COST = 64;
/** Only a type with parts that take no bytes has more heap than this for each byte. */
const MOST_COST_PER_BYTE = 1024;

/** Whether a Map or a Set may change a key of this type: they turn -0 into 0. */
export function hasSignedZero({ name }: Codec): boolean {
  return name === 'double' || name === 'float';
}

/** How one container type is read. */
export class Layout {
  readonly name: string;
  /** Null in a list or a set. */
  readonly key: Codec | null;
  readonly item: Codec;
  readonly #entryCost: number;
  readonly #maxCount: number;

  constructor(name: string, key: Codec | null, item: Codec, kind: 'list' | 'table') {
    this.name = name;
    this.key = key;
    this.item = item;
    this.#entryCost = kind === 'list' ? SLOT_COST : ENTRY_COST;
    this.#maxCount = kind === 'list' ? LONGEST_LIST : LARGEST_TABLE;
  }

  /** The items in wire order, with each value of a map after its key. As in Qt, a failure leaves none. */
  readItems(reader: Reader): unknown[] {
    const count = this.#readCount(reader);
    if (!reader.enter()) return [];
    let items;
    if (reader.memo) items = this.#resume(reader, count, reader.memo.resume(reader, this.name));
    else items = this.key ? this.#readEntries(reader, count, this.key) : this.#readList(reader, count);
    reader.depth--;
    return items;
  }

  /** Checks the count against the bytes present and the heap allowed. */
  #readCount(reader: Reader): number {
    const { key, item } = this;
    const count = reader.size();
    if (count < 0) return refuseNullCount(reader);
    const minSize = item.minSize + (key ? key.minSize : 0);
    const cost = this.#entryCost + item.cost + (key ? key.cost : 0);
    if (!reader.need(count * minSize) || !reader.allocate(count * cost)) return 0;
    if (cost > MOST_COST_PER_BYTE * minSize) spendHeap(count * cost);
    if (count <= this.#maxCount) return count | 0;
    reader.fail(Status.SizeLimitExceeded, `A container of ${count} items is too large for JavaScript`);
    return 0;
  }

  #readList(reader: Reader, count: number): unknown[] {
    const { read } = this.item;
    const items = new Array<unknown>(count);
    for (let i = 0; i < count; i++) {
      items[i] = read(reader);
      if (reader.failed()) return this.#blame(reader, items, i);
    }
    return items;
  }

  #readEntries(reader: Reader, count: number, key: Codec): unknown[] {
    const { read } = this.item;
    const isString = key === stringCodec;
    const items = new Array<unknown>(2 * count);
    for (let i = 0; i < items.length; i += 2) {
      items[i] = isString ? reader.key() : key.read(reader);
      if (reader.failed()) return this.#blame(reader, items, i);
      items[i + 1] = read(reader);
      if (reader.failed()) return this.#blame(reader, items, i + 1);
    }
    return items;
  }

  #resume(reader: Reader, count: number, checkpoint: Checkpoint): unknown[] {
    const { key, item } = this;
    const { items } = checkpoint;
    while (items.length < (key ? 2 * count : count)) {
      const value = (key && items.length % 2 === 0 ? key : item).read(reader);
      if (reader.failed()) return this.#blame(reader, items, items.length);
      items.push(value);
      checkpoint.advance(reader);
    }
    checkpoint.finish();
    return items;
  }

  #blame(reader: Reader, items: unknown[], index: number): [] {
    if (!this.key) reader.blame(`[${index}]`);
    else reader.blame(index % 2 === 0 ? `[key ${index / 2}]` : keyStep(items[index - 1]));
    return [];
  }
}

/** Before version 22 the null marker is a count like any other, for which the data is bound to be too short. */
function refuseNullCount(reader: Reader): 0 {
  if (reader.format.version < QT_6_7) reader.need(NULL_SIZE);
  reader.fail(Status.SizeLimitExceeded, 'A count cannot be the null marker', 4);
  return 0;
}
