import { QAbstractSocket, QHostAddress, QNetworkProxy, QTcpServer, QUdpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/events.js';
import { own } from '../../support/scope.js';
import { accepted, refusingPort } from '../../support/sockets.js';
import { failureOf, GRANTED, LOGGED_IN, mockProxy, NO_LOGIN, NO_METHOD, WAITS, WANTS_PASSWORD } from './mock.js';

const { Socks5Proxy, HttpProxy } = QNetworkProxy;
const CLIENT_CAME = '\x05\x00\x00\x01\x7f\x00\x00\x08\x01\x00';
const ASSOCIATED = '\x05\x00\x00\x01\x00\x00\x00\x00{relay}';

function withProxy<T extends QTcpServer | QUdpSocket>(object: T, proxy: QNetworkProxy): T {
  own(object).setProxy(proxy);
  return object;
}

describe('a server', () => {
  test.each([true, false])('listens on the proxy for one client (blocking: %s)', async (blocks) => {
    const { proxy, say, heard } = await mockProxy(Socks5Proxy, [NO_LOGIN, GRANTED]);
    const server = withProxy(new QTcpServer(), proxy);
    expect(server.listen(QHostAddress.Any, 9)).toBe(true);
    expect([server.serverAddress().toString(), server.serverPort()]).toEqual(['127.0.0.7', 9]);
    expect((await heard())[0]?.[1]).toBe('\x05\x02\x00\x01\x00\x00\x00\x00\x00\x09');
    expect(server.waitForNewConnection(1)).toBe(false);
    await say(`${CLIENT_CAME}hello`);
    if (blocks) expect(server.waitForNewConnection(30_000)).toBe(true);
    const socket = await accepted(server);
    expect([socket.peerAddress().toString(), socket.peerPort(), socket.localPort()]).toEqual(['127.0.0.8', 256, 9]);
    expect((await socket.readExactly(5)).toString()).toBe('hello');
    expect(server.isListening()).toBe(false);
  });

  test('takes a client that came with the first reply', async () => {
    const server = withProxy(new QTcpServer(), (await mockProxy(Socks5Proxy, [NO_LOGIN, GRANTED + CLIENT_CAME])).proxy);
    server.listen();
    expect((await accepted(server)).peerPort()).toBe(256);
  });

  test('stops listening when the proxy hangs up', async () => {
    const { proxy } = await mockProxy(Socks5Proxy, { replies: [NO_LOGIN, GRANTED], then: 'close' });
    const server = withProxy(new QTcpServer(), proxy);
    server.listen();
    expect(await server.acceptError.nextEmission()).toEqual([QAbstractSocket.ProxyConnectionClosedError]);
    expect(server.isListening()).toBe(false);
  });

  test('tells why it cannot listen', async () => {
    const errors = [
      (await mockProxy(Socks5Proxy, [NO_LOGIN, '\x05\x02'])).proxy,
      (await mockProxy(Socks5Proxy, [NO_METHOD])).proxy,
      new QNetworkProxy(HttpProxy, '127.0.0.1', refusingPort()),
    ].map((proxy) => {
      const server = withProxy(new QTcpServer(), proxy);
      return server.listen() || QAbstractSocket.SocketError[server.serverError()];
    });
    expect(errors).toEqual([
      'SocketAccessError',
      'ProxyAuthenticationRequiredError',
      'UnsupportedSocketOperationError',
    ]);
  });

  test('on loopback ignores its proxy, as in Qt', () => {
    const server = withProxy(new QTcpServer(), new QNetworkProxy(Socks5Proxy, '127.0.0.1', refusingPort()));
    expect(server.listen(QHostAddress.LocalHost)).toBe(true);
  });
});

describe('a UDP socket', () => {
  test.each([true, false])('exchanges datagrams and drops junk and fragments (blocking: %s)', async (blocks) => {
    const socket = withProxy(new QUdpSocket(), (await mockProxy(Socks5Proxy, [NO_LOGIN, ASSOCIATED])).proxy);
    expect(socket.bind(QHostAddress.LocalHost)).toBe(true);
    for (const [text, host] of [
      ['ping', '127.0.0.9'],
      ['', '::1'],
    ] as const) {
      expect(socket.writeDatagram(text, host, 7)).toBe(text.length);
      expect(blocks ? socket.waitForReadyRead() : await socket.waitForReadyReadAsync()).toBe(true);
      expect(socket.pendingDatagramSize()).toBe(text.length);
      const datagram = socket.receiveDatagram();
      expect([datagram.data().toString(), datagram.senderAddress().toString(), datagram.senderPort()]).toEqual([
        text,
        host,
        7,
      ]);
      expect(socket.hasPendingDatagrams()).toBe(false);
    }
  });

  test.each(WAITS)('connects to a name after a login, %s', async (_way, wait) => {
    const { proxy } = await mockProxy(Socks5Proxy, [NO_METHOD], [WANTS_PASSWORD, LOGGED_IN, ASSOCIATED]);
    const socket = withProxy(new QUdpSocket(), proxy);
    socket.proxyAuthenticationRequired.connect((_proxy, authenticator) => authenticator.setUser('ann'));
    socket.connectToHost('localhost', 7);
    expect(await wait(socket)).toBe(true);
    socket.writeDatagram('from a stranger', '127.0.0.1', 8);
    socket.write('ping');
    await socket.waitForReadyReadAsync();
    expect(socket.read(100).toString()).toBe('ping');
  });

  test('fails to send once the proxy has ended the association', async () => {
    const { proxy, hangUp } = await mockProxy(Socks5Proxy, [NO_LOGIN, ASSOCIATED]);
    const socket = withProxy(new QUdpSocket(), proxy);
    socket.bind(QHostAddress.LocalHost);
    await hangUp();
    await eventually(() => socket.writeDatagram('x', '127.0.0.1', 7) === -1);
    expect(socket.error()).toBe(QAbstractSocket.ProxyConnectionClosedError);
  });

  test('may be destroyed in the authentication slot of bind', async () => {
    const socket = withProxy(new QUdpSocket(), (await mockProxy(Socks5Proxy, [NO_METHOD])).proxy);
    socket.proxyAuthenticationRequired.connect((_proxy, authenticator) => {
      authenticator.setUser('ann');
      socket.destroy();
    });
    expect(socket.bind(QHostAddress.LocalHost)).toBe(false);
  });

  test.each([
    [Socks5Proxy, 'ProxyConnectionRefusedError: Connection to proxy refused'],
    [HttpProxy, 'UnsupportedSocketOperationError: Operation on socket is not supported'],
  ])('sends nothing around a proxy of type %s that cannot serve it', (type, expected) => {
    const socket = withProxy(new QUdpSocket(), new QNetworkProxy(type, '127.0.0.1', refusingPort()));
    expect(socket.writeDatagram('x', '127.0.0.1', refusingPort())).toBe(-1);
    expect(failureOf(socket)).toBe(expected);
  });
});
