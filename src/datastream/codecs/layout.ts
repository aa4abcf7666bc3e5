// Describes Qt's larger value classes as data: fields that come with a version, depend on another, or share a word.
import { refusedAt } from '../field-path.js';
import { NEWEST_VERSION } from '../format.js';
import type { Reader } from '../reader.js';
import { deeper } from '../writer.js';
import { defineCodec, OBJECT_COST, SLOT_COST, wrongType, type Codec } from './codec.js';
import { acceptInteger, boolCodec, ucharCodec, ushortCodec } from './numbers.js';

export type Fields = Record<string, unknown>;

/** When a part is on the wire. Without any of these it always is. */
interface Presence {
  /** The first stream version that has it. */
  readonly since?: number;
  /** Decides by the fields before it. */
  readonly when?: (record: Fields) => boolean;
}

interface Part extends Presence {
  readonly codec: Codec;
  /** The field that holds the value. Null if the value is an object whose fields join the record. */
  readonly key: string | null;
  readonly keys: readonly string[];
}

export function field(key: string, codec: Codec, presence: Presence = {}): Part {
  return { ...presence, codec, key, keys: [key] };
}

/** A field that takes some bits of a word. */
export interface Bits {
  readonly mask: number;
  /** From the word, with all other bits cleared. */
  read(bits: number): unknown;
  /** Throws for a value that does not fit. */
  write(value: unknown): number;
}

export function flag(mask: number): Bits {
  return { mask, read: (bits) => bits !== 0, write: (value) => (boolCodec.normalize(value, 0) ? mask : 0) };
}

/** A number whose lowest bit is bit `shift` of the word. */
export function bits(mask: number, shift = 0): Bits {
  function write(value: unknown): number {
    const word = acceptInteger('uint', value, 0, mask >>> shift) << shift;
    if ((word & ~mask) !== 0) throw new RangeError(`${String(value)} has bits outside 0x${mask.toString(16)}`);
    return word;
  }
  return { mask, read: (word) => word >>> shift, write };
}

/** Fields that share one unsigned integer. */
export function packed(word: Codec<number>, layout: Record<string, Bits>, presence: Presence = {}): Part {
  const entries = Object.entries(layout);
  const known = entries.reduce((all, [, { mask }]) => all | mask, 0);
  const unpack = (value: number): Fields =>
    Object.fromEntries(entries.map(([key, part]) => [key, part.read(value & part.mask)]));
  const pack = (record: unknown): number =>
    entries.reduce((all, [key, part]) => all | atField(key, () => part.write((record as Fields)[key])), 0) >>> 0;
  const codec = defineCodec<Fields>({
    name: `${word.name} of ${Object.keys(layout).join()}`,
    minSize: word.minSize,
    cost: entries.length * SLOT_COST,
    read(reader) {
      const value = word.read(reader);
      return unpack((value & ~known) === 0 ? value : reader.lossy(value));
    },
    write: (writer, record) => word.write(writer, pack(record)),
    normalize: (record) => unpack(pack(record)),
    empty: () => unpack(0),
  });
  return { ...presence, codec, key: null, keys: Object.keys(layout) };
}

function atField<T>(key: string | null, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw key === null ? error : refusedAt(`.${key}`, error);
  }
}

function isPresent({ since = 0, when }: Part, record: Fields, version: number): boolean {
  return version >= since && (when?.(record) ?? true);
}

function put(record: Fields, { key }: Part, value: unknown): void {
  if (key === null) Object.assign(record, value);
  else record[key] = value;
}

/**
 * A plain object. Reading leaves out the fields that are not on the wire. For writing, a field that is left out has
 * its value in `defaults`, or else the empty value of its type, and a field that is unknown is refused.
 */
