import { checkTimeout } from './checks.js';
import type { AbortOptions } from './emissions.js';
import { Timeout } from './event-loop.js';
import type { AnySignal, Connection } from './signal.js';

/** How a wait ends. Only the first call counts. */
export interface Outcome<T> {
  resolve(value: T): void;
  reject(reason: Error): void;
  /** Calls `listener` at each emission until the wait ends. */
  on(signal: AnySignal, listener: () => void): void;
  /** Calls `listener` if the wait lasts `msecs`; -1 is never. The wait's other listeners are gone by then. */
  after(msecs: number, listener: () => void): void;
}

/** A promise that signals settle. Its connections and its timer end with it. */
export function signalWait<T>(options: AbortOptions | undefined, start: (outcome: Outcome<T>) => void): Promise<T> {
  const abortSignal = options?.signal;
  return new Promise<T>((resolve, reject) => {
    abortSignal?.throwIfAborted();
    const connections: Connection[] = [];
    let timer: Timeout | undefined;
    let isOver = false;

    const finish = (): void => {
      isOver = true;
      for (const connection of connections) connection.disconnect();
      timer?.cancel();
      abortSignal?.removeEventListener('abort', onAbort);
    };
    const fail = (reason: Error): void => {
      finish();
      reject(reason);
    };
    const onAbort = (): void => fail(abortSignal?.reason as Error);
    const guarded = (listener: () => void) => (): void => {
      try {
        listener();
      } catch (error) {
        fail(error as Error);
      }
    };

    abortSignal?.addEventListener('abort', onAbort);
    guarded(() =>
      start({
        resolve(value) {
          finish();
          resolve(value);
        },
        reject: fail,
        on(signal, listener) {
          if (!isOver) connections.push(signal.connect(guarded(listener)));
        },
        after(msecs, listener) {
          checkTimeout(msecs);
          if (msecs === -1 || isOver) return;
          timer = new Timeout(() => {
            finish();
            guarded(listener)();
          }, msecs);
        },
      }),
    )();
  });
}
