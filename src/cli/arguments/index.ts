// Turns the words of a command line into the arguments of a call.
import { QVariant } from '../../datastream/index.js';
import { spell, type TypeNode } from '../../datastream/types/type-name.js';
import { metaType } from '../../datastream/wire.js';
import { messageOf } from '../../rpc/errors.js';
import { UsageError } from '../errors.js';
import { asUsage } from '../options.js';
import { fieldsOf, resolveType } from '../type-names.js';
import { BYTE_TYPES, parseBigInt, SCALARS } from './scalars.js';

/** A number in JSON, kept as it was written: it may need 64 bits, and `1.0` is no int. */
class Numeral {
  constructor(readonly text: string) {}
}

/** The structs and enums that a host has announced. They win over other types of their names. */
export interface AnnouncedTypes {
  fieldsOf(type: string): Readonly<Record<string, string>> | undefined;
  keysOf(type: string): Readonly<Record<string, number>> | undefined;
}

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
/** The key of the object that carries a number through `JSON.parse`. */
const NUMERAL_KEY = '\0numeral';
const TEXT_TYPES = new Set(['QString', 'QChar', 'char*', 'QUrl', 'QUuid', 'QHostAddress', 'QBitArray', 'QLocale']);
/** The fields of Qt's own types, at any depth, that JSON has no form for. */
const FIELD_TYPES = new Map([
  ...['texture', 'pixmap', 'bitmap', 'mask'].map((key) => [key, 'QImage'] as const),
  ['functionAddress', 'qulonglong'],
  ['properties', 'QMap<int,QVariant>'],
]);

function isJsonObject(json: unknown): json is Record<string, unknown> {
  return typeof json === 'object' && json !== null && Object.getPrototypeOf(json) === Object.prototype;
}

function parseJson(text: string): unknown {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new TypeError(`Expected JSON: ${messageOf(error)}`, { cause: error });
  }
  const wrapped = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? token : JSON.stringify({ [NUMERAL_KEY]: token }),
  );
  return JSON.parse(wrapped, (_key, value: unknown) =>
    isJsonObject(value) && NUMERAL_KEY in value ? new Numeral(String(value[NUMERAL_KEY])) : value,
  );
}

function mapFields(object: object, convert: (value: unknown, key: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, convert(value, key)]));
}

function withPlainNumbers(json: unknown): unknown {
  if (json instanceof Numeral) return Number(json.text);
  if (Array.isArray(json)) return json.map(withPlainNumbers);
  return isJsonObject(json) ? mapFields(json, withPlainNumbers) : json;
}

function convertFields(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(convertFields);
  if (!isJsonObject(json)) return withPlainNumbers(json);
  return mapFields(json, (value, key) => {
    const type = FIELD_TYPES.get(key);
    return type === undefined ? convertFields(value) : convert(type, value);
  });
}

/** Integers keep all their digits. */
function convertCbor(json: unknown): unknown {
  if (json instanceof Numeral)
    return /^-?\d+$/.test(json.text) && json.text.length > 15 ? BigInt(json.text) : Number(json.text);
  if (Array.isArray(json)) return json.map(convertCbor);
  return isJsonObject(json) ? mapFields(json, convertCbor) : json;
}

function typeOfNumeral({ text }: Numeral): string {
  if (!/^-?\d+$/.test(text)) return 'double';
  const value = BigInt(text);
  return BigInt.asIntN(32, value) === value ? 'int' : value < 2n ** 63n ? 'qlonglong' : 'qulonglong';
}

function variantOf(type: string, json: unknown): QVariant {
  return new QVariant(convert(type, json), type);
}

/** The type follows from the JSON, unless that names one, as in `{"$uint": 3}`. */
function inferVariant(json: unknown): QVariant {
  if (json instanceof Numeral) return variantOf(typeOfNumeral(json), json);
  if (Array.isArray(json)) return variantOf('QVariantList', json);
  if (!isJsonObject(json)) return new QVariant(json);
  const [key, ...others] = Object.keys(json);
  return key?.startsWith('$') && others.length === 0
    ? variantOf(key.slice(1), json[key])
    : variantOf('QVariantMap', json);
}

function convertPair(first: TypeNode, second: TypeNode, json: unknown, announced?: AnnouncedTypes): [unknown, unknown] {
  if (!Array.isArray(json) || json.length !== 2) throw new TypeError('Expected a pair, as an array of two values');
  return [convert(spell(first), json[0], announced), convert(spell(second), json[1], announced)];
}

