import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { QHostAddress, QSocketDevice, QSocketNotifier, QTextStream, type SocketDeviceProtocol } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { addon } from '../../../src/engine/native/addon.js';
import { eventually } from '../../support/events.js';
import { runNode } from '../../support/processes.js';
import { RawSocket } from '../../support/raw-socket.js';
import { own } from '../../support/scope.js';
import { raw, refusingPort, silentPort } from '../../support/sockets.js';

const { Stream, Datagram, IPv4, IPv6, NoError } = QSocketDevice;
const bytes = Buffer.alloc(100);
const text = (count: number) => bytes.toString('utf8', 0, count);

function bound(type = Stream, protocol: SocketDeviceProtocol = IPv4) {
  const device = own(new QSocketDevice(type, protocol));
  expect(device.bind(protocol === IPv4 ? '127.0.0.1' : '::1', 0)).toBe(true);
  return device;
}

function pair(protocol: SocketDeviceProtocol = IPv4) {
  const listener = bound(Stream, protocol);
  listener.listen(1);
  const client = own(new QSocketDevice(Stream, protocol));
  expect(client.connect(listener.address(), listener.port())).toBe(true);
  return { listener, client, peer: own(QSocketDevice.fromDescriptor(listener.accept())) };
}

describe('making one', () => {
  test('it is an open, blocking IPv4 stream by default', () => {
    const device = own(new QSocketDevice());
    expect([device.isValid(), device.isOpen(), device.blocking()]).toEqual([true, true, true]);
    expect([device.type(), device.protocol(), device.error(), device.port()]).toEqual([Stream, IPv4, NoError, 0]);
  });

  test.each([IPv4, IPv6])('wrapping a descriptor finds its family %i and both ends', (protocol) => {
    const { listener, client, peer } = pair(protocol);
    expect([peer.protocol(), peer.type(), peer.blocking()]).toEqual([protocol, Stream, true]);
    expect([peer.port(), peer.peerPort(), client.peerPort()]).toEqual([listener.port(), client.port(), peer.port()]);
    expect(peer.peerAddress().toString()).toBe(protocol === IPv4 ? '127.0.0.1' : '::1');
  });

  test('setSocket closes the old socket, finds the type and clears the error', () => {
    const { client, peer } = pair();
    client.setError(QSocketDevice.Bug);
    client.setSocket(RawSocket.bound('udp').release());
    expect([client.type(), client.blocking(), client.error()]).toEqual([Datagram, false, NoError]);
    expect(peer.readBlock(bytes)).toBe(0);
  });

  test('a descriptor that is no socket gives an invalid device', () => {
    const device = QSocketDevice.fromDescriptor(1_000_000);
    expect([device.isValid(), device.error()]).toEqual([false, QSocketDevice.Impossible]);
    expect(QSocketDevice.fromDescriptor(-1).isValid()).toBe(false);
  });

  test('bad arguments throw', () => {
    const device = own(new QSocketDevice(Datagram));
    expect(() => new QSocketDevice(7 as never)).toThrow(RangeError);
    expect(() => device.bind('localhost', 0)).toThrow(TypeError);
    expect(() => device.writeBlock('x', '127.0.0.1', 70_000)).toThrow(RangeError);
    expect(() => device.readBlock(bytes, 101)).toThrow(RangeError);
  });

  test('options reach the system', () => {
    const device = own(new QSocketDevice());
    expect(device.addressReusable()).toBe(false);
    device.setAddressReusable(true);
    device.setReceiveBufferSize(20_000);
    device.setSendBufferSize(30_000);
    expect(device.addressReusable()).toBe(true);
    expect([20_000, 40_000]).toContain(device.receiveBufferSize());
    expect([30_000, 60_000]).toContain(device.sendBufferSize());
  });
});

