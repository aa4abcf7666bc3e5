import { types } from 'node:util';
import { checkInteger, MAX_INT32 } from '../core/checks.js';
import type { OptionValue, RawOption } from '../engine/native/socket-options.js';
import type { SocketEngine } from '../engine/socket-engine.js';
import type { SocketOption } from '../engine/socket-types.js';

export type AnyOption = SocketOption | RawOption;

/** The longest option value that can be asked for. */
const LONGEST_VALUE = 65536;

export function toRawOption(level: number, name: number, length?: number): RawOption {
  checkInteger('level', level, -1, MAX_INT32);
  checkInteger('name', name, -MAX_INT32 - 1, MAX_INT32);
  if (length !== undefined) checkInteger('length', length, 0, LONGEST_VALUE);
  return [level, name];
}

export function toOptionValue(value: number | boolean | Uint8Array): OptionValue {
  if (types.isUint8Array(value)) return Buffer.from(value);
  if (typeof value === 'boolean') return Number(value);
  checkInteger('value', value, -MAX_INT32 - 1, 0xffffffff);
  return value | 0;
}

/** Options that wait for a descriptor. They are applied to each new one, in the order in which they were set. */
export class RememberedOptions {
  readonly #entries = new Map<string, [AnyOption, OptionValue]>();

  set(option: AnyOption, value: OptionValue): void {
    this.#entries.delete(option.toString());
    this.#entries.set(option.toString(), [option, value]);
  }

  /** Keeps an option that is remembered from going back to its old value. */
  update(option: AnyOption, value: OptionValue): void {
    if (this.#entries.has(option.toString())) this.set(option, value);
  }

  /** The value if it was set in the form that is asked for: bytes if there is a `length`, else a number. */
  get(option: AnyOption, length?: number): number | Buffer | null {
    const value = this.#entries.get(option.toString())?.[1];
    if (length === undefined) return typeof value === 'number' ? value : null;
    return types.isUint8Array(value) ? Buffer.from(value.subarray(0, length)) : null;
  }

  applyTo(engine: SocketEngine): void {
    for (const [option, value] of this.#entries.values()) engine.setOption(option, value);
  }
}
