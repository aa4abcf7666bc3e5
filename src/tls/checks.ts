// Any argument of these classes may be a key or a pass phrase in the wrong place, so no message quotes one.
import { types } from 'node:util';
import { checkInteger, toBuffer, type Bytes } from '../core/checks.js';
import { EncodingFormat } from './qssl.js';

type Class = abstract new (...args: never[]) => unknown;

export function wrongType(expected: string, value: unknown): TypeError {
  if (value === null || value === undefined) return new TypeError(`${expected}, not ${String(value)}`);
  const kind = typeof value === 'object' ? ((value.constructor as Class | undefined)?.name ?? 'object') : typeof value;
  return new TypeError(`${expected}, not a value of type ${kind}`);
}

export function checkEnum(name: string, value: unknown, first: number, last: number): void {
  if (typeof value !== 'number') throw wrongType(`${name} must be a number`, value);
  checkInteger(name, value, first, last);
}

export function checkFormat(format: EncodingFormat): void {
  checkEnum('format', format, EncodingFormat.Pem, EncodingFormat.Der);
}

export function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null || types.isUint8Array(value)) {
    throw wrongType(`${name} must be an object to fill in`, value);
  }
}

export function checkInstance(value: unknown, type: Class): void {
  if (!(value instanceof type)) throw wrongType(`Expected a ${type.name}`, value);
}

export function checkArray(values: unknown, ofWhat: string): void {
  if (!Array.isArray(values)) throw wrongType(`Expected an array of ${ofWhat}`, values);
}

export function checkList(values: readonly unknown[], type: Class): void {
  checkArray(values, type.name);
  for (const value of values) checkInstance(value, type);
}

/** A view of `data`, not a copy. */
export function toSecretBuffer(name: string, data: Bytes): Buffer {
  if (typeof data === 'string' || types.isUint8Array(data)) return toBuffer(data);
  throw wrongType(`${name} must be a Uint8Array or a string`, data);
}

/** OpenSSL takes these names as C strings, of at most this many bytes. */
export const LONGEST_PSK_NAME = 255;

/** A copy of the identity of a pre-shared key, or of the hint at one. */
export function toPskName(name: string, data: Bytes): Buffer {
  const bytes = Buffer.from(toSecretBuffer(name, data));
  checkInteger(`The length of ${name}`, bytes.length, 0, LONGEST_PSK_NAME);
  if (bytes.includes(0)) throw new RangeError(`${name} must not contain a NUL`);
  return bytes;
}
