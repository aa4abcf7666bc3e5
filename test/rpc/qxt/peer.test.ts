import { QAbstractSocket, QHostAddress, QObject, QxtRPCPeer, signal } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { QNetworkProxy } from '../../../src/values/qnetworkproxy.js';
import { eventually, passes } from '../../support/events.js';
import { own, warnings } from '../../support/scope.js';
import { accepted, connecting, listening, refusingPort } from '../../support/sockets.js';
import { callsTo, filled, framings, join, lifeOf, pair, serializers, serve } from './peers.js';

const { LocalHost } = QHostAddress;

describe.each(framings)('in %s framing', (framing) => {
  test('a server calls all clients, one, several, or all but one', async () => {
    const server = serve(framing);
    const [a, b, c] = [await join(server), await join(server), await join(server)];
    const calls = [a, b, c].map(({ client }) => callsTo(client, 'f(int)'));
    const source = signal(new QObject(), 'f(int)');
    server.attachSignal(source);
    server.call(a.id, 'f(int)', 1);
    server.call([b.id, c.id], 'f(int)', 2);
    server.callExcept(b.id, 'f(int)', 3);
    server.callClient(b.id, 'f(int)', 4);
    server.callClientList([a.id, b.id], 'f(int)', 5);
    server.callClientsExcept(a.id, 'f(int)', 6);
    server.call('f(int)', 7);
    source.emit(8);
    await eventually(() => calls.every((list) => list.at(-1)?.[0] === 8));
    expect(calls.map((list) => list.join(''))).toEqual(['13578', '245678', '23678']);
  });

  test('a call made while connecting is queued, and comes with the client id', async () => {
    const server = serve(framing);
    const calls = callsTo(server, 'f(QString)');
    const client = own(new QxtRPCPeer());
    client.setSerializer(server.serializer());
    client.connect('localhost', server.serverPort());
    client.call('f(QString)', 'early');
    expect(await filled(calls)).toEqual([[server.clients()[0], 'early']]);
  });

  test('a partial frame does not survive a reconnect', async () => {
    const server = listening();
    const serializer = new serializers[framing]();
    const client = own(new QxtRPCPeer());
    client.setSerializer(serializer);
    const calls = callsTo(client, 'f');
    client.connect(LocalHost, server.serverPort());
    const first = await accepted(server);
    first.write(serializer.serialize('f', [1]));
    first.write(serializer.serialize('f', [2]).subarray(0, -1));
    first.disconnectFromHost();
    await client.disconnectedFromServer.nextEmission();
    client.connect(LocalHost, server.serverPort());
    (await accepted(server)).write(serializer.serialize('f', [3]));
    expect(await filled(calls, 2)).toEqual([[1], [3]]);
  });
});

describe('a call just before a disconnect is delivered', () => {
  const large = Buffer.alloc(8 << 20, 1);

  test.each(['disconnectServer', 'disconnectAll', 'destroy'] as const)('by a client that calls %s', async (how) => {
    const { server, client } = await pair();
    const calls = callsTo(server, 'f');
    client.call('f', large);
    client[how]();
    await server.clientDisconnected.nextEmission();
    expect(large.equals(calls[0]?.[1] as Buffer)).toBe(true);
  });

  test('by a server, although the client goes on talking', async () => {
    const { server, client, id } = await pair();
    const calls = callsTo(client, 'f');
    client.device()?.readyRead.connect(() => client.call('noise'));
    server.call(id, 'f', large);
    server.disconnectClient(id);
    await client.disconnectedFromServer.nextEmission();
    expect(calls).toHaveLength(1);
  });

  test('by a client that has not connected yet', async () => {
    const server = serve();
    const calls = callsTo(server, 'f');
    const client = own(new QxtRPCPeer());
    client.connect(LocalHost, server.serverPort());
    client.call('f');
    client.disconnectServer();
    await server.clientDisconnected.nextEmission();
    expect(calls).toHaveLength(1);
  });
});

