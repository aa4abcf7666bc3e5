import { QNetworkRequest } from 'qtnet';
import { expect, test } from 'vitest';
import { ResponseParser } from '../../src/http/wire/response-parser.js';
import { manager, outcome, serveRaw } from './servers.js';

const START = 'HTTP/1.1 200 OK\r\n';
const END = 'Content-Length: 2\r\n\r\nok';
const CHUNKED = 'Transfer-Encoding: chunked\r\n\r\n';
const CHUNKS = '2\r\nok\r\n0\r\n\r\n';

const TIDY = {
  'a length': START + END,
  'chunks with an extension and a trailer': `${START}${CHUNKED}1;a=b\r\no\r\n01\r\nk\r\n0\r\nA: b\r\n\r\n`,
  'interim heads': `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\nContent-Length: 7\r\n\r\n${START}${END}`,
  'HTTP/1.0 with keep-alive': `HTTP/1.0 200\r\nConnection: Keep-Alive\r\n${END}`,
};

const SLOPPY = {
  'bare LF': 'HTTP/1.1 200 OK\nContent-Length: 2\n\nok',
  'bare LF in chunks': `${START}${CHUNKED}2\nok\n0\n\n`,
  'a folded length': `${START}Content-Length:\r\n 2\r\n\r\nok`,
  'a space before a colon': `${START}Content-Length \t: 2\r\n\r\nok`,
  'a line that is no header': `${START}junk\r\n \t \r\n${END}`,
  'spaces around a chunk size': `${START}${CHUNKED}1 \r\no\r\n 1\t;a\r\nk\r\n0 \r\n\r\n`,
  'the same length twice': `${START}Content-Length: 2\r\n${END}`,
  'a list of the same length': `${START}Content-Length: 2, 02\r\n\r\nok`,
  'an empty length beside another': `${START}Content-Length:\r\n${END}`,
  'a length beside chunked': `${START}Content-Length: 1\r\n${CHUNKED}${CHUNKS}`,
  'a length beside another coding': `${START}Transfer-Encoding: identity\r\n${END}`,
  'chunked twice': `${START}Transfer-Encoding: Chunked\r\n${CHUNKED}${CHUNKS}`,
  'chunks in HTTP/1.0': `HTTP/1.0 200 OK\r\nConnection: keep-alive\r\n${CHUNKED}${CHUNKS}`,
  'a second response': `${START}${END}${START}Content-Length: 4\r\n\r\nevil`,
};

async function getTwice(text: string) {
  const { url, sockets } = await serveRaw((socket) => socket.write(text, 'latin1'));
  const client = manager();
  return [await outcome(client.get(url)), await outcome(client.get(url)), sockets.length];
}

test.each(Object.entries(TIDY))('a response with %s leaves its connection for the next', async (_what, text) => {
  expect(await getTwice(text)).toEqual(['ok', 'ok', 1]);
});

test.each(Object.entries(SLOPPY))('a response with %s is read, and ends its connection', async (_what, text) => {
  expect(await getTwice(text)).toEqual(['ok', 'ok', 2]);
});

test.each([
  ['HTTP/1.1 204 X\r\n\r\n', 1],
  ['HTTP/1.1 304 X\r\nContent-Length: 9\r\n\r\n', 1],
  ['HTTP/1.1 204 X\r\nContent-Length: 9\r\n\r\n', 2],
  ['HTTP/1.1 200 X\r\nConnection: close\r\nContent-Length: 0\r\n\r\n', 2],
])('%j has no body, and two take %i connections', async (text, count) => {
  expect(await getTwice(text)).toEqual(['', '', count]);
});

test('a response that is split at any byte is read and judged the same', () => {
  for (const text of [...Object.values(TIDY), ...Object.values(SLOPPY)]) {
    for (let cut = 1; cut < text.length; cut++) {
      const parser = new ResponseParser('GET');
      for (const piece of [text.slice(0, cut), text.slice(cut)]) parser.feed(Buffer.from(piece));
      const result = [parser.head?.status, String(parser.takeBody()), parser.isComplete, parser.allowsReuse];
      expect(result, `${text} at ${cut}`).toEqual([200, 'ok', true, Object.values(TIDY).includes(text)]);
    }
  }
});

test('headers keep their bytes, lose their folds and show only a true length', async () => {
  const headers = 'A : voil\xc3\xa0\r\nB: 1\r\n\t2\r\n  3\r\nContent-Length: 1\r\n';
  const reply = manager().get(
    (await serveRaw((socket) => socket.write(START + headers + CHUNKED + CHUNKS, 'latin1'))).url,
  );
  await outcome(reply);
  expect(reply.rawHeaderPairs().map(String)).toEqual(['A,voilà', 'B,1 2 3', 'Transfer-Encoding,chunked']);

  const twice = manager().get((await serveRaw((socket) => socket.write(SLOPPY['the same length twice']))).url);
  await outcome(twice);
  expect(twice.header(QNetworkRequest.ContentLengthHeader)).toBe(2);
});

test.each([
  ['it has two different lengths', `${START}Content-Length: 1\r\n${END}`],
  ['it has two different lengths', `${START}Content-Length : 1, 2\r\n${CHUNKED}${CHUNKS}`],
  ...['-1', '0x2', '2e0', '+2', 'two', '9'.repeat(20)].map((size) => [
    'its Content-Length is no size',
    `${START}Content-Length: ${size}\r\n\r\nok`,
  ]),
  ...['', 'zz', '-2', '0x2', '2 2', 'f'.repeat(16)].map((size) => [
    'a chunk has no size',
    `${START}${CHUNKED}${size}\r\nok\r\n0\r\n\r\n`,
  ]),
  ['a line of it cannot be read', `${START}${CHUNKED}1\r\nok\r\n0\r\n\r\n`],
  ['a line of it cannot be read', `${START}Set-Cookie: a=secret\rB: c\r\n${END}`],
  ['it does not begin with HTTP/', '\x15\x03\x01'],
  ['it has more than 256 KiB of headers', `${START}${CHUNKED}1;${'x'.repeat(300_000)}`],
  ['it has more than 256 KiB of headers', `${START}${CHUNKED}0\r\n${'A: b\r\n'.repeat(50_000)}`],
  ['it has more than 256 KiB of headers', 'HTTP/1.1 100 Continue\r\n\r\n'.repeat(12_000)],
])('response %# is malformed: %s', async (fault, text) => {
  const { url } = await serveRaw((socket) => socket.write(text));
  expect(await outcome(manager().get(url))).toBe(`ProtocolFailure: The response is malformed: ${fault}`);
});

test('a head just under the limit is read, whatever it is made of', async () => {
  const text = `HTTP/1.1 100 Continue\r\n\r\n${START}A: b\r\n${' '.repeat(120_000)}\r\nC: ${'d'.repeat(120_000)}\r\n${END}`;
  expect(await outcome(manager().get((await serveRaw((socket) => socket.write(text))).url))).toBe('ok');
});
