import { describe, expect, test } from 'vitest';
import { BusyPolling, QUICK_MICROSECONDS } from '../../src/engine/busy-polling.js';
import { Watch } from '../../src/engine/dispatcher.js';
import { addon } from '../../src/engine/native/addon.js';
import { Errno } from '../../src/engine/native/errno.js';
import { start } from '../support/processes.js';

const QUICK = QUICK_MICROSECONDS / 2;
const SLOW = QUICK_MICROSECONDS * 2;
const NEVER = 1e6;

/** For each answer, which comes after so many microseconds, whether the loop stayed awake for it. */
function converse(delays: number[]): boolean[] {
  let now = 0;
  const busyPolling = new BusyPolling(() => now);
  return delays.map((delay) => {
    const staysAwake = busyPolling.onWrote();
    now += delay / 1000;
    if (delay !== NEVER) busyPolling.onEvents();
    return staysAwake;
  });
}

const times = (count: number, ...delays: number[]) => Array.from({ length: count }, () => delays).flat();

describe('the loop stays awake', () => {
  test('only after a long run of quick answers', () => {
    expect(converse(times(300, QUICK)).indexOf(true)).toBe(256);
  });

  test('never for a peer that is often slow', () => {
    expect(converse(times(50, ...times(200, QUICK), SLOW))).not.toContain(true);
  });

  test('through a slow answer now and then', () => {
    expect(converse([...times(300, QUICK), ...times(50, SLOW, ...times(20, QUICK))]).slice(300)).not.toContain(false);
  });

  test.for([SLOW, NEVER])('for only four answers that are late (%i µs), however many were quick', (delay) => {
    const awake = converse([...times(10_000, QUICK), ...times(10, delay)]);
    expect(awake.slice(10_000).lastIndexOf(true)).toBe(3);
  });

  test('not for events that answer no write', () => {
    const busyPolling = new BusyPolling(() => 0);
    busyPolling.onWrote();
    for (let count = 0; count < 1000; count++) busyPolling.onEvents();
    expect(busyPolling.onWrote()).toBe(false);
  });
});

async function run(scenario: string, env: Record<string, string> = {}): Promise<unknown> {
  const child = start(process.execPath, ['test/engine/fixtures/awake.js', scenario], env);
  const result: unknown = JSON.parse(await child.line());
  expect(await child.finished).toMatchObject({ code: 0 });
  return result;
}

test('a loop that is awake runs its timers, sleeps again in time, and lets the process end', async () => {
  expect(await run('timers')).toEqual({ sleepsMeanwhile: false });
});

test.for([
  ['', true],
  ['0', false],
] as const)('with QTNET_STAY_AWAKE=%s, that a quick echo keeps the loop awake is %s', async ([value, staysAwake]) => {
  expect(await run('busyPolling', { QTNET_STAY_AWAKE: value })).toEqual({ staysAwake });
});

test('a negative time is refused', () => {
  Watch.startPoller();
  expect(addon.stayAwake(-1)).toBe(Errno.EINVAL);
});
