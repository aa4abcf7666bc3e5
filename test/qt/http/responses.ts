// Scenarios about methods, statuses, framing and connections.
import { deflateSync, gzipSync } from 'node:zlib';
import { moved, OK, response, type Scenario } from './scenario.js';

const START = 'HTTP/1.1 200 OK\r\n';
const END = 'Content-Length: 2\r\n\r\nok';
const CHUNKED = 'Transfer-Encoding: chunked\r\n\r\n';
const TWICE = ['/', '/'];
const TYPE = { 'Content-Type': 'a/b' };
const FAILED = ['errorOccurred', 'finished'];
const ENCRYPTED = ['manager encrypted', 'encrypted server'];
const BOMB = response(200, ['Content-Encoding: gzip'], gzipSync(Buffer.alloc(12 << 20)).toString('latin1'));

const sloppy = (answer: string): Scenario => ({ answer: { closing: answer } });
const notReused = (answer: string): Scenario => ({
  answer,
  steps: TWICE,
  differs: { listedAs: 'A connection is closed after a sloppy response', ours: { connections: 2 } },
});
const malformed = (answer: string, status = 0): Scenario => ({
  answer: { closing: answer },
  differs: {
    listedAs: 'A malformed response is `ProtocolFailure`',
    ours: { replies: [`ProtocolFailure|${status}|/||`], signals: FAILED },
  },
});

