import { describe, expect, test, vi } from 'vitest';
import { PendingCalls, type PendingCall } from '../../src/rpc/pending-calls.js';
import { eventually } from '../support/events.js';
import { defer } from '../support/scope.js';

/** Stands in for 2³¹ − 1, so that the ids come round within a test. */
const LAST_ID = 100;
const NO_TIMEOUT = -1;

function addCalls(table: PendingCalls<null>, count: number, timeout = NO_TIMEOUT): PendingCall<null>[] {
  return Array.from({ length: count }, () => table.add('f', timeout, null));
}

/** Makes calls that are answered at once, and gives their ids. */
function useIds(table: PendingCalls<null>, count: number): number[] {
  return Array.from({ length: count }, () => {
    const call = table.add('f', NO_TIMEOUT, null);
    call.resolve(null);
    return call.id;
  });
}

const timerCount = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;

describe('the table of pending calls', () => {
  test('finds each call after it has grown, and no other id', () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    useIds(table, 25);
    const calls = addCalls(table, 70);
    for (const call of calls) expect(table.find(call.id)).toBe(call);
    for (const id of [0, -1, 25, 26 + 256, 2 ** 31 - 1]) expect(table.find(id)).toBeUndefined();
  });

  test('starts again at 1 after the last id, and passes over one that is in use', () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    useIds(table, 1);
    const slow = table.add('slow', NO_TIMEOUT, null);
    const ids = useIds(table, LAST_ID);
    const last = ids.indexOf(LAST_ID);
    expect(ids.slice(last, last + 3)).toEqual([LAST_ID, 1, 3]);
    expect(table.find(2)).toBe(slow);
  });

  test('ends a call once, even when another has its id by now', async () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    const first = table.add('first', NO_TIMEOUT, null);
    first.resolve('answer');
    useIds(table, LAST_ID - 1);
    const second = table.add('second', NO_TIMEOUT, null);
    first.reject('Timeout', 'too late');
    expect(table.find(first.id)).toBe(second);
    expect(await first.promise).toBe('answer');
  });

  test('abandons the calls that are lost, oldest first', async () => {
    const table = new PendingCalls<null>(3);
    useIds(table, 14);
    const lost: number[] = [];
    const ended = addCalls(table, 4).map(({ id, promise }) =>
      promise.catch((error: unknown) => (lost.push(id), error)),
    );
    table.abandon('gone', () => false);
    expect(table.find(15)).toBeDefined();
    table.abandon('gone');
    expect(await Promise.all(ended)).toMatchObject(Array(4).fill({ code: 'Disconnected', clientId: 3 }));
    expect(lost).toEqual([15, 16, 17, 18]);
  });
});

describe('a timer', () => {
  test('is shared by the calls of a millisecond that have one timeout, and ends with the last of them', async () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    let before = timerCount();
    const sharing = addCalls(table, 3, 60_000);
    expect(timerCount() - before).toBe(1);
    await eventually(() => {
      const probe = table.add('probe', 60_000, null);
      probe.resolve(null);
      return probe.cohort !== sharing[0]?.cohort;
    });
    before = timerCount() - 1;
    const others = [...addCalls(table, 1, 60_000), ...addCalls(table, 1, 50_000), ...addCalls(table, 1)];
    const counts = [...sharing, ...others].map((call) => {
      call.resolve(null);
      return timerCount() - before;
    });
    expect(counts).toEqual([3, 3, 2, 1, 0, 0]);
  });

  test('is not shared once it has ended', async () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    table.add('answered', 20, null).resolve(null);
    await expect(table.add('f', 20, null).promise).rejects.toMatchObject({ code: 'Timeout' });
  });

  test('rejects those that still wait, and no later call with the id of one that was answered', async () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    const answered = table.add('answered', 20, null);
    const waiting = addCalls(table, 2, 20);
    answered.resolve(null);
    while (useIds(table, 1)[0] !== LAST_ID);
    const later = table.add('later', NO_TIMEOUT, null);
    const timedOut = { reason: { code: 'Timeout' } };
    expect(await Promise.allSettled(waiting.map((call) => call.promise))).toMatchObject([timedOut, timedOut]);
    expect(table.find(answered.id)).toBe(later);
  });

  test('gives its full time to a call that joins after the thread was blocked', async () => {
    const table = new PendingCalls<null>(null, LAST_ID);
    const first = table.add('first', 20, null);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
    const [joined, late] = [performance.now(), table.add('late', 20, null)];
    await Promise.allSettled([first.promise, late.promise]);
    expect(performance.now() - joined).toBeGreaterThan(18);
  });

  test('is not shared under a fake clock, which may have moved any distance', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    defer(() => vi.useRealTimers());
    const table = new PendingCalls<null>(null, LAST_ID);
    const early = table.add('early', 100, null);
    vi.advanceTimersByTime(60);
    const late = table.add('late', 100, null);
    vi.advanceTimersByTime(60);
    await expect(early.promise).rejects.toMatchObject({ code: 'Timeout' });
    expect(table.find(late.id)).toBe(late);
  });
});
