import { describe, expect, test } from 'vitest';
import { eventually } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { accepted, listening, raw, silentPort } from '../support/sockets.js';
import { IS_POSIX, isUnconnected, reportOf, startFixture } from './harness.js';

describe.each([
  'server',
  'UDP socket',
  'notifier',
  'connecting socket',
  'connected socket',
  'closing socket',
  'local server',
  'local socket',
])('a %s', (kind) => {
  test.each([
    ['keeps the process alive', 'nothing', true],
    ['lets the process end after unref()', 'unref', false],
    ['keeps the process alive again after ref()', 'unref and ref', true],
    ['lets the process end once it is destroyed', 'destroy', false],
  ])('%s', async (_title, treatment, stayedAlive) => {
    const port = kind === 'connecting socket' ? silentPort() : raw(RawSocket.listening()).port();
    expect(await reportOf('open-objects', kind, treatment, port)).toEqual({ stayedAlive });
  });
});

test.each(['at once', 'in readyRead', 'in activated', 'in a blocking wait', 'while an exit handler uses sockets'])(
  'process.exit() %s is clean, and what was flushed arrives',
  async (way) => {
    const server = listening();
    const { code, stderr } = await startFixture('exiting', way, server.serverPort()).finished;
    expect([code, stderr]).toEqual([7, '']);
    const socket = await accepted(server);
    await eventually(() => isUnconnected(socket));
    expect(String(socket.readAll())).toBe('last words');
  },
);

test
  .runIf(IS_POSIX)
  .each([
    'echoing',
    'accepting',
    'making a socket for a new client',
    'a slot that never returns',
    'its own process.exit',
    'waitForConnected',
    'waitForReadyRead',
    'waitForBytesWritten',
    'waitForDisconnected',
    'waitForNewConnection',
  ])('a worker that is terminated in %s leaks no descriptor, and closes no other', async (activity) => {
  expect(await reportOf('terminating', activity)).toEqual({ leaked: 0, ownSocketGot: 'ping' });
});
