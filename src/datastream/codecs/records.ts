// Types with a fixed list of fields. One that is cut short keeps the fields that were whole.
import { refusedAt } from '../field-path.js';
import type { Reader } from '../reader.js';
import { deeper } from '../writer.js';
import { defineCodec, OBJECT_COST, setField, SLOT_COST, wrongType, type Codec } from './codec.js';

export interface Field {
  readonly key: string;
  readonly codec: Codec;
}

type Fields = Record<string, unknown>;

/** What tells a struct from a pair. */
interface Shape {
  create(): Fields;
  accept(value: unknown): Fields;
  step(key: string): string;
}

function emptyFor(reader: Reader, codec: Codec): unknown {
  return reader.plain ? codec.toJS(codec.empty()) : codec.empty();
}

function recordCodec(name: string, fields: readonly Field[], shape: Shape): Codec<Fields> {
  function build(valueOf: (field: Field) => unknown): Fields {
    const record = shape.create();
    for (const field of fields) {
      try {
        setField(record, field.key, valueOf(field));
      } catch (error) {
        throw refusedAt(shape.step(field.key), error);
      }
    }
    return record;
  }

  function widen(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const record = value as Fields;
    const changes = fields
      .map(({ key, codec }) => [key, codec.widen ? codec.widen(record[key]) : record[key]] as const)
      .filter(([key, field]) => !Object.is(field, record[key]));
    return changes.length === 0 ? record : Object.assign(shape.create(), record, Object.fromEntries(changes));
  }

  return defineCodec<Fields>({
    name,
    minSize: fields.reduce((sum, { codec }) => sum + codec.minSize, 0),
    cost: fields.reduce((sum, { codec }) => sum + 3 * SLOT_COST + codec.cost, OBJECT_COST),
    read(reader) {
      const hasEntered = reader.enter();
      const record = shape.create();
      for (const { key, codec } of fields) {
        const hadFailed = reader.failed();
        setField(record, key, hadFailed ? emptyFor(reader, codec) : reader.part(codec));
        if (!hadFailed && reader.failed()) reader.blame(shape.step(key));
      }
      if (hasEntered) reader.depth--;
      return record;
    },
    write(writer, value) {
      const record = shape.accept(value);
      writer.depth = deeper(writer.depth);
      for (const { key, codec } of fields) {
        try {
          codec.write(writer, record[key]);
        } catch (error) {
          throw refusedAt(shape.step(key), error);
        }
      }
      writer.depth--;
    },
    normalize(value, depth) {
      const record = shape.accept(value);
      const inner = deeper(depth);
      return build(({ key, codec }) => codec.normalize(record[key], inner));
    },
    empty: () => build(({ codec }) => codec.empty()),
    toJS: (record) => build(({ key, codec }) => codec.toJS(record[key])),
    compare: fields.every(({ codec }) => codec.compare)
      ? (a, b) => fields.reduce((order, { key, codec }) => order || (codec.compare?.(a[key], b[key]) ?? 0), 0)
      : undefined,
    widen: fields.some(({ codec }) => codec.widen) ? widen : undefined,
  });
}

export function structCodec(name: string, fields: readonly Field[]): Codec<Fields> {
  return recordCodec(name, fields, {
    create: () => ({}),
    accept(value) {
      if (typeof value !== 'object' || value === null) throw wrongType(name, 'an object', value);
      return value as Fields;
    },
    step: (key) => `.${key}`,
  });
}

/** A struct whose fields all have one type. */
export function uniformCodec(name: string, codec: Codec, keys: readonly string[]): Codec {
  const fields = keys.map((key) => ({ key, codec }));
  return structCodec(name, fields);
}

export function pairCodec(first: Codec, second: Codec): Codec {
  const name = `QPair<${first.name},${second.name}>`;
  const fields = [first, second].map((codec, index) => ({ key: String(index), codec }));
  return recordCodec(name, fields, {
    create: () => [null, null] as object as Fields,
    accept(value) {
      if (!Array.isArray(value) || value.length !== 2) throw wrongType(name, 'an array of two', value);
      return value as object as Fields;
    },
    step: (key) => `[${key}]`,
  });
}
