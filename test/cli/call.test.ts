import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { QDate, QVariant, QxtDataStreamSignalSerializer, QxtLineSignalSerializer, QxtRPCPeer } from 'qtnet';
import { expect, test } from 'vitest';
import { defer, own } from '../support/scope.js';
import { refusingPort, silentPort } from '../support/sockets.js';
import { CONTROL_CODE, HOSTILE, jsonLines, qtnet, rawFrame, UNREADABLE_MAP } from './support.js';

const lengths = new QxtDataStreamSignalSerializer();

function rpcServer(host = '127.0.0.1') {
  const server = own(new QxtRPCPeer<'server'>());
  expect(server.listen(host, 0)).toBe(true);
  return { server, where: `${host.includes(':') ? `[${host}]` : host}:${server.serverPort()}` };
}

async function rawServer(serve: (socket: Socket) => void): Promise<string> {
  const server = createServer((socket) => {
    defer(() => socket.destroy());
    serve(socket.on('error', () => socket.destroy()));
  });
  defer(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test.each(['127.0.0.1', '::1'])('sends a call to %s and prints what comes back until the close', async (host) => {
  const { server, where } = rpcServer(host);
  server.attachSlot('f(QString,int)', (client, text, number) => {
    server.call(client, 'g(QString)', text);
    server.call(client, 'h', number);
    server.disconnectClient(client);
  });
  expect(await qtnet(['call', where, 'f(QString,int)', 'hello', '-3', '--wait', '-1'])).toEqual({
    code: 0,
    stdout: 'g(QString) QString "hello"\nh int -3\n',
    stderr: '',
  });
});

test.each([
  [['f(const QString &)', '--', '--help'], lengths.serialize('f(QString)', ['--help'])],
  [
    ['f(int)', '1', '--framing', 'line', '--stream-version', '4.8'],
    new QxtLineSignalSerializer(12).serialize('2f(int)', [1]),
  ],
  [['2f( int )', '1', '--verbatim'], lengths.serialize('2f( int )', [1])],
  [['f', '1', '--types', 'uint'], lengths.serialize('f', [new QVariant(1, 'uint')])],
  [['f', '-.5', 'true', '-1.5'], lengths.serialize('f', ['-.5', true, -1.5])],
])('puts %j on the wire', async (args, frame) => {
  const chunks: Buffer[] = [];
  const where = await rawServer((socket) => socket.on('data', (chunk) => chunks.push(chunk)));
  expect((await qtnet(['call', '--wait', '0', where, ...args])).code).toBe(0);
  expect(Buffer.concat(chunks)).toEqual(frame);
});

test('has delivered a large call when it ends, although the other end keeps talking', async () => {
  const text = 'x'.repeat(4_000_000);
  let received = 0;
  const where = await rawServer((socket) =>
    socket.on('data', (chunk) => {
      received += chunk.length;
      socket.write(lengths.serialize('tick'));
    }),
  );
  expect(await qtnet(['call', where, 'f', text, '--count', '1', '--wait', '-1'])).toMatchObject({
    code: 0,
    stdout: 'tick\n',
  });
  expect(received).toBe(lengths.serialize('f', [text]).length);
});

test('ends after the quiet time, and reads an answer in another dialect', async () => {
  const answer = new QxtLineSignalSerializer(12).serialize('day', [new QDate(2024, 7, 1)]);
  const where = await rawServer((socket) => socket.once('data', () => socket.write(answer)));
  const { code, stdout } = await qtnet(['call', where, 'f', '--wait', '20', '--json']);
  expect([code, jsonLines(stdout)]).toEqual([0, [{ name: 'day', args: [{ type: 'QDate', value: '2024-07-01' }] }]]);
});

test('--request prints the result with its type, or fails with the reason', async () => {
  const { server, where } = rpcServer();
  server.attachSlot('twice(qint64)', (_client, value) => 2n * value);
  server.attachSlot('fail', () => Promise.reject(new Error(HOSTILE)));
  const twice = ['call', where, '--request', 'twice(qint64)', '9007199254740993'];
  expect(await qtnet(twice)).toEqual({ code: 0, stdout: 'qlonglong 18014398509481986\n', stderr: '' });
  expect((await qtnet([...twice, '--json'])).stdout).toBe(
    '{"result":{"type":"qlonglong","value":"18014398509481986"}}\n',
  );
  const { code, stderr } = await qtnet(['call', where, '--request', 'fail']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('a\\u001b[2J')]);
  expect(stderr).not.toMatch(CONTROL_CODE);
});

test.each([
  ['refuses', () => `127.0.0.1:${refusingPort()}`, [], 'refused'],
  ['does not accept', () => `127.0.0.1:${silentPort()}`, ['--timeout', '50'], 'timed out'],
  ['does not read', () => rawServer(() => undefined), ['--timeout', '500', '--wait', '0'], 'may not have read'],
  ['knows no requests', () => rawServer((socket) => socket.resume()), ['--request', '--timeout', '500'], 'Only qtnet'],
  ['speaks HTTP', () => rawServer((socket) => socket.end('HTTP/1.1 400\r\n')), ['--wait', '-1'], 'No RPC frame'],
  [
    'closes inside a frame',
    () => rawServer((socket) => socket.end(lengths.serialize('f').subarray(0, 9))),
    ['--wait', '-1'],
    '9 bytes into a frame',
  ],
])('fails if the other end %s', async (_what, serve, options, reason) => {
  const { code, stderr } = await qtnet(['call', await serve(), 'f', ...options]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(reason)]);
});

test.each([
  [['f(int)'], 'takes 1 argument, not 0'],
  [['f(int', '1'], 'is no signature'],
  [['f(Foo)', '1'], 'Unknown type Foo: describe it with --define'],
  [['f(QStrng)', '1'], 'Unknown type QStrng (did you mean QString?): describe it'],
  [['f(quint8)', '256'], 'Argument 1 (quint8)'],
  [['f', ...'1 2 3 4 5 6 7 8 9'.split(' ')], 'up to 8 arguments'],
  [['f', '--request', '--wait', '1'], 'does not go with'],
])('refuses %j without connecting', async (args, reason) => {
  const { code, stderr } = await qtnet(['call', `127.0.0.1:${refusingPort()}`, ...args]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(reason)]);
});

test('prints nothing and fails for an answer with a type that it cannot read', async () => {
  const where = await rawServer((socket) => socket.once('data', () => socket.end(rawFrame('f', UNREADABLE_MAP))));
  const { code, stdout, stderr } = await qtnet(['call', where, 'get()']);
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining('Unknown type Gadget')]);
  expect(stderr).not.toMatch(/version|framing/);
});

test('says so when fewer calls came than --count', async () => {
  const where = await rawServer((socket) => socket.once('data', () => socket.end(lengths.serialize('one'))));
  expect(await qtnet(['call', where, 'f', '--count', '2'])).toEqual({
    code: 0,
    stdout: 'one\n',
    stderr: 'qtnet: Only 1 of 2 calls came back\n',
  });
});

test.each([
  ['length', 'line', ['--wait', '0']],
  ['line', 'length', ['--wait', '0']],
  ['length', 'line', ['--request', '--timeout', '300']],
])('hints at the other framing when a call in %s framing gets no answer', async (framing, other, options) => {
  const where = await rawServer((socket) => socket.resume());
  expect((await qtnet(['call', where, 'f', '--framing', framing, ...options])).stderr).toContain(
    `try --framing ${other}`,
  );
});
