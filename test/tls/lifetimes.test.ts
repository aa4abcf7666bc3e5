import { QSslSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { collectGarbage, eventually, passes } from '../support/events.js';
import { catchUncaught } from '../support/scope.js';
import { certificates, configuration } from './certificates.js';
import { closed, encryptedPair, nextPeer, sslClient, sslServer } from './sockets.js';

const SIGNALS = [
  'stateChanged',
  'modeChanged',
  'connected',
  'peerVerifyError',
  'sslErrors',
  'encrypted',
  'bytesWritten',
  'readyRead',
] as const;

function echoing() {
  const server = sslServer(configuration(certificates().selfSigned));
  server.pendingConnectionAvailable.connect(() => {
    const peer = server.nextPendingConnection();
    peer?.readyRead.connect(() => peer.write(peer.readAll()));
    peer?.disconnected.connect(() => peer.deleteLater());
  });
  return server;
}

function waiving() {
  const client = sslClient();
  client.sslErrors.connect((errors) => client.ignoreSslErrors(errors));
  return client;
}

test.each(['abort', 'close', 'disconnectFromHost', 'destroy'] as const)(
  '%s in any slot ends both sockets',
  async (action) => {
    const server = echoing();
    for (const name of SIGNALS) {
      const client = waiving();
      client.connectToHostEncrypted('127.0.0.1', server.serverPort());
      client.write('ping');
      const connection = client[name].connect(() => {
        connection.disconnect();
        client[action]();
      });
      await closed(client);
      await passes();
      await eventually(() => server.children().length === 0);
      expect([name, client.socketDescriptor(), client.isEncrypted()]).toEqual([name, -1, false]);
    }
  },
);

test.each(SIGNALS)('a slot of %s can abort and connect anew', async (name) => {
  const server = echoing();
  const client = waiving();
  client.connectToHostEncrypted('127.0.0.1', server.serverPort());
  client.write('old');
  await new Promise<void>((resolve) => {
    const connection = client[name].connect(() => {
      connection.disconnect();
      client.abort();
      client.connectToHostEncrypted('127.0.0.1', server.serverPort());
      client.write('new');
      resolve();
    });
  });
  expect([(await client.readExactly(3)).toString(), client.isEncrypted()]).toEqual(['new', true]);
});

test('a slot that throws does not stop the connection', async () => {
  const caught = catchUncaught();
  const client = sslClient();
  client.encrypted.connect(() => {
    throw new Error('from a slot');
  });
  const { peer } = await encryptedPair(sslServer(), client);
  peer.write('x');
  expect([(await client.readExactly(1)).toString(), caught]).toEqual(['x', [new Error('from a slot')]]);
});

test('a closed socket is collected', async () => {
  const server = sslServer();
  const weak = await (async () => {
    const client = new QSslSocket();
    client.setSslConfiguration(configuration());
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    const peer = await nextPeer(server);
    client.disconnectFromHost();
    await Promise.all([closed(client), closed(peer)]);
    return [new WeakRef(client), new WeakRef(peer)];
  })();
  for (let round = 0; round < 5; round++) await collectGarbage();
  expect(weak.map((each) => each.deref())).toEqual([undefined, undefined]);
});
