import * as qtnet from 'qtnet';
import { QAbstractSocket, QTcpServer, QTcpSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { getOption } from '../../../src/engine/native/socket-options.js';
import { own, warnings } from '../../support/scope.js';
import { connectedPair, listening } from '../../support/sockets.js';

const { IPPROTO_IP, IPPROTO_IPV6, IPPROTO_TCP, SOL_SOCKET } = qtnet;

/** Asks the kernel, past the socket's own bookkeeping. */
const kernel = (owner: QTcpSocket | QTcpServer, level: number, name: number) =>
  getOption(owner.socketDescriptor(), 4, [level, name]);

test.for([
  ['LowDelayOption', '127.0.0.1', IPPROTO_TCP, qtnet.TCP_NODELAY, 1],
  ['KeepAliveOption', '127.0.0.1', SOL_SOCKET, qtnet.SO_KEEPALIVE, 1],
  ['TypeOfServiceOption', '127.0.0.1', IPPROTO_IP, qtnet.IP_TOS, 32],
  ['TypeOfServiceOption', '::1', IPPROTO_IPV6, qtnet.IPV6_TCLASS, 32],
] as const)('%s on %s reaches the kernel', async ([option, host, level, name, value]) => {
  const { client } = await connectedPair(host);
  expect(kernel(client, level, name)).toBe(0);
  expect(client.setSocketOption(QAbstractSocket[option], value)).toBe(true);
  expect([kernel(client, level, name), client.socketOption(QAbstractSocket[option])]).toEqual([value, value]);
});

test.for(['SendBufferSizeSocketOption', 'ReceiveBufferSizeSocketOption'] as const)(
  '%s reads back what the kernel made of it',
  async (option) => {
    const { client } = await connectedPair();
    client.setSocketOption(QAbstractSocket[option], 20_000);
    // Linux doubles it.
    expect([20_000, 40_000]).toContain(client.socketOption(QAbstractSocket[option]));
  },
);

test('PathMtuSocketOption is known once connected', async () => {
  expect(own(new QTcpSocket()).socketOption(QAbstractSocket.PathMtuSocketOption)).toBeNull();
  expect((await connectedPair()).client.socketOption(QAbstractSocket.PathMtuSocketOption)).toBeGreaterThan(1000);
});

test('options that are set before connecting apply to each new descriptor', () => {
  const port = listening().serverPort();
  const socket = own(new QTcpSocket());
  socket.setSocketOption(QAbstractSocket.LowDelayOption, true);
  socket.setRawSocketOption(IPPROTO_TCP, qtnet.TCP_KEEPIDLE, 77);
  expect(socket.rawSocketOption(IPPROTO_TCP, qtnet.TCP_KEEPIDLE)).toBe(77);
  for (const host of ['127.0.0.1', 'localhost']) {
    socket.connectToHost(host, port);
    socket.waitForConnected();
    expect([kernel(socket, IPPROTO_TCP, qtnet.TCP_NODELAY), kernel(socket, IPPROTO_TCP, qtnet.TCP_KEEPIDLE)]).toEqual([
      1, 77,
    ]);
    socket.abort();
  }
});

test('a linger of 0 makes a close reset the connection', async () => {
  const { client, peer } = await connectedPair();
  expect(client.rawSocketOption(SOL_SOCKET, qtnet.SO_LINGER)).toBe(-1);
  client.setRawSocketOption(SOL_SOCKET, qtnet.SO_LINGER, 0);
  expect(client.rawSocketOption(SOL_SOCKET, qtnet.SO_LINGER)).toBe(0);
  client.close();
  await expect(peer[Symbol.asyncIterator]().next()).rejects.toMatchObject({ code: 'RemoteHostClosedError' });
});

test('an option can be given and asked for as bytes', async () => {
  const { client } = await connectedPair();
  const bytes = Buffer.from(Int32Array.of(33).buffer);
  client.setRawSocketOption(IPPROTO_IP, qtnet.IP_TTL, bytes);
  expect([
    client.rawSocketOption(IPPROTO_IP, qtnet.IP_TTL),
    client.rawSocketOption(IPPROTO_IP, qtnet.IP_TTL, 16),
  ]).toEqual([33, bytes]);
});

test('an option that the system refuses gives false and a warning; one that Qt lacks throws', async () => {
  const { client } = await connectedPair();
  expect([client.setRawSocketOption(SOL_SOCKET, -1, 1), client.rawSocketOption(SOL_SOCKET, -1)]).toEqual([false, null]);
  expect(warnings).toEqual([expect.stringContaining('was refused')]);
  expect(() => client.setSocketOption(99 as never, 1)).toThrow(RangeError);
});

test('servers share a port when SO_REUSEPORT is set before listen', () => {
  const [first, second] = [own(new QTcpServer()), own(new QTcpServer())];
  first.setRawSocketOption(SOL_SOCKET, qtnet.SO_REUSEPORT, true);
  first.listen('127.0.0.1');
  expect([
    first.rawSocketOption(SOL_SOCKET, qtnet.SO_REUSEPORT),
    second.listen('127.0.0.1', first.serverPort()),
  ]).toEqual([kernel(first, SOL_SOCKET, qtnet.SO_REUSEPORT), false]);
  second.setRawSocketOption(SOL_SOCKET, qtnet.SO_REUSEPORT, true);
  expect(second.listen('127.0.0.1', first.serverPort())).toBe(true);
});
