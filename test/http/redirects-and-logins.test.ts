import { QNetworkProxy, QNetworkReply, QNetworkRequest, QSslError } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { CHALLENGE, GRANTED, LOGGED_IN, mockProxy, NO_METHOD, WANTS_PASSWORD } from '../engine/proxy/mock.js';
import { passes } from '../support/events.js';
import { refusingPort } from '../support/sockets.js';
import { certificates, configuration } from '../tls/certificates.js';
import { logIn } from './digest.js';
import { logReply, manager, outcome, serve } from './servers.js';

const ANN = 'Basic YW5uOnBAc3M=';

const redirecting = (location: string, status = 302, tls?: Parameters<typeof serve>[1]) =>
  serve(
    (response, { url }) =>
      url === '/' ? response.writeHead(status, { location }).end('moved') : response.end('there'),
    tls,
  );

const guarded = (location?: string) =>
  serve((response, { headers }) => {
    if (headers.authorization !== ANN) response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="club"' }).end('no');
    else response.writeHead(location ? 302 : 200, { 'Set-Cookie': 'id=1', ...(location && { location }) }).end('in');
  });

describe('a redirect', () => {
  test.each([
    [301, 'GET', '', undefined],
    [302, 'GET', '', undefined],
    [303, 'GET', '', undefined],
    [307, 'PUT', 'abc', 'a/b'],
    [308, 'PUT', 'abc', 'a/b'],
  ])('of status %i turns a PUT into a %s', async (status, method, body, type) => {
    const { url, seen, sockets } = await redirecting('next', status);
    const request = new QNetworkRequest(url);
    request.setHeader(QNetworkRequest.ContentTypeHeader, 'a/b');
    const reply = manager().put(request, 'abc');
    const log = logReply(reply);
    expect(await outcome(reply)).toBe('there');
    expect(log.slice(0, 4)).toEqual(['up 3/3', 'requestSent', 'metaDataChanged', 'redirected']);
    expect([seen[1]?.method, seen[1]?.body, seen[1]?.headers['content-type']]).toEqual([method, body, type]);
    expect([reply.url().href, sockets.length]).toEqual([`${url}next`, 1]);
  });

  test('in a loop is given up after 50', async () => {
    const { url, seen } = await redirecting('/');
    const reply = manager().get(url);
    expect(await outcome(reply)).toBe('TooManyRedirectsError: Too many redirects');
    expect([seen.length, reply.attribute(QNetworkRequest.HttpStatusCodeAttribute)]).toEqual([51, 302]);
  });

  test.each(['file:///nothing', '', 'http://['])('to %j is refused', async (location) => {
    expect(await outcome(manager().get((await redirecting(location)).url))).toBe(
      'ProtocolUnknownError: Unknown protocol specified',
    );
  });

  test('is followed although its body never ends', async () => {
    const { url } = await serve((response, request) =>
      request.url === '/' ? response.writeHead(302, { location: '/b' }).write('x') : response.end('there'),
    );
    expect(await outcome(manager().get(url))).toBe('there');
  });

  test('obeys the policy', async () => {
    const other = await serve((response) => response.end('there'));
    const { url } = await redirecting(other.url);
    const client = manager();
    client.setRedirectPolicy(QNetworkRequest.SameOriginRedirectPolicy);
    expect(await outcome(client.get(url))).toBe('InsecureRedirectError: Insecure redirect');

    const request = new QNetworkRequest(url);
    request.setAttribute(QNetworkRequest.RedirectPolicyAttribute, QNetworkRequest.ManualRedirectPolicy);
    const manual = client.get(request);
    expect(await outcome(manual)).toBe('moved');
    expect(manual.attribute(QNetworkRequest.RedirectionTargetAttribute)?.href).toBe(other.url);

    client.setRedirectPolicy(QNetworkRequest.UserVerifiedRedirectPolicy);
    const verified = client.get(url);
    await verified.redirected.nextEmission();
    await passes(20);
    expect(other.sockets).toEqual([]);
    verified.redirectAllowed.emit();
    expect(await outcome(verified)).toBe('there');
  });

  test.each(['header', 'url', 'slot'])('to another origin leaves behind credentials from the %s', async (source) => {
    const other = await serve((response) => response.end('there'));
    const { url } = await guarded(`http://localhost:${other.port}/`);
    const client = manager();
    const request = new QNetworkRequest(source === 'url' ? url.replace('//', '//ann:p%40ss@') : url);
    request.setHeader(QNetworkRequest.CookieHeader, 'mine=1');
    request.setRawHeader('X-Kept', '1');
    if (source === 'header') request.setRawHeader('Authorization', ANN);
    if (source === 'slot') client.authenticationRequired.connect(logIn);
    expect(await outcome(client.get(request))).toBe('there');
    const { authorization, cookie, 'x-kept': kept } = other.seen[0]?.headers ?? {};
    expect([authorization, cookie, kept]).toEqual([undefined, undefined, '1']);
  });
});

