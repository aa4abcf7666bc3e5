import { QDataStream, QHostAddress, Qt, QVariant, QxtRPCPeer, signal } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { eventually, passes } from '../../support/events.js';
import { start, startNode } from '../../support/processes.js';
import { RawSocket } from '../../support/raw-socket.js';
import { catchUncaught, defer, own, warnings } from '../../support/scope.js';
import { accepted, connecting, listening, raw } from '../../support/sockets.js';
import { callsTo, errorsOf, filled, framed, framings, lifeOf, pair, serializers, wired } from './peers.js';

const SERVER = 'test/rpc/qxt/fixtures/server.js';
const MEBIBYTE = 1 << 20;

/**
 * A client of a child process. Its socket is aborted when the test ends, and does not linger for the child's close:
 * Wine never closes the socket of a process that is killed inside a call on it.
 */
function clientOfChild(port: number, framing: 'length' | 'line' = 'length'): QxtRPCPeer {
  const client = own(new QxtRPCPeer());
  client.setSerializer(new serializers[framing]());
  client.connect(QHostAddress.LocalHost, port);
  defer(() => client.takeDevice()?.destroy());
  return client;
}

function ping(...where: Parameters<typeof clientOfChild>): Promise<unknown> {
  return clientOfChild(...where).request('ping');
}

describe.each(framings)('in %s framing', (framing) => {
  const serializer = new serializers[framing]();

  test('a malformed frame closes only its connection, and is reported with the client', async () => {
    const { server, client } = await pair(framing);
    server.attachSlot('ping', () => 'pong');
    const [errors, log] = [errorsOf(server), lifeOf(server)];
    const socket = connecting(server.serverPort());
    socket.write(framed(framing, '00000001 66 00'));
    await socket.disconnected.nextEmission();
    const id = errors[0]?.clientId ?? -1;
    expect(log).toEqual([`clientConnected(${id})`, `clientDisconnected(${id})`]);
    expect(warnings).toEqual([expect.stringMatching(`client ${id} \\(127.0.0.1:\\d+\\): .*odd length`)]);
    expect(await client.request('ping')).toBe('pong');
  });

  test('a frame at the limit passes, and one over it is refused before it is whole', () => {
    const { service, wire, errors } = wired(serializer);
    const calls = callsTo(service, 'f');
    const [fitting, larger] = [100, 101].map((size) => serializer.serialize('f', [Buffer.alloc(size)])) as [
      Buffer,
      Buffer,
    ];
    expect(service.maxFrameSize()).toBe(32 * MEBIBYTE);
    service.setMaxFrameSize(fitting.length - (framing === 'line' ? 1 : 4));
    wire.feed(fitting);
    wire.feed(larger.subarray(0, framing === 'line' ? -1 : 4));
    expect([calls.length, errors.map(({ code }) => code), wire.isOpen()]).toEqual([1, ['FrameTooLarge'], false]);
  });

  test.each([
    ['a missing count', ''],
    ['a missing argument', '02 00000002 00 00000001'],
    ['a cut-off int', '01 00000002 00 0000'],
    ['an unknown type id', '01 00000063 00 00000001'],
    ['an unknown user type', '01 00000400 00 00000002 5800 00000001'],
    ['a count beyond the bytes', '01 00000009 00 7ffffff0'],
  ])('%s reaches no slot, and leaves the connection open', (_title, args) => {
    const { service, wire, receive, errors } = wired(serializer);
    const calls = callsTo(service, 'f');
    wire.feed(framed(framing, `00000002 0066 ${args}`));
    service.attachVariantSlot('f', () => 0);
    wire.feed(framed(framing, `00000002 0066 ${args}`));
    receive('f', 1);
    expect([calls, errors.map(({ code }) => code)]).toEqual([[[1]], ['BadArguments', 'BadArguments']]);
  });

  test.each(['f', 'report', 'reading(QString,double)'])('the other framing is named when it sends %s', (name) => {
    const other = framing === 'line' ? 'length' : 'line';
    const { wire, errors } = wired(serializer);
    wire.feed(new serializers[other]().serialize(name, [1]));
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining(`probably uses ${other} framing`)]);
  });

  test.each([
    { theirs: 12, ours: 19, value: new QVariant(1, 'short') },
    { theirs: 12, ours: 19, value: new QVariant(new Date(0)) },
    { theirs: 19, ours: 12, value: new QVariant(new Date(0)) },
    { theirs: 20, ours: 19, value: new QVariant([1], 'QList<int>') },
  ])('stream version $theirs is named when $ours misreads $value', ({ theirs, ours, value }) => {
    const { service, wire, errors } = wired(new serializers[framing](ours));
    const calls = callsTo(service, 'f');
    wire.feed(new serializers[framing](theirs).serialize('f', [value]));
    expect(calls).toEqual([]);
    expect(errors[0]?.message).toContain(`probably uses stream version ${theirs}, not ${ours}`);
  });

  test('a large frame in small pieces is searched and copied a bounded number of times', () => {
    const { service, wire } = wired(serializer);
    const calls = callsTo(service, 'f');
    // Work that grew with the square would take a quarter of a million times 8 MiB here.
    const frame = serializer.serialize('f', [Buffer.alloc(16 * MEBIBYTE, 1)]);
    for (let at = 0; at < frame.length; at += 64) wire.feed(frame.subarray(at, at + 64));
    expect((calls[0]?.[0] as Buffer).length).toBe(16 * MEBIBYTE);
  });

  test('tiny elements and endless input cannot exhaust a small heap', async () => {
    const child = startNode(SERVER, [framing], ['--max-old-space-size=48']);
    const port = Number(await child.line());
    const count = 7_000_000;
    for (const name of ['f', 'g']) {
      const head = new QDataStream()
        .write('QString', name)
        .write('quint8', 1)
        .write('quint32', 49)
        .write('bool', false);
      const socket = connecting(port);
      socket.write(framed(framing, Buffer.concat([head.write('quint32', count).toBuffer(), Buffer.alloc(4 * count)])));
      expect(await child.line()).toMatch(/FrameTooLarge.*allocation limit/);
    }
    connecting(port).write(Buffer.alloc(40 * MEBIBYTE, 0x7f));
    expect(await child.line()).toMatch(/FrameTooLarge.*over the limit of 33554432/);
    expect(await ping(port, framing)).toBe('pong');
  });
});

