// Copies for hot paths. Buffer's own `copy` spends longer on its checks than on a short message.
import { Buffer } from 'node:buffer';

// V8 would look this up anew at each call on a Buffer.
// eslint-disable-next-line @typescript-eslint/unbound-method
const { set } = Uint8Array.prototype;

/** Copies `source[start..end)`, which must exist, to `target[at..]`. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  const count = end - start;
  set.call(
    target,
    count === source.length ? source : new Uint8Array(source.buffer, source.byteOffset + start, count),
    at,
  );
}

export function copyOf(source: Buffer, start: number, end: number): Buffer {
  const copy = Buffer.allocUnsafe(end - start);
  copyBytes(source, start, end, copy, 0);
  return copy;
}
