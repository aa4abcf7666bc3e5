import dgram from 'node:dgram';
import { once } from 'node:events';
import {
  QAbstractSocket,
  QHostAddress,
  QNetworkDatagram,
  QNetworkInterface,
  QUdpSocket,
  type AddressLike,
} from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { defer, own, warnings } from '../support/scope.js';

const SHARED = QAbstractSocket.ShareAddress | QAbstractSocket.ReuseAddressHint;
const GROUP = '239.255.43.21';

function bound(address: AddressLike = '127.0.0.1', port = 0, mode = 0) {
  const socket = own(new QUdpSocket());
  if (!socket.bind(address, port, mode)) throw new Error(socket.errorString());
  return socket;
}

async function received(socket: QUdpSocket) {
  while (!socket.hasPendingDatagrams()) await socket.readyRead.nextEmission();
  return socket.receiveDatagram();
}

function loopback() {
  const found = QNetworkInterface.allInterfaces().find((one) =>
    one.addresses().some((address) => address.isLoopback()),
  );
  if (!found) throw new Error('There is no loopback interface');
  return found;
}

describe('datagrams', () => {
  test.for(['127.0.0.1', '::1'])('on %s carry their addresses, and a reply finds its way back', async (host) => {
    const [a, b] = [bound(host), bound(host)];
    const outgoing = new QNetworkDatagram('ping', host, b.localPort());
    outgoing.setHopLimit(7);
    expect(a.writeDatagram(outgoing)).toBe(4);
    const ping = await received(b);
    expect([ping.data(), ping.senderAddress(), ping.destinationAddress()].map(String)).toEqual(['ping', host, host]);
    expect([ping.senderPort(), ping.destinationPort(), ping.hopLimit(), ping.interfaceIndex()]).toEqual([
      a.localPort(),
      b.localPort(),
      7,
      loopback().index(),
    ]);
    b.writeDatagram(ping.makeReply('pong'));
    expect(String((await received(a)).data())).toBe('pong');
  });

  test('a dual-stack socket answers both protocols, each from the address that was asked', async () => {
    const server = bound(QHostAddress.Any);
    for (const host of ['127.0.0.1', '::1']) {
      const client = bound(host);
      client.writeDatagram('ping', host, server.localPort());
      server.writeDatagram((await received(server)).makeReply('pong'));
      expect((await received(client)).senderAddress().toString()).toBe(host);
    }
  });

  test('readDatagram cuts what does not fit and names the sender', async () => {
    const [a, b] = [bound(), bound()];
    for (const text of ['abcdef', '', 'gh']) a.writeDatagram(text, '127.0.0.1', b.localPort());
    await b.readyRead.nextEmission();
    const [target, sender] = [Buffer.alloc(4), {}];
    expect([b.readDatagram(target, sender), String(target), sender]).toEqual([
      4,
      'abcd',
      { address: a.localAddress(), port: a.localPort() },
    ]);
    expect([b.readDatagram(target), b.readDatagram(target), b.readDatagram(target)]).toEqual([0, 2, -1]);
  });

  test('readDatagram gives the bytes when it is given a size or nothing', async () => {
    const socket = bound();
    for (const text of ['abcdef', 'gh']) socket.writeDatagram(text, '127.0.0.1', socket.localPort());
    await socket.readyRead.nextEmission();
    expect([socket.readDatagram(4), socket.readDatagram(), socket.readDatagram()].map(String)).toEqual([
      'abcd',
      'gh',
      '',
    ]);
  });

  test('the largest one arrives whole, and a larger one is refused', async () => {
    const socket = bound();
    socket.setSocketOption(QAbstractSocket.SendBufferSizeSocketOption, 100_000);
    const data = Buffer.alloc(65_507, 'abc');
    expect(socket.writeDatagram(Buffer.alloc(65_508), '127.0.0.1', socket.localPort())).toBe(-1);
    expect(socket.error()).toBe(QAbstractSocket.DatagramTooLargeError);
    socket.writeDatagram(data, '127.0.0.1', socket.localPort());
    expect((await received(socket)).data().equals(data)).toBe(true);
  });

  test('a slot that takes one at a time gets them all, in order', async () => {
    const [a, b] = [bound(), bound()];
    const numbers: number[] = [];
    b.readyRead.connect(() => numbers.push(Number(String(b.receiveDatagram().data()))));
    const sent = Array.from({ length: 100 }, (_, index) => index);
    for (const number of sent) a.writeDatagram(String(number), '127.0.0.1', b.localPort());
    await eventually(() => numbers.length >= sent.length);
    await passes();
    expect(numbers).toEqual(sent);
  });

  test('one that stays unread lets the loop sleep', async () => {
    const socket = bound();
    const readyRead = vi.fn();
    socket.readyRead.connect(readyRead);
    for (let count = 0; count < 50; count++) socket.writeDatagram('x', '127.0.0.1', socket.localPort());
    await passes(10);
    const before = performance.eventLoopUtilization();
    await once(AbortSignal.timeout(200), 'abort');
    expect(performance.eventLoopUtilization(before).idle).toBeGreaterThan(20);
    expect(readyRead).toHaveBeenCalledOnce();
  });

  test('are exchanged with node:dgram', async () => {
    const theirs = dgram
      .createSocket('udp4')
      .on('message', (data, from) => theirs.send(data.reverse(), from.port, from.address));
    defer(() => theirs.close());
    await once(theirs.bind(0, '127.0.0.1'), 'listening');
    const ours = bound();
    ours.writeDatagram('abc', QHostAddress.LocalHost, theirs.address().port);
    expect(String((await received(ours)).data())).toBe('cba');
  });

  test('an unbound socket has none, and warns', () => {
    const socket = own(new QUdpSocket());
    expect([socket.hasPendingDatagrams(), socket.pendingDatagramSize(), socket.receiveDatagram().isValid()]).toEqual([
      false,
      -1,
      false,
    ]);
    expect(warnings).toHaveLength(3);
    expect(() => socket.writeDatagram('x', 'localhost', 9)).toThrow(TypeError);
  });
});

