// Paths such as `["rooms"][2].label`, which are built from the inside out as a failure travels up.
import { describe } from '../core/checks.js';

const LONGEST_PATH = 200;
const LONGEST_KEY = 100;

export function prependStep(step: string, path: string): string {
  if (path.startsWith('…')) return path;
  return path.length > LONGEST_PATH ? `…${path}` : step + path;
}

export function keyStep(key: unknown): string {
  const text = describe(key);
  return `[${text.length > LONGEST_KEY ? `${text.slice(0, LONGEST_KEY)}…` : text}]`;
}

const refusals = new WeakMap<Error, { reason: string; path: string }>();

/** The error to throw on for a value that was refused at `step`. Only a plain TypeError or RangeError is reworded. */
export function refusedAt(step: string, error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const Kind = [TypeError, RangeError].find((kind) => kind === error.constructor);
  if (!Kind) return error;
  const inner = refusals.get(error) ?? { reason: error.message, path: '' };
  const path = prependStep(step, inner.path);
  const located = new Kind(`${inner.reason} (at ${path})`, { cause: error.cause });
  if (error.cause === undefined) delete located.cause;
  refusals.set(located, { reason: inner.reason, path });
  return located;
}
