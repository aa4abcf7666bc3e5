import { checkInteger, describe } from '../core/checks.js';
import { EncodingFormat } from './qssl.js';

export function checkFormat(format: EncodingFormat): void {
  checkInteger('format', format, EncodingFormat.Pem, EncodingFormat.Der);
}

type Class = abstract new (...args: never[]) => unknown;

export function checkInstance(value: unknown, type: Class): void {
  if (!(value instanceof type)) throw new TypeError(`Expected a ${type.name}, not ${describe(value)}`);
}

export function checkArray(values: unknown, ofWhat: string): void {
  if (!Array.isArray(values)) throw new TypeError(`Expected an array of ${ofWhat}, not ${describe(values)}`);
}

export function checkList(values: readonly unknown[], type: Class): void {
  checkArray(values, type.name);
  for (const value of values) checkInstance(value, type);
}