function convertContainer(
  { name }: TypeNode,
  first: TypeNode,
  second: TypeNode | undefined,
  json: unknown,
  announced?: AnnouncedTypes,
): unknown {
  if (!second)
    return Array.isArray(json) ? json.map((item) => convert(spell(first), item, announced)) : withPlainNumbers(json);
  if (!/^Q(Multi)?(Map|Hash)$/.test(name)) return convertPair(first, second, json, announced);
  const entries: unknown = isJsonObject(json) ? Object.entries(json) : json;
  if (!Array.isArray(entries)) throw new TypeError('Expected a map, as an object or an array of [key, value]');
  const pairs = entries.map((entry) => convertPair(first, second, entry, announced));
  return name.startsWith('QMulti') ? pairs : new Map(pairs);
}

function convertStruct(
  name: string,
  fields: Readonly<Record<string, string>>,
  json: unknown,
  announced?: AnnouncedTypes,
): unknown {
  if (!isJsonObject(json)) return withPlainNumbers(json);
  return mapFields(json, (value, key) => {
    const fieldType = Object.hasOwn(fields, key) ? fields[key] : undefined;
    if (fieldType === undefined) throw new TypeError(`${name} has no field '${key}'`);
    return convert(fieldType, value, announced);
  });
}

/** A number, a key, or several with `|` between them. */
function convertEnum(name: string, keys: Readonly<Record<string, number>>, json: unknown): unknown {
  if (typeof json !== 'string') return withPlainNumbers(json);
  const values = json.split('|').map((part) => {
    const key = part.trim();
    if (Object.hasOwn(keys, key)) return keys[key] ?? 0;
    if (/^[+-]?\d/.test(key)) return Number(parseBigInt(key));
    throw new TypeError(`${name} has no key '${key}'. Give one of: ${[...Object.keys(keys), 'a number'].join(', ')}`);
  });
  return values.reduce((all, value) => all | value);
}

/** Gives what the type's codec takes. JSON of the wrong shape is left for the codec to refuse. */
function convert(typeName: string, json: unknown, announced?: AnnouncedTypes): unknown {
  const keys = announced?.keysOf(typeName);
  if (keys) return convertEnum(typeName, keys, json);
  const ownFields = announced?.fieldsOf(typeName);
  if (ownFields) return convertStruct(typeName, ownFields, json, announced);
  const type = resolveType(typeName);
  if (type.name === 'QVariant') return inferVariant(json);
  const parse = SCALARS.get(type.name);
  if (parse && json instanceof Numeral && !BYTE_TYPES.includes(type.name)) return parse(json.text);
  if (parse && typeof json === 'string') return parse(json);
  const fields = fieldsOf(type);
  if (fields) return convertStruct(type.name, fields, json, announced);
  const [first, second] = type.args;
  if (first) return convertContainer(type, first, second, json, announced);
  if (type.name.startsWith('QCbor')) return convertCbor(json);
  return type.name.startsWith('QJson') ? withPlainNumbers(json) : convertFields(json);
}

/** JSON if it is that, or starts like a container or a string; otherwise text. */
function parseUntyped(word: string): unknown {
  try {
    return parseJson(word);
  } catch (error) {
    if (/^\s*[[{"]/.test(word)) throw error;
    return word;
  }
}

/** What the type's codec takes, which has yet to check it. Throws TypeError or RangeError for a word of another form. */
export function parseValue(type: string, word: string, announced?: AnnouncedTypes): unknown {
  if (announced?.keysOf(type)) return convert(type, word, announced);
  const name = announced?.fieldsOf(type) ? '' : resolveType(type).name;
  if (name === 'QVariant') return inferVariant(parseUntyped(word));
  return convert(type, SCALARS.has(name) || TEXT_TYPES.has(name) ? word : parseJson(word), announced);
}

function parseArgument(type: string, word: string): QVariant {
  const value = parseValue(type, word);
  if (value instanceof QVariant) return value as QVariant;
  // A QVariant would take a null for an empty value of any type.
  if (value === null) metaType(type).codec.normalize(value, 0);
  return new QVariant(value, type);
}

/** Without `types`, each is inferred. Throws UsageError for a word that does not fit. */
export function parseArguments(name: string, types: readonly string[] | undefined, words: string[]): QVariant[] {
  if (types && types.length !== words.length) {
    throw new UsageError(
      `'${name}' takes ${types.length} argument${types.length === 1 ? '' : 's'}, not ${words.length}`,
    );
  }
  return words.map((word, index) => {
    const type = types?.[index] ?? 'QVariant';
    return asUsage(() => parseArgument(type, word), `Argument ${index + 1} (${type}): `);
  });
}
