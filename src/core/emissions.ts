import { kLifecycle, Lifecycle } from './internal.js';
import type { Signal } from './signal.js';

/** Lets a caller give up on a promise. */
export interface AbortOptions {
  /** Aborting it rejects the promise with its reason. */
  signal?: AbortSignal | undefined;
}

/** Connects at once, not at the first `next()`, and keeps emissions until they are taken. */
export function emissions<Args extends unknown[]>(source: Signal<Args>): Required<AsyncIterableIterator<Args>> {
  let newer: Args[] = [];
  /** Reversed, so that the oldest is popped in constant time. */
  let older: Args[] = [];
  const waiting: ((result: IteratorResult<Args>) => void)[] = [];
  let ended = source.owner[kLifecycle] !== Lifecycle.Alive;

  const connections = [
    source.connect((...args) => {
      const resolve = waiting.shift();
      if (resolve) resolve({ done: false, value: args });
      else newer.push(args);
    }),
    source.owner.destroyed.connect(end),
  ];

  function end(): void {
    ended = true;
    for (const connection of connections) connection.disconnect();
    for (const resolve of waiting.splice(0)) resolve({ done: true, value: undefined });
  }

  return {
    next() {
      if (older.length === 0) [older, newer] = [newer.reverse(), older];
      const value = older.pop();
      if (value) return Promise.resolve({ done: false, value });
      return ended ? Promise.resolve({ done: true, value }) : new Promise((resolve) => waiting.push(resolve));
    },
    return() {
      end();
      return Promise.resolve({ done: true, value: undefined });
    },
    throw(error: Error) {
      end();
      return Promise.reject(error);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

export async function nextEmission<Args extends unknown[]>(
  source: Signal<Args>,
  { signal }: AbortOptions = {},
): Promise<Args> {
  signal?.throwIfAborted();
  const iterator = emissions(source);
  const stop = (): void => void iterator.return();
  signal?.addEventListener('abort', stop);
  const result = await iterator.next();
  stop();
  signal?.removeEventListener('abort', stop);
  if (!result.done) return result.value;
  signal?.throwIfAborted();
  throw new Error(`The sender was destroyed before it emitted ${source.signature}`);
}
