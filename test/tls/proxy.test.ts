import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { QNetworkProxy, QSslSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { GRANTED, NO_LOGIN, TUNNEL } from '../engine/proxy/mock.js';
import { listening } from '../support/sockets.js';
import { closed, nextPeer, PlainServer, sslClient } from './sockets.js';

test.each([
  ['SOCKS5', QNetworkProxy.Socks5Proxy, [NO_LOGIN, GRANTED]],
  ['HTTP CONNECT', QNetworkProxy.HttpProxy, [TUNNEL]],
])('TLS runs through %s, and verifies the name of the host', async (_name, type, replies) => {
  // One socket plays the proxy and then the server behind it.
  const server = listening(new PlainServer());
  const client = sslClient();
  client.setProxy(new QNetworkProxy(type, '127.0.0.1', server.serverPort()));
  client.connectToHostEncrypted('localhost', server.serverPort());
  const data = randomBytes(3 << 20);
  client.write(data);
  client.disconnectFromHost();
  const peer = await nextPeer(server);
  for (const reply of replies) {
    await peer.readExactly(1);
    peer.readAll();
    peer.write(Buffer.from(reply, 'latin1'));
  }
  peer.startServerEncryption();
  expect((await buffer(peer)).equals(data)).toBe(true);
  await closed(client);
  expect([client.error(), peer.errorString()]).toEqual([QSslSocket.UnknownSocketError, expect.stringContaining('TLS')]);
});
