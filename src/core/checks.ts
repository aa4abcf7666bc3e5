import { Buffer } from 'node:buffer';
import { inspect, types } from 'node:util';

/** Bytes as the API takes them. A string stands for its UTF-8. */
export type Bytes = Uint8Array | string;

/** A short rendering of a rejected argument, for error messages. */
export function describe(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 60, breakLength: Infinity });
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
