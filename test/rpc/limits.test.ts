import { PassThrough } from 'node:stream';
import {
  QAbstractSocket,
  QIODevice,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  QxtRPCPeer,
  QxtRPCService,
} from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { defer, own } from '../support/scope.js';
import { connecting, raw } from '../support/sockets.js';

const KIB = 1024;
const FRAME_SIZE = 200 * KIB;

function serve(
  serializer: QxtDataStreamSignalSerializer | QxtLineSignalSerializer = new QxtDataStreamSignalSerializer(),
) {
  const server = own(new QxtRPCPeer<'server'>());
  const errors: string[] = [];
  const sizes: number[] = [];
  server.setSerializer(serializer);
  server.setMaxFrameSize(256 * KIB);
  server.errorOccurred.connect(({ code }) => errors.push(code));
  server.attachSlot('take(QByteArray)', (_, bytes) => void sizes.push(bytes.length));
  server.attachSlot('ping()', () => 'pong');
  server.listen('127.0.0.1');
  const unread = () => server.clients().map((id) => server.connectionManager()?.client(id)?.bytesAvailable() ?? 0);
  const held = () => unread().reduce((sum, size) => sum + size, 0);
  const frame = serializer.serialize('take(QByteArray)', [Buffer.alloc(FRAME_SIZE, 1)]);
  return { server, errors, sizes, frame, unread, held, port: server.serverPort() };
}

function clientOf(port: number) {
  const client = own(new QxtRPCPeer());
  client.connect('127.0.0.1', port);
  return client;
}

test('only unfinished frames are limited by default', () => {
  const service = own(new QxtRPCService());
  expect([service.maxTotalUnfinishedSize(), service.maxTotalBacklogSize(), service.maxClients()]).toEqual([
    2 ** 30,
    0,
    0,
  ]);
  expect(() => service.setMaxTotalUnfinishedSize(0)).toThrow(RangeError);
  expect(() => service.setMaxTotalBacklogSize(-1)).toThrow(RangeError);
  expect(() => service.setMaxClients(1.5)).toThrow(RangeError);
});

