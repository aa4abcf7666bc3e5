// What holds for Unix sockets and for Windows' named pipes alike.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { QDataStream, QLocalServer, QLocalSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { addressOf } from '../../../src/network/local/names.js';
import { receiveChattily } from '../../support/chatter.js';
import { eventually, passes } from '../../support/events.js';
import { acceptedLocally, connectingLocally, freshName, listeningLocally } from '../../support/local.js';
import { localLabelsOf, localPair } from '../../support/local.js';
import { defer, own, warnings } from '../../support/scope.js';

const { ConnectedState, ConnectingState, UnconnectedState } = QLocalSocket;
const LARGE = randomBytes(3e6);

async function nodeServer(onConnection: (socket: Socket) => void): Promise<string> {
  const name = freshName();
  const server = createServer(onConnection).listen(addressOf(name, false).path);
  defer(() => server.close());
  await once(server, 'listening');
  return name;
}

test("a connection's signals come in Qt's order", async () => {
  const server = listeningLocally();
  const client = own(new QLocalSocket());
  const labels = localLabelsOf(client);
  client.connectToServer(server.serverName());
  expect(labels.splice(0)).toEqual(['ConnectingState', 'ConnectedState', 'connected']);
  expect([client.serverName(), client.fullServerName()]).toEqual([server.serverName(), server.fullServerName()]);
  expect(inspect(client)).toBe(`QLocalSocket(ConnectedState, ${JSON.stringify(server.fullServerName())})`);

  const peer = await acceptedLocally(server);
  peer.write('bye');
  peer.disconnectFromServer();
  await client.disconnected.nextEmission();
  expect(labels.join(' ')).toBe(
    'readyRead PeerClosedError ClosingState UnconnectedState readChannelFinished disconnected',
  );
  expect([String(client.readAll()), client.errorString(), client.serverName()]).toEqual([
    'bye',
    'QLocalSocket: Remote closed',
    '',
  ]);
});

test.for([freshName(), '', 'x'.repeat(300)])('a server that is not there is not found (%#)', (name) => {
  const client = own(new QLocalSocket());
  const labels = localLabelsOf(client);
  client.connectToServer(name);
  expect(labels).toEqual(['ConnectingState', 'ServerNotFoundError', 'UnconnectedState']);
  expect([client.errorString(), client.waitForConnected()]).toEqual([
    'QLocalSocket::connectToServer: Invalid name',
    false,
  ]);
});

test.for([
  ['taken', (): string => listeningLocally().serverName(), 'Address in use'],
  ['empty', (): string => '', 'Name error'],
  ['too long', (): string => 'x'.repeat(300), 'Name error'],
] as const)('a name that is %s cannot be listened on', ([, name, reason]) => {
  const server = own(new QLocalServer());
  expect([server.listen(name()), server.errorString(), server.serverName()]).toEqual([
    false,
    `QLocalServer::listen: ${reason}`,
    '',
  ]);
});

test('wrong arguments throw', () => {
  const [socket, server] = [own(new QLocalSocket()), own(new QLocalServer())];
  expect(() => socket.connectToServer('a\0b')).toThrow(/AbstractNamespaceOption/);
  expect(() => socket.connectToServer({} as never)).toThrow(TypeError);
  expect(() => socket.connectToServer('a', 1000)).toThrow(RangeError);
  expect(() => socket.setSocketOptions(2)).toThrow(RangeError);
  expect(() => server.listen(undefined as never)).toThrow(TypeError);
  expect(() => server.setSocketOptions(16)).toThrow(RangeError);
  expect([socket.state(), socket.serverName(), socket.setSocketDescriptor(-1)]).toEqual([UnconnectedState, '', false]);
});

test('a name is free again once its server has closed', async () => {
  const server = listeningLocally();
  const name = server.serverName();
  server.close();
  expect(connectingLocally(name).error()).toBe(QLocalSocket.ServerNotFoundError);
  expect([QLocalServer.removeServer(name), server.listen(name)]).toEqual([true, true]);
  connectingLocally(name);
  expect(await server.waitForNewConnectionAsync(30_000)).toBe(true);
});

test.for([1, 2, 4, 7])('its own user can connect with the access options %i', async (options) => {
  const server = new QLocalServer();
  server.setSocketOptions(options | QLocalServer.UserAccessOption);
  connectingLocally(listeningLocally(server).serverName());
  expect((await acceptedLocally(server)).state()).toBe(ConnectedState);
});

test('each end learns the process at the other', async () => {
  const { client, peer } = await localPair();
  const own = { pid: process.pid, uid: process.getuid?.() ?? null, gid: process.getgid?.() ?? null };
  expect([client.peerCredentials(), peer.peerCredentials()]).toEqual([own, own]);
  client.abort();
  expect(client.peerCredentials()).toBeNull();
});

test('one thread can be both ends, with blocking waits', () => {
  const server = listeningLocally();
  const result = { timedOut: false };
  expect([server.waitForNewConnection(1, result), result.timedOut]).toEqual([false, true]);
  const client = connectingLocally(server.serverName());
  client.write('one\ntwo');
  expect([client.waitForConnected(), client.waitForBytesWritten(), server.waitForNewConnection(30_000)]).toEqual([
    true,
    true,
    true,
  ]);
  const peer = server.nextPendingConnection() as QLocalSocket;
  expect([peer.waitForReadyRead(), String(peer.readLine()), peer.canReadLine(), peer.bytesAvailable()]).toEqual([
    true,
    'one\n',
    false,
    3,
  ]);
  expect([peer.waitForReadyRead(1), peer.error()]).toEqual([false, QLocalSocket.SocketTimeoutError]);
  client.close();
  expect(peer.waitForDisconnected()).toBe(true);
});

