import { QAbstractSocket, QNetworkProxy, QNetworkProxyFactory, QNetworkProxyQuery, QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { proxyFromEnvironment } from '../../../src/engine/proxy/environment.js';
import { passes } from '../../support/events.js';
import { catchUncaught, defer, own, warnings } from '../../support/scope.js';
import { connecting, echoServer, refusingPort } from '../../support/sockets.js';
import { mockProxy, remoteName, TUNNEL } from './mock.js';

const { Socks5Proxy, HttpProxy, HttpCachingProxy, NoProxy } = QNetworkProxy;

describe('QNetworkProxy', () => {
  test("has Qt's capabilities for each type until they are set", () => {
    expect(
      [NoProxy, Socks5Proxy, HttpProxy, HttpCachingProxy].map((type) => new QNetworkProxy(type).capabilities()),
    ).toEqual([103, 23, 25, 24]);
    const proxy = new QNetworkProxy();
    proxy.setCapabilities(1);
    proxy.setType(HttpProxy);
    expect(new QNetworkProxy(proxy).capabilities()).toBe(1);
  });

  test('is copied by whoever takes it', () => {
    const proxy = new QNetworkProxy(HttpProxy, 'localhost', 1, 'ann', 'pw');
    const socket = own(new QTcpSocket());
    socket.setProxy(proxy);
    proxy.setPort(2);
    proxy.setRawHeader('A', 'b');
    expect([socket.proxy().port(), socket.proxy().password(), socket.proxy().rawHeaderList()]).toEqual([1, 'pw', []]);
  });

  test('refuses bad settings, and shows no password while it does', () => {
    const proxy = new QNetworkProxy();
    expect(() => proxy.setPort(70_000)).toThrow(RangeError);
    expect(() => proxy.setType(9 as never)).toThrow(RangeError);
    expect(() => proxy.setRawHeader('A', 'b\r\nC: d')).toThrow(RangeError);
    expect(() => proxy.setRawHeader('A: b\r\nC', 'd')).toThrow(RangeError);
    expect(() => proxy.setPassword(1234 as never)).toThrow(/^\D+$/);
    expect(() => QNetworkProxy.setApplicationProxy('http://a:1234@b' as never)).toThrow(/^\D+$/);
  });
});

describe("the application's proxy", () => {
  test('serves sockets that have none', async () => {
    const { proxy, heard } = await mockProxy(HttpProxy, [TUNNEL]);
    const host = remoteName();
    expect(QNetworkProxy.applicationProxy().type()).toBe(NoProxy);
    QNetworkProxy.setApplicationProxy(proxy);
    expect(QNetworkProxy.applicationProxy().port()).toBe(proxy.port());
    expect(await connecting(80, host).waitForConnectedAsync()).toBe(true);
    expect((await heard())[0]?.[0]).toMatch(/^CONNECT service\.invalid:80 /);
  });

  test.each(['localhost', '127.0.0.1'])('is not used for %s', async (host) => {
    defer(() => QNetworkProxy.setApplicationProxy(NoProxy));
    QNetworkProxy.setApplicationProxy(new QNetworkProxy(Socks5Proxy, '127.0.0.1', refusingPort()));
    expect(await connecting(echoServer().serverPort(), host).waitForConnectedAsync()).toBe(true);
  });

  test("may be a factory's first capable one", async () => {
    const { proxy } = await mockProxy(HttpProxy, [TUNNEL]);
    const asked: unknown[] = [];
    class Factory extends QNetworkProxyFactory {
      queryProxy(query: QNetworkProxyQuery) {
        asked.push([query.queryType(), query.peerHostName(), query.peerPort()]);
        return [new QNetworkProxy(HttpCachingProxy, '127.0.0.1', refusingPort()), proxy];
      }
    }
    const host = remoteName();
    QNetworkProxyFactory.setApplicationProxyFactory(new Factory());
    expect(await connecting(80, host).waitForConnectedAsync()).toBe(true);
    expect(asked).toEqual([[QNetworkProxyQuery.TcpSocket, host, 80]]);
  });

  test('is not skipped when the factory throws', async () => {
    const caught = catchUncaught();
    const host = remoteName();
    class Broken extends QNetworkProxyFactory {
      queryProxy(): never {
        throw new Error('oops');
      }
    }
    QNetworkProxyFactory.setApplicationProxyFactory(new Broken());
    expect(connecting(80, host).error()).toBe(QAbstractSocket.UnsupportedSocketOperationError);
    await passes();
    expect(caught).toEqual([new Error('oops')]);
  });

  test('comes from the environment only on request', () => {
    const query = new QNetworkProxyQuery(remoteName(), 80);
    defer(() => vi.unstubAllEnvs());
    for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
    vi.stubEnv('all_proxy', 'socks5://localhost');
    const types = [false, true, false].map((enabled) => {
      QNetworkProxyFactory.setUseSystemConfiguration(enabled);
      return QNetworkProxyFactory.proxyForQuery(query)[0]?.type();
    });
    expect(types).toEqual([NoProxy, Socks5Proxy, NoProxy]);
  });
});

describe('the environment', () => {
  function choose(environment: Record<string, string>, query = new QNetworkProxyQuery('a.test', 80)) {
    const proxy = proxyFromEnvironment(query, environment);
    return (
      proxy &&
      [QNetworkProxy.ProxyType[proxy.type()], proxy.hostName(), proxy.port(), proxy.user(), proxy.password()]
        .join(' ')
        .trim()
    );
  }

  test.each([
    ['http://p.test:3128', 'HttpProxy p.test 3128'],
    ['p.test:3128', 'HttpProxy p.test 3128'],
    ['p.test', 'HttpProxy p.test 8080'],
    ['http://p.test:80', 'HttpProxy p.test 80'],
    ['\ufeff HTTP://p.test:3128/\u00a0\r\n', 'HttpProxy p.test 3128'],
    ['"http://p.test:3128/" ', 'HttpProxy p.test 3128'],
    ['socks5h://[::1]', 'Socks5Proxy ::1 1080'],
    ['socks://127.0.0.1:9050/', 'Socks5Proxy 127.0.0.1 9050'],
    ['http://CORP%5Cann:p%40ss%3A%C3%A9@p.test:1', 'HttpProxy p.test 1 CORP\\ann p@ss:é'],
    ['ann@corp:p@s#/s:100%@p.test:1', 'HttpProxy p.test 1 ann@corp p@s#/s:100%'],
  ])('gives %j as %s', (text, expected) => {
    for (const name of ['all_proxy', 'ALL_PROXY', 'http_proxy', 'HTTP_PROXY'])
      expect(choose({ [name]: text })).toBe(expected);
  });

  test.each([
    'socks4://a:secret@p.test',
    'https://p.test',
    'p.test:70000',
    'p.test:x',
    'http://',
    'a b',
    'p.test/proxy.pac',
  ])('warns of %j without showing it', (text) => {
    expect(choose({ all_proxy: text })).toBeNull();
    expect(warnings).toEqual([
      'QNetworkProxyFactory: all_proxy is ignored: expected [http://|socks5://][user:password@]host[:port]',
    ]);
  });

  test("prefers the scheme's variable, then all_proxy, and lower case", () => {
    const all = { https_proxy: 's', all_proxy: 'a', ALL_PROXY: 'upper', http_proxy: 'h' };
    const queries = [
      new QNetworkProxyQuery(new URL('https://a.test')),
      new QNetworkProxyQuery(new URL('http://a.test')),
      undefined,
    ];
    expect(queries.map((query) => choose(all, query)?.split(' ')[1])).toEqual(['s', 'h', 'a']);
  });

  test('gives a server no HTTP proxy, and a CGI program no HTTP_PROXY', () => {
    expect(choose({ http_proxy: 'p.test' }, new QNetworkProxyQuery(0))).toBeNull();
    expect(choose({ HTTP_PROXY: 'p.test', REQUEST_METHOD: 'GET' })).toBeNull();
  });

  test.each([
    ['*', 'a.test', true],
    ['x.test, A.Test ', 'www.a.test.', true],
    ['x.test;.a.test', 'a.test', true],
    ['*.a.test', 'www.a.test', true],
    ['a.test', 'banana.test', false],
    ['a.test:80', 'a.test', true],
    ['a.test:81', 'a.test', false],
    ['10.0.0.0/8', '10.1.2.3', true],
    ['10.1.*', '10.1.2.3', true],
    ['2.3', '10.1.2.3', false],
    ['[fd00::1]:80', 'fd00:0::1', true],
    ['fd00::1', 'fd00::1', true],
    [',,.', 'a.test', false],
  ])('with no_proxy %j exempts %s: %s', (list, host, isExempt) => {
    expect(choose({ all_proxy: 'p.test', NO_PROXY: list }, new QNetworkProxyQuery(host, 80)) === null).toBe(isExempt);
  });
});