describe('connecting', () => {
  test('a non-blocking accept gives -1 without an error', () => {
    const { listener } = pair();
    listener.setBlocking(false);
    expect([listener.accept(), listener.error()]).toEqual([-1, NoError]);
  });

  test('accepting on what does not listen, or reading what does, fails at once', () => {
    const { listener, client } = pair();
    expect([listener.bytesAvailable(), listener.error()]).toEqual([0, NoError]);
    expect([listener.readBlock(bytes), listener.error()]).toEqual([-1, QSocketDevice.Impossible]);
    for (const device of [client, bound(), bound(Datagram)]) {
      expect([device.accept(), device.error()]).toEqual([-1, QSocketDevice.Impossible]);
    }
  });

  test('a non-blocking connect gives false with NoError until it is done', async () => {
    const device = own(new QSocketDevice());
    device.setBlocking(false);
    const port = silentPort();
    expect([device.connect('127.0.0.1', port), device.connect('127.0.0.1', port)]).toEqual([false, false]);
    expect(device.error()).toBe(NoError);

    const { listener } = pair();
    const other = own(new QSocketDevice());
    other.setBlocking(false);
    await eventually(() => other.connect('127.0.0.1', listener.port()));
    expect([other.connect('127.0.0.1', listener.port()), other.error()]).toEqual([true, NoError]);
    expect(other.peerPort()).toBe(listener.port());
  });

  test('the first error stays', () => {
    const device = own(new QSocketDevice());
    expect(device.connect('127.0.0.1', refusingPort())).toBe(false);
    expect(device.accept()).toBe(-1);
    expect([device.error(), device.blocking()]).toEqual([QSocketDevice.ConnectionRefused, true]);
  });

  test('a failed bind leaves the address and port', () => {
    const first = bound();
    const port = first.port();
    expect([first.bind('127.0.0.1', 0), first.error(), first.port()]).toEqual([
      false,
      QSocketDevice.AlreadyBound,
      port,
    ]);
    const second = own(new QSocketDevice());
    const before = second.address().toString();
    expect([second.bind('127.0.0.1', port), second.error()]).toEqual([false, QSocketDevice.AlreadyBound]);
    expect([second.address().toString(), second.port()]).toEqual([before, 0]);
  });
});

describe('a stream', () => {
  test('readBlock gives the bytes, -1 when there are none yet, and 0 at the end', () => {
    const { client, peer } = pair();
    expect(client.writeBlock('hello')).toBe(5);
    expect(text(peer.readBlock(bytes, 2))).toBe('he');
    expect(peer.peek(1).toString()).toBe('l');
    expect(text(peer.readBlock(bytes)) + peer.readAll().toString()).toBe('llo');
    peer.setBlocking(false);
    expect([peer.readBlock(bytes), peer.error()]).toEqual([-1, NoError]);
    peer.setBlocking(true);
    client.close();
    expect([peer.readBlock(bytes), peer.getch(), peer.error()]).toEqual([0, -1, NoError]);
    expect([client.isValid(), client.socket(), client.readBlock(bytes)]).toEqual([false, -1, -1]);
  });

  test('a reset is an error', () => {
    const { listener } = pair();
    const other = raw(RawSocket.connected(listener.port()));
    const peer = own(QSocketDevice.fromDescriptor(listener.accept()));
    other.reset();
    expect([peer.readBlock(bytes), peer.error(), peer.writeBlock('x')]).toEqual([-1, QSocketDevice.NetworkFailure, -1]);
  });

  test('a non-blocking write sends what fits', () => {
    const { client } = pair();
    client.setBlocking(false);
    const count = client.writeBlock(Buffer.alloc(64 << 20));
    expect(count).toBeGreaterThan(0);
    expect(count).toBeLessThan(64 << 20);
    expect(client.error()).toBe(NoError);
  });

  test.each(['waitForMore', 'waitForMoreAsync'] as const)(
    '%s tells bytes, a timeout and a close apart',
    async (wait) => {
      const { client, peer } = pair();
      const flag = { timedOut: false };
      expect([await peer[wait](5, flag), flag.timedOut]).toEqual([0, true]);
      client.writeBlock('abc');
      expect([await peer[wait](-1, flag), flag.timedOut]).toEqual([3, false]);
      peer.readAll();
      client.close();
      expect([await peer[wait](-1, flag), flag.timedOut]).toEqual([0, false]);
      expect(await client[wait](-1)).toBe(-1);
    },
  );

  test('closing ends waitForMoreAsync', async () => {
    const { peer } = pair();
    const waiting = peer.waitForMoreAsync(-1);
    peer.close();
    expect(await waiting).toBe(-1);
  });

  test('it has bytes but no size, position or way back', () => {
    const { client, peer } = pair();
    expect(client.putch(0xfe)).toBe(0xfe);
    client.flush();
    peer.waitForMore(-1);
    expect([peer.size(), peer.at(), peer.ungetch(1), peer.atEnd()]).toEqual([0, 0, -1, false]);
    expect([peer.getch(), peer.atEnd()]).toEqual([0xfe, true]);
  });

  test('a QTextStream reads lines from it without waiting for more', () => {
    const { client, peer } = pair();
    client.writeBlock('één\r\ntwo');
    const stream = new QTextStream(peer);
    expect(stream.readLine()).toBe('één');
    client.close();
    expect([stream.readLine(), stream.readLine()]).toEqual(['two', null]);
  });

  test('it stays blocking under a notifier', async () => {
    const { client, peer } = pair();
    const notifier = own(new QSocketNotifier(peer.socket(), QSocketNotifier.Read));
    client.writeBlock('x');
    await notifier.activated.nextEmission();
    expect([peer.blocking(), addon.isBlocking(peer.socket())]).toEqual([true, 1]);
  });

  test('a descriptor that was closed behind its back is Impossible, and its number is left alone', () => {
    const device = bound(Datagram);
    addon.close(device.socket());
    expect([device.readBlock(bytes), device.error()]).toEqual([-1, QSocketDevice.Impossible]);
    const heir = bound();
    expect(heir.socket()).toBe(device.socket());
    device.close();
    expect(heir.listen()).toBe(true);
  });
});

