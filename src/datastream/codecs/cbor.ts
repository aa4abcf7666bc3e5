// QCborValue, QCborArray and QCborMap: a QByteArray of CBOR. The library reads and writes each item, and the
// containers are put together here, under the reader's limits.
import { types } from 'node:util';
import { SequenceEvents } from 'cbor2/decoder';
import { defaultEncodeOptions, writeInt, writeTag, writeUint8Array, writeUnknown } from 'cbor2/encoder';
import { Writer as CborWriter } from 'cbor2/writer';
import { BudgetExceeded, spend } from '../decode-budget.js';
import { keyStep, refusedAt } from '../field-path.js';
import { Reader } from '../reader.js';
import { deeper } from '../writer.js';
import {
  BOX_COST,
  BUFFER_COST,
  defineCodec,
  isPlainObject,
  OBJECT_COST,
  setField,
  wrongType,
  type Codec,
} from './codec.js';
import { TABLE_COST } from './items.js';
import { acceptInteger, uint64Codec } from './numbers.js';

// CBOR's major types.
const NEGATIVE = 1;
const BYTES = 2;
const TEXT = 3;
const ARRAY = 4;
const MAP = 5;
const TAG = 6;
const SIMPLE = 7;

/** What the items are read as after the last of a container of no stated length. */
const BREAK = Symbol('break');

function readItems(events: SequenceEvents, reader: Reader, count: number): unknown[] {
  const items = [];
  if (!reader.enter()) return [];
  while (items.length < count && !reader.failed()) {
    const item = readItem(events, reader);
    if (item === BREAK && count === Infinity) break;
    if (item === BREAK) throw new SyntaxError('A container ends early');
    items.push(item);
  }
  reader.depth--;
  return items;
}

function readMap(events: SequenceEvents, reader: Reader, count: number): Map<unknown, unknown> {
  const items = readItems(events, reader, 2 * count);
  const map = new Map();
  if (!reader.allocate(TABLE_COST + items.length * BOX_COST) || reader.failed()) return map;
  if (items.length % 2 === 1) throw new SyntaxError('A key has no value');
  for (let i = 0; i < items.length; i += 2) {
    spend();
    map.set(items[i], items[i + 1]);
  }
  return map;
}

/** Throws for bytes that are no CBOR. */
function readItem(events: SequenceEvents, reader: Reader): unknown {
  const event = events.read();
  if (!event) throw new SyntaxError('There is no item');
  const [major, , value] = event;
  spend();
  reader.allocate(major === BYTES ? BUFFER_COST : major >= ARRAY && major <= TAG ? OBJECT_COST : BOX_COST);
  if (major === ARRAY) return readItems(events, reader, Number(value));
  if (major === MAP) return readMap(events, reader, Number(value));
  if (major === TAG) return { cborTag: value, value: readItems(events, reader, 1)[0] };
  if (major === TEXT) return value === Infinity ? readItems(events, reader, value).join('') : value;
  if (major === BYTES) {
    return Buffer.concat((value === Infinity ? readItems(events, reader, value) : [value]) as Uint8Array[]);
  }
  if (major === NEGATIVE && typeof value === 'number' && !Number.isSafeInteger(value)) return BigInt(value);
  if (typeof value === 'symbol') return BREAK;
  return typeof value === 'object' && value !== null ? { cborSimpleType: (value as { value: number }).value } : value;
}

function decode(bytes: Uint8Array, reader: Reader): unknown {
  const { depth } = reader;
  try {
    const events = new SequenceEvents(bytes);
    const value = readItem(events, reader);
    if (value !== BREAK && (reader.failed() || !events.read())) return value;
  } catch (error) {
    if (error instanceof BudgetExceeded) throw error;
    reader.depth = depth;
  }
  reader.corrupt('The bytes are not one CBOR item', bytes.length);
  return undefined;
}