test.each(['00000080', 'fcffffff'])('the size %s is refused', (header) => {
  const { wire, errors } = wired();
  wire.feed(Buffer.from(header, 'hex'));
  expect(errors).toMatchObject([{ code: 'FrameTooLarge' }]);
});

test('a client that does not read is dropped, and the others get every call in order', async () => {
  const { server, client, id } = await pair();
  const errors = errorsOf(server);
  const calls = callsTo(client, 'f');
  expect(server.maxBacklogSize()).toBe(128 * MEBIBYTE);
  server.setMaxBacklogSize(4 * MEBIBYTE);
  raw(RawSocket.connected(server.serverPort()));
  const [slowId] = await server.clientConnected.nextEmission();
  let sent = 0;
  while (errors.length === 0 && sent < 100) {
    server.call('f', sent++, Buffer.alloc(MEBIBYTE));
    await filled(calls, sent);
  }
  expect(errors).toMatchObject([{ code: 'BacklogTooLarge', clientId: slowId }]);
  expect([server.clients(), calls.map(([index]) => index)]).toEqual([[id], [...Array(sent).keys()]]);
});

test('a slot that throws or rejects is reported with its client and its cause, and the rest go on', async () => {
  const uncaught = catchUncaught();
  const { server, client, id } = await pair();
  const errors = errorsOf(server);
  const cause = new Error('broken');
  const throws = () => {
    throw cause;
  };
  for (const type of [Qt.DirectConnection, Qt.QueuedConnection]) {
    server.attachSlot('f', throws, type);
    server.attachSlot('f', () => Promise.reject(cause), type);
  }
  const calls = callsTo(server, 'f');
  client.call('f');
  await filled(errors, 4);
  await passes();
  expect(errors).toMatchObject(Array(4).fill({ code: 'SlotFailed', clientId: id, cause }));
  expect([calls, uncaught, server.clients()]).toEqual([[[id]], [], [id]]);
});

