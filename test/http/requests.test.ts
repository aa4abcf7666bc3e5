// Signal orders, codes and strings here are those of Qt 6.4 against the same responses.
import { Readable, Writable } from 'node:stream';
import { inspect } from 'node:util';
import { QBuffer, QIODevice, QNetworkReply, QNetworkRequest } from 'qtnet';
import { expect, test, vi } from 'vitest';
import { collectGarbage, eventually, passes } from '../support/events.js';
import { runNode } from '../support/processes.js';
import { defer } from '../support/scope.js';
import { refusingPort } from '../support/sockets.js';
import { ENDING, logReply, manager, outcome, serve, serveRaw } from './servers.js';

test("a GET gives its status, headers and body, with Qt's signals", async () => {
  const modified = new Date('2020-01-02T03:04:05Z');
  const headers = {
    'Content-Length': 2,
    'X-Many': ['a', 'b'],
    'Set-Cookie': ['a=1', 'b=2'],
    'Last-Modified': modified.toUTCString(),
  };
  const { url, seen } = await serve((response) => response.writeHead(200, 'Fine', headers).end('hi'));
  const reply = manager().get(`${url}a b?c#d`);
  const log = logReply(reply);
  expect([reply.isRunning(), reply.attribute(QNetworkRequest.HttpStatusCodeAttribute)]).toEqual([true, null]);
  expect(await outcome(reply)).toBe('hi');
  expect(log).toEqual(['requestSent', 'metaDataChanged', 'readyRead', 'down 2/2', ...ENDING]);
  expect(seen[0]?.url).toBe('/a%20b?c');
  expect(reply.attribute(QNetworkRequest.HttpStatusCodeAttribute)).toBe(200);
  expect(reply.attribute(QNetworkRequest.HttpReasonPhraseAttribute)).toBe('Fine');
  expect(reply.header(QNetworkRequest.LastModifiedHeader)).toEqual(modified);
  expect(['x-many', 'set-cookie', 'none'].map((name) => reply.rawHeader(name).toString())).toEqual([
    'a, b',
    'a=1\nb=2',
    '',
  ]);
});

test('a POST announces its upload, and has a type by default', async () => {
  const { url, seen } = await serve((response) => response.end('hi'));
  const reply = manager().post(url, 'abc');
  const log = logReply(reply);
  await outcome(reply);
  expect(log).toEqual(['up 3/3', 'requestSent', 'metaDataChanged', 'readyRead', 'down 2/2', 'up 0/0', ...ENDING]);
  expect(seen[0]?.headers['content-type']).toBe('application/x-www-form-urlencoded');
});

test('each method sends its verb and body, over one connection', async () => {
  const { url, seen, sockets } = await serve((response) => response.setHeader('Content-Length', 2).end('hi'));
  const client = manager();
  const file = new QBuffer();
  file.open(QIODevice.ReadWrite);
  file.write(`skip${'x'.repeat(200_000)}`);
  file.seek(4);
  const bytes = Buffer.from('mine');
  const copied = client.put(url, bytes);
  bytes.fill(0);
  await outcome(copied);
  expect(await outcome(client.head(url))).toBe('');
  await outcome(client.deleteResource(url));
  await outcome(client.sendCustomRequest(url, 'PATCH', file));
  await outcome(
    client.post(url, QIODevice.fromDuplex({ readable: Readable.from(['a', 'b']), writable: new Writable() })),
  );
  expect(seen.map(({ method, body }) => `${method} ${body.slice(0, 4)} ${body.length}`)).toEqual([
    'PUT mine 4',
    'HEAD  0',
    'DELETE  0',
    'PATCH xxxx 200000',
    'POST ab 2',
  ]);
  expect(sockets).toHaveLength(1);
});

test("the user's headers are sent, but never a wrong length", async () => {
  const { url, seen } = await serve((response) => response.end());
  const request = new QNetworkRequest(url);
  request.setHeader(QNetworkRequest.UserAgentHeader, 'test');
  request.setHeader(QNetworkRequest.ContentLengthHeader, 1);
  request.setRawHeader('X-Name', 'é');
  const reply = manager().put(request, 'abc');
  request.setRawHeader('X-Name', 'too late');
  await outcome(reply);
  expect(seen[0]?.headers).toMatchObject({ 'user-agent': 'test', 'content-length': '3', 'x-name': '\xc3\xa9' });
});

test("a programmer's mistake throws and starts nothing", () => {
  const client = manager();
  const request = new QNetworkRequest(`http://127.0.0.1:${refusingPort()}/`);
  expect(() => request.setRawHeader('A', 'b\r\nC: d')).toThrow(RangeError);
  expect(() => request.setHeader(QNetworkRequest.ContentLengthHeader, -1)).toThrow(RangeError);
  expect(() => client.sendCustomRequest(request, 'GET / HTTP/1.1\r\n')).toThrow(RangeError);
  expect(() => client.get('no url')).toThrow(TypeError);
  expect(() => client.post(request, 7 as never)).toThrow(TypeError);
  expect(() => client.post(request, new QBuffer())).toThrow(TypeError);
  expect(client.children()).toEqual([]);
});

