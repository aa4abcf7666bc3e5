import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { QAbstractSocket, QDataStream, QHostAddress, QTcpServer, QUdpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { addon } from '../../src/engine/native/addon.js';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { defer, own } from '../support/scope.js';
import { accepted, connectedPair, connecting, echoServer, listening, raw } from '../support/sockets.js';
import { countOf, labelsOf, startFixture, TOO_MUCH } from './harness.js';

const MIB = 1024 * 1024;

async function withBarePeer() {
  const server = listening();
  const far = raw(RawSocket.connected(server.serverPort()));
  return { far, socket: await accepted(server) };
}

/** How often the addon is asked to send, receive or wait while the loop makes this many passes. */
async function systemCallsIn(passCount: number): Promise<number> {
  const spies = (['send', 'receive', 'wait', 'watch', 'watchEach'] as const).map((name) => vi.spyOn(addon, name));
  await passes(passCount);
  const count = spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  vi.restoreAllMocks();
  return count;
}

describe('a peer that never reads', () => {
  test('leaves the bytes in bytesToWrite, and costs no system calls', async () => {
    const { socket } = await withBarePeer();
    socket.write(TOO_MUCH);
    socket.flush();
    expect(await systemCallsIn(1000)).toBeLessThan(50);
    expect(socket.bytesToWrite()).toBeGreaterThan(0);
  });

  test.each(['waitForDisconnected', 'waitForDisconnectedAsync'] as const)(
    'keeps a socket closing past the timeout of %s, until abort ends it',
    async (wait) => {
      const { socket } = await withBarePeer();
      const labels = labelsOf(socket);
      socket.write(TOO_MUCH);
      socket.disconnectFromHost();
      expect(await socket[wait](20)).toBe(false);
      expect([socket.state(), socket.error()]).toEqual([
        QAbstractSocket.ClosingState,
        QAbstractSocket.SocketTimeoutError,
      ]);
      socket.abort();
      expect([socket.bytesToWrite(), socket.socketDescriptor(), countOf(labels, 'disconnected')]).toEqual([0, -1, 1]);
    },
  );

  test('gets every byte in order if it wakes up after all', async () => {
    const { client, peer } = await connectedPair();
    const bytes = randomBytes(TOO_MUCH.length);
    peer.setReadBufferSize(1);
    client.write(bytes);
    client.disconnectFromHost();
    await passes(50);
    expect([peer.bytesAvailable(), client.state()]).toEqual([1, QAbstractSocket.ClosingState]);
    expect((await peer.readExactly(bytes.length)).equals(bytes)).toBe(true);
  });
});

describe('a peer that sends a byte at a time', () => {
  async function trickle(far: RawSocket, socket: QAbstractSocket, bytes: Buffer) {
    for (const byte of bytes) {
      far.send(Buffer.of(byte));
      await socket.readyRead.nextEmission();
    }
  }

  test('gives each line once it is whole', async () => {
    const { far, socket } = await withBarePeer();
    const lines: string[] = [];
    socket.readyRead.connect(() => socket.canReadLine() && lines.push(String(socket.readLine())));
    await trickle(far, socket, Buffer.from('größer\n\n😀 last\nrest'));
    expect([lines, String(socket.readAll())]).toEqual([['größer\n', '\n', '😀 last\n'], 'rest']);
  });

  test('completes each transaction exactly at its last byte', async () => {
    const { far, socket } = await withBarePeer();
    const value = new Map([['key', ['one', 'two']]]);
    const output = new QDataStream();
    output.write('QMap<QString,QStringList>', value);
    const message = output.toBuffer();
    const input = new QDataStream(socket);
    const seen: unknown[] = [];
    let arrived = 0;
    socket.readyRead.connect(() => {
      arrived++;
      input.startTransaction();
      const read = input.read('QMap<QString,QStringList>');
      if (input.commitTransaction()) seen.push([arrived, read]);
    });
    await trickle(far, socket, Buffer.concat([message, message]));
    expect(seen).toEqual([1, 2].map((count) => [count * message.length, value]));
  });

  test('settles promises that need more than the read limit', async () => {
    const { far, socket } = await withBarePeer();
    socket.setReadBufferSize(2);
    const reads = Promise.all([socket.readExactly(6), socket.readLineAsync()]);
    await trickle(far, socket, Buffer.from('headera line\n'));
    expect((await reads).map(String)).toEqual(['header', 'a line\n']);
  });
});

describe('a flooding peer', () => {
  /** Runs timers and another connection beside a flood. Gives the most that `progress` grew in one pass of the loop. */
  async function mostInOnePass(progress: () => number, enough: number): Promise<number> {
    await eventually(() => progress() > 0);
    let most = 0;
    let last = progress();
    let immediate = setImmediate(function measure() {
      most = Math.max(most, progress() - last);
      last = progress();
      immediate = setImmediate(measure);
    });
    defer(() => clearImmediate(immediate));
    const other = connecting(echoServer().serverPort());
    for (let rounds = 0; rounds < 10 || progress() < enough; rounds++) {
      await setTimeout(1);
      other.write('ping');
      expect(String(await other.readExactly(4))).toBe('ping');
    }
    return most;
  }

  async function flooded() {
    const server = listening();
    startFixture('flooder', 'bytes', server.serverPort());
    return accepted(server);
  }

  test('of bytes starves neither timers nor other sockets', async () => {
    const socket = await flooded();
    let received = 0;
    socket.readyRead.connect(() => (received += socket.readAll().length));
    expect(await mostInOnePass(() => received, 200 * MIB)).toBeLessThanOrEqual(2 * MIB);
  });

  test('of datagrams starves neither timers nor other sockets', async () => {
    const socket = own(new QUdpSocket());
    socket.bind(QHostAddress.LocalHost);
    startFixture('flooder', 'datagrams', socket.localPort());
    let received = 0;
    socket.readyRead.connect(() => socket.receiveDatagram().isValid() && received++);
    expect(await mostInOnePass(() => received, 5000)).toBeLessThanOrEqual(64);
  });

  test('of connections starves neither timers nor other sockets', async () => {
    const server = listening(new QTcpServer());
    const port = server.serverPort();
    let count = 0;
    // Each client is replaced as it is accepted, so the kernel's queue never runs empty.
    server.newConnection.connect(() => {
      server.nextPendingConnection()?.destroy();
      if (++count < 2000) RawSocket.connected(port).close();
    });
    RawSocket.connected(port).close();
    expect(await mostInOnePass(() => count, 2000)).toBeLessThanOrEqual(512);
  });

  test('that is this very process starves neither timers nor other sockets', async () => {
    const { client, peer } = await connectedPair();
    let writes = 0;
    peer.readyRead.connect(() => peer.readAll());
    client.bytesWritten.connect(() => (writes++, client.write('again')));
    client.write('first');
    expect(await mostInOnePass(() => writes, 1000)).toBeLessThanOrEqual(8);
  });

  test('is stopped by the read limit, and then costs no system calls', async () => {
    const socket = await flooded();
    socket.setReadBufferSize(1000);
    await eventually(() => socket.bytesAvailable() > 0);
    expect(await systemCallsIn(1000)).toBeLessThan(50);
    expect(socket.bytesAvailable()).toBe(1000);
  });

  test('cannot hold a blocking wait past its timeout', async () => {
    const socket = await flooded();
    socket.readyRead.connect(() => socket.readAll());
    expect(socket.waitForReadyRead()).toBe(true);
    expect(socket.waitForDisconnected(50)).toBe(false);
    expect([socket.state(), socket.error()]).toEqual([
      QAbstractSocket.ConnectedState,
      QAbstractSocket.SocketTimeoutError,
    ]);
  });
});
