// The types that are written as one word, other than text. Their codecs check the ranges.
import { QDate, QDateTime, QTime, type TimeZoneLike } from '../../datastream/index.js';
import { parsePlainHex } from '../decode/input/plain-hex.js';

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

function expected(what: string, text: string): TypeError {
  return new TypeError(`Expected ${what}, not '${text}'`);
}

function parseBoolean(text: string): boolean {
  const value = BOOLEANS.get(text.toLowerCase());
  if (value === undefined) throw expected('true or false', text);
  return value;
}

export function parseBigInt(text: string): bigint {
  const [, sign, digits] = /^([+-]?)(\d+|0x[\da-f]+)$/i.exec(text) ?? [];
  if (digits === undefined) throw expected('an integer', text);
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

function parseReal(text: string, round: (value: number) => number): number {
  if (/^nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) throw expected('a number such as -1.5', text);
  const value = round(Number(text));
  if (!Number.isFinite(value)) throw new RangeError(`${text} is too large`);
  return value;
}

function parseBytes(text: string): Buffer {
  try {
    return parsePlainHex(text);
  } catch {
    throw expected('bytes in hex, two digits each', text);
  }
}

function parseDate(text: string): QDate {
  const match = /^(-?\d{4,9})-(\d\d)-(\d\d)$/.exec(text);
  const date = match && new QDate(Number(match[1]), Number(match[2]), Number(match[3]));
  if (!date || date.isNull()) throw expected('a date such as 2024-07-01', text);
  return date;
}

function parseTime(text: string): QTime {
  const [, hour, minute, second = '0', msec = ''] = /^(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,3}))?)?$/.exec(text) ?? [];
  const time = hour && new QTime(Number(hour), Number(minute), Number(second), Number(msec.padEnd(3, '0')));
  if (!time || time.isNull()) throw expected('a time such as 12:30:00.250', text);
  return time;
}

function parseOffset(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.slice(1).split(':').map(Number);
  return (text.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds) + 0;
}

function parseDateTime(text: string): QDateTime {
  const [, date, time, offset, zone] =
    /^([\d-]+)[T ]([\d:.]+)(Z|[+-]\d\d(?::[0-5]\d){1,2})?(?:\[(.+)\])?$/.exec(text) ?? [];
  if (date === undefined || time === undefined) throw expected('a date and time such as 2024-07-01T12:30:00Z', text);
  const seconds = offset === undefined ? undefined : parseOffset(offset);
  const clock: TimeZoneLike = zone ?? (offset === 'Z' ? 'utc' : (seconds ?? 'local'));
  const value = new QDateTime(parseDate(date), parseTime(time), clock);
  if (value.isValid() && (seconds === undefined || seconds === value.offsetFromUtc())) return value;
  throw new RangeError(`There is no time ${text} on that clock`);
}

/** The types that are written in hex. */
export const BYTE_TYPES = ['QByteArray', 'QImage', 'QPixmap', 'QBitmap', 'QColorSpace'];

type Parse = (text: string) => unknown;

function each(names: string[], parse: Parse): [string, Parse][] {
  return names.map((name) => [name, parse]);
}

/** By the name of the type's codec. Each throws for text that is no value of its type. */
export const SCALARS: ReadonlyMap<string, Parse> = new Map<string, Parse>([
  ['bool', parseBoolean],
  ...each(
    ['char', 'signed char', 'uchar', 'short', 'ushort', 'int', 'uint', 'char16_t', 'char32_t', 'QCborSimpleType'],
    (text) => Number(parseBigInt(text)),
  ),
  ...each(['long', 'ulong', 'qlonglong', 'qulonglong'], parseBigInt),
  ['float', (text) => parseReal(text, Math.fround)],
  ['double', (text) => parseReal(text, Number)],
  ...each(BYTE_TYPES, parseBytes),
  ['QDate', parseDate],
  ['QTime', parseTime],
  ['QDateTime', parseDateTime],
]);
