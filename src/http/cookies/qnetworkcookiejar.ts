import { unescape } from 'node:querystring';
import { pathMatch } from 'tough-cookie';
import { QObject } from '../../core/qobject.js';
import { hostOf } from '../../values/qnetworkproxyquery.js';
import { toUrl } from '../url.js';
import { domainCovers, hostOfDomain, mayShareCookies, withParents } from './domains.js';
import { checkCookie, checkCookies, QNetworkCookie } from './qnetworkcookie.js';

/** Bounds on what servers can make us hold. The oldest cookie makes way. */
const MAX_COOKIE_SIZE = 4096;
const MAX_PER_DOMAIN = 50;
const MAX_DOMAINS = 256;

interface Entry {
  readonly cookie: QNetworkCookie;
  /** Infinity for a session cookie. */
  readonly expires: number;
  /** Grows with each cookie that is stored. */
  readonly serial: number;
}

/** Cookies in memory, by the rules of RFC 6265. A subclass can override any member, to filter them or to save them. */
export class QNetworkCookieJar extends QObject {
  /** By domain without its dot, the one that was changed longest ago first. */
  readonly #entries = new Map<string, Entry[]>();
  #lastSerial = 0;

  /** The cookies to send to `url`, those with longer paths first. A manager calls this for each request. */
  cookiesForUrl(url: URL | string): QNetworkCookie[] {
    const target = toUrl(url);
    const entries = withParents(hostOf(target)).flatMap((domain) => this.#entries.get(domain) ?? []);
    const cookies = copyLive(entries.filter(({ cookie }) => isFor(cookie, target)));
    return cookies.sort((one, other) => other.path().length - one.path().length);
  }

  /**
   * Stores those of `cookies` that `url` may set. Returns true if there were any. A manager calls this with each
   * response's.
   */
  setCookiesFromUrl(cookies: readonly QNetworkCookie[], url: URL | string): boolean {
    checkCookies(cookies);
    const source = toUrl(url);
    let hasStored = false;
    for (const given of cookies) {
      const cookie = new QNetworkCookie(given);
      cookie.normalize(source);
      const size = cookie.name().length + cookie.value().length;
      if (size > MAX_COOKIE_SIZE || cookie.path().length > MAX_COOKIE_SIZE) continue;
      if (this.validateCookie(cookie, source) && this.#insertBounded(cookie)) hasStored = true;
    }
    return hasStored;
  }

  /**
   * Stores a copy of the cookie, replacing any with the same name, domain and path. An expired cookie only deletes the
   * one that it replaces, and the result is then false.
   */
  insertCookie(cookie: QNetworkCookie): boolean {
    checkCookie(cookie);
    this.deleteCookie(cookie);
    return this.#add(cookie);
  }

  /** Like `insertCookie`, but only if the jar has one with the same identifier. */
  updateCookie(cookie: QNetworkCookie): boolean {
    return this.deleteCookie(cookie) && this.insertCookie(cookie);
  }

  /** Removes the cookie with the same name, domain and path. Returns false if there is none. */
  deleteCookie(cookie: QNetworkCookie): boolean {
    checkCookie(cookie);
    const domain = hostOfDomain(cookie.domain());
    const entries = this.#entries.get(domain) ?? [];
    const others = entries.filter((entry) => !entry.cookie.hasSameIdentifier(cookie));
    if (others.length > 0) this.#entries.set(domain, others);
    else this.#entries.delete(domain);
    return others.length < entries.length;
  }

  /** Copies of the cookies that have not expired, the oldest first. In Qt this is protected. */
  allCookies(): QNetworkCookie[] {
    return copyLive([...this.#entries.values()].flat());
  }

  /** Replaces all cookies with copies of these, unchecked. In Qt this is protected. */
  setAllCookies(cookies: readonly QNetworkCookie[]): void {
    checkCookies(cookies);
    this.#entries.clear();
    for (const cookie of cookies) this.#add(cookie);
  }

  /**
   * Whether `url` may set `cookie`. The cookie's domain must be the URL's host, or a parent of it that is not a public
   * suffix such as `co.uk`.
   */
  protected validateCookie(cookie: QNetworkCookie, url: URL): boolean {
    const domain = hostOfDomain(cookie.domain());
    const host = hostOf(url);
    return domain === host || (domainCovers(cookie.domain(), host) && mayShareCookies(domain));
  }

  #add(cookie: QNetworkCookie): boolean {
    const expires = cookie.isSessionCookie() ? Infinity : cookie.expirationDate().toMSecsSinceEpoch();
    if (expires <= Date.now()) return false;
    const domain = hostOfDomain(cookie.domain());
    const entries = this.#entries.get(domain) ?? [];
    entries.push({ cookie: new QNetworkCookie(cookie), expires, serial: ++this.#lastSerial });
    this.#entries.delete(domain);
    this.#entries.set(domain, entries);
    return true;
  }

  /** Only growth makes way, so a program that has restored more than the bounds does not lose those at once. */
  #insertBounded(cookie: QNetworkCookie): boolean {
    const domain = hostOfDomain(cookie.domain());
    const countBefore = this.#entries.get(domain)?.length ?? 0;
    if (!this.insertCookie(cookie)) return false;
    const entries = this.#entries.get(domain) ?? [];
    const [oldestDomain = []] = this.#entries.values();
    const evicted = countBefore === 0 && this.#entries.size > MAX_DOMAINS ? [...oldestDomain] : [];
    if (entries.length > Math.max(countBefore, MAX_PER_DOMAIN))
      evicted.push(...[...entries.filter((entry) => !isLive(entry)), ...entries].slice(0, 1));
    for (const entry of evicted) this.deleteCookie(entry.cookie);
    return true;
  }
}

function isLive({ expires }: Entry): boolean {
  return expires > Date.now();
}

function copyLive(entries: readonly Entry[]): QNetworkCookie[] {
  const live = entries.filter(isLive).sort((one, other) => one.serial - other.serial);
  return live.map(({ cookie }) => new QNetworkCookie(cookie));
}

/** A cookie's path may be written with or without percent signs. */
function isFor(cookie: QNetworkCookie, url: URL): boolean {
  if (cookie.isSecure() && url.protocol !== 'https:' && url.protocol !== 'wss:') return false;
  const isUnder = (path: string): boolean => pathMatch(path, cookie.path() || '/');
  return domainCovers(cookie.domain(), hostOf(url)) && (isUnder(url.pathname) || isUnder(unescape(url.pathname)));
}
