import { QBitArray, QDate, QDateTime, QHostAddress, qRegisterMetaType, QTime, QVariant } from 'qtnet/datastream';
import { metaType } from '../../src/datastream/types/meta-types.js';
import { parseTypeName, spell } from '../../src/datastream/types/type-name.js';
import { readLines, type Settings } from './streams.js';

export interface Vector extends Settings {
  name: string;
  type: string;
  value: unknown;
  hex: string;
  exact: boolean;
}

qRegisterMetaType('Reading', { id: 'qint32', label: 'QString', value: 'double' });

export const vectors = readLines<Vector>('../data/vectors/datastream.jsonl');

function dateTimeNotation(value: QDateTime) {
  if (value.isNull()) return null;
  const spec = ['local', 'utc', 'offset', 'zone'][value.timeSpec()];
  return {
    epochMs: value.toMSecsSinceEpoch(),
    spec,
    ...(spec === 'offset' && { offset: value.offsetFromUtc() }),
    ...(spec === 'zone' && { zone: value.timeZoneId() }),
  };
}

/** A value that was read, in the notation of the vectors. */
export function notation(type: string, value: unknown): unknown {
  const { name, args } = parseTypeName(metaType(type).codec.name);
  const [first = '', second = ''] = args.map(spell);
  if (name.startsWith('QJson')) return value;
  if (name === 'QChar') return (value as string).charCodeAt(0);
  if (name === 'QPair') return (value as unknown[]).map((item, i) => notation(i === 0 ? first : second, item));
  if (value instanceof QVariant) {
    const inner = value.typeName();
    return { type: inner, value: inner && notation(inner, value.value()), null: value.isNull() };
  }
  if (value instanceof Map) return [...value].map(([key, item]) => [notation(first, key), notation(second, item)]);
  if (value instanceof Set || Array.isArray(value)) return Array.from(value, (item) => notation(first, item));
  if (value instanceof QDateTime) return dateTimeNotation(value);
  if (value instanceof QDate) return value.isNull() ? null : value.toJulianDay();
  if (value instanceof QTime) return value.isNull() ? null : value.msecsSinceStartOfDay();
  if (value instanceof QBitArray || value instanceof QHostAddress || typeof value === 'bigint') return value.toString();
  if (Buffer.isBuffer(value)) return value.toString('hex');
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, notation('double', field)]));
}

/** Null strings and byte arrays read as empty: puts `''` in `expected` wherever it has null and `actual` is empty. */
export function withEmptyForNull(expected: unknown, actual: unknown): unknown {
  if (expected === null) return actual === '' ? '' : null;
  if (typeof expected !== 'object') return expected;
  const at = (key: string | number) => (actual as Record<string, unknown> | undefined)?.[key];
  if (Array.isArray(expected)) return expected.map((item, i) => withEmptyForNull(item, at(i)));
  return Object.fromEntries(Object.entries(expected).map(([key, item]) => [key, withEmptyForNull(item, at(key))]));
}