describe('datagrams', () => {
  test.each([IPv4, IPv6])('the peer is the last sender, in family %i', (protocol) => {
    const receiver = bound(Datagram, protocol);
    for (const message of ['first', '', 'third']) {
      const sender = own(new QSocketDevice(Datagram, protocol));
      expect(sender.writeBlock(message, receiver.address(), receiver.port())).toBe(message.length);
      expect([receiver.readBlock(bytes), text(message.length)]).toEqual([message.length, message]);
      expect(receiver.peerPort()).toBe(sender.port());
      expect(receiver.peerAddress().isLoopback()).toBe(true);
    }
  });

  test('a short read drops the rest of one datagram only', () => {
    const [receiver, sender] = [bound(Datagram), bound(Datagram)];
    sender.connect(QHostAddress.LocalHost, receiver.port());
    sender.writeBlock('long one');
    sender.writeBlock('next');
    expect([text(receiver.readBlock(bytes, 4)), text(receiver.readBlock(bytes))]).toEqual(['long', 'next']);
  });

  test('one that is too large, or is addressed on a stream, is Impossible', () => {
    const [device, { client }] = [bound(Datagram), pair()];
    expect(device.writeBlock(Buffer.alloc(70_000), '127.0.0.1', device.port())).toBe(-1);
    expect(client.writeBlock('x', '127.0.0.1', device.port())).toBe(-1);
    expect([device.error(), client.error()]).toEqual([QSocketDevice.Impossible, QSocketDevice.Impossible]);
  });
});

function startWorker(call: string, port: number) {
  return new Worker(new URL('qsocketdevice-worker.js', import.meta.url), { workerData: { call, port } });
}

test.each(['accept', 'connect', 'read', 'receive', 'write', 'wait'])(
  'a worker blocked in %s can be terminated',
  async (call) => {
    const worker = startWorker(call, call === 'connect' ? silentPort() : raw(RawSocket.listening()).port());
    const messages: unknown[] = [];
    await once(
      worker.on('message', (message) => messages.push(message)),
      'message',
    );
    // Nothing announces that a thread has entered a system call.
    await setTimeout(50);
    await worker.terminate();
    expect(messages).toEqual(['blocking']);
  },
);

test('a blocking write sends everything', async () => {
  const { listener } = pair();
  const exited = once(startWorker('write', listener.port()), 'exit');
  await listener.waitForMoreAsync(-1);
  const peer = own(QSocketDevice.fromDescriptor(listener.accept()));
  const block = Buffer.alloc(1 << 20);
  let total = 0;
  while (total < 64 << 20 && (await peer.waitForMoreAsync(-1)) > 0) total += peer.readBlock(block);
  expect(total).toBe(64 << 20);
  await exited;
});

test('the example runs', async () => {
  expect(await runNode('examples/socket-device.ts')).toBe('over TCP\nover UDP from 127.0.0.1\n');
});
