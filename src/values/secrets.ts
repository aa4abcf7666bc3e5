// Checks and renderings of what may hold a secret. Unlike those of core/checks.ts, they never quote the value.
import { types } from 'node:util';
import { checkInteger, toBuffer, type Bytes } from '../core/checks.js';

export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const className = (value.constructor as { name?: string } | undefined)?.name ?? 'object';
  return `a value of type ${typeof value === 'object' ? className : typeof value}`;
}

/** A TypeError for an argument that names only its type. */
export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, not ${kindOf(value)}`);
}

export function checkSecretString(name: string, value: unknown): void {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
}

/** For a number in whose place a URL or a password is easily given. */
export function checkIntegerQuietly(name: string, value: unknown, min: number, max: number): void {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  checkInteger(name, value, min, max);
}

/** A view of `value`, not a copy. */
export function toSecretBuffer(name: string, value: Bytes): Buffer {
  if (typeof value !== 'string' && !types.isUint8Array(value)) throw wrongType(name, 'a Uint8Array or a string', value);
  return toBuffer(value);
}

/** Text that should be a host name, without the `user:password@` that someone may have left in it. */
export function printableHost(text: string): string {
  return text.slice(text.lastIndexOf('@') + 1);
}

/** A URL without its login. `ann:sesame@host` counts too, although it parses as a path under the scheme `ann`. */
export function printableUrl(url: URL): string {
  return url.host === '' ? printableHost(url.href) : Object.assign(new URL(url), { username: '', password: '' }).href;
}
