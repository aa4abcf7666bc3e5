// What the addon promises on every system, where Winsock and the BSDs would each do otherwise.
import { expect, test } from 'vitest';
import { Watch } from '../../../src/engine/dispatcher.js';
import { NOWHERE } from '../../../src/engine/endpoint.js';
import { READABLE, URGENT, WRITABLE } from '../../../src/engine/events.js';
import { addon } from '../../../src/engine/native/addon.js';
import { plainDatagram, receiveDatagrams, sendDatagram } from '../../../src/engine/native/datagrams.js';
import { openSocket } from '../../../src/engine/native/descriptor.js';
import { Errno } from '../../../src/engine/native/errno.js';
import {
  IP_TTL,
  IPPROTO_IP,
  SO_KEEPALIVE,
  SO_LINGER,
  SO_REUSEADDR,
  SOL_SOCKET,
} from '../../../src/engine/native/option-constants.js';
import { encodeEndpoint, localEndpoint, peerEndpoint } from '../../../src/engine/native/records.js';
import { getOption } from '../../../src/engine/native/socket-options.js';
import type { Datagram } from '../../../src/engine/socket-engine.js';
import { BindFlag, SHARE_AS_SERVER, SocketType } from '../../../src/engine/socket-types.js';
import { QHostAddress } from '../../../src/values/qhostaddress.js';
import { RawSocket } from '../../support/raw-socket.js';
import { defer } from '../../support/scope.js';
import { raw, refusingPort } from '../../support/sockets.js';

const PATIENCE = 30_000;
const { TcpSocket, UdpSocket } = SocketType;

const open = (type: SocketType) => raw(new RawSocket(openSocket(type, 4)));
const loopback = (port: number) => encodeEndpoint(QHostAddress.LocalHost, port, 4);
const receive = (socket: RawSocket, size = 16) => addon.receive(socket.fd, Buffer.alloc(size), 0, size);

function pair() {
  const server = raw(RawSocket.listening());
  const near = raw(RawSocket.connected(server.port()));
  addon.wait(server.fd, READABLE, PATIENCE);
  return { near, far: raw(server.accept() ?? new RawSocket(-1)) };
}

/** The first events that the poller reports. */
function polled({ fd }: RawSocket, events: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const watch = new Watch(fd, {
      onReady(ready) {
        watch.close();
        resolve(ready);
      },
      onWatchFailed: (status) => reject(new Error(`Refused with ${status}`)),
    });
    defer(() => watch.close());
    watch.want(events, true);
    watch.commit();
  });
}

const waited = ({ fd }: RawSocket, events: number) => addon.wait(fd, events, PATIENCE);
const cases = [READABLE, WRITABLE, URGENT, READABLE | WRITABLE].flatMap((events) => [
  { events, who: 'the poller', ready: polled, expected: events },
  { events, who: 'a wait', ready: waited, expected: events | READABLE },
]);

test.for(cases)('$who reports a failed connect to who wants $events', async ({ events, ready, expected }) => {
  const [socket, port] = [open(TcpSocket), refusingPort()];
  expect(addon.connect(socket.fd, loopback(port))).toBe(Errno.EINPROGRESS);
  expect(await ready(socket, events)).toBe(expected);
  expect(peerEndpoint(socket.fd)).toBe(NOWHERE);
  expect(addon.connect(socket.fd, loopback(port))).toBe(Errno.ECONNREFUSED);
});

test.for(cases)('$who reports a reset to who wants $events', async ({ events, ready, expected }) => {
  const { near, far } = pair();
  far.reset();
  waited(near, READABLE);
  expect(await ready(near, events)).toBe(expected);
  expect(receive(near)).toBe(Errno.ECONNRESET);
});

test('a receive tells why a connect failed', () => {
  const socket = open(TcpSocket);
  addon.connect(socket.fd, loopback(refusingPort()));
  waited(socket, WRITABLE);
  expect(receive(socket)).toBe(Errno.ECONNREFUSED);
});

test('the unspecified address leads to this machine', () => {
  const [socket, server] = [open(TcpSocket), raw(RawSocket.listening())];
  addon.setBlocking(socket.fd, 1);
  expect(addon.connect(socket.fd, encodeEndpoint(QHostAddress.AnyIPv4, server.port(), 4))).toBe(0);
  expect(peerEndpoint(socket.fd).address.toString()).toBe('127.0.0.1');
});

test('a send after a shutdown gives EPIPE, and raises no signal', () => {
  const { near } = pair();
  near.shutdown();
  expect(near.send('late')).toBe(Errno.EPIPE);
});

