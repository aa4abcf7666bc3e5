import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import {
  QBuffer,
  QHostAddress,
  QIODevice,
  QTcpSocket,
  QxtAbstractConnectionManager,
  QxtAbstractSignalSerializer,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  QxtRPCPeer,
  QxtRPCService,
  QxtTcpConnectionManager,
  type DeserializedData,
  type QVariant,
} from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { ROOT } from '../../support/processes.js';
import { defer, own } from '../../support/scope.js';
import { connecting } from '../../support/sockets.js';
import { callsTo, errorsOf, filled, join, lifeOf, pair, serve, Wire, wired } from './peers.js';

const stock = new QxtDataStreamSignalSerializer();

class Manager extends QxtAbstractConnectionManager {
  isAcceptingConnections(): boolean {
    return true;
  }
}

describe('a device', () => {
  test("can be a child's standard input and output", async () => {
    const child = spawn(process.execPath, ['test/rpc/qxt/fixtures/stdio-service.js'], { cwd: ROOT });
    defer(() => child.kill());
    const service = own(new QxtRPCService(QIODevice.fromDuplex({ readable: child.stdout, writable: child.stdin })));
    expect(await service.request('shout(QString)', 'hello')).toBe('HELLO');
    service.disconnectServer();
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  test('can be a Unix socket, with a connection manager of its own', async () => {
    const path = joinPath(process.platform === 'win32' ? '\\\\.\\pipe' : tmpdir(), `qtnet-${randomUUID()}`);
    const manager = new Manager();
    const listener = createServer((socket) => manager.addConnection(QIODevice.fromDuplex(socket))).listen(path);
    defer(() => listener.close());
    const server = own(new QxtRPCService<'server'>());
    server.setConnectionManager(manager);
    server.attachSlot('who', (id) => id);
    const last = callsTo(server, 'last');

    const client = own(new QxtRPCPeer());
    const log = lifeOf(client, /Server/);
    client.setDevice(QIODevice.fromDuplex(connect(path)));
    const id = await client.request('who');
    expect([manager.clients(), manager.clientCount()]).toEqual([[id], 1]);
    client.call('last');
    client.disconnectServer();
    expect(await server.clientDisconnected.nextEmission()).toEqual([id]);
    expect([last, log]).toEqual([[[id]], ['connectedToServer()', 'disconnectedFromServer()']]);
  });

  test('can be a QBuffer that holds calls already', async () => {
    const buffer = new QBuffer();
    buffer.open(QIODevice.ReadWrite);
    buffer.write(Buffer.concat([stock.serialize('f', [1]), stock.serialize('f', [2])]));
    buffer.seek(0);
    expect(await filled(callsTo(own(new QxtRPCService(buffer)), 'f'), 2)).toEqual([[1], [2]]);
  });

  test('is given back by takeDevice, open and with its unread bytes', () => {
    const { service, wire } = wired();
    service.attachSlot('switch', () => expect(service.takeDevice()).toBe(wire));
    wire.feed(Buffer.concat([stock.serialize('switch'), Buffer.from('something else')]));
    expect([service.device(), service.isClient(), wire.parent()]).toEqual([null, false, null]);
    expect(wire.readAll().toString()).toBe('something else');
  });

  test('is closed when another takes its place', () => {
    const { service, wire } = wired();
    const next = new Wire();
    service.setDevice(next);
    service.call('f');
    expect([wire.isOpen(), wire.written.length, next.written.length]).toEqual([false, 0, 1]);
  });

  test('that is a socket may connect again and again, whatever its read limit', async () => {
    const server = serve();
    server.attachSlot('large', () => 'x'.repeat(100_000));
    const socket = new QTcpSocket();
    socket.setReadBufferSize(100);
    const client = own(new QxtRPCService(socket));
    for (let i = 0; i < 2; i++) {
      socket.connectToHost(QHostAddress.LocalHost, server.serverPort());
      expect(await client.request('large')).toHaveLength(100_000);
      server.disconnectAll();
      await socket.disconnected.nextEmission();
    }
  });

  test('that is an unbuffered socket is seen to end', async () => {
    const server = serve();
    server.attachSlot('bye', (id) => server.disconnectClient(id));
    const socket = new QTcpSocket();
    const client = own(new QxtRPCService(socket));
    socket.connectToHost(QHostAddress.LocalHost, server.serverPort(), QIODevice.ReadWrite | QIODevice.Unbuffered);
    await socket.waitForConnectedAsync();
    await expect(client.request('bye')).rejects.toMatchObject({ code: 'Disconnected' });
  });

  test('whose write makes another call does not spoil a broadcast', () => {
    const server = own(new QxtRPCService<'server'>());
    const other = wired().service;
    class Chatty extends Wire {
      protected override writeData(data: Buffer): number {
        other.call('something else', 'entirely');
        return super.writeData(data);
      }
    }
    const [manager, wire] = [new Manager(), new Chatty()];
    manager.addConnection(wire);
    server.setConnectionManager(manager);
    server.call('f', 1);
    expect(wire.written).toEqual([stock.serialize('f', [1])]);
  });
});

describe('a connection manager', () => {
  test('may make the devices, or refuse a client', async () => {
    class Picky extends QxtTcpConnectionManager {
      protected override incomingConnection(descriptor: number): QIODevice | null {
        const device = super.incomingConnection(descriptor);
        if (this.clientCount() === 0) return device;
        device?.destroy();
        return null;
      }
    }
    const server = new QxtRPCPeer<'server'>();
    server.setConnectionManager(new Picky());
    const { id } = await join(serve('length', server));
    await connecting(server.serverPort()).disconnected.nextEmission();
    expect(server.clients()).toEqual([id]);
  });

  test('takes its clients along when it is replaced', async () => {
    const { server, client, id } = await pair();
    const log = lifeOf(server);
    const manager = new Manager();
    server.setConnectionManager(manager);
    const next = manager.addConnection(new Wire());
    await client.disconnectedFromServer.nextEmission();
    expect(log).toEqual([`clientDisconnected(${id})`, `clientConnected(${next})`]);
    expect(next).toBeGreaterThan(id);
    expect(() => manager.addConnection(new Wire(), next)).toThrow(RangeError);
  });
});

const json = {
  serialize: (name: string, args: readonly QVariant[]) => Buffer.from(`${JSON.stringify([name, ...args])}\n`),
  canDeserialize: (data: Buffer) => data.includes('\n'),
  deserialize(data: Buffer): DeserializedData {
    const size = data.indexOf('\n') + 1;
    const [name, ...args] = JSON.parse(data.toString('utf8', 0, size)) as [string, ...unknown[]];
    return { size, name, args };
  },
};

class JsonSerializer extends QxtAbstractSignalSerializer {
  serialize = json.serialize;
  canDeserialize = json.canDeserialize;
  deserialize = (data: Buffer) => json.deserialize(data);
}

describe('another protocol', () => {
  test('can be spoken by a serializer at one end and a subclass of the peer at the other', async () => {
    class JsonPeer extends QxtRPCPeer {
      override serialize(name: string, args: readonly QVariant[]) {
        return json.serialize(name, args);
      }
      override canDeserialize(data: Buffer) {
        return json.canDeserialize(data);
      }
      override deserialize(data: Buffer) {
        return json.deserialize(data);
      }
    }
    const server = serve();
    server.setSerializer(new JsonSerializer());
    server.attachSlot('repeat(QString,int)', (_id, text, count) => text.repeat(count));
    const client = own(new JsonPeer());
    client.connect(QHostAddress.LocalHost, server.serverPort());
    expect(await client.request('repeat(QString,int)', 'ab', 2)).toBe('abab');
  });

  test.each([
    ['throws', () => JSON.parse('{') as never],
    ['consumes nothing', () => QxtAbstractSignalSerializer.NoOp(0)],
    ['finds a protocol error', () => QxtAbstractSignalSerializer.ProtocolError('no')],
  ])('closes the connection when deserialize %s', (_title, deserialize) => {
    const { wire, errors } = wired(Object.assign(new JsonSerializer(), { deserialize }));
    wire.feed(Buffer.from('\n'));
    expect([errors.map(({ code }) => code), wire.isOpen()]).toEqual([['MalformedFrame'], false]);
  });

  test('is held to the frame limit', () => {
    const { service, wire, errors } = wired(new JsonSerializer());
    service.setMaxFrameSize(10);
    wire.feed(Buffer.alloc(11));
    expect(errors).toMatchObject([{ code: 'FrameTooLarge' }]);
  });

  test("may change one step of libqxt's", async () => {
    class Renaming extends QxtLineSignalSerializer {
      override deserialize(data: Uint8Array) {
        const call = super.deserialize(data);
        return { ...call, name: call.name.replace('old', 'new') };
      }
    }
    const { server, client, id } = await pair('line');
    const errors = errorsOf(server);
    server.setSerializer(new Renaming());
    const calls = callsTo(server, 'new(uint)');
    client.call('old(uint)', 1);
    expect([await filled(calls), errors]).toEqual([[[id, 1]], []]);
  });

  test('serializes a broadcast once, with the wire name and typed variants', async () => {
    const server = serve('line');
    const clients = [await join(server), await join(server)];
    const serialize = vi.spyOn(server.serializer(), 'serialize');
    const calls = clients.map(({ client }) => callsTo(client, 'f(uint)'));
    server.call('f(uint)', 1);
    for (const list of calls) expect(await filled(list)).toEqual([[1]]);
    expect(serialize.mock.calls.map(([name, args]) => [name, args[0]?.typeName()])).toEqual([['2f(uint)', 'uint']]);
  });
});
