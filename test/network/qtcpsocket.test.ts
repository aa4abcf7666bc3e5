import { AsyncLocalStorage } from 'node:async_hooks';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { inspect } from 'node:util';
import { QAbstractSocket, QHostAddress, QTcpServer, QTcpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { runNode, start, startNode } from '../support/processes.js';
import { RawSocket } from '../support/raw-socket.js';
import { defer, own, warnings } from '../support/scope.js';
import { accepted, connectedPair, connecting, echoServer, listening, logSignals, raw } from '../support/sockets.js';

const MIB = 1024 * 1024;
const sha256 = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

describe('bulk transfer', () => {
  test('256 MiB pass through a slow reader with a 64 KiB limit, whose memory stays flat', async () => {
    const server = listening();
    const reader = startNode('test/network/fixtures/slow-reader.js', [server.serverPort()]);
    const socket = await accepted(server);
    const hash = createHash('sha256');
    const block = randomBytes(MIB);
    for (let count = 0; count < 256; count++) {
      block.writeUInt32BE(count);
      hash.update(block);
      socket.write(block);
      await socket.drained(MIB);
    }
    socket.disconnectFromHost();
    const report = JSON.parse(await reader.line()) as { mostHeld: number };
    expect(report).toMatchObject({ hash: hash.digest('hex'), total: 256 * MIB, mostUnread: 64 * 1024 });
    expect(report.mostHeld).toBeLessThan(16 * MIB);
  });

  test('a full read buffer closes the window, and the writer keeps the rest', async () => {
    const { client, peer } = await connectedPair();
    peer.setReadBufferSize(1000);
    client.write(Buffer.alloc(32 * MIB));
    await peer.readyRead.nextEmission();
    await passes(200);
    expect(peer.bytesAvailable()).toBe(1000);
    expect(client.bytesToWrite()).toBeGreaterThan(16 * MIB);
  });

  test('32 MiB written before disconnectFromHost all arrive', async () => {
    const { client, peer } = await connectedPair();
    const data = randomBytes(32 * MIB);
    let announced = 0;
    client.bytesWritten.connect((count) => (announced += count));
    client.write(data);
    client.disconnectFromHost();
    expect(client.state()).toBe(QAbstractSocket.ClosingState);
    await peer.disconnected.nextEmission();
    expect([sha256(peer.readAll()), announced, client.state()]).toEqual([
      sha256(data),
      data.length,
      QAbstractSocket.UnconnectedState,
    ]);
  });

  test('what was read never changes, and what was written may be reused at once', async () => {
    const client = connecting(echoServer().serverPort());
    const scratch = Buffer.alloc(300_000);
    const received: Buffer[] = [];
    for (let round = 0; round < 200; round++) {
      client.write(scratch.fill(round).subarray(0, 1 + ((round * 7919) % scratch.length)));
      scratch.fill(0xff);
      received.push(await client.readExactly(1 + ((round * 7919) % scratch.length)));
    }
    expect(received.filter((bytes, round) => !bytes.equals(Buffer.alloc(bytes.length, round)))).toEqual([]);
  });
});

describe('with node:net', () => {
  test('as the client', async () => {
    const server = net.createServer((socket) => socket.pipe(socket)).listen(0, '127.0.0.1');
    defer(() => server.close());
    await once(server, 'listening');
    const client = connecting((server.address() as net.AddressInfo).port);
    const data = randomBytes(3 * MIB);
    client.write(data);
    expect(sha256(await client.readExactly(data.length))).toBe(sha256(data));
  });

  test('as the server, answering a client that half-closes after its request', async () => {
    const client = own(net.connect({ port: echoServer().serverPort(), host: '127.0.0.1', allowHalfOpen: true }));
    client.end('ping');
    expect(String(Buffer.concat(await client.toArray()))).toBe('ping');
  });
});

describe('addresses', () => {
  test.for(['127.0.0.1', '::1'])('both ends on %s know each other', async (host) => {
    const { server, client, peer } = await connectedPair(host);
    expect([client.peerAddress(), client.localAddress(), peer.peerAddress(), peer.localAddress()].map(String)).toEqual([
      host,
      host,
      host,
      host,
    ]);
    expect([client.peerPort(), peer.localPort(), peer.peerPort()]).toEqual([
      server.serverPort(),
      server.serverPort(),
      client.localPort(),
    ]);
    client.write('über');
    expect(String(await peer.readExactly(5))).toBe('über');
  });

  test('are still known in the disconnected slot, and not after', async () => {
    const { client, peer } = await connectedPair();
    const seen: number[] = [];
    const port = client.localPort();
    peer.disconnected.connect(() => seen.push(peer.peerPort()));
    client.abort();
    await peer.disconnected.nextEmission();
    expect([seen, peer.peerPort(), peer.peerAddress().isNull()]).toEqual([[port], 0, true]);
  });

  test('a bound socket connects from its address', async () => {
    const server = listening();
    const client = own(new QTcpSocket());
    expect(client.bind(QHostAddress.LocalHost)).toBe(true);
    const port = client.localPort();
    client.connectToHost('127.0.0.1', server.serverPort());
    expect((await accepted(server)).peerPort()).toBe(port);
  });

  test('two sockets share a port only with ShareAddress', () => {
    const [first, second, third] = [own(new QTcpSocket()), own(new QTcpSocket()), own(new QTcpSocket())];
    first.bind('127.0.0.1', 0, QAbstractSocket.ShareAddress | QAbstractSocket.ReuseAddressHint);
    expect(second.bind('127.0.0.1', first.localPort(), QAbstractSocket.DontShareAddress)).toBe(false);
    expect(second.error()).toBe(QAbstractSocket.AddressInUseError);
    expect(
      third.bind('127.0.0.1', first.localPort(), QAbstractSocket.ShareAddress | QAbstractSocket.ReuseAddressHint),
    ).toBe(true);
  });
});

describe('setSocketDescriptor', () => {
  test('takes over a connection with what it has received', async () => {
    const listener = raw(RawSocket.listening());
    const far = raw(RawSocket.connected(listener.port()));
    far.send('early');
    const descriptor = listener.accept()?.release() ?? -1;
    const socket = own(new QTcpSocket());
    const log = logSignals(socket);
    expect([socket.setSocketDescriptor(descriptor), socket.socketDescriptor(), socket.peerPort()]).toEqual([
      true,
      descriptor,
      far.port(),
    ]);
    expect(String(await socket.readExactly(5))).toBe('early');
    expect(log).toEqual(['stateChanged(ConnectedState)', 'readyRead']);
  });

  test.for([-1, 1_000_000])('refuses descriptor %i', (descriptor) => {
    const socket = own(new QTcpSocket());
    expect([socket.setSocketDescriptor(descriptor), socket.error(), socket.errorString(), socket.state()]).toEqual([
      false,
      QAbstractSocket.UnsupportedSocketOperationError,
      'Invalid socket descriptor',
      QAbstractSocket.UnconnectedState,
    ]);
  });
});

describe('a socket', () => {
  test("throws for a programmer's mistake, and changes nothing", () => {
    const socket = own(new QTcpSocket());
    const log = logSignals(socket);
    expect(() => socket.connectToHost('127.0.0.1', 70000)).toThrow(RangeError);
    expect(() => socket.connectToHost(5 as never, 80)).toThrow(TypeError);
    expect(() => socket.bind('localhost')).toThrow('not an IP address');
    expect(() => socket.setReadBufferSize(-1)).toThrow(RangeError);
    expect(() => socket.waitForConnected(NaN)).toThrow(RangeError);
    expect([log, socket.isOpen()]).toEqual([[], false]);
  });

  test('aborts when it is destroyed, and cannot be reconnected by a slot then', async () => {
    const { server, client } = await connectedPair();
    const log = logSignals(client);
    client.disconnected.connect(() => client.connectToHost('127.0.0.1', server.serverPort()));
    client.destroy();
    expect(log).toEqual(['aboutToClose', 'stateChanged(UnconnectedState)', 'readChannelFinished', 'disconnected']);
    expect(warnings).toEqual(['QAbstractSocket: A destroyed socket cannot be used again']);
  });

  test('calls the overrides of a subclass', async () => {
    const log: string[] = [];
    class Shouting extends QTcpSocket {
      override disconnectFromHost() {
        log.push('disconnectFromHost');
        super.disconnectFromHost();
      }
      protected override writeData(data: Buffer) {
        this.setPeerName('renamed');
        return super.writeData(Buffer.from(String(data).toUpperCase()));
      }
    }
    const socket = own(new Shouting());
    socket.connectToHost('127.0.0.1', echoServer().serverPort());
    await socket.waitForConnectedAsync();
    socket.write('quiet');
    expect([String(await socket.readExactly(5)), socket.peerName()]).toEqual(['QUIET', 'renamed']);
    socket.close();
    expect(log).toEqual(['disconnectFromHost']);
  });

  test('runs its slots in the async context in which it was opened', async () => {
    const storage = new AsyncLocalStorage<string>();
    const server = storage.run('server', () => listening(new QTcpServer()));
    const seen = new Set<string>();
    const note = (who: string) => () => seen.add(`${who} in ${String(storage.getStore())}`);
    server.newConnection.connect(() => {
      const socket = server.nextPendingConnection();
      socket?.readyRead.connect(note('server'));
      socket?.write('x');
    });
    for (const [name, host] of Object.entries({ first: '127.0.0.1', second: 'localhost' })) {
      const client = storage.run(name, () => connecting(server.serverPort(), host));
      for (const signal of [client.connected, client.readyRead]) signal.connect(note(name));
      client.bytesWritten.connect(note(name));
      storage.run('writer', () => client.write('x'));
      await client.readExactly(1);
    }
    await eventually(() => seen.size >= 3);
    expect([...seen].sort()).toEqual(['first in first', 'second in second', 'server in server']);
  });

  test('prints readably', async () => {
    const { server, client } = await connectedPair();
    client.write('abc');
    expect(inspect(client)).toBe(
      `QTcpSocket(ConnectedState, local 127.0.0.1:${client.localPort()}, peer 127.0.0.1:${server.serverPort()}, 3 unsent)`,
    );
    expect(inspect(server)).toBe(`QTcpServer(listening on 127.0.0.1:${server.serverPort()}, 0 pending)`);
  });

  test('logs its states under NODE_DEBUG=qtnet', async () => {
    const { stderr } = await start(process.execPath, ['.cache/examples/echo.js'], { NODE_DEBUG: 'qtnet' }).finished;
    expect(stderr).toMatch(/^QTNET \d+: QTcpSocket\(ConnectingState\)$/m);
    expect(await runNode('examples/echo.ts')).not.toContain('QTNET');
  });
});
