import { keyStep, refusedAt } from '../field-path.js';
import { MAX_DEPTH, TOO_DEEP } from '../format.js';
import type { Reader } from '../reader.js';
import { deeper, type Writer } from '../writer.js';
import { BOX_COST, defineCodec, isPlainObject, OBJECT_COST, wrongType, type Codec } from './codec.js';
import { readDouble, writeDouble } from './numbers.js';
import { stringCodec } from './text.js';

const TAGS = { null: 0, bool: 1, number: 2, string: 3, array: 4, object: 5, undefined: 0x80 };

/** A finite number as Qt 6 prints it: the shorter of the two notations, with an exponent of two digits or more. */
export function shortestText(value: number): string {
  const decimal = String(value);
  const scientific = value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
  return decimal.includes('e') || scientific.length < decimal.length ? scientific : decimal;
}

function numberText(value: number): string {
  if (!Number.isFinite(value)) return 'null';
  return Number.isSafeInteger(value) ? String(value) : shortestText(value);
}

function memberText(key: string | number, value: unknown, depth: number): string {
  try {
    return jsonText(value, depth);
  } catch (error) {
    throw refusedAt(keyStep(key), error);
  }
}

/** Compact, with sorted keys. Members that are undefined are left out. */
function jsonText(value: unknown, depth: number): string {
  if (typeof value === 'number') return numberText(value);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
  const inner = deeper(depth);
  if (Array.isArray(value)) return `[${Array.from(value, (item, i) => memberText(i, item ?? null, inner)).join()}]`;
  if (!isPlainObject(value)) throw wrongType('QJsonValue', 'JSON data', value);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const members = keys.sort().map((key) => `${JSON.stringify(key)}:${memberText(key, value[key], inner)}`);
  return `{${members.join()}}`;
}

/** Checks the nesting of JSON text and accounts for its heap, before anything is built. */
function admit(reader: Reader, text: string): boolean {
  let depth = reader.depth;
  let cost = 0;
  let isInString = false;
  for (let i = 0; i < text.length && depth <= MAX_DEPTH; i++) {
    const char = text[i];
    if (char === '"') isInString = !isInString;
    else if (isInString) i += char === '\\' ? 1 : 0;
    else if (char === ',') cost += BOX_COST;
    else if (char === ':') cost += OBJECT_COST;
    else if (char === ']' || char === '}') depth--;
    else if (char === '[' || char === '{') {
      depth++;
      cost += OBJECT_COST;
    }
  }
  if (depth > MAX_DEPTH) reader.corrupt(TOO_DEEP);
  return reader.allocate(cost) && !reader.failed();
}

function readDocument(reader: Reader): object | null {
  // The spelling and order of the text are lost, and so are the last digits of a long integer.
  const size = reader.lossy(reader.size());
  if (size <= 0) return null;
  const text = reader.utf8(size);
  if (!admit(reader, text)) return null;
  try {
    const document: unknown = JSON.parse(text);
    if (typeof document === 'object' && document !== null) return document;
  } catch {
    // Reported below, without the parser's message, which quotes the peer's text.
  }
  reader.corrupt('The text is no JSON object or array', size);
  return null;
}

function readArray(reader: Reader): unknown {
  const document = readDocument(reader);
  return Array.isArray(document) ? document : [];
}

function readObject(reader: Reader): unknown {
  const document = readDocument(reader);
  return isPlainObject(document) ? document : {};
}

function writeDocument(writer: Writer, value: unknown): void {
  writer.byteArray(value === null ? null : Buffer.from(jsonText(value, writer.depth)));
}

function copyJson(value: unknown, depth: number): unknown {
  return value === undefined || typeof value === 'number' ? value : JSON.parse(jsonText(value, depth));
}

function documentCodec(
  name: string,
  expected: string,
  fits: (value: unknown) => boolean,
  read: (reader: Reader) => unknown,
  empty: () => unknown,
): Codec {
  function accept(value: unknown): unknown {
    if (!fits(value)) throw wrongType(name, expected, value);
    return value;
  }
  return defineCodec({
    name,
    minSize: 4,
    cost: OBJECT_COST,
    read,
    write: (writer, value) => writeDocument(writer, accept(value)),
    normalize: (value, depth) => copyJson(accept(value), depth),
    empty,
  });
}

function tagOf(value: unknown): number {
  if (value === null) return TAGS.null;
  if (value === undefined) return TAGS.undefined;
  if (typeof value === 'boolean') return TAGS.bool;
  if (typeof value === 'number') return TAGS.number;
  if (typeof value === 'string') return TAGS.string;
  return Array.isArray(value) ? TAGS.array : TAGS.object;
}

export const jsonValueCodec = defineCodec<unknown>({
  name: 'QJsonValue',
  minSize: 1,
  cost: OBJECT_COST,
  read(reader) {
    const tag = reader.uint8();
    if (tag === TAGS.null) return null;
    if (tag === TAGS.bool) return reader.bool();
    if (tag === TAGS.number) return readDouble(reader);
    if (tag === TAGS.string) return stringCodec.read(reader);
    if (tag === TAGS.array) return readArray(reader);
    if (tag === TAGS.object) return readObject(reader);
    if (tag !== TAGS.undefined) reader.corrupt(`A QJsonValue has the unknown tag ${tag}`, 1);
    return undefined;
  },
  write(writer, value) {
    writer.int8(tagOf(value));
    if (typeof value === 'boolean') writer.int8(value ? 1 : 0);
    else if (typeof value === 'number') writeDouble(writer, value);
    else if (typeof value === 'string') writer.string(value);
    else if (value !== null && value !== undefined) writeDocument(writer, value);
  },
  normalize: copyJson,
  empty: () => null,
});

function isDocument(value: unknown): boolean {
  return value === null || Array.isArray(value) || isPlainObject(value);
}

export const jsonCodecs: readonly Codec[] = [
  jsonValueCodec,
  documentCodec('QJsonObject', 'a plain object', isPlainObject, readObject, () => ({})),
  documentCodec('QJsonArray', 'an array', Array.isArray, readArray, () => []),
  documentCodec('QJsonDocument', 'a plain object, an array or null', isDocument, readDocument, () => null),
];