describe('a login', () => {
  test('is asked for once, and kept with the cookies', async () => {
    const { url, seen } = await guarded();
    const client = manager();
    const realms: string[] = [];
    client.authenticationRequired.connect((_reply, authenticator) => realms.push(authenticator.realm()));
    client.authenticationRequired.connect(logIn);
    expect([await outcome(client.post(url, 'abc')), await outcome(client.get(url))]).toEqual(['in', 'in']);
    expect([realms, seen.length, seen[1]?.body, seen[2]?.headers.cookie]).toEqual([['club'], 3, 'abc', 'id=1']);
  });

  test('that is refused ends with the body of the refusal', async () => {
    const { url, seen } = await guarded();
    const client = manager();
    client.authenticationRequired.connect((_reply, authenticator) => authenticator.setUser('eve'));
    const reply = client.get(url);
    expect(await outcome(reply)).toBe('AuthenticationRequiredError: Host requires authentication');
    expect([reply.readAll().toString(), seen.length]).toEqual(['no', 2]);
  });
});

describe('HTTPS', () => {
  const secure = ({ cert, key } = certificates().server, more = {}) =>
    serve((response) => response.end('safe'), { cert, key, ...more });
  function trusting(url: string, settings = configuration()) {
    const request = new QNetworkRequest(url);
    request.setSslConfiguration(settings);
    return request;
  }

  test('shares a connection only among requests that trust alike', async () => {
    const { url, sockets } = await secure();
    const client = manager();
    const request = trusting(url);
    const reply = client.get(request);
    expect([await outcome(reply), await outcome(client.get(request)), sockets.length]).toEqual(['safe', 'safe', 1]);
    expect(reply.attribute(QNetworkRequest.ConnectionEncryptedAttribute)).toBe(true);
    const careless = client.get(url);
    careless.ignoreSslErrors();
    expect(await outcome(careless)).toBe('safe');
    expect(await outcome(client.get(url))).toMatch(/^SslHandshakeFailedError: SSL handshake failed: /);
  });

  test.each(['wrongName', 'selfSigned'] as const)('sends nothing to a %s certificate', async (which) => {
    const { url, seen } = await secure(certificates()[which]);
    expect(await outcome(manager().get(trusting(url)))).toMatch(/^SslHandshakeFailedError/);
    expect(seen).toEqual([]);
  });

  test('lets a slot waive a fault for its own request alone, even among queued ones', async () => {
    const { url, seen } = await secure(certificates().wrongName);
    const client = manager();
    const request = trusting(url);
    const replies = Array.from({ length: 14 }, () => client.get(request));
    const faults = new Set();
    client.sslErrors.connect((reply, errors) => {
      for (const error of errors) faults.add(error.error());
      if (replies.indexOf(reply) % 2 === 0) reply.ignoreSslErrors(errors);
    });
    const mismatch = `SslHandshakeFailedError: SSL handshake failed: ${new QSslError(QSslError.HostNameMismatch).errorString()}`;
    expect(await Promise.all(replies.map(outcome))).toEqual(replies.map((_, index) => (index % 2 ? mismatch : 'safe')));
    expect([[...faults], seen.length]).toEqual([[QSslError.HostNameMismatch], 7]);
  });

  test('may be aborted in the slot of sslErrors', async () => {
    const { url, seen } = await secure(certificates().selfSigned);
    const reply = manager().get(url);
    reply.ignoreSslErrors();
    reply.sslErrors.connect(() => reply.abort());
    expect(await outcome(reply)).toMatch(/^OperationCanceledError/);
    expect(seen).toEqual([]);
  });

  test('carries megabytes both ways, to a server that then closes', async () => {
    const { cert, key } = certificates().server;
    const { url } = await serve((response, { body }) => response.setHeader('Connection', 'close').end(body), {
      cert,
      key,
    });
    const sent = 'abcdefg'.repeat(500_000);
    expect((await outcome(manager().put(trusting(url), sent))) === sent).toBe(true);
  });

  test('presents a client certificate, and reports a key that does not fit it', async () => {
    const { ca, client, server } = certificates();
    const { port } = await secure(server, { ca: ca.cert, requestCert: true });
    const settings = configuration(client);
    expect(await outcome(manager().get(trusting(`https://localhost:${port}/`, settings)))).toBe('safe');
    settings.setPrivateKey(server.privateKey);
    expect(await outcome(manager().get(trusting(`https://localhost:${port}/`, settings)))).toMatch(
      /^SslHandshakeFailedError/,
    );
  });

  test('does not follow a redirect to plain HTTP', async () => {
    const plain = await serve((response) => response.end());
    const { cert, key } = certificates().server;
    const { url } = await redirecting(plain.url, 302, { cert, key });
    expect(await outcome(manager().get(trusting(url)))).toBe('InsecureRedirectError: Insecure redirect');
    expect(plain.sockets).toEqual([]);
  });
});