test('a read limit holds the sender back, and loses nothing', async () => {
  const { client, peer } = await localPair();
  peer.setReadBufferSize(1000);
  client.write(LARGE);
  await eventually(() => peer.bytesAvailable() > 0);
  await passes(20);
  expect(peer.bytesAvailable()).toBe(1000);
  expect(client.bytesToWrite()).toBeGreaterThan(LARGE.length / 2);
  expect((await peer.readExactly(LARGE.length)).equals(LARGE)).toBe(true);
});

test('QDataStream reads a value that comes in pieces', async () => {
  const { client, peer } = await localPair();
  const stream = new QDataStream(peer);
  const values = [];
  for (const byte of new QDataStream().write('QStringList', ['a', 'bc']).toBuffer()) {
    client.write(Uint8Array.of(byte));
    await peer.waitForReadyReadAsync();
    stream.startTransaction();
    const value = stream.read('QStringList');
    if (stream.commitTransaction()) values.push(value);
  }
  expect(values).toEqual([['a', 'bc']]);
});

test('the queue stops two past its limit, as in Qt, and keeps the order of arrival', async () => {
  const server = listeningLocally();
  server.setMaxPendingConnections(1);
  let count = 0;
  server.newConnection.connect(() => count++);
  for (const digit of '012345') connectingLocally(server.serverName()).write(digit);
  await eventually(() => count === 3);
  await passes(20);
  expect(count).toBe(3);
  for (const digit of '012345') expect(String(await (await acceptedLocally(server)).readExactly(1))).toBe(digit);
});

describe('at a full backlog', () => {
  function waitingClient() {
    const server = new QLocalServer();
    server.setListenBacklogSize(1);
    server.setMaxPendingConnections(0);
    const name = listeningLocally(server).serverName();
    for (let count = 0; count < 10; count++) {
      const client = connectingLocally(name);
      if (client.state() === ConnectingState) return { server, client, labels: localLabelsOf(client) };
    }
    throw new Error('The backlog never filled');
  }

  test('a client waits without an error, and connects when there is room', async () => {
    const { server, client, labels } = waitingClient();
    expect([client.waitForConnected(10), await client.waitForConnectedAsync(10), client.state()]).toEqual([
      false,
      false,
      ConnectingState,
    ]);
    server.waitForNewConnection();
    expect(await client.waitForConnectedAsync()).toBe(true);
    expect(labels).toEqual(['ConnectedState', 'connected']);
  });

  test('fake timers do not stop the retries', async () => {
    vi.useFakeTimers();
    defer(() => vi.useRealTimers());
    const { server, client } = waitingClient();
    server.waitForNewConnection();
    expect(await client.waitForConnectedAsync()).toBe(true);
  });

  test('a blocking wait finds the room', () => {
    const { server, client } = waitingClient();
    server.waitForNewConnection();
    expect(client.waitForConnected()).toBe(true);
  });

  test.for(['abort', 'close', 'disconnectFromServer', 'destroy'] as const)('%s ends the attempt', (member) => {
    const { server, client, labels } = waitingClient();
    client[member]();
    server.waitForNewConnection();
    expect([client.waitForConnected(), client.state(), labels[0]]).toEqual([
      false,
      UnconnectedState,
      'UnconnectedState',
    ]);
  });

  test('a client fails when the server goes', async () => {
    const { server, client } = waitingClient();
    server.close();
    expect([await client.waitForConnectedAsync(), client.error()]).toEqual([false, QLocalSocket.ServerNotFoundError]);
  });
});

describe('with node:net', () => {
  test('as the server, megabytes come back whole', async () => {
    const client = connectingLocally(await nodeServer((socket) => socket.on('error', () => undefined).pipe(socket)));
    client.write(LARGE);
    expect((await client.readExactly(LARGE.length)).equals(LARGE)).toBe(true);
  });

  test('as the client, a stream carries megabytes to their end', async () => {
    const server = listeningLocally();
    const received = buffer(connect(server.fullServerName()));
    (await acceptedLocally(server)).toDuplex().end(LARGE).resume();
    expect((await received).equals(LARGE)).toBe(true);
  });

  test('as the client, for await reads to the end', async () => {
    const server = listeningLocally();
    connect(server.fullServerName()).end(LARGE).resume();
    expect((await buffer(await acceptedLocally(server))).equals(LARGE)).toBe(true);
  });

  test('a peer that talks through an orderly close gets everything', async () => {
    const server = listeningLocally();
    const count = receiveChattily(connect(server.fullServerName()));
    const socket = await acceptedLocally(server);
    socket.write(LARGE);
    socket.close();
    expect(await count).toBe(LARGE.length);
  });
});

test('an override can hand the descriptor to a worker', async () => {
  const worker = new Worker(new URL('fixtures/echo-worker.js', import.meta.url));
  defer(() => worker.terminate());
  class Handing extends QLocalServer {
    protected override incomingConnection(descriptor: number) {
      worker.postMessage(descriptor);
    }
  }
  const client = connectingLocally(listeningLocally(new Handing()).serverName());
  client.write('hello\n');
  expect(String(await buffer(client))).toBe('hello\n');
  expect(warnings).toEqual([]);
});

test('a socket that was aborted still closes its next connection in order', async () => {
  const { server, client } = await localPair();
  client.abort();
  client.connectToServer(server.serverName());
  client.write('last words');
  client.disconnectFromServer();
  expect(String(await buffer(await acceptedLocally(server)))).toBe('last words');
});
