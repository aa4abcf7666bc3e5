import { Buffer } from 'node:buffer';
import { inspect, types } from 'node:util';
import { kPrintedAs } from './internal.js';

/** Bytes as the API takes them. A string stands for its UTF-8. */
export type Bytes = Uint8Array | string;

const SECRET_FIELD = /^(key|pfx|psk|auth|authorization|cookie)$|pass(word|wd|phrase)|secret|token|(private|shared)key/i;

interface Wrapper {
  [kPrintedAs](change: (value: unknown) => unknown): unknown;
}

function withoutLogin(word: string): string {
  const [colon, at] = [word.indexOf(':'), word.lastIndexOf('@')];
  if (colon < 0 || at < colon) return word;
  const quote = Math.max(word.lastIndexOf("'", colon), word.lastIndexOf('"', colon));
  return `${word.slice(0, word.startsWith('//', colon + 1) ? colon + 3 : quote + 1)}***${word.slice(at)}`;
}

/** Text without the private keys and the logins of URLs that it may hold. */
export function withoutSecrets(text: string): string {
  return text.replace(/-----BEGIN [A-Z ]{0,20}PRIVATE KEY[^]*/, '<a private key>').replace(/\S+/g, withoutLogin);
}

/** A stand-in for printing, without the secrets that can be told by their form or by the name of their field. */
export function hideSecrets(value: unknown, depth = 1): unknown {
  if (typeof value === 'string') return withoutSecrets(value);
  if (isUrl(value)) return withoutSecrets(value.href);
  if (typeof value !== 'object' || value === null) return value;
  if (kPrintedAs in value) return (value as Wrapper)[kPrintedAs]((inner) => hideSecrets(inner, depth));
  if (depth === 0) return value;
  const hideField = (name: unknown, field: unknown): unknown =>
    typeof name === 'string' && SECRET_FIELD.test(name) ? '***' : hideSecrets(field, depth - 1);
  if (Array.isArray(value)) return value.map((item) => hideSecrets(item, depth - 1));
  if (types.isSet(value)) return new Set([...value].map((item) => hideSecrets(item, depth - 1)));
  if (types.isMap(value)) return new Map([...value].map(([name, field]) => [name, hideField(name, field)]));
  if (!hasTag(value, 'Object') || inspect.custom in value) return value;
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as object;
  for (const [name, field] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    const shown = 'value' in field && { value: hideField(name, field.value) };
    Object.defineProperty(copy, name, { ...field, ...shown });
  }
  return copy;
}

const SHOWN_ITEMS = 4;
/** Only the start of a text is shown, so the rest is not searched: a peer may have made it very long. */
const SEARCHED_LENGTH = 2000;

function shownPart(value: unknown, depth: number): unknown {
  // More than a few bytes may be a key.
  if (types.isUint8Array(value) && value.length > 4) return { [inspect.custom]: () => `<${value.length} bytes>` };
  if (typeof value !== 'string') return hideSecrets(value, depth);
  const start = value.slice(0, SEARCHED_LENGTH);
  const shown = withoutSecrets(start);
  return shown === start ? value : shown;
}

/** A short rendering of a rejected argument, for error messages. */
export function describe(value: unknown): string {
  const shown = Array.isArray(value)
    ? Object.assign(
        value.slice(0, SHOWN_ITEMS).map((item) => shownPart(item, 0)),
        { length: value.length },
      )
    : shownPart(value, 1);
  return inspect(shown, { depth: 0, maxArrayLength: SHOWN_ITEMS, maxStringLength: 60, breakLength: Infinity });
}

/** `instanceof` for a web class, which a DOM has its own copy of. */
export function hasTag(value: unknown, className: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${className}]`;
}

export function isUrl(value: unknown): value is URL {
  return hasTag(value, 'URL');
}

export function checkInteger(name: string, value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): void {
  if (typeof value !== 'number') throw new TypeError(`${name} must be a number, not ${describe(value)}`);
  if (!Number.isInteger(value) || value < min || value > max) {
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new RangeError(`${name} must be an integer ${range}, not ${value}`);
  }
}

/** The member of a numeric enum that has this number, if there is one. */
export function memberOf<Enum extends object>(members: Enum, value: unknown): Enum[keyof Enum & string] | undefined {
  return typeof value === 'number' && value in members ? (value as Enum[keyof Enum & string]) : undefined;
}

export function checkPort(port: unknown): void {
  checkInteger('port', port, 0, 0xffff);
}

export const MAX_INT32 = 0x7fffffff;

/** A timeout in milliseconds, where -1 means for ever. */
export function checkTimeout(msecs: unknown): void {
  if (typeof msecs !== 'number') throw new TypeError(`msecs must be a number, not ${describe(msecs)}`);
  if (msecs !== -1 && !(msecs >= 0 && msecs <= MAX_INT32)) {
    throw new RangeError(`msecs must be -1 or from 0 to ${MAX_INT32}, not ${msecs}`);
  }
}

export function checkString(name: string, value: unknown): void {
  if (typeof value !== 'string') throw new TypeError(`${name} must be a string, not ${describe(value)}`);
}

export function checkTarget(target: unknown): void {
  if (!types.isUint8Array(target)) throw new TypeError(`target must be a Uint8Array, not ${describe(target)}`);
}

/** A view of `data`, not a copy. */
export function toBuffer(data: Bytes): Buffer {
  if (Buffer.isBuffer(data)) return data;
  if (typeof data === 'string') return Buffer.from(data);
  if (types.isUint8Array(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  throw new TypeError(`data must be a Uint8Array or a string, not ${describe(data)}`);
}