describe('each announced connection gets one disconnect signal', () => {
  test('when the server ends it', async () => {
    const server = serve();
    const client = new QxtRPCPeer();
    const [onServer, onClient] = [lifeOf(server), lifeOf(client, /erver/)];
    const listed: number[][] = [];
    for (const change of [server.clientConnected, server.clientDisconnected]) {
      change.connect(() => listed.push(server.clients()));
    }
    const { id } = await join(server, client);
    server.disconnectClient(id);
    expect(onServer).toEqual([`clientConnected(${id})`, `clientDisconnected(${id})`]);
    await filled(onClient, 3);
    client.destroy();
    await passes();
    expect(onClient).toEqual(['connectedToServer()', 'serverError(1)', 'disconnectedFromServer()']);
    expect([onServer.length, listed]).toEqual([2, [[id], []]]);
  });

  const endings = {
    disconnectServer: (client: QxtRPCPeer) => client.disconnectServer(),
    disconnectPeer: (client: QxtRPCPeer) => client.disconnectPeer(),
    destroy: (client: QxtRPCPeer) => client.destroy(),
    'a close of the device': (client: QxtRPCPeer) => client.device()?.close(),
    'the destruction of the device': (client: QxtRPCPeer) => client.device()?.destroy(),
  };
  test.each(Object.entries(endings))('when the client ends it by %s', async (_name, end) => {
    const { server, client, id } = await pair();
    const [onServer, onClient] = [lifeOf(server), lifeOf(client)];
    end(client);
    await filled(onServer);
    await passes();
    expect(onClient).toEqual(['peerDisconnected()', 'disconnectedFromServer()']);
    expect(onServer).toEqual([`clientDisconnected(${id})`]);
    expect(client.isClient()).toBe(false);
  });

  test('when the server is destroyed', async () => {
    const { server, client, id } = await pair();
    const log = lifeOf(server);
    server.destroy();
    await client.disconnectedFromServer.nextEmission();
    expect(log).toEqual([`clientDisconnected(${id})`]);
  });

  test('and a refused one gets only an error', async () => {
    const client = own(new QxtRPCPeer());
    const log = lifeOf(client);
    client.connect(LocalHost, refusingPort());
    await client.serverError.nextEmission();
    await passes();
    expect(log).toEqual(['serverError(0)', 'peerError(0)']);
    expect([client.isClient(), client.errorString()]).toEqual([false, 'Connection refused']);
  });

  test.each(['serverError', 'disconnectedFromServer'] as const)('when a %s slot connects again', async (name) => {
    const server = serve();
    const { client, id } = await join(server, new QxtRPCPeer(QxtRPCPeer.Client));
    const log = lifeOf(client, /Server/);
    const calls = callsTo(server, 'back');
    const again = client[name].connect(() => {
      again.disconnect();
      client.connect(LocalHost, server.serverPort());
      client.call('back');
    });
    server.disconnectClient(id);
    await filled(calls);
    expect(log).toEqual(['disconnectedFromServer()', 'connectedToServer()']);
  });

  test('and frames after a slot has disconnected do not run', async () => {
    const { server, client } = await pair();
    server.attachSlot('f', (id) => server.disconnectClient(id));
    const calls = callsTo(server, 'f');
    client.call('f');
    client.call('f');
    await client.disconnectedFromServer.nextEmission();
    expect(calls).toHaveLength(1);
  });
});

