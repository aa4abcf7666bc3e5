import { QAbstractSocket, QHostAddress, QIODevice, QTcpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { own, warnings } from '../support/scope.js';
import { accepted, connecting, listening, raw } from '../support/sockets.js';
import { acceptFrom, bystander, countOf, isUnconnected, labelsOf, startFixture, TOO_MUCH } from './harness.js';

const { RemoteHostClosedError, ConnectionRefusedError } = QAbstractSocket;

/** A peer that says hello to its client and never reads. */
interface Peer {
  port: number;
  greet(): Promise<void>;
  die(): Promise<void>;
}

function barePeer(end: 'close' | 'reset'): Promise<Peer> {
  const listener = raw(RawSocket.listening());
  let far: RawSocket | undefined;
  return Promise.resolve({
    port: listener.port(),
    greet: async () => void (far = await acceptFrom(listener)).send('hello'),
    die: () => {
      far?.[end]();
      listener.close();
      return Promise.resolve();
    },
  });
}

const PEERS = {
  closes: () => barePeer('close'),
  resets: () => barePeer('reset'),
  'is killed': async (): Promise<Peer> => {
    const child = startFixture('peer');
    return {
      port: Number(await child.line()),
      greet: () => Promise.resolve(),
      die: async () => {
        child.process.kill('SIGKILL');
        await child.finished;
      },
    };
  },
};

/** How to bring a socket that has been greeted into each state. */
const SITUATIONS: Record<string, (socket: QTcpSocket) => unknown> = {
  idle: () => undefined,
  'at its read limit': (socket) => socket.setReadBufferSize(5),
  'about to write': (socket) => socket.write('x'),
  'stuck in writing': (socket) => (socket.write(TOO_MUCH), socket.flush()),
  'stuck in closing': (socket) => {
    socket.write(TOO_MUCH);
    socket.flush();
    socket.disconnectFromHost();
  },
  'in a transaction': (socket) => socket.startTransaction(),
};

const WAITS = {
  'a promise': (socket: QTcpSocket) => isUnconnected(socket) || socket.waitForDisconnectedAsync(),
  'a blocking wait': (socket: QTcpSocket) => isUnconnected(socket) || socket.waitForDisconnected(),
};

describe.each(Object.keys(PEERS) as (keyof typeof PEERS)[])('when the peer %s', (fate) => {
  const cases = Object.keys(SITUATIONS).flatMap((situation) =>
    (Object.keys(WAITS) as (keyof typeof WAITS)[]).map((wait) => ({ situation, wait })),
  );

  test.each(cases)('a socket that is $situation disconnects once, seen by $wait', async ({ situation, wait }) => {
    const checkOthers = await bystander();
    const peer = await PEERS[fate]();
    const socket = connecting(peer.port);
    const labels = labelsOf(socket);
    await peer.greet();
    await eventually(() => socket.bytesAvailable() === 5);
    SITUATIONS[situation]?.(socket);
    await peer.die();
    if (socket.readBufferSize() > 0) {
      await passes();
      expect(socket.state(), 'the end lies behind the limit').toBe(QAbstractSocket.ConnectedState);
      expect(String(socket.readAll())).toBe('hello');
    }
    expect(await WAITS[wait](socket)).toBe(true);
    await passes();

    expect([socket.error(), socket.socketDescriptor(), socket.bytesToWrite()]).toEqual([RemoteHostClosedError, -1, 0]);
    expect([countOf(labels, 'errorOccurred'), countOf(labels, 'disconnected')]).toEqual([1, 1]);
    expect(warnings).toEqual([]);
    await checkOthers();
  });

  test.each(['HostLookupState', 'ConnectingState'] as const)('a socket in %s fails once', async (state) => {
    const checkOthers = await bystander();
    const peer = await PEERS[fate]();
    const socket = own(new QTcpSocket());
    const labels = labelsOf(socket);
    const host = state === 'HostLookupState' ? 'localhost' : QHostAddress.LocalHost;
    socket.connectToHost(host, peer.port, QIODevice.ReadWrite, QAbstractSocket.IPv4Protocol);
    expect(socket.state()).toBe(QAbstractSocket[state]);
    await peer.die();
    await eventually(() => isUnconnected(socket));
    await passes();

    expect([ConnectionRefusedError, RemoteHostClosedError]).toContain(socket.error());
    expect(countOf(labels, 'errorOccurred')).toBe(1);
    expect(countOf(labels, 'disconnected')).toBe(countOf(labels, 'connected'));
    await checkOthers();
  });

  test('an unbuffered socket learns it by reading, and frees its descriptor', async () => {
    const checkOthers = await bystander();
    const peer = await PEERS[fate]();
    const socket = own(new QTcpSocket());
    socket.connectToHost(QHostAddress.LocalHost, peer.port, QIODevice.ReadWrite | QIODevice.Unbuffered);
    await peer.greet();
    expect(String(await socket.readExactly(5))).toBe('hello');
    socket.readyRead.connect(() => socket.readAll());
    await peer.die();
    await eventually(() => isUnconnected(socket));
    expect(socket.error()).toBe(RemoteHostClosedError);
    await checkOthers();
  });

  test('promises that wait for it are rejected', async () => {
    const peer = await PEERS[fate]();
    const socket = connecting(peer.port);
    await peer.greet();
    await socket.readExactly(5);
    socket.write(TOO_MUCH);
    const outcomes = Promise.allSettled([socket.readExactly(1), socket.readLineAsync(), socket.drained()]);
    await peer.die();
    expect(await outcomes).toMatchObject(Array(3).fill({ reason: { code: 'ERR_QT_STREAM_ENDED' } }));
  });
});

describe.each(['close', 'reset'] as const)('a server whose clients %s', (end) => {
  test.each(['in the kernel', 'in its queue'])('while they wait %s goes on accepting', async (place) => {
    const server = listening();
    const errors: unknown[] = [];
    server.acceptError.connect((error) => errors.push(error));
    const clients = Array.from({ length: 10 }, () => raw(RawSocket.connected(server.serverPort())));
    if (place === 'in its queue') await eventually(() => server.children().length === clients.length);
    for (const client of clients) client[end]();
    raw(RawSocket.connected(server.serverPort())).send('alive');

    for (;;) {
      const socket = await accepted(server);
      await eventually(() => isUnconnected(socket) || socket.bytesAvailable() === 5);
      if (!isUnconnected(socket)) break;
      expect(socket.socketDescriptor()).toBe(-1);
    }
    expect(errors).toEqual([]);
  });
});