/** Whether an object with these keys stands for a tag or a simple type, and not for a map. */
function isSpecial(keys: unknown[]): boolean {
  return keys.length === 1
    ? keys[0] === 'cborSimpleType'
    : keys.length === 2 && keys.includes('cborTag') && keys.includes('value');
}

function writeSpecial(out: CborWriter, item: Record<string, unknown>, depth: number): void {
  if ('cborTag' in item) {
    writeTag(uint64Codec.normalize(item.cborTag, 0), out, defaultEncodeOptions);
    return writeItem(out, item.value, depth);
  }
  const type = acceptInteger('QCborSimpleType', item.cborSimpleType, 0, 255);
  if (type >= 24 && type < 32) throw new RangeError(`CBOR has no simple type ${type}`);
  writeInt(type, out, SIMPLE);
}

function writeItem(out: CborWriter, value: unknown, depth: number): void {
  if (types.isUint8Array(value)) return writeUint8Array(value, out);
  // Like Qt, it keeps all 64 bits of a double.
  if (Object(value) !== value && typeof value !== 'symbol') {
    return writeUnknown(value, out, { ...defaultEncodeOptions, float64: true });
  }
  const inner = deeper(depth);
  const isArray = Array.isArray(value);
  if (isPlainObject(value) && isSpecial(Object.keys(value))) return writeSpecial(out, value, inner);
  if (!isArray && !types.isMap(value) && !isPlainObject(value)) throw wrongType('QCborValue', 'CBOR data', value);
  const entries: [unknown, unknown][] = isArray || types.isMap(value) ? [...value.entries()] : Object.entries(value);
  writeInt(entries.length, out, isArray ? ARRAY : MAP);
  for (const [key, item] of entries) {
    try {
      if (!isArray) writeItem(out, key, inner);
      writeItem(out, item, inner);
    } catch (error) {
      throw refusedAt(keyStep(key), error);
    }
  }
}

function toJS(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toJS);
  if (isPlainObject(value) && 'cborTag' in value) return { ...value, value: toJS(value.value) };
  if (!types.isMap(value)) return value;
  const keys = [...value.keys()];
  if (isSpecial(keys) || keys.some((key) => typeof key !== 'string')) {
    return new Map([...value].map(([key, item]) => (spend(), [toJS(key), toJS(item)])));
  }
  const object = {};
  for (const [key, item] of value) {
    spend();
    setField(object, key as string, toJS(item));
  }
  return object;
}

function cborCodec(name: string, expected: string, fits: (value: unknown) => boolean, empty: () => unknown): Codec {
  function encode(value: unknown, depth: number): Uint8Array {
    if (!fits(value)) throw wrongType(name, expected, value);
    const out = new CborWriter({ chunkSize: 256 });
    writeItem(out, value, depth);
    return out.read();
  }
  return defineCodec({
    name,
    minSize: 4,
    cost: OBJECT_COST,
    read(reader) {
      // The width of each number is lost, and whether a whole one was a double.
      const bytes = reader.lossy(reader.raw(Math.max(0, reader.size())));
      const item = reader.failed() ? undefined : decode(bytes, reader);
      if (!fits(item)) reader.corrupt(`A ${name} holds something else`, bytes.length);
      const value = reader.failed() ? empty() : item;
      return reader.plain ? toJS(value) : value;
    },
    write: (writer, value) => writer.byteArray(encode(value, writer.depth)),
    normalize(value, depth) {
      const reader = new Reader();
      reader.allocationLimit = Infinity;
      return decode(encode(value, depth), reader);
    },
    empty,
    toJS,
  });
}

function isCborMap(value: unknown): boolean {
  return types.isMap(value) || (isPlainObject(value) && !isSpecial(Object.keys(value)));
}

export const cborCodecs: readonly Codec[] = [
  cborCodec(
    'QCborValue',
    'CBOR data',
    () => true,
    () => undefined,
  ),
  cborCodec('QCborArray', 'an array', Array.isArray, () => []),
  cborCodec('QCborMap', 'a Map or a plain object', isCborMap, () => new Map()),
];
