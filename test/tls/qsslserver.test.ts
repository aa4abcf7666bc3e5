import { QSslSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { connecting } from '../support/sockets.js';
import { certificates, configuration } from './certificates.js';
import { closed, encryptedPair, sslClient, sslServer } from './sockets.js';

test('a client is announced, then begins its handshake, then is queued', async () => {
  const server = sslServer();
  const log: string[] = [];
  for (const name of ['newConnection', 'startedEncryptionHandshake', 'pendingConnectionAvailable'] as const) {
    server[name].connect(() => log.push(`${name} ${String(server.hasPendingConnections())}`));
  }
  await encryptedPair(server);
  expect(log).toEqual(['newConnection false', 'startedEncryptionHandshake false', 'pendingConnectionAvailable true']);
});

test.each(['', '\x16\x03'])('a client that stalls after %j is dropped at the timeout', async (start) => {
  const server = sslServer();
  server.setHandshakeTimeout(30);
  const client = connecting(server.serverPort());
  client.write(start);
  const [socket, error] = await server.errorOccurred.nextEmission();
  expect([error, socket.errorString()]).toEqual([QSslSocket.SocketTimeoutError, 'The TLS handshake timed out']);
  await eventually(() => client.state() === QSslSocket.UnconnectedState && server.children().length === 0);
});

test('handshakes count against maxPendingConnections, and an ended one makes room', async () => {
  const server = sslServer();
  server.setMaxPendingConnections(2);
  server.setHandshakeTimeout(-1);
  const silent = [0, 1, 2].map(() => connecting(server.serverPort()));
  await eventually(() => server.children().length >= 2);
  await passes(20);
  expect([server.children().length, server.maxPendingConnections()]).toEqual([2, 2]);
  const pair = encryptedPair(server);
  for (const socket of silent) socket.abort();
  expect((await pair).peer.isEncrypted()).toBe(true);
});

test('a plaintext client fails alone', async () => {
  const server = sslServer();
  connecting(server.serverPort()).write('GET / HTTP/1.0\r\n\r\n');
  expect((await server.errorOccurred.nextEmission())[1]).toBe(QSslSocket.SslHandshakeFailedError);
  expect((await encryptedPair(server)).client.isEncrypted()).toBe(true);
});

test.each([
  ['needs a local certificate', () => configuration()],
  ['mismatch', () => configuration({ ...certificates().server, privateKey: certificates().client.privateKey })],
])('unusable settings are reported: %s', async (text, settings) => {
  const [server, client] = [sslServer(settings()), sslClient()];
  client.connectToHostEncrypted('127.0.0.1', server.serverPort());
  const [socket, error] = await server.errorOccurred.nextEmission();
  expect([error, socket.errorString()]).toEqual([QSslSocket.SslInvalidUserDataError, expect.stringContaining(text)]);
  await closed(client);
});

test('closing ends the handshakes but not the sockets that were taken', async () => {
  const { server, peer } = await encryptedPair();
  const silent = connecting(server.serverPort());
  await server.newConnection.nextEmission();
  server.close();
  await eventually(() => silent.state() === QSslSocket.UnconnectedState);
  expect([server.children(), peer.isEncrypted()]).toEqual([[peer], true]);
});
