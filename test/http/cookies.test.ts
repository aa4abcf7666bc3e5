import { QDateTime, QNetworkCookie, QNetworkCookieJar, QNetworkRequest } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { catchUncaught, defer } from '../support/scope.js';
import { passes } from '../support/events.js';
import { manager, outcome, serve } from './servers.js';

const parse = (...lines: string[]) => QNetworkCookie.parseCookies(lines.join('\n'));
const raw = (cookies: QNetworkCookie[]) => cookies.map((cookie) => cookie.toRawForm().toString());
const names = (cookies: QNetworkCookie[]) => cookies.map((cookie) => cookie.name().toString()).join(' ');

function jarWith(url: string, ...lines: string[]): QNetworkCookieJar {
  const jar = new QNetworkCookieJar();
  jar.setCookiesFromUrl(parse(...lines), url);
  return jar;
}

/** Sets the cookie in the query, and answers with those that it was sent. */
const echo = () =>
  serve((response, { url, headers }) =>
    response.setHeader('Set-Cookie', url.split('?').slice(1)).end(headers.cookie ?? 'none'),
  );

describe('QNetworkCookie', () => {
  test.each([
    ['a=1; Expires=0', 'a=1'],
    ['a=1; Expires=Thu, 31 Feb 2060 00:00:01 GMT', 'a=1'],
    ['a=1; Expires=Thu, 01-Jan-60 00:00:01 GMT', 'a=1; expires=Thu, 01-Jan-2060 00:00:01 GMT'],
    ['a=1; expires=Fri Jan  1 00:00:01 99', 'a=1; expires=Fri, 01-Jan-1999 00:00:01 GMT'],
    [`a=1; Max-Age=${'9'.repeat(400)}`, 'a=1; expires=Fri, 31-Dec-9999 23:59:59 GMT'],
    [
      ' a = "x y" ;PATH=/p; Domain=.A.test; samesite=lax; httponly; SECURE\r',
      'a="x y"; secure; HttpOnly; SameSite=Lax; domain=.a.test; path=/p',
    ],
    ['à=voilà; path=/à; domain=bücher.test', 'à=voilà; domain=bücher.test; path=/à'],
  ])('reads %j and writes what it reads back', (line, written) => {
    expect([raw(parse(line)), raw(parse(written))]).toEqual([[written], [written]]);
  });

  test('passes over lines that hold no cookie', () => {
    expect(names(parse('a=1', '', 'junk', '=1', 'b=\x01', 'c=\x7f', 'd='))).toBe('a d');
  });

  test('is a value, with a date of either kind', () => {
    const cookie = new QNetworkCookie('a', '1');
    expect([cookie.isSessionCookie(), cookie.expirationDate().isValid()]).toEqual([true, false]);
    const copy = new QNetworkCookie(cookie);
    cookie.setExpirationDate(new Date(5000));
    expect([cookie.equals(copy), cookie.hasSameIdentifier(copy)]).toEqual([false, true]);
    copy.setExpirationDate(QDateTime.fromMSecsSinceEpoch(5000));
    expect([cookie.equals(copy), copy.expirationDate().toMSecsSinceEpoch()]).toEqual([true, 5000]);
  });

  test('refuses what would add a header or an attribute', () => {
    for (const [name, value] of [
      ['a', '1\r\nB: c'],
      ['a', '1; domain=com'],
      ['a=b', '1'],
    ])
      expect(() => new QNetworkCookie(name, value)).toThrow(RangeError);
    const saved = raw(jarWith('http://evil.test/x;domain=.bank.test;/y', 'a=1').allCookies());
    expect(parse(...saved).map((cookie) => cookie.domain())).toEqual(['evil.test']);
  });
});

