import { QLocalSocket, QxtLocalConnectionManager, QxtRPCService } from 'qtnet';
import { expect, test } from 'vitest';
import { connectingLocally, freshName } from '../../support/local.js';
import { own } from '../../support/scope.js';

function serve() {
  const [server, manager, name] = [own(new QxtRPCService<'server'>()), new QxtLocalConnectionManager(), freshName()];
  server.setConnectionManager(manager);
  server.attachSlot('size(QByteArray)', (_, bytes) => bytes.length);
  expect(manager.listen(name)).toBe(true);
  return { server, manager, name };
}

test('requests go both ways over a local socket, and a server knows who asks', async () => {
  const { server, manager, name } = serve();
  const client = own(new QxtRPCService(connectingLocally(name)));
  client.attachSlot('name()', () => 'client');
  expect(await client.request('size(QByteArray)', Buffer.alloc(2e6))).toBe(2e6);
  const [clientId = 0] = server.clients();
  expect(await server.request(clientId, 'name()')).toBe('client');
  expect((manager.client(clientId) as QLocalSocket).peerCredentials()?.pid).toBe(process.pid);
});

test('a socket may be set before it connects, and may connect again', async () => {
  const { server, name } = serve();
  const socket = new QLocalSocket();
  const client = own(new QxtRPCService(socket));
  for (let round = 0; round < 2; round++) {
    expect(client.isClient()).toBe(false);
    socket.connectToServer(name);
    expect(await client.request('size(QByteArray)', 'abc')).toBe(3);
    server.disconnectAll();
    await socket.disconnected.nextEmission();
  }
});

test('the last calls before a disconnect arrive', async () => {
  const { server, name } = serve();
  const sizes: number[] = [];
  server.attachSlot('size(QByteArray)', (_, bytes) => void sizes.push(bytes.length));
  const client = own(new QxtRPCService(connectingLocally(name)));
  client.call('size(QByteArray)', Buffer.alloc(2e6));
  client.call('size(QByteArray)', 'x');
  client.disconnectServer();
  await server.clientDisconnected.nextEmission();
  expect(sizes).toEqual([2e6, 1]);
});
