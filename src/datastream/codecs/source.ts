// The bytes that a variant was read from. It keeps them only if its value cannot tell them: a null string in a list,
// the order of a map's keys, the spelling of JSON text.
import { constants } from 'node:buffer';
import type { Format } from '../format.js';
import type { Reader } from '../reader.js';
import { setSource, type QVariant } from '../values/qvariant.js';
import { OBJECT_COST } from './codec.js';

export interface Source {
  readonly format: Format;
  /** The bytes, as Latin-1. */
  readonly text: string;
  /** Whether the program has had the value, and so may have changed it. */
  isLent: boolean;
}

/** Gives `variant` the bytes from `start` to the reader. Those that variants inside it have kept are not copied again. */
export function keepSource(reader: Reader, start: number, variant: QVariant): void {
  const { bytes, origin, format } = reader;
  const end = reader.offset();
  if (reader.failed() || end - start > constants.MAX_STRING_LENGTH || !reader.allocate(2 * OBJECT_COST)) return;
  const excerpts = (reader.excerpts ??= []);
  let text = '';
  let at = end;
  for (let inner = excerpts.at(-1); inner && inner.start >= start && inner.end <= at; inner = excerpts.at(-1)) {
    text = inner.text + bytes.toString('latin1', origin + inner.end, origin + at) + text;
    at = inner.start;
    excerpts.pop();
  }
  text = bytes.toString('latin1', origin + start, origin + at) + text;
  excerpts.push({ start, end, text });
  setSource(variant, { format, text, isLent: false });
}
