import {
  QNetworkProxy,
  QNetworkRequest,
  type QAuthenticator,
  type QNetworkAccessManager,
  type QNetworkReply,
} from 'qtnet';
import { describe, expect, test } from 'vitest';
import { certificates, configuration } from '../tls/certificates.js';
import { answersDigest, digestProxy, fieldsOf, logIn, PASSWORD, USER } from './digest.js';
import { manager, outcome, serve, type Seen } from './servers.js';

const REFUSED = 'AuthenticationRequiredError: Host requires authentication';
const BASIC = 'Basic realm="club"';
const DIGEST = 'Digest realm="club", nonce="n1", qop="auth"';

/** A server that wants ann's login. `/moved` redirects to its root, by an absolute URL. */
function guarded(challenge: string | ((request: Seen) => string)) {
  return serve((response, request) => {
    const { authorization, host = '' } = request.headers;
    const wanted = typeof challenge === 'string' ? challenge : challenge(request);
    const isAnn = wanted.startsWith('Basic')
      ? authorization === `Basic ${btoa(`${USER}:${PASSWORD}`)}`
      : answersDigest(authorization, wanted, request);
    if (request.url === '/moved') response.writeHead(302, { location: `http://${host}/` }).end();
    else if (isAnn) response.end('in');
    else response.writeHead(401, { 'WWW-Authenticate': wanted }).end('no');
  });
}

/** A manager whose slots log in, and the realms that they were asked for. */
function loggingIn(): [QNetworkAccessManager, string[]] {
  const client = manager();
  const realms: string[] = [];
  const answer = (asker: unknown, authenticator: QAuthenticator) => {
    realms.push(authenticator.realm());
    logIn(asker, authenticator);
  };
  client.authenticationRequired.connect(answer);
  client.proxyAuthenticationRequired.connect(answer);
  return [client, realms];
}

const withLogin = (url: string, login = 'ann:p%40ss') => url.replace('//', `//${login}@`);
const atOnce = (count: number, get: () => QNetworkReply) =>
  Promise.all(Array.from({ length: count }, () => outcome(get()))).then((results) => [...new Set(results)]);

describe.each([BASIC, DIGEST])('%s', (challenge) => {
  test('is asked for once by parallel requests', async () => {
    const { url } = await guarded(challenge);
    const [client, realms] = loggingIn();
    expect([await atOnce(20, () => client.get(url)), realms]).toEqual([['in'], ['club']]);
    client.clearAccessCache();
    expect([await outcome(client.get(url)), realms]).toEqual(['in', ['club', 'club']]);
  });

  test('is asked for once more by parallel requests after a wrong password', async () => {
    const { url } = await guarded(challenge);
    const [client, realms] = loggingIn();
    client.authenticationRequired.connect((_reply, given) => realms.length === 1 && given.setPassword('wrong'));
    expect([await atOnce(6, () => client.get(url)), realms.length]).toEqual([['in'], 2]);
  });

  test('is answered from the URL, also after a redirect within the origin', async () => {
    const { url } = await guarded(challenge);
    expect(await outcome(manager().get(withLogin(`${url}moved`)))).toBe('in');
  });

  test('ends when a slot comes back to what was refused', async () => {
    const { url, seen } = await guarded(challenge);
    const [client, realms] = loggingIn();
    client.authenticationRequired.connect((_reply, given) => given.setPassword(`wrong${realms.length % 2}`));
    expect([await outcome(client.get(url)), seen.length]).toEqual([REFUSED, 3]);
  });

  test("of one user does not stand in for another's", async () => {
    const { url } = await guarded(challenge);
    const [client] = loggingIn();
    await outcome(client.get(url));
    client.authenticationRequired.disconnect();
    const bearing = new QNetworkRequest(url);
    bearing.setRawHeader('Authorization', 'Bearer old');
    expect(await outcome(client.get(withLogin(url, 'eve:guess')))).toBe(REFUSED);
    expect(await outcome(client.get(bearing))).toBe(REFUSED);
    expect(await outcome(client.get(url))).toBe('in');
  });
});

describe('Digest', () => {
  test.each([
    '',
    ', qop="auth-int, auth", opaque="o"',
    ', qop="auth-int"',
    ', qop="auth", algorithm=MD5-sess',
    ', qop="auth", algorithm=SHA-256',
    ', qop="auth", algorithm=SHA-512-256-sess',
  ])('signs a POST when the challenge ends with %j', async (rest) => {
    const { url, seen } = await guarded(`Digest realm="a, b", nonce="n"${rest}`);
    const [client, realms] = loggingIn();
    expect([await outcome(client.post(`${url}a?b=c`, 'body')), realms, seen[1]?.body]).toEqual([
      'in',
      ['a, b'],
      'body',
    ]);
  });

  test('is sent unasked once it has worked, with a count that rises', async () => {
    const { url, seen } = await guarded(DIGEST);
    const [client] = loggingIn();
    for (const path of ['a', 'b', 'c']) await outcome(client.get(url + path));
    const counts = seen.map(({ headers }) => fieldsOf(headers.authorization).nc);
    expect(counts).toEqual([undefined, '00000001', '00000002', '00000003']);
  });

  test.each([', stale=TRUE', ''])('answers a new nonce that comes with %j, and asks nobody', async (stale) => {
    let challenge = DIGEST;
    const { url } = await guarded(() => challenge);
    const client = manager();
    await outcome(client.get(withLogin(url)));
    challenge = DIGEST.replace('n1', 'n2') + stale;
    expect(await outcome(client.get(url))).toBe('in');
  });

  test('gives up on a server whose every nonce is stale', async () => {
    let count = 0;
    const { url, seen } = await guarded(() => `Digest realm="club", nonce="${count++}", stale=true`);
    expect([await outcome(loggingIn()[0].get(url)), seen.length]).toEqual([REFUSED, 4]);
  });

  test('asks once for each realm of an origin', async () => {
    const { url } = await guarded((request) => DIGEST.replace('club', request.url));
    const [client, realms] = loggingIn();
    for (const path of ['a', 'b', 'a', 'b']) expect(await outcome(client.get(url + path))).toBe('in');
    expect(realms).toEqual(['/a', '/b']);
  });

  test('logs in to a proxy once for tunnels and forwarded requests, and never by Basic', async () => {
    const { port, logins } = await digestProxy();
    const { url, seen } = await serve((response) => response.end('safe'), certificates().server);
    const [client, realms] = loggingIn();
    client.setProxy(new QNetworkProxy(QNetworkProxy.HttpProxy, '127.0.0.1', port));
    const request = new QNetworkRequest(url);
    request.setSslConfiguration(configuration());
    expect(await atOnce(8, () => client.get(request))).toEqual(['safe']);
    expect(await atOnce(8, () => client.get(url.replace('https', 'http')))).toEqual(['forwarded']);
    expect([realms, new Set(logins)]).toEqual([['gate'], new Set(['none', 'Digest'])]);
    expect(seen.filter(({ headers }) => headers['proxy-authorization'])).toEqual([]);
  });
});
