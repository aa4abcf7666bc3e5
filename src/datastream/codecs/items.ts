// What lists, sets and maps have in common: a count, then the items.
import { SLOT_COST, type Codec } from '../codec.js';
import { keyStep } from '../field-path.js';
import { NULL_SIZE, QT_6_7, Status } from '../format.js';
import type { Reader } from '../reader.js';
import { stringCodec } from './text.js';

/** V8 holds no more in a Map or a Set, and aborts the process on an array not far beyond `LONGEST_LIST`. */
export const LARGEST_TABLE = 2 ** 24;
export const LONGEST_LIST = 2 ** 26;
/** The heap that a Map or a Set takes when empty, and for each entry. */
export const TABLE_COST = 200;
export const ENTRY_COST = 48;

/** The parts of a container type. */
export interface Layout {
  readonly name: string;
  /** Null in a list or a set. */
  readonly key: Codec | null;
  readonly item: Codec;
  readonly entryCost: number;
  readonly maxCount: number;
}

/** Reads a count, and checks it against the bytes present and the heap allowed. */
function readCount(reader: Reader, { key, item, entryCost, maxCount }: Layout): number {
  let count = reader.size();
  if (count < 0) {
    if (reader.format.version >= QT_6_7) reader.fail(Status.SizeLimitExceeded, 'A count cannot be the null marker', 4);
    count = NULL_SIZE;
  }
  const minSize = item.minSize + (key ? key.minSize : 0);
  const cost = entryCost + SLOT_COST + item.cost + (key ? SLOT_COST + key.cost : 0);
  if (reader.need(count * minSize) && reader.allocate(count * cost) && count > maxCount) {
    reader.fail(Status.SizeLimitExceeded, `A container of ${count} items is too large for JavaScript`);
  }
  return count;
}

/** The items in wire order, with each value of a map after its key. As in Qt, a failure leaves none. */
export function readItems(reader: Reader, layout: Layout): unknown[] {
  const { key, item } = layout;
  const total = readCount(reader, layout) * (key ? 2 : 1);
  if (!reader.enter()) return [];
  const checkpoint = reader.memo?.resume(reader, layout.name);
  const items = checkpoint ? checkpoint.items : new Array<unknown>(total);
  for (let i = checkpoint ? items.length : 0; i < total; i++) {
    const value = !key || i & 1 ? item.read(reader) : key === stringCodec ? reader.key() : key.read(reader);
    if (reader.failed()) {
      reader.blame(!key ? `[${i}]` : i % 2 === 0 ? `[key ${i / 2}]` : keyStep(items[i - 1]));
      reader.depth--;
      return [];
    }
    items[i] = value;
    checkpoint?.advance(reader);
  }
  checkpoint?.finish();
  reader.depth--;
  return items;
}