export const RESPONSES: Record<string, Scenario> = {
  ...Object.fromEntries(
    [200, 201, 400, 401, 403, 404, 405, 409, 410, 418, 429, 500, 501, 502, 503].map((status) => [
      `status ${status}`,
      { answer: response(status) },
    ]),
  ),
  ...Object.fromEntries(
    ['POST', 'PUT', 'PATCH'].map((method) => [
      method,
      { answer: OK, steps: [{ url: '/a?b', method, headers: TYPE, body: 'größe' }] },
    ]),
  ),
  'POST without a type': { answer: OK, steps: [{ url: '/', method: 'POST', body: 'a=1' }] },
  'POST without a body': { answer: OK, steps: [{ url: '/', method: 'POST', headers: TYPE }] },
  DELETE: { answer: OK, steps: [{ url: '/', method: 'DELETE' }] },
  HEAD: {
    answer: response(200).slice(0, -2),
    steps: [
      { url: '/', method: 'HEAD' },
      { url: '/', method: 'HEAD' },
    ],
  },
  'status 204': { answer: 'HTTP/1.1 204 X\r\n\r\n', steps: TWICE },
  'status 304 with a length': { answer: response(304).slice(0, -2), steps: TWICE },
  'an interim response': { answer: `HTTP/1.1 100 Continue\r\n\r\n${OK}` },
  'a repeated header': { answer: response(200, ['X-A: a', 'x-a: b']) },
  'a header in UTF-8': { answer: response(200, ['X-A: gr\xc3\xb6\xc3\x9fe']) },
  'chunks with an extension': { answer: `${START}${CHUNKED}1;a=b\r\no\r\n1\r\nk\r\n0\r\n\r\n`, steps: TWICE },
  'a body that lasts until the close': { answer: { closing: 'HTTP/1.0 200 OK\r\n\r\nok' } },
  'a body cut short': { answer: { closing: `${START}Content-Length: 9\r\n\r\nok` } },
  gzip: { answer: response(200, ['Content-Encoding: gzip'], gzipSync('ok').toString('latin1')) },
  deflate: { answer: response(200, ['Content-Encoding: deflate'], deflateSync('ok').toString('latin1')) },
  'a bomb with the check off': { answer: BOMB, steps: [{ url: '/', threshold: -1 }] },
  'a bomb under a high threshold': { answer: BOMB, steps: [{ url: '/', threshold: 20 << 20 }] },
  'a silent server': { answer: '', steps: [{ url: '/', timeout: 200 }] },

  'bare LF': sloppy('HTTP/1.1 200 OK\nX-A: a\nContent-Length: 2\n\nok'),
  'a folded header': sloppy(`${START}X-A: a\r\n b\r\n\tc\r\n${END}`),
  'a space before a colon': {
    ...sloppy(`${START}X-A : a\r\n${END}`),
    differs: { listedAs: 'Qt 6.4 drops all the headers', ours: { replies: ['NoError|200|/|a|ok'] } },
  },
  'bare LF in chunks': {
    answer: `${START}${CHUNKED}2\nok\n0\n\n`,
    steps: [{ url: '/', timeout: 1000 }],
    differs: { listedAs: 'Qt waits for ever', ours: { replies: ['NoError|200|/||ok'], signals: ['finished'] } },
  },
  'a space before the colon of the length': sloppy(`${START}Content-Length : 2\r\n\r\nok`),
  'no space after a colon': sloppy(`${START}X-A:a\r\n${END}`),
  'no reason': sloppy(`HTTP/1.1 200\r\n${END}`),
  'a line without a colon': sloppy(`${START}junk\r\n${END}`),
  'a space inside a name': sloppy(`${START}X B: c\r\n${END}`),
  'a blank line first': sloppy(`\r\n${OK}`),
  'a space after a chunk size': sloppy(`${START}${CHUNKED}2 \r\nok\r\n0\r\n\r\n`),
  'a list of the same length': sloppy(`${START}Content-Length: 2, 2\r\n\r\nok`),
  'the coding identity': sloppy(`${START}Transfer-Encoding: identity\r\n${END}`),
  'an empty length': sloppy(`${START}Content-Length:\r\n\r\nok`),
  'the same length twice': notReused(`${START}Content-Length: 2\r\n${END}`),
  'a length beside chunked': notReused(`${START}Content-Length: 1\r\n${CHUNKED}2\r\nok\r\n0\r\n\r\n`),
  'two different lengths': malformed(`${START}Content-Length: 1\r\n${END}`),
  'a chunk without a size': malformed(`${START}${CHUNKED}zz\r\nok\r\n0\r\n\r\n`, 200),
  'a length that is no number': malformed(`${START}Content-Length: -1\r\n\r\nok`),
  'no HTTP': malformed('SSH-2.0\r\n\r\n'),

  'requests in a row': { answer: OK, steps: ['/a', '/b', '/c'] },
  'requests at once': { answer: OK, steps: [{ url: '/', copies: 20 }], unsteady: ['connections'] },
  'Connection: close': { answer: { closing: response(200, ['Connection: close']) }, steps: TWICE },
  'a GET on a connection that dies': { answer: (_, count) => (count === 1 ? { closing: '' } : OK), steps: TWICE },
  'a POST on a connection that dies': {
    answer: (_, count) => (count === 1 ? { closing: '' } : OK),
    steps: ['/', { url: '/', method: 'POST', headers: TYPE, body: 'x' }],
    differs: {
      listedAs: 'Qt 6.4 sends a POST again too',
      ours: {
        replies: ['NoError|200|/||ok', 'RemoteHostClosedError|0|/||'],
        signals: ['finished', ...FAILED],
        requests: ['GET /', 'POST / a/b 1 x'],
      },
    },
  },

  'a form': {
    answer: OK,
    steps: [
      {
        url: '/',
        parts: [
          { disposition: 'form-data; name="note"', body: 'größe' },
          { disposition: 'form-data; name="empty"', body: '' },
          { disposition: 'form-data; name="é"; filename="größe 日本.txt"', body: 'a\r\nb', isDevice: true },
        ],
      },
    ],
  },
  'a form without parts': { answer: OK, steps: [{ url: '/', parts: [] }] },
  'a form that is sent again': {
    unsteady: ['replies', 'signals'],
    answer: ({ url }) => (url === '/' ? moved(307, '/b') : OK),
    steps: [{ url: '/', parts: [{ disposition: 'form-data; name="a"', body: 'abc', isDevice: true }] }],
  },

  HTTPS: { answer: OK, tls: 'server' },
  'HTTPS twice': {
    answer: OK,
    tls: 'server',
    steps: TWICE,
    differs: {
      listedAs: '`encrypted` is emitted on a reused connection too',
      ours: { signals: [...ENCRYPTED, 'finished', ...ENCRYPTED, 'finished'] },
    },
  },
  'HTTPS aborted when encrypted': { answer: OK, tls: 'server', steps: [{ url: '/', abortsWhenEncrypted: true }] },
  'HTTPS with a wrong name': { answer: OK, tls: 'wrongName' },
  'HTTPS with a name of its own': { answer: OK, tls: 'wrongName', steps: [{ url: '/', peerVerifyName: 'other.test' }] },
  'HTTPS with a waiver': { answer: OK, tls: 'wrongName', steps: [{ url: '/', ignoresSslErrors: true }] },
  'HTTPS after a waiver': {
    answer: OK,
    tls: 'wrongName',
    steps: [{ url: '/', ignoresSslErrors: true }, '/'],
    differs: {
      listedAs: 'Certificate errors are ignored for one request only',
      ours: {
        replies: ['NoError|200|/||ok', 'SslHandshakeFailedError|0|/||'],
        signals: ['sslErrors', 'manager encrypted', 'encrypted wrong name', 'finished', 'sslErrors', ...FAILED],
        requests: ['GET /'],
        connections: 2,
      },
    },
  },
};