describe('QNetworkCookieJar', () => {
  test.each([
    ['www.a.test', '', 'www.a.test'],
    ['www.a.test', 'A.test', '.a.test'],
    ['www.a.co.uk', '.a.co.uk', '.a.co.uk'],
    ['www.bücher.test', 'bücher.test', '.xn--bcher-kva.test'],
    ['github.io', 'github.io', 'github.io'],
    ['oven', 'oven', 'oven'],
    ['127.0.0.1', '127.0.0.1', '127.0.0.1'],
    ['[::1]', '', '::1'],
    ['www.a.test', 'other.test', undefined],
    ['www.a.test', 'ww.a.test', undefined],
    ['a.test', 'www.a.test', undefined],
    ['a.co.uk', 'co.uk', undefined],
    ['a.github.io', 'github.io', undefined],
    ['a.com.', 'com.', undefined],
    ['oven.local', 'local', undefined],
    ['127.0.0.1', '0.0.1', undefined],
  ])('stores a cookie of %s with Domain=%s under %s', (host, domain, stored) => {
    expect(jarWith(`http://${host}/`, `a=1; Domain=${domain}`).allCookies()[0]?.domain()).toBe(stored);
  });

  test.each([
    ['https://a.test/x/z', 'host secure wide'],
    ['http://a.test:81/x', 'host wide'],
    ['http://a.test/xy', 'wide'],
    ['http://b.a.test/x', 'wide'],
    ['http://ba.test/x', ''],
  ])('gives %s the cookies %j', (url, expected) => {
    const lines = [
      'wide=1; Path=/; Domain=a.test',
      'host=0',
      'host=1',
      'secure=1; Secure',
      'gone=1',
      'gone=; Max-Age=0',
    ];
    expect(names(jarWith('https://a.test/x/y', ...lines).cookiesForUrl(url))).toBe(expected);
  });

  test('lets Max-Age go before Expires, and run out', () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    defer(() => vi.useRealTimers());
    const jar = jarWith('http://a.test/', 'a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'b=2');
    expect(names(jar.cookiesForUrl('http://a.test/'))).toBe('a b');
    vi.advanceTimersByTime(60_000);
    expect([names(jar.cookiesForUrl('http://a.test/')), names(jar.allCookies())]).toEqual(['b', 'b']);
  });

  test('inserts, updates and deletes copies', () => {
    const [jar, cookie] = [new QNetworkCookieJar(), new QNetworkCookie('a', '1')];
    cookie.setDomain('a.test');
    expect([jar.updateCookie(cookie), jar.insertCookie(cookie)]).toEqual([false, true]);
    cookie.setValue('2');
    jar.allCookies()[0]?.setValue('3');
    expect(raw(jar.cookiesForUrl('http://a.test/x'))).toEqual(['a=1; domain=a.test']);
    expect([jar.updateCookie(cookie), jar.deleteCookie(cookie), jar.deleteCookie(cookie)]).toEqual([true, true, false]);
  });

  test('bounds what servers set, but not what the program restores', () => {
    const many = Array.from({ length: 99 }, (_, index) => `c${index}=1; domain=a.test`);
    const jar = jarWith('http://a.test/', ...many, `big=${'x'.repeat(5000)}`);
    expect(names(jar.allCookies())).toMatch(/^c49 .* c98$/);
    for (let index = 0; index < 256; index++) jar.setCookiesFromUrl(parse('a=1'), `http://h${index}.test/`);
    expect([jar.cookiesForUrl('http://a.test/'), jar.allCookies().length]).toEqual([[], 256]);

    jar.setAllCookies(parse(...many));
    jar.setCookiesFromUrl(parse('new=1'), 'http://a.test/');
    expect(jar.allCookies()).toHaveLength(99);
  });

  test('is the same after it was saved as text and restored', () => {
    const jar = jarWith(
      'https://www.a.test/x/y',
      'a=1',
      'b=2; Domain=a.test; Secure; Expires=1 Jan 2060 00:00:00',
      'c=3',
    );
    const restored = new QNetworkCookieJar();
    restored.setAllCookies(parse(...raw(jar.allCookies())));
    expect(raw(restored.allCookies())).toEqual(raw(jar.allCookies()));
    expect(names(restored.cookiesForUrl('https://sub.www.a.test/x'))).toBe('b');
  });
});

describe('a manager', () => {
  test('fills and asks a subclass of the jar, which another manager can share', async () => {
    class Picky extends QNetworkCookieJar {
      protected override validateCookie(cookie: QNetworkCookie, url: URL): boolean {
        return cookie.name().toString() !== 'tracker' && super.validateCookie(cookie, url);
      }
    }
    const { url } = await echo();
    const [one, other, jar] = [manager(), manager(), new Picky()];
    const first = one.cookieJar();
    expect(first.parent()).toBe(one);
    one.setCookieJar(jar);
    expect([one.cookieJar() === jar, jar.parent() === one, first.parent()]).toEqual([true, true, null]);
    other.setCookieJar(jar);
    await outcome(one.get(`${url}?a=1?tracker=2?b=3`));
    expect(await outcome(other.get(url))).toBe('a=1; b=3');
  });

  test("sends a request's own cookies in place of the jar's", async () => {
    const { url } = await echo();
    const [client, request] = [manager(), new QNetworkRequest(url)];
    await outcome(client.get(`${url}?a=1`));
    request.setHeader(QNetworkRequest.CookieHeader, parse('b=2; path=/x', 'c=3'));
    expect(await outcome(client.get(request))).toBe('b=2; c=3');
  });

  test('goes on when its jar throws, and reports that as for a slot', async () => {
    const caught = catchUncaught();
    const [client, failure] = [manager(), new Error('disk full')];
    client.cookieJar().insertCookie = () => {
      throw failure;
    };
    expect(await outcome(client.get(`${(await echo()).url}?a=1`))).toBe('none');
    await passes();
    expect(caught).toEqual([failure]);
  });
});