describe('roles', () => {
  test('Auto becomes a server by listening and a client by connecting', async () => {
    const { server, client } = await pair();
    expect([server.rpcType(), server.isServer(), server.isClient()]).toEqual([QxtRPCPeer.Auto, true, false]);
    expect([client.rpcType(), client.isServer(), client.isClient()]).toEqual([QxtRPCPeer.Auto, false, true]);
  });

  test('a wrong role, a role change while connected and an unknown id are ignored with a warning', async () => {
    const { server, client, id } = await pair();
    const mistakes = [
      () => server.connect(LocalHost, server.serverPort()),
      () => expect(client.listen(LocalHost)).toBe(false),
      () => own(new QxtRPCPeer(QxtRPCPeer.Server)).connect(LocalHost, server.serverPort()),
      () => expect(own(new QxtRPCPeer(QxtRPCPeer.Client)).listen(LocalHost)).toBe(false),
      () => server.setRPCType(QxtRPCPeer.Client),
      () => client.setRPCType(QxtRPCPeer.Server),
      () => server.call(id + 1, 'f'),
      () => server.call([id + 1], 'f'),
      () => server.disconnectClient(id + 1),
      () => server.disconnectServer(),
      () => server.disconnectPeer(),
      () => client.callClient(id, 'f'),
      () => client.callExcept(id, 'f'),
      () => own(new QxtRPCPeer()).call('f'),
    ];
    for (const mistake of mistakes) {
      mistake();
      expect(warnings.splice(0), mistake.toString()).toHaveLength(1);
    }
    await passes();
    expect([server.clients(), server.rpcType(), client.rpcType()]).toEqual([[id], QxtRPCPeer.Auto, QxtRPCPeer.Auto]);
  });

  test('a bad port or role throws and changes nothing', async () => {
    const { client } = await pair();
    expect(() => client.connect(LocalHost, 70_000)).toThrow(RangeError);
    expect(() => client.setRPCType(9 as never)).toThrow(RangeError);
    expect(client.isClient()).toBe(true);
  });

  test('a Server reports the errors of its clients, and disconnects one by disconnectPeer', async () => {
    const server = serve('line', new QxtRPCPeer<'server'>(QxtRPCPeer.Server));
    const [a, b] = [await join(server), await join(server)];
    const log = lifeOf(server);
    server.disconnectPeer(a.id);
    b.client.destroy();
    expect(await filled(log, 3)).toEqual([
      `clientDisconnected(${a.id})`,
      'peerError(1)',
      `clientDisconnected(${b.id})`,
    ]);
  });

  test('a Peer has one connection at a time, and its slots get no id', async () => {
    const [host, guest] = [own(new QxtRPCPeer(QxtRPCPeer.Peer)), own(new QxtRPCPeer())];
    guest.setRPCType(QxtRPCPeer.Peer);
    const log = lifeOf(host);
    const [onHost, onGuest] = [callsTo(host, 'f'), callsTo(guest, 'f')];
    host.listen(LocalHost);
    guest.connect(LocalHost, host.serverPort());
    await host.peerConnected.nextEmission();
    await connecting(host.serverPort()).disconnected.nextEmission();
    guest.connect(LocalHost, host.serverPort());
    expect(warnings).toEqual(['QxtRPCPeer.connect: Already connected']);

    guest.call('f', 1);
    host.call('f', 2);
    expect([await filled(onHost), await filled(onGuest), host.clients()]).toEqual([[[1]], [[2]], []]);
    guest.disconnectPeer();
    await host.peerDisconnected.nextEmission();
    guest.connect(LocalHost, host.serverPort());
    expect(await filled(log, 4)).toEqual(['peerConnected()', 'peerError(1)', 'peerDisconnected()', 'peerConnected()']);
  });
});

test('stopListening keeps the clients', async () => {
  const { server, client, id } = await pair();
  const port = server.serverPort();
  server.stopListening();
  expect(await connecting(port).errorOccurred.nextEmission()).toEqual([QAbstractSocket.ConnectionRefusedError]);
  client.attachSlot('ping', () => 'pong');
  expect([await server.request(id, 'ping'), server.isServer(), server.serverPort()]).toEqual(['pong', true, 0]);
});

test('client ids are never reused, and the devices of past clients are destroyed', async () => {
  const server = serve();
  const ids = new Set<number>();
  for (let i = 0; i < 5; i++) {
    const { client, id } = await join(server);
    const destroyed = server.connectionManager()?.client(id)?.destroyed.nextEmission();
    ids.add(id);
    client.destroy();
    expect(await destroyed).toHaveLength(1);
  }
  expect(ids.size).toBe(5);
});

test('the proxy setting goes to the socket', async () => {
  const client = new QxtRPCPeer();
  client.setProxy(QNetworkProxy.NoProxy);
  await join(serve(), client);
  expect((client.device() as QAbstractSocket).proxy().type()).toBe(QNetworkProxy.NoProxy);
});
