import { randomBytes } from 'node:crypto';
import { QAbstractSocket, QHostAddress, QNetworkRequest, QTcpServer, QUdpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { failureOf, proxied, WAITS } from '../engine/proxy/mock.js';
import { manager, outcome, serve } from '../http/servers.js';
import { own } from '../support/scope.js';
import { accepted, connecting, echoServer, refusingPort } from '../support/sockets.js';
import { certificates, configuration } from '../tls/certificates.js';
import { danted, logIn, microsocks, squid, tinyproxy } from './daemons.js';

describe.each([
  { name: 'danted', start: danted, refusal: 'ConnectionRefusedError: Connection refused' },
  { name: 'microsocks', start: microsocks, refusal: 'ConnectionRefusedError: Connection refused' },
  { name: 'tinyproxy', start: tinyproxy, refusal: 'ProxyProtocolError: Error communicating with HTTP proxy' },
  { name: 'squid', start: squid, refusal: 'ConnectionRefusedError: Connection refused' },
])('$name', ({ start, refusal }) => {
  test.each(WAITS)('connects by name and carries a megabyte, %s', async (_way, wait) => {
    const { socket } = proxied(await start());
    const sent = randomBytes(1 << 20);
    socket.proxyAuthenticationRequired.connect(logIn);
    socket.connectToHost('localhost', echoServer(QHostAddress.LocalHost).serverPort());
    socket.write(sent);
    expect((await wait(socket)) || failureOf(socket)).toBe(true);
    expect((await socket.readExactly(sent.length)).equals(sent)).toBe(true);
  });

  test('reports a port that refuses as it does to Qt', async () => {
    const { socket } = proxied(await start());
    socket.proxyAuthenticationRequired.connect(logIn);
    socket.connectToHost('127.0.0.1', refusingPort());
    expect(socket.waitForConnected() || failureOf(socket)).toBe(refusal);
  });

  test('carries HTTP and HTTPS, and the server sees no login', async () => {
    const client = manager();
    client.setProxy(await start());
    client.proxyAuthenticationRequired.connect(logIn);
    const { cert, key } = certificates().server;
    for (const tls of [undefined, { cert, key }]) {
      const { url, seen } = await serve((response, { body }) => response.end(`got ${body}`), tls);
      const request = new QNetworkRequest(url);
      request.setSslConfiguration(configuration());
      expect([await outcome(client.post(request, 'one')), await outcome(client.get(request))]).toEqual([
        'got one',
        'got ',
      ]);
      expect(seen.map(({ headers }) => headers['proxy-authorization'])).toEqual([undefined, undefined]);
    }
  });
});

test.each([microsocks, tinyproxy, squid])('%o without a login is ProxyAuthenticationRequiredError', async (start) => {
  const { socket } = proxied(await start());
  socket.connectToHost('127.0.0.1', refusingPort());
  expect(socket.waitForConnected() || socket.error()).toBe(QAbstractSocket.ProxyAuthenticationRequiredError);
});

test('danted listens for a server', async () => {
  const server = own(new QTcpServer());
  server.setProxy(await danted());
  expect(server.listen() || server.errorString()).toBe(true);
  expect(server.serverAddress().toString()).toBe('127.0.0.1');
  const client = connecting(server.serverPort());
  client.write('ping');
  const peer = await accepted(server);
  expect((await peer.readExactly(4)).toString()).toBe('ping');
  expect(peer.peerPort()).toBe(client.localPort());
  peer.write('pong');
  expect((await client.readExactly(4)).toString()).toBe('pong');
});

test('danted relays datagrams both ways', async () => {
  const [near, far] = [own(new QUdpSocket()), own(new QUdpSocket())];
  far.bind(QHostAddress.LocalHost);
  near.setProxy(await danted());
  expect(near.bind(QHostAddress.LocalHost) || failureOf(near)).toBe(true);
  near.writeDatagram('ping', QHostAddress.LocalHost, far.localPort());
  expect(far.waitForReadyRead()).toBe(true);
  far.writeDatagram(far.receiveDatagram().makeReply('pong'));
  await near.readyRead.nextEmission();
  const reply = near.receiveDatagram();
  expect([reply.data().toString(), reply.senderPort()]).toEqual(['pong', far.localPort()]);
});

test('danted relays for a connected UDP socket', async () => {
  const [near, far] = [own(new QUdpSocket()), own(new QUdpSocket())];
  far.bind(QHostAddress.LocalHost);
  near.setProxy(await danted());
  near.connectToHost(QHostAddress.LocalHost, far.localPort());
  expect(near.waitForConnected() || failureOf(near)).toBe(true);
  near.write('ping');
  expect(far.waitForReadyRead()).toBe(true);
  far.writeDatagram(far.receiveDatagram().makeReply('pong'));
  expect(near.waitForReadyRead()).toBe(true);
  expect(near.read(100).toString()).toBe('pong');
});
