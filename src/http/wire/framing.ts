// How a response's head says where its body ends.
import type { HeaderList } from '../../values/header-list.js';
import { malformedResponse } from '../network-errors.js';

export interface Framing {
  /** The body's size; `close` if it lasts as long as the connection. */
  readonly length: number | 'chunked' | 'close';
  /** Whether another reader of the same head might see the end elsewhere. */
  readonly isAmbiguous: boolean;
}

/** Also leaves in `headers` only a Content-Length that is true. Throws if there are different ones. */
export function settleFraming(headers: HeaderList, status: number, method: string): Framing {
  const stated = listOf(headers, 'Content-Length');
  const lengths = stated.filter((text) => text !== '');
  const codings = listOf(headers, 'Transfer-Encoding');
  const [length] = lengths.map(Number);
  if (lengths.some((text) => !/^\d+$/.test(text) || !Number.isSafeInteger(Number(text))))
    throw malformedResponse('its Content-Length is no size');
  if (lengths.some((text) => Number(text) !== length)) throw malformedResponse('it has two different lengths');

  const isChunked = codings.at(-1)?.toLowerCase() === 'chunked';
  if (isChunked) headers.delete('Content-Length');
  else if (length !== undefined && stated.length > 1) headers.set('Content-Length', String(length));

  const isAmbiguous = stated.length + codings.length > 1;
  if (method === 'HEAD' || status === 304) return { length: 0, isAmbiguous };
  if (status === 204) return { length: 0, isAmbiguous: isAmbiguous || isChunked || Boolean(length) };
  return { length: isChunked ? 'chunked' : (length ?? 'close'), isAmbiguous };
}

export function asksToClose(headers: HeaderList): boolean {
  return listOf(headers, 'Connection').some((option) => option.toLowerCase() === 'close');
}

function listOf(headers: HeaderList, name: string): string[] {
  return (headers.get(name)?.split(',') ?? []).map((item) => item.trim());
}