describe('a proxy', () => {
  const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi';
  const target = (scheme = 'http') => `${scheme}://localhost:${refusingPort()}/a`;
  function through(proxy: QNetworkProxy) {
    const client = manager();
    client.setProxy(proxy);
    return client;
  }

  test('for HTTP is handed the whole URL, and a login when it asks', async () => {
    const { proxy, heard } = await mockProxy(QNetworkProxy.HttpProxy, [CHALLENGE, CHALLENGE, OK]);
    const client = through(proxy);
    const url = target();
    expect(await outcome(client.get(url))).toBe('ProxyAuthenticationRequiredError: Proxy requires authentication');
    client.proxyAuthenticationRequired.connect(logIn);
    expect(await outcome(client.get(url))).toBe('hi');
    expect((await heard())[0]?.[2]).toMatch(new RegExp(`^GET ${url} HTTP/1.1\r\n.*Proxy-Authorization: ${ANN}`, 's'));
  });

  test("for SOCKS5 is logged in to by the manager's slot, unseen by the server", async () => {
    const { proxy, heard } = await mockProxy(
      QNetworkProxy.Socks5Proxy,
      [NO_METHOD],
      [WANTS_PASSWORD, LOGGED_IN, GRANTED, OK],
    );
    const client = through(proxy);
    client.proxyAuthenticationRequired.connect(logIn);
    expect(await outcome(client.get(target()))).toBe('hi');
    expect((await heard())[1]?.[3]).toMatch(/^GET \/a HTTP(?!.*Authorization)/s);
  });

  test('that fails is named as the cause', async () => {
    const errors = [];
    for (const proxy of [
      new QNetworkProxy(QNetworkProxy.Socks5Proxy, '127.0.0.1', refusingPort()),
      new QNetworkProxy(QNetworkProxy.HttpProxy, 'bad..name', 1),
      new QNetworkProxy(QNetworkProxy.HttpCachingProxy, '127.0.0.1', refusingPort()),
      (await mockProxy(QNetworkProxy.HttpProxy, [CHALLENGE])).proxy,
      (await mockProxy(QNetworkProxy.HttpProxy, { replies: [''], then: 'close' })).proxy,
    ]) {
      const reply = through(proxy).get(target('https'));
      await reply.waitForFinishedAsync();
      errors.push(QNetworkReply.NetworkError[reply.error()]);
    }
    expect(errors).toEqual([
      'ProxyConnectionRefusedError',
      'ProxyNotFoundError',
      'ProxyNotFoundError',
      'ProxyAuthenticationRequiredError',
      'ProxyConnectionClosedError',
    ]);
    expect(await outcome(through(new QNetworkProxy(QNetworkProxy.HttpProxy, 'bad..name', 1)).get(target()))).toBe(
      'ProxyNotFoundError: Proxy server not found',
    );
  });
});
