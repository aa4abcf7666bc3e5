import { randomBytes } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { QNetworkReply, QNetworkRequest } from 'qtnet';
import { expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { ENDING, logReply, manager, outcome, serve, serveRaw } from './servers.js';

const CLOSED = 'RemoteHostClosedError: Connection closed';
const CANCELED = 'OperationCanceledError: Operation canceled';

const serveEncoded = (encoding: string, body: Buffer) =>
  serve((response) =>
    response.writeHead(200, { 'Content-Encoding': encoding, 'Content-Length': body.length }).end(body),
  );
const serveStart = () => serve((response) => response.writeHead(200, { 'Content-Length': 9 }).write('hi'));

test('bytes can be read before the response has ended', async () => {
  let open: ServerResponse | undefined;
  const reply = manager().get((await serve((response) => (open = response).write('one\ntw'))).url);
  expect((await reply.readLineAsync()).toString()).toBe('one\n');
  expect(reply.isFinished()).toBe(false);
  open?.end('o!');
  expect((await reply.readExactly(3)).toString()).toBe('two');
  expect(await text(reply)).toBe('!');
});

test('a read limit holds the server back, and does not count as a stall', async () => {
  const body = Buffer.alloc(64 << 20, 'abcdefg');
  const { url, sockets } = await serve((response) => response.end(body));
  const client = manager();
  client.setTransferTimeout(1000);
  const reply = client.get(url);
  reply.setReadBufferSize(1000);
  await reply.readyRead.nextEmission();
  await setTimeout(1200);
  expect([reply.bytesAvailable(), reply.isRunning()]).toEqual([1000, true]);
  expect(sockets[0]?.writableLength).toBeGreaterThan(0);
  const start = await reply.readExactly(5000);
  reply.setReadBufferSize(0);
  expect(Buffer.concat([start, await buffer(reply.toDuplex())]).equals(body)).toBe(true);
});

test('a slot that reads under a limit gets everything, and never more at once', async () => {
  const body = randomBytes(100_000);
  const reply = manager().get((await serveEncoded('gzip', gzipSync(body))).url);
  reply.setReadBufferSize(777);
  const pieces: Buffer[] = [];
  reply.readyRead.connect(() => pieces.push(reply.readAll()));
  expect(await outcome(reply)).toBe('');
  expect(Buffer.concat(pieces).equals(body)).toBe(true);
  expect(Math.max(...pieces.map((piece) => piece.length))).toBe(777);
});

test('a truncated body is an error, after the bytes that came', async () => {
  const { url } = await serveRaw((socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhi'));
  const reply = manager().get(url);
  const log = logReply(reply);
  expect(await outcome(reply)).toBe(CLOSED);
  expect(log).toEqual(['requestSent', 'metaDataChanged', 'readyRead', 'errorOccurred', 'down 2/9', ...ENDING]);
  await expect(text(manager().get(url))).rejects.toMatchObject({ code: 'RemoteHostClosedError' });
  await expect(text(manager().get(url).toDuplex())).rejects.toThrow('Connection closed');
});

test('a body without its last chunk is an error', async () => {
  const { url } = await serveRaw((socket) =>
    socket.end('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n'),
  );
  expect(await outcome(manager().get(url))).toBe(CLOSED);
});

test.each([
  ['end', 'hi'],
  ['resetAndDestroy', CLOSED],
] as const)('a body without a length that meets %s gives %s', async (ending, expected) => {
  const { url, sockets } = await serveRaw((socket) => socket.write('HTTP/1.0 200 OK\r\n\r\nhi'));
  const reply = manager().get(url);
  await reply.readyRead.nextEmission();
  sockets[0]?.[ending]();
  expect(await outcome(reply)).toBe(expected);
});

test('a whole body outlasts its connection while the reader is slow', async () => {
  const body = 'x'.repeat(50_000);
  const { url, sockets } = await serveRaw((socket) =>
    socket.end(`HTTP/1.1 200 OK\r\nContent-Length: 50000\r\n\r\n${body}`),
  );
  const reply = manager().get(url);
  reply.setReadBufferSize(100);
  await eventually(() => sockets[0]?.writableFinished === true);
  await passes(50);
  expect(await text(reply)).toBe(body);
});

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
])('%s is decoded, and loses its length (%#)', async (encoding, compress) => {
  const reply = manager().get((await serveEncoded(encoding, compress('hello'))).url);
  expect(await outcome(reply)).toBe('hello');
  expect(reply.header(QNetworkRequest.ContentLengthHeader)).toBeNull();
});

test('whoever sets Accept-Encoding gets the encoded bytes', async () => {
  const request = new QNetworkRequest((await serveEncoded('gzip', gzipSync('hello'))).url);
  request.setRawHeader('Accept-Encoding', 'gzip');
  expect(await buffer(manager().get(request))).toEqual(gzipSync('hello'));
});

test.each([
  ['not gzip', () => Buffer.from('plain text')],
  ['cut short', () => gzipSync('hello').subarray(0, -4)],
  ['corrupt', () => gzipSync('hello').fill(0, 17, 21)],
  ['a bomb', () => gzipSync(Buffer.alloc(20 << 20))],
])('gzip that is %s is an error', async (_what, body) => {
  expect(await outcome(manager().get((await serveEncoded('gzip', body())).url))).toMatch(
    /^UnknownContentError: Decompression failed: /,
  );
});

test.each(['abort', 'close'] as const)("%s cancels with Qt's signals and drops the connection", async (ending) => {
  const { url, sockets } = await serveStart();
  const reply = manager().get(url);
  await reply.readyRead.nextEmission();
  const log = logReply(reply);
  const rest = text(reply);
  await passes();
  reply[ending]();
  reply[ending]();
  expect(log).toEqual(['aboutToClose', 'errorOccurred', 'down 2/9', ...ENDING]);
  expect(reply.isOpen()).toBe(false);
  await expect(rest).rejects.toThrow('Operation canceled');
  await eventually(() => sockets[0]?.destroyed === true);
});

test.each(['requestSent', 'metaDataChanged', 'readyRead'] as const)(
  'abort and destroy are safe in %s',
  async (name) => {
    const { url, sockets } = await serveStart();
    const [aborted, destroyed] = [manager().get(url), manager().get(url)];
    const log = logReply(aborted);
    aborted[name].connect(() => aborted.abort());
    destroyed[name].connect(() => destroyed.destroy());
    expect(await Promise.all([outcome(aborted), destroyed.waitForFinishedAsync()])).toEqual([CANCELED, false]);
    await eventually(() => sockets.every((socket) => socket.destroyed));
    expect(log.slice(log.indexOf('finished'))).toEqual(['finished']);
  },
);

test('a stall before or in the body meets the transfer timeout', async () => {
  const client = manager();
  client.setTransferTimeout(50);
  expect(await outcome(client.get((await serve(() => undefined)).url))).toBe(CANCELED);
  const request = new QNetworkRequest((await serveStart()).url);
  request.setTransferTimeout(50);
  expect(await outcome(manager().get(request))).toBe(CANCELED);
});

test('a slow body that keeps coming shows progress and outlasts the timeout', async () => {
  const { url } = await serve(async (response) => {
    response.setHeader('Content-Length', 30);
    for (let count = 0; count < 30; count++) await setTimeout(50, response.write('x'));
  });
  const client = manager();
  client.setTransferTimeout(1000);
  const reply = client.get(url);
  const progress = reply.downloadProgress.nextEmission();
  await reply.waitForFinishedAsync();
  const [received, total] = await progress;
  expect([reply.error(), received < total, total]).toEqual([QNetworkReply.NoError, true, 30]);
});