describe('a connected socket', () => {
  test('hears its peer only', async () => {
    const [peer, stranger, socket] = [bound(), bound(), bound()];
    socket.connectToHost('127.0.0.1', peer.localPort());
    for (const sender of [stranger, peer])
      sender.writeDatagram(sender === peer ? 'peer' : 'stranger', '127.0.0.1', socket.localPort());
    expect(String((await received(socket)).data())).toBe('peer');
    socket.writeDatagram(new QNetworkDatagram('back'));
    expect(String((await received(peer)).data())).toBe('back');
  });

  const ways = {
    readAll: (socket: QUdpSocket) => socket.readAll(),
    receiveDatagram: (socket: QUdpSocket) => socket.receiveDatagram(100).data(),
    hasPendingDatagrams: (socket: QUdpSocket) => (socket.hasPendingDatagrams() ? socket.receiveDatagram().data() : ''),
  };
  test.for(Object.entries(ways))('still receives through %s after a port unreachable', async ([, read]) => {
    const [gone, socket] = [bound(), bound()];
    const port = gone.localPort();
    // While it is connected elsewhere it refuses the datagram, and yet nobody else can take its port.
    gone.connectToHost('127.0.0.1', bound().localPort());
    socket.connectToHost('127.0.0.1', port);
    const texts: string[] = [];
    socket.readyRead.connect(() => texts.push(String(read(socket))));
    socket.write('anyone?');
    await eventually(() => texts.length > 0);
    gone.close();
    bound('127.0.0.1', port).writeDatagram('here', '127.0.0.1', socket.localPort());
    await eventually(() => texts.length > 1);
    expect([texts, socket.state()]).toEqual([['', 'here'], QAbstractSocket.ConnectedState]);
  });
});

describe('broadcast and multicast on the loopback interface', () => {
  function member(port = 0) {
    const socket = bound(QHostAddress.AnyIPv4, port, SHARED);
    expect(socket.joinMulticastGroup(GROUP, loopback())).toBe(true);
    return socket;
  }

  function groupSender() {
    const socket = bound();
    socket.setMulticastInterface(loopback());
    return socket;
  }

  test('a broadcast reaches all that share the port', async () => {
    const first = bound(QHostAddress.AnyIPv4, 0, SHARED);
    const second = bound(QHostAddress.AnyIPv4, first.localPort(), SHARED);
    bound().writeDatagram('all', '127.255.255.255', first.localPort());
    expect([String((await received(first)).data()), String((await received(second)).data())]).toEqual(['all', 'all']);
  });

  test('two sockets that share an address both get a multicast datagram', async () => {
    const first = member();
    const second = member(first.localPort());
    const sender = groupSender();
    sender.setSocketOption(QAbstractSocket.MulticastTtlOption, 3);
    sender.writeDatagram('news', GROUP, first.localPort());
    for (const datagram of [await received(first), await received(second)]) {
      expect([String(datagram.data()), String(datagram.destinationAddress()), datagram.hopLimit()]).toEqual([
        'news',
        GROUP,
        3,
      ]);
      expect(datagram.makeReply('').senderAddress().isNull()).toBe(true);
    }
  });

  test('a socket that has left gets no more', async () => {
    const [socket, sender] = [member(), groupSender()];
    expect([socket.leaveMulticastGroup(GROUP, loopback()), socket.leaveMulticastGroup(GROUP, loopback())]).toEqual([
      true,
      false,
    ]);
    sender.writeDatagram('group', GROUP, socket.localPort());
    sender.writeDatagram('direct', '127.0.0.1', socket.localPort());
    expect(String((await received(socket)).data())).toBe('direct');
  });

  test.for(['127.0.0.1', '::1'])('the interface, TTL and loopback of a socket on %s read back', (host) => {
    const socket = bound(host);
    const { MulticastLoopbackOption, MulticastTtlOption } = QAbstractSocket;
    expect([socket.multicastInterface().isValid(), socket.socketOption(MulticastLoopbackOption)]).toEqual([false, 1]);
    socket.setMulticastInterface(loopback());
    socket.setSocketOption(MulticastLoopbackOption, false);
    socket.setSocketOption(MulticastTtlOption, 9);
    expect([
      socket.multicastInterface().name(),
      socket.socketOption(MulticastLoopbackOption),
      socket.socketOption(MulticastTtlOption),
    ]).toEqual([loopback().name(), 0, 9]);
  });

  test('an IPv6 group can be joined and left, and an address that is no group cannot', () => {
    const socket = bound(QHostAddress.AnyIPv6);
    expect([
      socket.joinMulticastGroup('ff11::4321', loopback()),
      socket.leaveMulticastGroup('ff11::4321', loopback()),
    ]).toEqual([true, true]);
    expect([socket.joinMulticastGroup('::1', loopback()), socket.error()]).toEqual([
      false,
      QAbstractSocket.NetworkError,
    ]);
  });
});