test.each([
  [400, 'ProtocolInvalidOperationError'],
  [403, 'ContentAccessDenied'],
  [404, 'ContentNotFoundError'],
  [405, 'ContentOperationNotPermittedError'],
  [409, 'ContentConflictError'],
  [410, 'ContentGoneError'],
  [418, 'ProtocolInvalidOperationError'],
  [429, 'UnknownContentError'],
  [500, 'InternalServerError'],
  [501, 'OperationNotImplementedError'],
  [502, 'UnknownServerError'],
  [503, 'ServiceUnavailableError'],
])('status %i is %s, keeps its body and shows no password', async (status, name) => {
  const { url } = await serve((response) => response.writeHead(status, 'Why').end('hi'));
  const reply = manager().get(url.replace('//', '//ann:secret@'));
  const log = logReply(reply);
  expect(await outcome(reply)).toBe(`${name}: Error transferring ${url} - server replied: Why`);
  expect(log).toEqual(['requestSent', 'metaDataChanged', 'readyRead', 'errorOccurred', 'down 2/2', ...ENDING]);
  expect(reply.readAll().toString()).toBe('hi');
  expect(inspect([reply, reply.request(), reply.manager()], { depth: 9 })).not.toContain('secret');
});

test.each([
  [() => `http://127.0.0.1:${refusingPort()}/`, 'ConnectionRefusedError: Connection refused'],
  [() => `https://127.0.0.1:${refusingPort()}/`, 'ConnectionRefusedError: Connection refused'],
  [() => 'http://bad..name/', 'HostNotFoundError: Host bad..name not found'],
  [() => 'foo://localhost/', 'ProtocolUnknownError: Protocol "foo" is unknown'],
])('request %# cannot start', async (url, expected) => {
  const reply = manager().post(url(), 'abc');
  const log = logReply(reply);
  expect(await outcome(reply)).toBe(expected);
  expect(log).toEqual(['errorOccurred', 'down 0/0', 'up 0/0', ...ENDING]);
});

test.each([
  ['', /^RemoteHostClosedError: Connection closed$/],
  ['HTTP/1.1 101 Switch\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n', /^RemoteHostClosedError/],
  ['garbage\r\n\r\n', /^ProtocolFailure/],
  [`HTTP/1.1 200 OK\r\nA: ${'b'.repeat(300_000)}\r\n\r\n`, /^ProtocolFailure/],
])('response %# is no answer', async (text, expected) => {
  const { url } = await serveRaw((socket) => socket.end(text));
  expect(await outcome(manager().get(url))).toMatch(expected);
});

test('a GET is sent again if a kept connection dies, and a POST is not', async () => {
  const used = new Set();
  const { url } = await serveRaw((socket) => {
    if (used.has(socket)) socket.destroy();
    else socket.write('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi');
    used.add(socket);
  });
  const client = manager();
  expect([await outcome(client.get(url)), await outcome(client.get(url))]).toEqual(['hi', 'hi']);
  expect(await outcome(client.post(url, ''))).toMatch(/^RemoteHostClosedError/);
});

test('a connection that the server closes while it is idle is dropped', async () => {
  const { url, sockets } = await serve((response) => response.end('hi'));
  const client = manager();
  await outcome(client.get(url));
  sockets[0]?.end();
  await eventually(() => sockets[0]?.destroyed === true, 3000);
  expect([await outcome(client.post(url, 'x')), sockets.length]).toEqual(['hi', 2]);
});

test('an answer that comes before the upload is over ends the request', async () => {
  const { url } = await serveRaw((socket) => socket.pause().write('HTTP/1.1 413 Too big\r\nContent-Length: 0\r\n\r\n'));
  expect(await outcome(manager().put(url, Buffer.alloc(32 << 20)))).toMatch(/^UnknownContentError: .*Too big$/);
});

test('a finished reply is collected although its manager and connection live on', async () => {
  const { url } = await serve((response) => response.end('hi'));
  const client = manager();
  const reply = new WeakRef(client.get(url));
  await reply.deref()?.waitForFinishedAsync();
  await passes();
  await collectGarbage();
  expect(reply.deref()).toBeUndefined();
});

test('many requests share six connections, until the cache is cleared', async () => {
  const { url, sockets } = await serve((response, request) => response.end(request.url));
  const client = manager();
  const paths = Array.from({ length: 40 }, (_, index) => `/${index}`);
  expect(await Promise.all(paths.map((path) => outcome(client.get(new URL(path, url)))))).toEqual(paths);
  expect(sockets).toHaveLength(6);
  client.clearConnectionCache();
  await eventually(() => sockets.every((socket) => socket.destroyed), 3000);
});

test('a connection that is used again and again gathers no listeners', async () => {
  const emitWarning = vi.spyOn(process, 'emitWarning');
  defer(() => emitWarning.mockRestore());
  const { url, sockets } = await serve((response) => response.end());
  const client = manager();
  for (let count = 0; count < 20; count++) await outcome(client.get(url));
  expect([sockets.length, emitWarning.mock.calls]).toEqual([1, []]);
});

test('destroying the manager ends running and queued requests in silence', async () => {
  const { url, seen, sockets } = await serve(() => undefined);
  const client = manager();
  const replies = Array.from({ length: 9 }, () => client.get(url));
  await eventually(() => seen.length === 6);
  const logs = replies.map(logReply);
  client.destroy();
  await eventually(() => sockets.every((socket) => socket.destroyed));
  await passes(20);
  expect([logs.flat(), sockets.length]).toEqual([[], 6]);
});

test('a request that is aborted at once is never sent', async () => {
  const { url, sockets } = await serve((response) => response.end());
  const reply = manager().get(url);
  reply.abort();
  expect([reply.isFinished(), reply.error()]).toEqual([true, QNetworkReply.OperationCanceledError]);
  await passes(20);
  expect(sockets).toEqual([]);
});

test('an idle connection lets the process end, and a library is loaded only for its first use', async () => {
  const { url } = await serveRaw((socket) => socket.write('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi'));
  expect(await runNode('test/http/fetch-twice.js', [url])).toBe("[]\nhi\nhi\n[ 'http-parser-js' ]\n");
});

test('the example prints what it fetched', async () => {
  expect(await runNode('examples/http.ts')).toBe('200 You sent: hello\nline: one\nline: two\nContentNotFoundError\n');
});