test('a socket remembers whether it blocks, also when it is watched or accepted', async () => {
  const server = raw(RawSocket.listening());
  const near = raw(RawSocket.connected(server.port()));
  waited(server, READABLE);
  const far = raw(new RawSocket(addon.accept(server.fd, 1)));
  expect([near, far].map(({ fd }) => addon.isBlocking(fd))).toEqual([0, 1]);
  await polled(far, WRITABLE);
  addon.adopt(far.fd);
  expect(addon.isBlocking(far.fd)).toBe(1);
});

test('a socket that is not bound has the unspecified address, and nothing to receive', () => {
  const socket = open(UdpSocket);
  expect(localEndpoint(socket.fd)?.address.toString()).toBe('0.0.0.0');
  expect([socket.port(), receive(socket), receiveDatagrams(socket.fd, 1, [])]).toEqual([
    0,
    Errno.EWOULDBLOCK,
    Errno.EWOULDBLOCK,
  ]);
});

test('bytesAvailable is the size of the next datagram, and a short receive gets its start', () => {
  const [sender, receiver] = [raw(RawSocket.bound('udp')), raw(RawSocket.bound('udp'))];
  for (const text of ['first', 'the second']) sender.sendTo(text, receiver.port());
  waited(receiver, READABLE);
  expect([addon.bytesAvailable(receiver.fd), receive(receiver, 2)]).toEqual([5, 2]);
  waited(receiver, READABLE);
  expect([addon.bytesAvailable(receiver.fd), receiver.receiveDatagram()]).toEqual([10, 'the second']);
  expect(addon.bytesAvailable(receiver.fd)).toBe(0);
});

function closedUdpPort(): number {
  const socket = RawSocket.bound('udp');
  const port = socket.port();
  socket.close();
  return port;
}

test('an unreachable port is an error on a connected datagram socket', () => {
  const socket = raw(RawSocket.bound('udp'));
  addon.connect(socket.fd, loopback(closedUdpPort()));
  socket.send('anyone?');
  waited(socket, READABLE);
  expect(receive(socket)).toBe(Errno.ECONNREFUSED);
});

test('an unreachable port is no error on a datagram socket that is not connected', () => {
  const socket = raw(RawSocket.bound('udp'));
  socket.sendTo('anyone?', closedUdpPort());
  socket.sendTo('me', socket.port());
  waited(socket, READABLE);
  expect(socket.receiveDatagram()).toBe('me');
});

test('a datagram brings its destination and its own hop limit, and leaves that of the socket alone', () => {
  const [sender, receiver] = [open(UdpSocket), open(UdpSocket)];
  addon.bind(receiver.fd, loopback(0));
  const usual = getOption(sender.fd, 4, [IPPROTO_IP, IP_TTL]);
  const datagram = plainDatagram(Buffer.from('hi'), QHostAddress.LocalHost, receiver.port());
  expect(sendDatagram(sender.fd, 4, { ...datagram, hopLimit: 7 })).toBe(2);
  waited(receiver, READABLE);
  const received: Datagram[] = [];
  receiveDatagrams(receiver.fd, 1, received);
  expect(received.map((item) => [item.localAddress.toString(), item.hopLimit])).toEqual([['127.0.0.1', 7]]);
  expect(getOption(sender.fd, 4, [IPPROTO_IP, IP_TTL])).toBe(usual);
});

test('a switch reads as 0 or 1, and SO_LINGER as its seconds', () => {
  const { fd } = open(TcpSocket);
  const roundTrip = (name: number, value: number) =>
    addon.setNumberOption(fd, SOL_SOCKET, name, value) || getOption(fd, 4, [SOL_SOCKET, name]);
  expect([1, 0].map((value) => roundTrip(SO_KEEPALIVE, value))).toEqual([1, 0]);
  expect([5, 0, -1].map((value) => roundTrip(SO_LINGER, value))).toEqual([5, 0, -1]);
});

// Winsock numbers SO_EXCLUSIVEADDRUSE as the complement of SO_REUSEADDR.
const onWindows = process.platform === 'win32';
const isSet = (fd: number, name: number) => Boolean(getOption(fd, 4, [SOL_SOCKET, name]));

test.for([
  { name: 'ShareAddress', mode: BindFlag.ShareAddress, reuses: !onWindows, excludes: false },
  { name: 'DontShareAddress', mode: BindFlag.DontShareAddress, reuses: false, excludes: onWindows },
  { name: 'ReuseAddressHint', mode: BindFlag.ReuseAddressHint, reuses: true, excludes: false },
  { name: 'a server', mode: SHARE_AS_SERVER, reuses: !onWindows, excludes: false },
])('the bind mode of $name sets the options that Qt sets on this system', ({ mode, reuses, excludes }) => {
  const { fd } = open(TcpSocket);
  expect(addon.setBindMode(fd, mode)).toBe(0);
  expect([isSet(fd, SO_REUSEADDR), isSet(fd, ~SO_REUSEADDR)]).toEqual([reuses, excludes]);
});
