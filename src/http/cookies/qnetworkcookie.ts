import { inspect, types } from 'node:util';
import { defaultPath } from 'tough-cookie';
import { checkInteger, type Bytes } from '../../core/checks.js';
import { QDateTime } from '../../datastream/values/qdatetime.js';
import { hostOf } from '../../values/qnetworkproxyquery.js';
import { checkSecretString, toSecretBuffer, wrongType } from '../../values/secrets.js';
import { toUrl } from '../url.js';
import { formatAttributes, parseCookie, SameSite, type CookieFields } from './cookie-text.js';
import { hostOfDomain, mayShareCookies } from './domains.js';

/** How much of a cookie `toRawForm` writes. */
export enum RawForm {
  /** `name=value`, as in a `Cookie` header. */
  NameAndValueOnly = 0,
  /** With its attributes too, as in a `Set-Cookie` header. */
  Full = 1,
}

const EMPTY: CookieFields = {
  name: '',
  value: '',
  domain: '',
  path: '',
  expires: null,
  isSecure: false,
  isHttpOnly: false,
  sameSite: SameSite.Default,
};

/** One cookie. A jar keeps a copy, so later changes do not reach it. */
export class QNetworkCookie {
  static readonly RawForm = RawForm;
  static readonly NameAndValueOnly = RawForm.NameAndValueOnly;
  static readonly Full = RawForm.Full;
  static readonly SameSite = SameSite;

  #fields = EMPTY;

  constructor(name?: Bytes, value?: Bytes);
  /** A copy. */
  constructor(other: QNetworkCookie);
  constructor(first: Bytes | QNetworkCookie = '', value: Bytes = '') {
    if (first instanceof QNetworkCookie) {
      this.#fields = first.#fields;
    } else {
      this.setName(first);
      this.setValue(value);
    }
  }

