// How values are printed. Neither form shortens anything, and each takes one line.
import { QBitArray, QDate, QDateTime, QHostAddress, QTime, QVariant } from '../datastream/index.js';
import { kValue } from '../datastream/values/qvariant.js';

/** A call as it was on the wire. */
export interface Call {
  readonly name: string;
  readonly args: readonly QVariant[];
}

/** The text of one of Qt's value classes, null if it is null, and undefined for any other value. */
function classText(value: unknown): string | null | undefined {
  if (value instanceof QBitArray) return value.toString();
  if (value instanceof QDateTime && value.timeZoneId() !== '') return `${value.toString()}[${value.timeZoneId()}]`;
  const hasText =
    value instanceof QDate || value instanceof QTime || value instanceof QDateTime || value instanceof QHostAddress;
  return hasText ? value.toString() || null : undefined;
}

function numberText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Data that `JSON.stringify` keeps whole. With the value's type, it tells the value. */
export function toJson(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0) ? value : numberText(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof QVariant) {
    const flag = value.isValid() && value.isNull() ? { null: true } : {};
    return { type: value.typeName(), value: toJson(value[kValue]), ...flag };
  }
  if (Buffer.isBuffer(value)) return value.toString('hex');
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return Array.from(value, toJson);
  const text = classText(value);
  if (text !== undefined) return text;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, toJson(field)]));
}

/** Such as `{"rate": double 1.5}`: each variant is preceded by its type. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return numberText(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof QVariant) {
    const type = value.typeName();
    return type === null ? 'invalid' : `${type} ${toText(value[kValue])}${value.isNull() ? ' (null)' : ''}`;
  }
  if (Buffer.isBuffer(value)) return bytesText(value);
  if (Array.isArray(value) || value instanceof Set) return `[${Array.from(value, toText).join(', ')}]`;
  if (value instanceof Map) return braced(Array.from(value, ([key, item]) => `${toText(key)}: ${toText(item)}`));
  const text = classText(value);
  if (text !== undefined) return text === '' ? '""' : (text ?? 'null');
  return braced(Object.entries(value).map(([key, field]) => `${quoteUnless(/^\w+$/, key)}: ${toText(field)}`));
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function braced(entries: string[]): string {
  return `{${entries.join(', ')}}`;
}

function quoteUnless(plain: RegExp, text: string): string {
  return plain.test(text) ? text : JSON.stringify(text);
}

/** Hex, and beside it the text if that is all it is. */
function bytesText(bytes: Buffer): string {
  const text = bytes.toString('latin1');
  const isText = text !== '' && !/[^ -~\t\r\n]/.test(text);
  return `<${bytes.toString('hex')}>${isText ? ` (${JSON.stringify(text)})` : ''}`;
}

export function callToJson({ name, args }: Call): { name: string; args: unknown } {
  return { name, args: toJson(args) };
}

/** A peer's name for something, in quotes if it would not read as one word. */
export function nameText(name: string): string {
  return quoteUnless(/^[^\s"\\]+$/, name);
}

/** The name, and after it the arguments. */
export function callToText({ name, args }: Call): string {
  const shown = nameText(name);
  return args.length === 0 ? shown : `${shown} ${args.map(toText).join(', ')}`;
}
