import { QHostAddress, QSocketNotifier, QTcpSocket, QUdpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { start } from '../support/processes.js';
import { RawSocket } from '../support/raw-socket.js';
import { own, warnings } from '../support/scope.js';
import { accepted, connecting, listening, raw, silentPort } from '../support/sockets.js';
import { fixture, IS_POSIX, labelsOf } from './harness.js';

describe.runIf(IS_POSIX)('when descriptors run out', () => {
  const startLimited = (name: string) =>
    start('sh', ['-c', 'ulimit -n 128 && exec "$0" "$1"', process.execPath, fixture(name)]);

  test('a server emits one acceptError, idles, and serves the waiting clients once it resumes', async () => {
    const child = startLimited('exhausted');
    const next = async () => JSON.parse(await child.line()) as Record<string, unknown>;
    const { port, openErrors } = await next();
    expect(openErrors).toEqual(Array(3).fill('SocketResourceError'));

    const clients = Array.from({ length: 20 }, () => connecting(port as number));
    for (const client of clients) client.write('ping');
    const paused = await next();
    expect(paused).toMatchObject({ acceptErrors: ['SocketResourceError'], isListening: true });
    expect(paused.cpuMsecsInHalfASecond).toBeLessThan(100);

    for (const client of clients) expect(String(await client.readExactly(4))).toBe('ping');
    child.process.stdin.write('\n');
    expect(await next()).toEqual({ acceptErrors: ['SocketResourceError'] });
  });

  test('a closed socket that lives on in a child does not keep waking the loop', async () => {
    const scenario = ['test/platforms/fixtures/lifetimes.js', 'a child keeps the socket', 'run out'];
    const child = start('sh', ['-c', 'ulimit -n 128 && exec "$0" "$@"', process.execPath, ...scenario]);
    expect(await child.finished).toEqual({ code: 0, stdout: 'ok\n', stderr: '' });
  });

  test('a poller that could not start is started by the next socket', async () => {
    const { code, stdout, stderr } = await startLimited('exhausted-at-start').finished;
    expect([code, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toEqual({ firstError: 'SocketResourceError', answer: 'ping' });
  });
});

describe.runIf(IS_POSIX)('a descriptor that is closed and reused within one batch', () => {
  /** Each gives the new user of the lowest free number, and a log of what it hears. Nothing is ready for any. */
  const successors = {
    'a connecting socket': (port: number) => {
      const socket = connecting(port);
      return { labels: labelsOf(socket), isUntouched: () => socket.state() === QTcpSocket.ConnectingState };
    },
    'a UDP socket': () => {
      const socket = own(new QUdpSocket());
      socket.bind(QHostAddress.LocalHost);
      return { labels: labelsOf(socket), isUntouched: () => socket.state() === QTcpSocket.BoundState };
    },
    'a server': () => {
      const server = listening();
      const labels: string[] = [];
      server.acceptError.connect(() => labels.push('acceptError'));
      return { labels, isUntouched: () => server.isListening() };
    },
    'a notifier': () => {
      const notifier = own(new QSocketNotifier(raw(RawSocket.bound('udp')).fd, QSocketNotifier.Read));
      const labels: string[] = [];
      notifier.activated.connect(() => labels.push('activated'));
      return { labels, isUntouched: () => notifier.isEnabled() };
    },
  };
  const cases = (Object.keys(successors) as (keyof typeof successors)[]).flatMap((successor) =>
    ['bytes', 'a reset'].map((event) => ({ successor, event })),
  );

  test.each(cases)('does not bring $event meant for its old user to $successor', async ({ successor, event }) => {
    const port = silentPort();
    const server = listening();
    const farEnds = Array.from({ length: 8 }, () => raw(RawSocket.connected(server.serverPort())));
    const sockets: QTcpSocket[] = [];
    while (sockets.length < farEnds.length) sockets.push(await accepted(server));
    const numbers = sockets.map((socket) => socket.socketDescriptor());
    await passes();

    const heirs: ReturnType<(typeof successors)[typeof successor]>[] = [];
    let calls = 0;
    const replaceAll = () => {
      calls++;
      for (const socket of sockets) socket.blockSignals(true);
      for (const socket of sockets) socket.abort();
      while (heirs.length < 2 * sockets.length) heirs.push(successors[successor](port));
    };
    for (const socket of sockets) socket[event === 'bytes' ? 'readyRead' : 'errorOccurred'].connect(replaceAll);
    for (const far of farEnds) {
      if (event === 'bytes') far.send('x');
      else far.reset();
    }
    await eventually(() => calls > 0);
    await passes();

    expect(raw(RawSocket.bound('udp')).fd, 'every old number is in use again').toBeGreaterThan(Math.max(...numbers));
    expect(calls).toBe(1);
    expect(heirs.flatMap(({ labels }) => labels)).toEqual([]);
    expect(heirs.every(({ isUntouched }) => isUntouched())).toBe(true);
    expect(warnings).toEqual([]);
  });

  test('serves its new user, even if that is the same socket', async () => {
    const server = listening();
    const clients = Array.from({ length: 8 }, () => connecting(server.serverPort()));
    const oldPeers: QTcpSocket[] = [];
    while (oldPeers.length < clients.length) oldPeers.push(await accepted(server));
    await passes();
    for (const peer of oldPeers) peer.write('old');
    const reconnectAll = () => {
      for (const client of clients) {
        client.readyRead.disconnect();
        client.abort();
        client.connectToHost(QHostAddress.LocalHost, server.serverPort());
      }
    };
    for (const client of clients) client.readyRead.connect(reconnectAll);
    for (let count = 0; count < clients.length; count++) (await accepted(server)).write('new');
    for (const client of clients) expect(String(await client.readExactly(3))).toBe('new');
  });
});