test('so are the slots of a signal that a call emits, but not those of a local emission', async () => {
  const uncaught = catchUncaught();
  const { server, client } = await pair();
  const errors = errorsOf(server);
  const cause = new Error('broken');
  const throws = () => {
    throw cause;
  };
  const relay = signal(server, 'relay(int)');
  for (const type of [Qt.DirectConnection, Qt.QueuedConnection]) {
    relay.connect(throws, type);
    relay.connect(() => Promise.reject(cause), type);
  }
  server.attachSlot('f()', relay);
  server.attachSlot('f()', (id) => relay.emit(id));
  server.callReceived.connect(throws);
  await expect(client.request('f()')).rejects.toMatchObject({ code: 'SlotFailed' });
  await filled(errors, 9);
  await passes();
  expect([errors.map((error) => error.cause), uncaught]).toEqual([Array(9).fill(cause), []]);

  relay.disconnect();
  relay.connect(throws);
  relay.emit(1);
  expect(await filled(uncaught)).toEqual([cause]);
});

test('reports can neither flood the log nor put control codes in it', () => {
  const { service, receive, errors } = wired();
  service.attachSlot('f(QString)', (text) => {
    throw new Error(text);
  });
  for (let i = 0; i < 500; i++) receive('f(QString)', `\x1b[2J\n\x9b\u202e${'x'.repeat(5000)}`);
  expect([errors.length, warnings.length]).toEqual([500, 20]);
  for (const warning of warnings) expect(warning).toMatch(/^[ -~…]{1,1200}$/);
});

test('no name from a peer is kept, however long or however many', async () => {
  const child = startNode(SERVER, [], ['--max-old-space-size=48']);
  const client = clientOfChild(Number(await child.line()));
  client.callVerbatim(`f(${','.repeat(8_000_000)})`, []);
  for (let batch = 0; batch < 20; batch++) {
    for (let i = 0; i < 1000; i++) client.callVerbatim(`${'中'.repeat(2000)}${batch}_${i}`, []);
    expect(await client.request('ping')).toBe('pong');
  }
});

test('a client that has left gives up a server that reads no more, and says what is lost', async () => {
  const server = listening();
  const client = own(new QxtRPCPeer());
  client.connect(QHostAddress.LocalHost, server.serverPort());
  const [deaf] = await Promise.all([accepted(server), client.connectedToServer.nextEmission()]);
  deaf.setReadBufferSize(1);
  const socket = client.device();
  for (let count = 0; count < 32; count++) client.call('take', Buffer.alloc(MEBIBYTE));

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  defer(() => vi.useRealTimers());
  client.disconnectServer();
  const unsent = socket?.bytesToWrite();
  vi.advanceTimersByTime(29_999);
  expect(warnings).toEqual([]);
  vi.advanceTimersByTime(1);
  expect(warnings.splice(0)).toEqual([expect.stringMatching(`^Socket: The last ${unsent} bytes .* stopped reading$`)]);
  expect(socket?.bytesToWrite()).toBe(0);
});

test.runIf(process.platform !== 'win32')('a server recovers by itself when descriptors have run out', async () => {
  const child = start('sh', ['-c', `ulimit -n 200 && exec "$0" ${SERVER}`, process.execPath]);
  const port = Number(await child.line());
  const sockets = Array.from({ length: 220 }, () => connecting(port));
  expect(await child.line()).toMatch(/Cannot accept for now/);
  const answer = ping(port);
  for (const socket of sockets) socket.abort();
  expect(await answer).toBe('pong');
});

test('NODE_DEBUG=qtnet logs each call', async () => {
  const child = start(process.execPath, [SERVER], { NODE_DEBUG: 'qtnet' });
  let log = '';
  child.process.stderr.on('data', (text: string) => (log += text));
  await ping(Number(await child.line()));
  await eventually(() => log.includes('pong'));
  expect(log).toMatch(/RPC call from client 1 .*'qtnet.request'.*ping.*\n.*RPC call to client 1 .*'qtnet.resolve'/);
});

test('NODE_DEBUG=qtnet hides the secrets of a call that has come', async () => {
  const child = start(process.execPath, [SERVER], { NODE_DEBUG: 'qtnet' });
  let log = '';
  child.process.stderr.on('data', (text: string) => (log += text));
  const client = clientOfChild(Number(await child.line()));
  const url = 'http://ann:hunter2@localhost/';
  client.call('f', { user: 'ann', password: 'hunter2', more: { token: 'hunter2' } }, [url], new URL(url), 'last');
  await eventually(() => log.includes('last'));
  expect(log).toMatch(/'password' => '\*{3}', 'user' => QVariant\(QString, 'ann'\)/);
  expect(log).not.toContain('hunter2');
});
