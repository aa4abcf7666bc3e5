import dns from 'node:dns';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { QNetworkRequest, QSslCertificate, QSslSocket, QTcpServer, QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { defer, own } from '../support/scope.js';
import { refusingPort } from '../support/sockets.js';
import { certificates, configuration } from '../tls/certificates.js';
import { manager, outcome, serve } from './servers.js';

const secure = (identity = certificates().server) => serve((response) => response.end('safe'), identity);

/** The recipe of docs/http.md: each request reads the authority's file anew. */
function trusting(url: string): QNetworkRequest {
  const request = new QNetworkRequest(url);
  const settings = request.sslConfiguration();
  settings.addCaCertificates(certificates().ca.certPath);
  request.setSslConfiguration(settings);
  return request;
}

/** A server that `closeNow` waits for without a turn of the event loop. */
async function serveFromWorker(scheme: string) {
  const { cert, key } = certificates().server;
  const closed = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { closed, tls: scheme === 'https' ? { cert, key } : undefined };
  const worker = new Worker(new URL('closing-server.js', import.meta.url), { workerData });
  defer(() => worker.terminate());
  const closeNow = (how: 'end' | 'reset') => {
    worker.postMessage(how);
    Atomics.wait(closed, 0, 0, 30_000);
  };
  return { url: `${scheme}://127.0.0.1:${String(await once(worker, 'message'))}/`, closeNow };
}

test.each(['http', 'https'])('an answer is kept although the %s server resets in mid-upload', async (scheme) => {
  const { url, closeNow } = await serveFromWorker(scheme);
  const reply = manager().put(trusting(url), Buffer.alloc(1 << 20));
  reply.uploadProgress.connect(() => closeNow('reset'));
  expect(await outcome(reply)).toBe('safe');
});

test('an answer without a length is not taken for whole when a write has met the reset', async () => {
  const { url, closeNow } = await serveFromWorker('http');
  const reply = manager().put(`${url}endless`, Buffer.alloc(1 << 20));
  reply.uploadProgress.connect(() => closeNow('reset'));
  expect([await outcome(reply), String(reply.readAll())]).toEqual([
    expect.stringMatching(/^RemoteHostClosedError/),
    'part',
  ]);
});

describe('the pool', () => {
  test('is shared by equal TLS configurations, and by no others', async () => {
    const { url, sockets } = await secure();
    const client = manager();
    for (let count = 0; count < 3; count++) await outcome(client.get(trusting(url)));
    expect(sockets).toHaveLength(1);
    const replies = Array.from({ length: 12 }, () => client.get(trusting(url)));
    expect([new Set(await Promise.all(replies.map(outcome))), sockets.length]).toEqual([new Set(['safe']), 6]);

    const other = new QNetworkRequest(url);
    other.setSslConfiguration(configuration(certificates().client));
    expect([await outcome(client.get(other)), sockets.length]).toEqual(['safe', 7]);
  });

  test('keeps a connection whose certificate nobody wanted verified', async () => {
    const { url, sockets } = await secure(certificates().wrongName);
    const [client, request, settings] = [manager(), new QNetworkRequest(url), configuration()];
    settings.setPeerVerifyMode(QSslSocket.VerifyNone);
    request.setSslConfiguration(settings);
    expect([await outcome(client.get(request)), await outcome(client.get(request))]).toEqual(['safe', 'safe']);
    expect(sockets).toHaveLength(1);
  });

  test('keeps apart the names that certificates are verified for', async () => {
    const { url } = await secure(certificates().wrongName);
    const [client, request] = [manager(), trusting(url)];
    request.setPeerVerifyName('other.test');
    expect(await outcome(client.get(request))).toBe('safe');
    expect(await outcome(client.get(trusting(url)))).toMatch(/^SslHandshakeFailedError/);
  });

  test.each(['http', 'https'])(
    'sends no POST on an %s connection whose close the loop has not seen',
    async (scheme) => {
      const { url, closeNow } = await serveFromWorker(scheme);
      const request = trusting(url);
      const client = manager();
      await outcome(client.get(request));
      // The loop has just polled, and starts the next request before it polls again.
      closeNow('end');
      expect(await outcome(client.post(request, 'x'))).toBe('safe');
    },
  );

  test('gives the places of aborted requests to those that wait', async () => {
    const { url, seen } = await serve((response, request) => request.url === '/last' && response.end('at last'));
    const client = manager();
    const stuck = Array.from({ length: 12 }, () => client.get(url));
    const last = client.get(`${url}last`);
    await eventually(() => seen.length === 6);
    for (const reply of stuck) reply.abort();
    expect([await outcome(last), seen.length]).toEqual(['at last', 7]);
  });

  test('does not keep a connection that the request asked to close', async () => {
    const { url, sockets } = await serve((response) => response.setHeader('Connection', 'keep-alive').end());
    const [client, request] = [manager(), new QNetworkRequest(url)];
    request.setRawHeader('Connection', 'close');
    for (let count = 0; count < 2; count++) await outcome(client.get(request));
    expect(sockets).toHaveLength(2);
  });
});

describe('a host with several addresses', () => {
  function resolveTo(...addresses: string[]): void {
    const results = addresses.map((address) => ({ address }));
    const found = (_name: string, _options: unknown, done: (...result: unknown[]) => void) =>
      setImmediate(done, null, results);
    const spy = vi.spyOn(dns, 'lookup').mockImplementation(found as never);
    defer(() => spy.mockRestore());
  }

  /** A full listen queue drops further attempts without an answer. */
  async function silenceIPv6(port: number): Promise<void> {
    const server = own(new QTcpServer());
    server.setListenBacklogSize(1);
    expect(server.listen('::1', port)).toBe(true);
    server.pauseAccepting();
    for (let count = 0; count < 4; count++) own(new QTcpSocket()).connectToHost('::1', port);
    await passes();
  }

  test.each(['http', 'https'])('is reached by %s over IPv4 after 250 ms of silence on IPv6', async (scheme) => {
    const { port, sockets } = await (scheme === 'https' ? secure() : serve((response) => response.end('safe')));
    await silenceIPv6(port);
    resolveTo('::1', '127.0.0.1');
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    defer(() => vi.useRealTimers());
    const reply = manager().get(trusting(`${scheme}://localhost:${port}/`));
    await passes(20);
    expect(sockets).toEqual([]);
    vi.advanceTimersByTime(250);
    expect(await outcome(reply)).toBe('safe');
  });

  test('goes on at once from one that refuses, and fails when all do', async () => {
    const { port } = await serve((response) => response.end('hi'));
    resolveTo('::1', '127.0.0.1');
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    defer(() => vi.useRealTimers());
    expect(await outcome(manager().get(`http://localhost:${port}/`))).toBe('hi');
    expect(await outcome(manager().get(`http://localhost:${refusingPort()}/`))).toMatch(/^ConnectionRefusedError/);
  });
});

describe('encrypted', () => {
  test('comes to the manager and then the reply, with a certificate that outlasts the connection', async () => {
    const { url } = await serve((response) => response.setHeader('Connection', 'close').end(), certificates().server);
    const client = manager();
    const reply = client.get(trusting(url));
    const log: unknown[] = [];
    const name = () => reply.sslConfiguration().peerCertificate().subjectInfo(QSslCertificate.CommonName)[0];
    reply.encrypted.connect(() => log.push(name()));
    reply.requestSent.connect(() => log.push('requestSent'));
    client.encrypted.connect((which) => log.push(which === reply));
    expect(name()).toBeUndefined();
    await outcome(reply);
    expect([log, name()]).toEqual([[true, 'server', 'requestSent'], 'server']);
  });

  test.each([
    ['a new', 0],
    ['a kept', 1],
  ])('lets a slot abort before a byte is sent on %s connection', async (_which, before) => {
    const { url, seen, server } = await secure();
    let received = '';
    server.on('secureConnection', (socket: NodeJS.ReadableStream) =>
      socket.on('data', (bytes) => (received += String(bytes))),
    );
    const client = manager();
    if (before) await outcome(client.get(trusting(url)));
    const reply = client.post(trusting(url), 'secret');
    reply.encrypted.connect(() => reply.abort());
    expect(await outcome(reply)).toMatch(/^OperationCanceledError/);
    expect([await outcome(client.get(trusting(url))), seen.length]).toEqual(['safe', before + 1]);
    expect(received.match(/^[A-Z]+ /gm)).toEqual(seen.map(() => 'GET '));
  });

  test('comes again for the server that a redirect leads to, and never for plain HTTP', async () => {
    const far = await secure();
    const near = await serve((response) => response.writeHead(302, { location: far.url }).end(), certificates().server);
    const plain = await serve((response) => response.writeHead(302, { location: near.url }).end());
    const reply = manager().get(trusting(plain.url));
    const urls: string[] = [];
    reply.encrypted.connect(() => urls.push(reply.url().href));
    expect([await outcome(reply), urls]).toEqual(['safe', [near.url, far.url]]);
  });

  test('does not come for a certificate that is refused, which the slot of sslErrors can still see', async () => {
    const { selfSigned } = certificates();
    const reply = manager().get((await secure(selfSigned)).url);
    const log: unknown[] = [];
    reply.encrypted.connect(() => log.push('encrypted'));
    reply.sslErrors.connect(() => log.push(reply.sslConfiguration().peerCertificate().equals(selfSigned.certificate)));
    await outcome(reply);
    expect(log).toEqual([true]);
  });
});
