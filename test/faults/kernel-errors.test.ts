// The errors of accept(2), send(2) and recv(2) that loopback never gives are put in the place of the system's results.
import { spawnSync } from 'node:child_process';
import { QAbstractSocket, QHostAddress, QNetworkInterface, QTcpServer, QUdpSocket, type QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { addon } from '../../src/engine/native/addon.js';
import { Errno } from '../../src/engine/native/errno.js';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { defer, own, warnings } from '../support/scope.js';
import { accepted, connectedPair, listening, raw, silentPort } from '../support/sockets.js';
import { labelsOf } from './harness.js';

type Call = 'acceptOwned' | 'send' | 'receive' | 'receiveDatagrams';
type ErrorName = keyof typeof Errno;

function spyOn(call: Call | 'sendEach' | 'receiveEach') {
  const spy = vi.spyOn(addon as unknown as Record<string, (...args: unknown[]) => number>, call);
  defer(() => spy.mockRestore());
  return spy;
}

const failOnce = (call: Call, name: ErrorName) => spyOn(call).mockReturnValueOnce(Errno[name]);

describe('accepting goes on', () => {
  const names = `ECONNABORTED ECONNRESET ETIMEDOUT EPERM ENETDOWN ENETUNREACH ENONET EHOSTDOWN EHOSTUNREACH EPROTO
    ENOPROTOOPT EOPNOTSUPP EPROTONOSUPPORT ESOCKTNOSUPPORT ENOBUFS ENOMEM ENOSR`.split(/\s+/) as ErrorName[];

  test.for(names)('after %s', async (name) => {
    const server = listening();
    const onError = vi.fn();
    server.acceptError.connect(onError);
    const accept = failOnce('acceptOwned', name);
    raw(RawSocket.connected(server.serverPort()));
    await accepted(server);
    expect(accept.mock.results[0]?.value).toBeLessThan(0);
    expect(onError).not.toHaveBeenCalled();
  });

  test('inside a blocking wait', () => {
    const server = listening();
    failOnce('acceptOwned', 'EPROTO');
    raw(RawSocket.connected(server.serverPort()));
    expect([server.waitForNewConnection(30_000), server.hasPendingConnections()]).toEqual([true, true]);
  });

  test('but not on a descriptor that can never accept', async () => {
    const udp = RawSocket.bound('udp');
    udp.sendTo('x', udp.port());
    const server = own(new QTcpServer());
    server.setSocketDescriptor(udp.release());
    expect(await server.acceptError.nextEmission()).toEqual([QAbstractSocket.UnsupportedSocketOperationError]);
  });
});

describe.for(['ENOBUFS', 'ENOMEM'] as const)('after %s', (name) => {
  test.for(['send', 'receive'] as const)('from %s the connection goes on', async (call) => {
    const { client, peer } = await connectedPair();
    const labels = [labelsOf(client), labelsOf(peer)];
    const spy = failOnce(call, name);
    client.write('hello');
    expect(String(await peer.readExactly(5))).toBe('hello');
    expect(spy).toHaveBeenCalledTimes(2);
    expect(labels).toEqual([['bytesWritten'], ['readyRead']]);
  });

  test('blocking waits go on', async () => {
    const { client, peer } = await connectedPair();
    failOnce('send', name);
    failOnce('receive', name);
    client.write('hello');
    expect([client.waitForBytesWritten(), peer.waitForReadyRead(), String(peer.readAll())]).toEqual([
      true,
      true,
      'hello',
    ]);
  });

  test('a datagram is still received', async () => {
    const socket = own(new QUdpSocket());
    socket.bind(QHostAddress.LocalHost);
    failOnce('receiveDatagrams', name);
    raw(RawSocket.bound('udp')).sendTo('hello', socket.localPort());
    await socket.readyRead.nextEmission();
    expect(String(socket.readDatagram())).toBe('hello');
  });
});

describe('an error that keeps coming', () => {
  test.for(['acceptOwned', 'send', 'receive'] as const)('from %s is retried at growing intervals', async (call) => {
    const { server, client, peer } = await connectedPair();
    const spy = spyOn(call).mockReturnValue(Errno.ENOBUFS);
    if (call === 'acceptOwned') raw(RawSocket.connected(server.serverPort()));
    else client.write('hello');
    await eventually(() => warnings.length > 0);
    expect(warnings).toEqual([expect.stringContaining('Still retrying')]);
    expect(spy.mock.calls.length).toBeLessThan(12);
    spy.mockRestore();
    await (call === 'acceptOwned' ? accepted(server) : peer.readExactly(5));
  });

  test('does not make a blocking wait spin', async () => {
    const { client } = await connectedPair();
    const send = spyOn('send').mockReturnValue(Errno.ENOBUFS);
    client.write('hello');
    expect(client.waitForBytesWritten(100)).toBe(false);
    expect(send.mock.calls.length).toBeLessThan(30);
  });
});

describe('an error that the kernel tells once', () => {
  /** Two connections, which fail in their next batch, and afterwards answer as a failed socket does. */
  async function failingInBatch(call: 'sendEach' | 'receiveEach') {
    const pairs = [await connectedPair(), await connectedPair()];
    await passes();
    const sockets = pairs.map(({ client }) => client);
    const errors = Promise.all(sockets.map(errorTextOf));
    spyOn(call).mockImplementationOnce((transfers) => {
      const words = new Int32Array((transfers as Uint8Array).buffer);
      words[2] = words[5] = Errno.ETIMEDOUT;
      spyOn('send').mockReturnValue(Errno.EPIPE);
      spyOn('receive').mockReturnValue(0);
      return 0;
    });
    return { pairs, sockets, errors };
  }

  const errorTextOf = (socket: QTcpSocket) =>
    new Promise((resolve) => socket.errorOccurred.connect(() => resolve(socket.errorString())));

  test('survives a batch of sends', async () => {
    const { sockets, errors } = await failingInBatch('sendEach');
    for (const socket of sockets) socket.write('x');
    expect(await errors).toEqual(['Connection timed out', 'Connection timed out']);
  });

  // libuv's poller reports one socket at a time, so only epoll leads to such a batch.
  const isOnEpoll = process.platform === 'linux' && process.env.QTNET_POLLER !== 'uv';
  test.runIf(isOnEpoll)('survives a batch of receives, also if a write comes first', async () => {
    const { pairs, sockets, errors } = await failingInBatch('receiveEach');
    const sendNow = (socket?: QTcpSocket) => socket?.write('x') && socket.flush();
    sockets[0]?.errorOccurred.connect(() => sendNow(sockets[1]));
    for (const { peer } of pairs) sendNow(peer);
    expect(await errors).toEqual(['Connection timed out', 'Connection timed out']);
  });
});

describe('after a child process has made the descriptor blocking', () => {
  function lend(fd: number) {
    spawnSync('true', { stdio: [fd, 'ignore', 'ignore'] });
    expect(addon.isBlocking(fd)).toBe(1);
  }

  test('a server accepts without waiting, and leaves the mode to the child', async () => {
    const server = listening();
    lend(server.socketDescriptor());
    raw(RawSocket.connected(server.serverPort()));
    await accepted(server);
    expect(addon.isBlocking(server.socketDescriptor())).toBe(1);
  });

  test('a socket writes and reads without waiting', async () => {
    const { client, peer } = await connectedPair();
    lend(client.socketDescriptor());
    client.write(Buffer.alloc(20e6));
    client.flush();
    expect(client.bytesToWrite()).toBeGreaterThan(0);
    expect(addon.receive(client.socketDescriptor(), Buffer.alloc(1), 0, 1)).toBe(Errno.EWOULDBLOCK);
    expect((await peer.readExactly(20e6)).length).toBe(20e6);
  });

  test('a bound socket connects without waiting', () => {
    const socket = own(new QAbstractSocket(QAbstractSocket.TcpSocket));
    socket.bind(QHostAddress.LocalHost);
    lend(socket.socketDescriptor());
    socket.connectToHost(QHostAddress.LocalHost, silentPort());
    expect(socket.state()).toBe(QAbstractSocket.ConnectingState);
  });

  test('a UDP socket looks for a datagram without waiting', () => {
    const socket = own(new QUdpSocket());
    socket.bind(QHostAddress.LocalHost);
    lend(socket.socketDescriptor());
    expect(socket.hasPendingDatagrams()).toBe(false);
  });
});

describe('UDP', () => {
  const loopback = QNetworkInterface.interfaceFromName('lo');

  test.for([
    ['AnyIPv4', '127.255.255.255', '127.0.0.1'],
    ['Any', '127.255.255.255', '127.0.0.1'],
    ['AnyIPv4', '239.1.2.3', '127.0.0.1'],
    ['Any', '239.1.2.3', '127.0.0.1'],
    ['AnyIPv4', '127.0.0.9', '127.0.0.9'],
    ['Any', '127.0.0.9', '127.0.0.9'],
  ] as const)('on %s, the reply to a datagram for %s comes from %s', async ([local, destination, source]) => {
    const [service, client] = [own(new QUdpSocket()), own(new QUdpSocket())];
    service.bind(QHostAddress[local]);
    service.joinMulticastGroup('239.1.2.3', loopback);
    client.bind(QHostAddress.LocalHost);
    client.setMulticastInterface(loopback);
    client.writeDatagram('ping', destination, service.localPort());
    await service.readyRead.nextEmission();
    const datagram = service.receiveDatagram();
    expect(datagram.destinationAddress().isEqual(destination)).toBe(true);
    expect(service.writeDatagram(datagram.makeReply('pong'))).toBe(4);
    await client.readyRead.nextEmission();
    expect(String(client.receiveDatagram().senderAddress())).toBe(source);
  });

  test.for([
    ['::', '239.1.2.3'],
    ['::1', '239.1.2.3'],
    ['::ffff:127.0.0.1', 'ff02::123'],
    ['0.0.0.0', 'ff02::123'],
  ] as const)('a socket on %s cannot join %s, which it would never hear', ([local, group]) => {
    const socket = own(new QUdpSocket());
    socket.bind(local);
    expect(socket.joinMulticastGroup(group, loopback)).toBe(false);
    expect(socket.error()).toBe(QAbstractSocket.UnsupportedSocketOperationError);
  });
});
