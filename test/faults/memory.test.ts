import { QHostAddress, QIODevice, QObject, QSocketNotifier, QTcpServer, QTcpSocket, QUdpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { collectGarbage, eventually } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { defer, own } from '../support/scope.js';
import { accepted, connectedPair, listening, raw, refusingPort, silentPort } from '../support/sockets.js';
import { acceptFrom, isUnconnected, reportOf } from './harness.js';

const { LocalHost } = QHostAddress;

async function survives(reference: WeakRef<object>): Promise<boolean> {
  for (let round = 0; round < 5 && reference.deref(); round++) await collectGarbage();
  return reference.deref() !== undefined;
}

describe('a closed socket is collected, although its parent and its receiver live on,', () => {
  function connectedTo(receiver: QObject, socket: QTcpSocket): QTcpSocket {
    socket.readyRead.connect(receiver, () => socket.readAll());
    socket.disconnected.connect(receiver, () => socket.objectName());
    return socket;
  }

  async function ended(end: (socket: QTcpSocket, far: RawSocket) => unknown, server: QTcpServer, receiver: QObject) {
    const far = raw(RawSocket.connected(server.serverPort()));
    const socket = connectedTo(receiver, await accepted(server));
    await end(socket, far);
    await eventually(() => isUnconnected(socket));
    return new WeakRef(socket);
  }

  const endings: Record<string, (socket: QTcpSocket, far: RawSocket) => unknown> = {
    'the peer has closed': (_socket, far) => far.close(),
    'the peer has reset': (_socket, far) => far.reset(),
    abort: (socket) => socket.abort(),
    'close with bytes unsent': (socket) => {
      socket.write('x');
      socket.close();
    },
    'a wait with a long timeout': (socket, far) => {
      far.close();
      return socket.waitForDisconnectedAsync(3_600_000);
    },
    'a refused reconnection': (socket) => {
      socket.abort();
      socket.connectToHost(LocalHost, refusingPort());
    },
    'an aborted reconnection': (socket) => {
      socket.abort();
      socket.connectToHost(LocalHost, silentPort());
      socket.abort();
    },
  };

  test.each(Object.entries(endings))('after %s', async (_name, end) => {
    const server = listening();
    expect(await survives(await ended(end, server, own(new QObject())))).toBe(false);
    expect(server.children()).toEqual([]);
  });

  test('after an unbuffered read has met the end', async () => {
    const listener = raw(RawSocket.listening());
    const parent = own(new QObject());
    const run = async () => {
      const socket = connectedTo(parent, new QTcpSocket(parent));
      socket.connectToHost(LocalHost, listener.port(), QIODevice.ReadWrite | QIODevice.Unbuffered);
      (await acceptFrom(listener)).close();
      await eventually(() => isUnconnected(socket));
      return new WeakRef(socket);
    };
    expect(await survives(await run())).toBe(false);
  });
});

describe('nobody needs to hold on to', () => {
  /** Each opens an object that calls `heard` when it is poked. */
  const kinds: Record<string, (heard: () => void) => [object: QObject & { unref(): unknown }, poke: () => unknown]> = {
    'a server': (heard) => {
      const server = new QTcpServer();
      server.listen(LocalHost);
      server.newConnection.connect(heard);
      return [server, pokeTcp.bind(null, server.serverPort())];
    },
    'a TCP socket': (heard) => {
      const listener = raw(RawSocket.listening());
      const socket = new QTcpSocket();
      socket.connectToHost(LocalHost, listener.port());
      socket.readyRead.connect(heard);
      return [socket, greet.bind(null, listener)];
    },
    'a UDP socket': (heard) => {
      const socket = new QUdpSocket();
      socket.bind(LocalHost);
      socket.readyRead.connect(heard);
      return [socket, pokeUdp.bind(null, socket.localPort())];
    },
    'a notifier': (heard) => {
      const watched = raw(RawSocket.bound('udp'));
      const notifier = new QSocketNotifier(watched.fd, QSocketNotifier.Read);
      notifier.activated.connect(heard);
      return [notifier, pokeUdp.bind(null, watched.port())];
    },
  };
  const pokeTcp = (port: number) => raw(RawSocket.connected(port));
  const pokeUdp = (port: number) => raw(RawSocket.bound('udp')).sendTo('x', port);
  const greet = async (listener: RawSocket) => (await acceptFrom(listener)).send('x');

  test.each(Object.entries(kinds))('%s that is open, even after unref()', async (_name, open) => {
    let wasHeard = false;
    const forget = ([object, poke]: ReturnType<typeof open>) => (object.unref(), [new WeakRef(object), poke] as const);
    const [reference, poke] = forget(open(() => (wasHeard = true)));
    defer(() => reference.deref()?.destroy());
    expect(await survives(reference)).toBe(true);
    await poke();
    await eventually(() => wasHeard);
    reference.deref()?.destroy();
    expect(await survives(reference)).toBe(false);
  });
});

test.each([
  ['in readyRead', 3],
  ['in readyRead', 5000],
  ['later', 3],
  ['later', 5000],
])('reading a burst %s, but for %i bytes, keeps no large allocation alive', async (when, unread) => {
  const report = await reportOf<{ unread: number[]; bytes: number }>('unread', when, unread);
  expect(report.unread).toEqual([unread]);
  // The bursts come to 100 MiB; the pools may keep about 10.
  expect(report.bytes).toBeLessThan(20 * 1024 * 1024);
});

test('a connection that has ended does not keep later ones alive', async () => {
  const { destroyed } = own(new QObject());
  const first = destroyed.connect(() => undefined);
  const later = new WeakRef(destroyed.connect(() => undefined));
  destroyed.disconnect();
  expect([await survives(later), first.isConnected()]).toEqual([false, false]);
});

test('transferring what was read leaves the unread bytes alone', async () => {
  const { client, peer } = await connectedPair();
  client.write(Buffer.alloc(20_000));
  const head = await peer.readExactly(10);
  try {
    structuredClone(head, { transfer: [head.buffer as ArrayBuffer] });
  } catch {
    // Newer versions of Node refuse, where older ones copy.
  }
  expect(await peer.readExactly(19_990)).toHaveLength(19_990);
});
