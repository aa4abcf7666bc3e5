// A device's bytes, in the pieces in which they arrive.
import type { AbortOptions } from '../core/emissions.js';
import { kReader } from '../core/internal.js';
import { failureOf, type Device } from './device.js';
import { ReadQueue, type ReadGoal } from './read-queue.js';

const CHUNK_SIZE = 64 * 1024;

/** All that is there, or else the 1 byte that is needed. */
function takeChunk(device: Device): Buffer | number {
  const chunk = device.read(device[kReader].size || CHUNK_SIZE);
  return chunk.length > 0 ? chunk : 1;
}

function throwIfFailed(device: Device): null {
  const failure = failureOf(device);
  if (failure) throw failure;
  return null;
}

const ANY_CHUNK: ReadGoal<Buffer | null> = { attempt: takeChunk, atEnd: throwIfFailed };

/** What can be read as soon as there is anything, or null at an orderly end. */
export function readChunk(device: Device, options?: AbortOptions): Promise<Buffer | null> {
  return ReadQueue.of(device).read(ANY_CHUNK, options?.signal);
}

type Step = IteratorResult<Buffer, undefined>;

/** Not a generator, which would take three more promises for each chunk. */
export function chunks(device: Device): Required<AsyncIterableIterator<Buffer, undefined>> {
  const queue = ReadQueue.of(device);
  let state: 'new' | 'running' | 'over' = 'new';

  function end(): Step {
    if (state === 'running') queue.release();
    state = 'over';
    return { done: true, value: undefined };
  }

  const goal: ReadGoal<Step> = {
    attempt() {
      if (state === 'over') return end();
      const value = takeChunk(device);
      return typeof value === 'number' ? value : { done: false, value };
    },
    atEnd() {
      if (state !== 'over') throwIfFailed(device);
      return end();
    },
    onFailure: end,
  };

  return {
    next() {
      if (state === 'over') return Promise.resolve(end());
      if (state === 'new') queue.hold();
      state = 'running';
      return queue.read(goal);
    },
    return: () => Promise.resolve(end()),
    throw(error: Error) {
      end();
      return Promise.reject(error);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