describe('at the limit on unfinished frames', () => {
  function stopTheClock() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    defer(() => vi.useRealTimers());
  }

  test.for([
    [600 * KIB, QxtDataStreamSignalSerializer],
    [600 * KIB, QxtLineSignalSerializer],
    [1, QxtDataStreamSignalSerializer],
  ] as const)('of %i bytes, honest senders are only slowed (%o)', async ([limit, Serializer]) => {
    const { server, errors, sizes, frame, port } = serve(new Serializer());
    server.setMaxTotalUnfinishedSize(limit);
    for (let count = 0; count < 20; count++) connecting(port).write(Buffer.concat([frame, frame, frame]));
    await eventually(() => sizes.length === 60);
    expect([errors, new Set(sizes)]).toEqual([[], new Set([FRAME_SIZE])]);
  });

  test('small calls get through, stalled clients are dropped, and then large calls get through too', async () => {
    const { server, errors, sizes, frame, held, port } = serve();
    const [limit, stalled] = [1024 * KIB, 12];
    server.setMaxTotalUnfinishedSize(limit);
    stopTheClock();
    for (let count = 0; count < stalled; count++) connecting(port).write(frame.subarray(0, -1));
    const client = clientOf(port);
    for (let count = 0; count < 50; count++) expect(await client.request('ping()')).toBe('pong');
    expect(held()).toBeGreaterThan(limit / 2);
    expect(held()).toBeLessThanOrEqual(limit + stalled * 16 * KIB);

    connecting(port).write(frame);
    await passes(20);
    expect([errors, sizes]).toEqual([[], []]);
    while (sizes.length === 0) {
      vi.advanceTimersByTime(1000);
      await passes(20);
    }
    expect(new Set(errors)).toEqual(new Set(['FrameStalled']));
    expect(await client.request('ping()')).toBe('pong');
  });

  test('a newcomer does not wait for a crowd of stalled clients to be dropped one by one', async () => {
    const { server, errors, sizes, frame, held, port } = serve();
    server.setMaxTotalUnfinishedSize(4096 * KIB);
    stopTheClock();
    for (let count = 0; count < 40; count++) connecting(port).write(frame.subarray(0, -1));
    await eventually(() => held() > 3072 * KIB && server.clients().length === 40);
    await passes(100);
    connecting(port).write(frame);
    await eventually(() => server.clients().length === 41);
    await passes(20);
    vi.advanceTimersByTime(11_000);
    await eventually(() => sizes.length === 1);
    expect(errors.length).toBeGreaterThan(1);
  });

  test('a sender that is slow but steady stays', async () => {
    const { server, errors, sizes, frame, unread, held, port } = serve();
    server.setMaxTotalUnfinishedSize(1);
    stopTheClock();
    const slow = connecting(port);
    slow.setSocketOption(QAbstractSocket.LowDelayOption, true);
    slow.write(frame.subarray(0, 50 * KIB));
    await eventually(() => held() === 50 * KIB);
    connecting(port).write(frame);
    for (let at = 50 * KIB; at < frame.length; at += 10 * KIB) {
      vi.advanceTimersByTime(5000);
      slow.write(frame.subarray(at, at + 10 * KIB));
      await eventually(() => unread()[0] === at + 10 * KIB || sizes.length > 0);
    }
    await eventually(() => sizes.length === 2);
    expect(errors).toEqual([]);
  });

  test('a stalled frame that is in the way of nobody may stay', async () => {
    const { errors, sizes, frame, held, port } = serve();
    stopTheClock();
    const socket = connecting(port);
    socket.write(frame.subarray(0, -1));
    await eventually(() => held() === frame.length - 1);
    vi.advanceTimersByTime(3_600_000);
    socket.write(frame.subarray(-1));
    await eventually(() => sizes.length === 1);
    expect(errors).toEqual([]);
  });

  test('clients on Node streams take turns too', async () => {
    const { server, sizes, frame, held } = serve();
    server.setMaxTotalUnfinishedSize(1);
    const inputs = [new PassThrough(), new PassThrough()];
    for (const readable of inputs) {
      server.connectionManager()?.addConnection(QIODevice.fromDuplex({ readable, writable: new PassThrough() }));
      for (let at = 0; at < FRAME_SIZE; at += 10 * KIB) readable.write(frame.subarray(at, at + 10 * KIB));
    }
    await passes(20);
    expect(held()).toBeLessThan(FRAME_SIZE + 50 * KIB);
    for (const readable of inputs) readable.write(frame.subarray(FRAME_SIZE));
    await eventually(() => sizes.length === 2);
  });
});

test('at the limit on all backlogs, those who do not read are dropped, and one who does misses nothing', async () => {
  const { server, errors, port } = serve();
  server.setMaxTotalBacklogSize(4096 * KIB);
  for (let count = 0; count < 3; count++) raw(RawSocket.connected(port));
  const reader = clientOf(port);
  let [sent, received] = [0, 0];
  reader.attachSlot('take(QByteArray)', () => received++);
  await eventually(() => server.clients().length === 4);
  while (server.clients().length > 1) {
    server.call('take(QByteArray)', Buffer.alloc(FRAME_SIZE));
    const backlogs = server.clients().map((id) => server.connectionManager()?.client(id)?.bytesToWrite() ?? 0);
    expect(backlogs.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(4096 * KIB);
    sent++;
    await eventually(() => received === sent);
  }
  expect(errors).toEqual(['BacklogTooLarge', 'BacklogTooLarge', 'BacklogTooLarge']);
});

test('at the limit on clients, one more is turned away and reported, until another has left', async () => {
  const { server, errors, port } = serve();
  const onConnected = vi.fn();
  server.clientConnected.connect(onConnected);
  server.setMaxClients(1);
  const first = clientOf(port);
  await first.request('ping()');
  await expect(clientOf(port).request('ping()')).rejects.toMatchObject({ code: 'Disconnected' });
  expect([errors, onConnected.mock.calls.length, server.connectionManager()?.clientCount()]).toEqual([
    ['TooManyClients'],
    1,
    1,
  ]);
  first.disconnectServer();
  await server.clientDisconnected.nextEmission();
  expect(await clientOf(port).request('ping()')).toBe('pong');
});
