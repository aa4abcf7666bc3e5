import { expect, test } from 'vitest';
import { defer } from '../support/scope.js';
import { echoServer, silentPort } from '../support/sockets.js';
import { IS_POSIX, reportOf, startFixture } from './harness.js';

test.runIf(IS_POSIX)('signals neither end a wait early, nor prolong it, nor cost a byte', async () => {
  const child = startFixture('interrupted', silentPort(), echoServer().serverPort());
  await child.line();
  const storm = setInterval(() => child.process.kill('SIGUSR2'), 1);
  defer(() => clearInterval(storm));
  const { timeouts, ...rest } = JSON.parse(await child.line()) as { timeouts: unknown[] };

  expect(timeouts).toMatchObject(Array(6).fill({ result: false, error: 'SocketTimeoutError', endedEarly: false }));
  expect(rest).toEqual({ blockingEcho: true, loopEcho: true, wasSignalled: true });
});

test('collections with data in flight cost no byte and no socket', async () => {
  expect(await reportOf('collected-in-flight')).toEqual({ intact: 8, changedLater: 0 });
});

test('exceptions from slots reach uncaughtException in order, and the sockets go on', async () => {
  expect(await reportOf('throwing', 'handled')).toEqual({ thrown: 40, caught: 40, isInOrder: true, answers: 20 });
});

test('an exception from a slot ends a process that does not handle it', async () => {
  const { code, stderr } = await startFixture('throwing', 'unhandled').finished;
  expect(code).toBe(1);
  expect(stderr).toContain('Error: Fault 0');
});