export function defineLayout(
  name: string,
  parts: readonly Part[],
  defaults: (given: Fields) => Fields = () => ({}),
): Codec<Fields> {
  const keys = new Set(parts.flatMap((part) => part.keys));
  const costOf = (part: Part): number => 3 * SLOT_COST + part.codec.cost;
  const always = parts.filter((part) => !part.when);

  /** Calls `take` with each part that is present and its value, and gives the results as a record. */
  function visit(value: unknown, version: number, take: (codec: Codec, value: unknown) => unknown): Fields {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw wrongType(name, 'an object', value);
    const stray = Object.keys(value).find((key) => !keys.has(key));
    if (stray !== undefined) throw new TypeError(`A ${name} has no field ${stray}, only ${[...keys].join(', ')}`);
    const given: Fields = Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined));
    const complete: Fields = { ...defaults(given), ...given };
    const record = {};
    for (const part of parts) {
      if (!isPresent(part, complete, version)) continue;
      const { key, codec } = part;
      if (key !== null && !(key in complete)) complete[key] = codec.empty();
      const item = key === null ? { ...(codec.empty() as Fields), ...complete } : complete[key];
      put(
        record,
        part,
        atField(key, () => take(codec, item)),
      );
    }
    return record;
  }

  function normalize(value: unknown, depth: number): Fields {
    const inner = deeper(depth);
    return visit(value, NEWEST_VERSION, (codec, item) => codec.normalize(item, inner));
  }

  function toJS(record: Fields): Fields {
    const plain = { ...record };
    for (const { key, codec } of parts) if (key !== null && key in record) plain[key] = codec.toJS(record[key]);
    return plain;
  }

  function readParts(reader: Reader): Fields {
    const record = {};
    for (const part of parts) {
      if (!isPresent(part, record, reader.format.version)) continue;
      if (part.when) reader.allocate(costOf(part));
      put(record, part, reader.part(part.codec));
      if (!reader.failed()) continue;
      if (part.key !== null) reader.blame(`.${part.key}`);
      break;
    }
    reader.depth--;
    return record;
  }

  return defineCodec<Fields>({
    name,
    minSize: always.reduce((sum, { since, codec }) => sum + (since ? 0 : codec.minSize), 0),
    cost: always.reduce((sum, part) => sum + costOf(part), OBJECT_COST),
    read(reader) {
      const record = reader.enter() ? readParts(reader) : {};
      if (!reader.failed()) return record;
      return reader.plain ? toJS(normalize({}, 0)) : normalize({}, 0);
    },
    write(writer, value) {
      writer.depth = deeper(writer.depth);
      visit(value, writer.format.version, (codec, item) => codec.write(writer, item));
      writer.depth--;
    },
    normalize,
    empty: () => normalize({}, 0),
    toJS,
  });
}

/** Values as `model` has them, in the bytes of another type. */
export function storedAs<T, Stored>(
  model: Codec<T>,
  stored: Codec<Stored>,
  convert: { read(stored: Stored, reader: Reader): T; write(value: T, version: number): unknown },
): Codec<T> {
  return defineCodec({
    ...model,
    minSize: stored.minSize,
    read: (reader) => convert.read(stored.read(reader), reader),
    write(writer, value) {
      stored.write(writer, convert.write(model.normalize(value, writer.depth), writer.format.version));
    },
  });
}

/** `codec` from a stream version on, and `older` before it. */
export function changedAt<T>(version: number, codec: Codec<T>, older: Codec<T>): Codec<T> {
  return defineCodec({
    ...codec,
    minSize: Math.min(codec.minSize, older.minSize),
    read: (reader) => (reader.format.version < version ? older : codec).read(reader),
    write: (writer, value) => (writer.format.version < version ? older : codec).write(writer, value),
  });
}

/** A value or null, after a `bool` or an `int` that tells which. */
export function optional<T>(marker: Codec<boolean> | Codec<number>, codec: Codec<T>): Codec<T | null> {
  const [absent, present] = marker === boolCodec ? [false, true] : [0, 1];
  return defineCodec<T | null>({
    name: codec.name,
    minSize: marker.minSize,
    cost: codec.cost,
    read(reader) {
      const mark = marker.read(reader);
      if (mark === absent) return null;
      const value = codec.read(reader);
      if (mark !== present) reader.isLossy = true;
      return reader.failed() ? null : value;
    },
    write(writer, value) {
      marker.write(writer, value === null ? absent : present);
      if (value !== null) codec.write(writer, value);
    },
    normalize: (value, depth) => (value === null ? null : codec.normalize(value, depth)),
    empty: () => null,
    toJS: (value) => (value === null ? null : codec.toJS(value)),
  });
}

/** A `ushort` that older versions cut down to its lowest byte, as Qt does. */
export function lowByteBefore(version: number): Codec<number> {
  return changedAt(
    version,
    ushortCodec,
    storedAs(ushortCodec, ucharCodec, { read: (value) => value, write: (value) => value & 0xff }),
  );
}
