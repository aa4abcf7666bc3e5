import type { Bytes } from '../core/checks.js';
import { checkSecretString, toSecretBuffer } from './secrets.js';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Throws unless `text` can stand as a header's name or as a method. A whole header may be given by mistake, so it is not quoted. */
export function checkToken(name: string, text: string): void {
  checkSecretString(name, text);
  if (TOKEN.test(text)) return;
  throw new RangeError(`${name} must be an HTTP token: not empty, and without spaces, colons or other separators`);
}

/** HTTP headers in the order they were set. Names match in any case. A value is Latin-1 text, a character for each byte. */
export class HeaderList implements Iterable<[name: string, value: string]> {
  readonly #entries = new Map<string, [string, string]>();

  constructor(entries: Iterable<[string, string]> = []) {
    for (const [name, value] of entries) this.set(name, value);
  }

  get(name: string): string | undefined {
    checkSecretString('name', name);
    return this.#entries.get(name.toLowerCase())?.[1];
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, value: string): void {
    this.#entries.set(name.toLowerCase(), [name, value]);
  }

  setDefault(name: string, value: string): void {
    if (!this.has(name)) this.set(name, value);
  }

  delete(...names: string[]): void {
    for (const name of names) this.#entries.delete(name.toLowerCase());
  }

  /** A value as users get it: empty if there is none. */
  getRaw(name: string): Buffer {
    return Buffer.from(this.get(name) ?? '', 'latin1');
  }

  /** Takes a user's header, or with null removes it. The error leaves out the value, which may be a secret. */
  setRaw(name: string, value: Bytes | null): void {
    checkToken('A header name', name);
    if (value === null) return this.delete(name);
    const text = toSecretBuffer(`The value of ${name}`, value).toString('latin1');
    if (!FIELD_VALUE.test(text)) throw new RangeError(`The value of ${name} holds a line break or a control character`);
    this.set(name, text);
  }

  names(): string[] {
    return [...this].map(([name]) => name);
  }

  /** Whether `other` has the same headers, in any order. */
  equals(other: HeaderList): boolean {
    return this.#entries.size === other.#entries.size && [...this].every(([name, value]) => other.get(name) === value);
  }

  /** The header lines and the blank line that ends them, after `firstLine`. */
  encode(firstLine: string): Buffer {
    const lines = [...this].map(([name, value]) => `${name}: ${value}\r\n`);
    return Buffer.from(`${firstLine}\r\n${lines.join('')}\r\n`, 'latin1');
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    return this.#entries.values();
  }
}

/** A copy of the headers that are set on a request or a proxy. */
export function headersOf(holder: { rawHeaderList(): string[]; rawHeader(name: string): Buffer }): HeaderList {
  return new HeaderList(holder.rawHeaderList().map((name) => [name, holder.rawHeader(name).toString('latin1')]));
}
