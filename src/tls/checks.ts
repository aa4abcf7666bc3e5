// Any argument of these classes may be a key or a pass phrase in the wrong place, so no message quotes one.
import { types } from 'node:util';
import { checkInteger, type Bytes } from '../core/checks.js';
import { checkIntegerQuietly, kindOf, toSecretBuffer, wrongType } from '../values/secrets.js';
import { EncodingFormat } from './qssl.js';

type Class = abstract new (...args: never[]) => unknown;

export function checkFormat(format: EncodingFormat): void {
  checkIntegerQuietly('format', format, EncodingFormat.Pem, EncodingFormat.Der);
}

export function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null || types.isUint8Array(value)) {
    throw wrongType(name, 'an object to fill in', value);
  }
}

export function checkInstance(value: unknown, type: Class): void {
  if (!(value instanceof type)) throw new TypeError(`Expected a ${type.name}, not ${kindOf(value)}`);
}

export function checkArray(values: unknown, ofWhat: string): void {
  if (!Array.isArray(values)) throw new TypeError(`Expected an array of ${ofWhat}, not ${kindOf(values)}`);
}

export function checkList(values: readonly unknown[], type: Class): void {
  checkArray(values, type.name);
  for (const value of values) checkInstance(value, type);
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
