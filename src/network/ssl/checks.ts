import { checkInteger, describe } from '../../core/checks.js';
import { EncodingFormat } from './qssl.js';

export function checkFormat(format: EncodingFormat): void {
  checkInteger('format', format, EncodingFormat.Pem, EncodingFormat.Der);
}

type Class = abstract new (...args: never[]) => unknown;

export function checkInstance(value: unknown, type: Class): void {
  if (!(value instanceof type)) throw new TypeError(`Expected a ${type.name}, not ${describe(value)}`);
}

export function checkList(values: unknown, type: Class): void {
  if (!Array.isArray(values)) throw new TypeError(`Expected an array of ${type.name}, not ${describe(values)}`);
  for (const value of values) checkInstance(value, type);
}