  /**
   * Parses Set-Cookie values, or the output of `toRawForm`, with one cookie on each line. Lines that hold no cookie are
   * skipped.
   */
  static parseCookies(text: Bytes): QNetworkCookie[] {
    const lines = toSecretBuffer('text', text).toString('latin1').split('\n');
    return lines.flatMap((line) => parseCookie(line) ?? []).map((fields) => new QNetworkCookie().#with(fields));
  }

  /** The name. */
  name(): Buffer {
    return Buffer.from(this.#fields.name, 'latin1');
  }

  /** Sets `name()`. A control character, `;` or `=` throws a RangeError. */
  setName(name: Bytes): void {
    const text = toCookieText('name', name);
    if (text.includes('=')) throw new RangeError("A cookie's name cannot hold an equals sign");
    this.#with({ name: text });
  }

  /** The value, with any quotes that the server put around it. */
  value(): Buffer {
    return Buffer.from(this.#fields.value, 'latin1');
  }

  /** Sets `value()`. A control character or `;` throws a RangeError. */
  setValue(value: Bytes): void {
    this.#with({ value: toCookieText('value', value) });
  }

  /** The host that it is sent to. With a leading dot, the subdomains get it too. */
  domain(): string {
    return this.#fields.domain;
  }

  /** Sets `domain()`. */
  setDomain(domain: string): void {
    checkSecretString('domain', domain);
    this.#with({ domain });
  }

  /** The path at and under which it is sent. */
  path(): string {
    return this.#fields.path;
  }

  /** Sets `path()`. */
  setPath(path: string): void {
    checkSecretString('path', path);
    this.#with({ path });
  }

  /** When it expires, in UTC; a null QDateTime for a session cookie. */
  expirationDate(): QDateTime {
    const { expires } = this.#fields;
    return expires === null ? new QDateTime() : QDateTime.fromMSecsSinceEpoch(expires, 'utc');
  }

  /** Sets `expirationDate()`. Null, or a date that is not valid, makes it a session cookie. */
  setExpirationDate(date: QDateTime | Date | null): void {
    const instant: unknown = date instanceof QDateTime ? date.toDate() : date;
    if (instant !== null && !types.isDate(instant)) throw wrongType('date', 'a QDateTime, a Date or null', date);
    const msecs = instant?.getTime() ?? NaN;
    this.#with({ expires: Number.isNaN(msecs) ? null : msecs });
  }

  /** Whether it has no expiration date, and so is not meant to be saved. */
  isSessionCookie(): boolean {
    return this.#fields.expires === null;
  }

  /** Whether it is sent over HTTPS only. */
  isSecure(): boolean {
    return this.#fields.isSecure;
  }

  /** Sets `isSecure()`. */
  setSecure(enable: boolean): void {
    this.#with({ isSecure: enable });
  }

  /** Whether a browser would hide it from scripts. */
  isHttpOnly(): boolean {
    return this.#fields.isHttpOnly;
  }

  /** Sets `isHttpOnly()`. */
  setHttpOnly(enable: boolean): void {
    this.#with({ isHttpOnly: enable });
  }

  /** Its SameSite attribute, such as `QNetworkCookie.SameSite.Lax`. */
  sameSitePolicy(): SameSite {
    return this.#fields.sameSite;
  }

  /** Sets `sameSitePolicy()`. */
  setSameSitePolicy(policy: SameSite): void {
    checkInteger('policy', policy, SameSite.Default, SameSite.Strict);
    this.#with({ sameSite: policy });
  }

  /**
   * Completes the cookie as a jar does when `url` sets it. A missing domain or path is taken from the URL, and a domain
   * that is there gets a leading dot.
   */
  normalize(url: URL | string): void {
    const source = toUrl(url);
    const { domain, path } = this.#fields;
    const host = domain === '' ? hostOf(source) : hostOfDomain(domain);
    this.#with({
      domain: domain !== '' && (host !== hostOf(source) || mayShareCookies(host)) ? `.${host}` : host,
      path: path || defaultPath(source.pathname),
    });
  }

  /**
   * The cookie as the text of a Set-Cookie header, which `parseCookies` can read back. With `NameAndValueOnly`, the
   * text for a Cookie header.
   */
  toRawForm(form: RawForm = RawForm.Full): Buffer {
    checkInteger('form', form, RawForm.NameAndValueOnly, RawForm.Full);
    const { name, value } = this.#fields;
    if (name === '') return Buffer.alloc(0);
    const attributes = form === RawForm.Full ? formatAttributes(this.#fields) : '';
    return Buffer.concat([Buffer.from(`${name}=${value}`, 'latin1'), Buffer.from(attributes)]);
  }

  /** Whether `other` has the same name, domain and path, so that one replaces the other in a jar. */
  hasSameIdentifier(other: QNetworkCookie): boolean {
    return this.#agreesWith(other, ['name', 'domain', 'path']);
  }

  /** Whether `other` is the same in everything. */
  equals(other: QNetworkCookie): boolean {
    return this.#agreesWith(other, Object.keys(EMPTY) as (keyof CookieFields)[]);
  }

  /** @internal */
  [inspect.custom](): string {
    return `QNetworkCookie(${this.name().toString()}=…${formatAttributes(this.#fields)})`;
  }

  #with(changes: Partial<CookieFields>): this {
    this.#fields = { ...this.#fields, ...changes };
    return this;
  }

  #agreesWith(other: QNetworkCookie, keys: readonly (keyof CookieFields)[]): boolean {
    return other instanceof QNetworkCookie && keys.every((key) => this.#fields[key] === other.#fields[key]);
  }
}

export function checkCookie(cookie: QNetworkCookie): void {
  if (!(cookie instanceof QNetworkCookie)) throw wrongType('A cookie', 'a QNetworkCookie', cookie);
}

export function checkCookies(cookies: readonly QNetworkCookie[]): void {
  if (!Array.isArray(cookies)) throw wrongType('cookies', 'an array of QNetworkCookie', cookies);
  cookies.forEach(checkCookie);
}

/** The value of a Cookie header, as Latin-1 text. */
export function toCookieHeader(cookies: readonly QNetworkCookie[]): string {
  checkCookies(cookies);
  const pairs = cookies.map((cookie) => cookie.toRawForm(RawForm.NameAndValueOnly).toString('latin1'));
  return pairs.filter(Boolean).join('; ');
}

function toCookieText(field: string, bytes: Bytes): string {
  const text = toSecretBuffer(field, bytes).toString('latin1');
  if (/[^ -~\x80-\xff]|;/.test(text))
    throw new RangeError(`A cookie's ${field} cannot hold a semicolon or a control character`);
  return text;
}
