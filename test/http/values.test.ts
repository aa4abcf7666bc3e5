import { inspect } from 'node:util';
import {
  QAuthenticator,
  QHttpPart,
  QNetworkCookie,
  QNetworkCookieJar,
  QNetworkProxy,
  QNetworkProxyFactory,
  QNetworkProxyQuery,
  QNetworkRequest,
  QSslSocket,
} from 'qtnet';
import { expect, test } from 'vitest';
import { manager, outcome } from './servers.js';

const SECRET_URL = 'http://ann:sesame@localhost/';
const { HttpProxy } = QNetworkProxy;

/** A value that `change` has been applied to. */
function changed<Value>(value: Value, change: (value: Value) => unknown): Value {
  change(value);
  return value;
}

const request = (change: (request: QNetworkRequest) => unknown) => changed(new QNetworkRequest(SECRET_URL), change);

test.each<[string, () => { equals(other: never): boolean }[]]>([
  [
    'QNetworkRequest',
    () => [
      new QNetworkRequest(),
      request(() => undefined),
      request((one) => one.setRawHeader('A', 'b')),
      request((one) => one.setAttribute(QNetworkRequest.User, [1])),
      request((one) => one.setPeerVerifyName('a')),
      request((one) => one.setDecompressedSafetyCheckThreshold(-1)),
      request((one) =>
        one.setSslConfiguration(changed(one.sslConfiguration(), (ssl) => ssl.setPeerVerifyMode(QSslSocket.VerifyNone))),
      ),
    ],
  ],
  [
    'QNetworkProxy',
    () => [new QNetworkProxy(), ...['', 'x'].map((password) => new QNetworkProxy(HttpProxy, 'a', 1, 'u', password))],
  ],
  [
    'QNetworkProxyQuery',
    () => [new QNetworkProxyQuery(1), new QNetworkProxyQuery('a', 1), new QNetworkProxyQuery(new URL(SECRET_URL))],
  ],
  [
    'QAuthenticator',
    () => [new QAuthenticator(), new QAuthenticator('r'), changed(new QAuthenticator(), (one) => one.setPassword('x'))],
  ],
  [
    'QHttpPart',
    () => [
      new QHttpPart(),
      changed(new QHttpPart(), (one) => one.setBody('a')),
      changed(new QHttpPart(), (one) => one.setRawHeader('A', 'b')),
    ],
  ],
])('a %s equals only its like', (_name, make) => {
  const matches = make().map((one) => make().flatMap((other, index) => (one.equals(other as never) ? [index] : [])));
  expect(matches).toEqual(matches.map((_, index) => [index]));
});

test('console.log shows what a value is, and none of its secrets', () => {
  const values = [
    request((one) => one.setRawHeader('Authorization', 'sesame')),
    new QNetworkRequest('ann:sesame@localhost/a'),
    new QNetworkProxy(HttpProxy, 'ann:sesame@gate', 1, '', 'sesame'),
    new QNetworkProxyQuery(new URL(SECRET_URL)),
    new QNetworkProxyQuery('localhost', 80),
    QNetworkCookie.parseCookies('id=sesame; path=/')[0],
    changed(new QHttpPart(), (part) => part.setBody('sesame')),
  ];
  expect(values.map((value) => inspect(value))).toEqual([
    'QNetworkRequest(http://localhost/)',
    'QNetworkRequest(localhost/a)',
    'QNetworkProxy(HttpProxy, "gate":1)',
    'QNetworkProxyQuery(UrlRequest, http://localhost/)',
    'QNetworkProxyQuery(TcpSocket, "localhost":80)',
    'QNetworkCookie(id=…; path=/)',
    'QHttpPart(6 bytes)',
  ]);
  const client = manager();
  client.cookieJar().insertCookie(new QNetworkCookie('id', 'sesame'));
  expect(inspect([client, client.cookieJar()], { depth: 9, showHidden: true })).not.toContain('sesame');
});

test('a login without a scheme is not quoted as the protocol', async () => {
  expect(await outcome(manager().get('ann:sesame@localhost/'))).toBe('ProtocolUnknownError: Protocol is unknown');
});

test.each<(secret: never) => unknown>([
  (secret) => new QNetworkRequest().setRawHeader(secret, 'a'),
  (secret) => new QNetworkRequest().setRawHeader('A', [secret] as never),
  (secret) => new QNetworkRequest().setHeader(secret, 'a' as never),
  (secret) => new QNetworkRequest().setHeader(QNetworkRequest.CookieHeader, [secret]),
  (secret) => new QNetworkRequest().setHeader(QNetworkRequest.CookieHeader, { secret } as never),
  (secret) => new QNetworkRequest().setSslConfiguration({ key: secret } as never),
  (secret) => new QNetworkRequest(String(secret).replace('localhost', '[')),
  (secret) => manager().post('http://localhost/', { password: secret } as never),
  (secret) => manager().sendCustomRequest('http://localhost/', secret),
  (secret) => manager().setProxy(secret),
  (secret) => manager().setProxyFactory(secret),
  (secret) => manager().setCookieJar(secret),
  (secret) => new QNetworkProxy(secret),
  (secret) => new QNetworkProxy(HttpProxy, new URL(secret) as never),
  (secret) => new QNetworkProxy(HttpProxy, 'gate', secret),
  (secret) => new QNetworkProxyQuery({ href: secret } as never),
  (secret) => QNetworkProxyFactory.proxyForQuery(secret),
  (secret) => new QAuthenticator().setUser({ password: secret } as never),
  (secret) => new QNetworkCookie('id', `${String(secret)};`),
  (secret) => QNetworkCookie.parseCookies([secret] as never),
  (secret) => new QNetworkCookieJar().setAllCookies(secret),
  (secret) => new QNetworkCookieJar().insertCookie(secret),
  (secret) => new QHttpPart().setBody({ password: secret } as never),
])('mistake %# throws without quoting the secret', (mistake) => {
  expect(() => mistake(SECRET_URL as never)).toThrow(/^(?!.*sesame).*(must be|Expected|cannot hold)/s);
});
