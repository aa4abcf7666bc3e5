import { QAbstractSocket, QHostAddress, QTcpServer, QTcpSocket } from 'qtnet';
import { expect, test, vi } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { own } from '../support/scope.js';
import { accepted, connectedPair, connecting, listening, portFreeOnBothProtocols, raw } from '../support/sockets.js';

test('on Any it serves both protocols, and shows an IPv4 client as mapped', async () => {
  const server = listening(new QTcpServer(), QHostAddress.Any);
  expect(server.serverAddress()).toBe(QHostAddress.Any);
  for (const [host, seenAs] of Object.entries({ '127.0.0.1': '::ffff:127.0.0.1', '::1': '::1' })) {
    connecting(server.serverPort(), host);
    expect((await accepted(server)).peerAddress().toString()).toBe(seenAs);
  }
});

test('on AnyIPv6 it leaves IPv4 alone', () => {
  const [ipv6, ipv4, port] = [own(new QTcpServer()), own(new QTcpServer()), portFreeOnBothProtocols()];
  expect([ipv6.listen(QHostAddress.AnyIPv6, port), ipv4.listen('127.0.0.1', port)]).toEqual([true, true]);
  expect(ipv6.serverAddress().toString()).toBe('::');
});

test('it says why it cannot listen, and throws for text that is no address', () => {
  const server = own(new QTcpServer());
  expect([server.listen('::2'), server.serverError(), server.errorString()]).toEqual([
    false,
    QAbstractSocket.SocketAddressNotAvailableError,
    'The address is not available',
  ]);
  expect(() => server.listen('localhost')).toThrow(TypeError);
  expect(() => server.listen(QHostAddress.LocalHost, 70000)).toThrow(RangeError);
});

test('clients past the pending limit wait in the kernel, in order and with their bytes', async () => {
  const server = listening();
  const announced = vi.fn();
  server.setMaxPendingConnections(2);
  server.pendingConnectionAvailable.connect(announced);
  for (const letter of 'abcde') raw(RawSocket.connected(server.serverPort())).send(letter);
  await passes();
  expect(announced).toHaveBeenCalledTimes(2);
  let letters = '';
  while (letters.length < 5) letters += String(await (await accepted(server)).readExactly(1));
  expect(letters).toBe('abcde');
});

test('clients past the backlog get no answer', async () => {
  const server = new QTcpServer();
  expect(server.listenBacklogSize()).toBe(50);
  server.setListenBacklogSize(1);
  listening(server).pauseAccepting();
  const clients = Array.from({ length: 6 }, () => connecting(server.serverPort()));
  const connected = () => clients.filter((client) => client.state() === QAbstractSocket.ConnectedState).length;
  await eventually(() => connected() > 0);
  await passes(20);
  expect(connected()).toBeLessThan(4);
});

test('a subclass can queue sockets of its own kind, or none', async () => {
  class Guest extends QTcpSocket {}
  class Doorman extends QTcpServer {
    count = 0;
    protected override incomingConnection(descriptor: number) {
      const guest = new Guest(this);
      guest.setSocketDescriptor(descriptor);
      if (this.count++ === 0) guest.destroy();
      else this.addPendingConnection(guest);
    }
  }
  const server = listening(new Doorman());
  const log: string[] = [];
  server.newConnection.connect(() => log.push('newConnection'));
  server.pendingConnectionAvailable.connect(() => log.push('pendingConnectionAvailable'));
  await connecting(server.serverPort()).disconnected.nextEmission();
  connecting(server.serverPort());
  expect(await accepted(server)).toBeInstanceOf(Guest);
  expect(log).toEqual(['newConnection', 'pendingConnectionAvailable', 'newConnection']);
});

test('it adopts a listening descriptor', async () => {
  const listener = RawSocket.listening();
  const [port, server] = [listener.port(), own(new QTcpServer())];
  expect([server.setSocketDescriptor(1_000_000), server.serverError()]).toEqual([
    false,
    QAbstractSocket.UnsupportedSocketOperationError,
  ]);
  expect([server.setSocketDescriptor(listener.fd), server.serverPort(), server.socketDescriptor()]).toEqual([
    true,
    port,
    listener.fd,
  ]);
  connecting(port);
  expect((await accepted(server)).localPort()).toBe(port);
});

test('sockets that were taken outlive close, but not destroy', async () => {
  const { server, client, peer } = await connectedPair();
  server.close();
  expect([peer.state(), peer.parent()]).toEqual([QAbstractSocket.ConnectedState, server]);
  server.destroy();
  expect(await client.waitForDisconnectedAsync()).toBe(true);
});
