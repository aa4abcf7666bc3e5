// Between a cookie's fields and the text of Set-Cookie. tough-cookie does the reading.
import { Cookie } from 'tough-cookie';

/** When a browser may send a cookie to another site. qtnet stores this attribute, but does not act on it. */
export enum SameSite {
  /** The cookie does not say. */
  Default = 0,
  /** A browser sends it with requests from any site. */
  None = 1,
  /** A browser sends it from another site only when the user follows a link. */
  Lax = 2,
  /** A browser sends it only with requests from its own site. */
  Strict = 3,
}

export interface CookieFields {
  /** Latin-1 text, a character for each byte, as is `value`. */
  readonly name: string;
  readonly value: string;
  /** With a leading dot it includes the subdomains. */
  readonly domain: string;
  readonly path: string;
  /** In milliseconds since 1970; null for a session cookie. */
  readonly expires: number | null;
  readonly isSecure: boolean;
  readonly isHttpOnly: boolean;
  readonly sameSite: SameSite;
}

/** The dates that RFC 6265 can read back. */
const EARLIEST = Date.UTC(1601, 0);
const LATEST = Date.UTC(9999, 11, 31, 23, 59, 59);
/** Stands for the byte 0xa0, which ends many a UTF-8 character, while the library trims what it takes for spaces. */
const HIDDEN_A0 = '\u01a0';

/** One Set-Cookie value, as Latin-1 text. Null if it holds no cookie. */
export function parseCookie(line: string): CookieFields | null {
  if (/[^\t\r -~\x80-\xff]/.test(line)) return null;
  const cookie = Cookie.parse(line.replaceAll('\xa0', HIDDEN_A0));
  if (!cookie) return null;
  const expires = cookie.expiryTime(new Date()) ?? Infinity;
  const isSession = cookie.maxAge === null && expires === Infinity;
  // The library drops the dot and lowers the case of single bytes, so the domain is taken as it was written.
  const [, domain = ''] = [...line.matchAll(/;\s*domain\s*=[ \t]*([^; \t\r]+)/gi)].at(-1) ?? [];
  return {
    name: cookie.key.replaceAll(HIDDEN_A0, '\xa0'),
    value: cookie.value.replaceAll(HIDDEN_A0, '\xa0'),
    domain: cookie.domain ? fromUtf8(domain).toLowerCase() : '',
    path: fromUtf8(cookie.path ?? ''),
    expires: isSession ? null : clampDate(expires),
    isSecure: cookie.secure,
    isHttpOnly: cookie.httpOnly,
    sameSite: [SameSite.None, SameSite.Lax, SameSite.Strict].find(isNamed(cookie.sameSite)) ?? SameSite.Default,
  };
}

/** The attributes as Qt writes them, each with the separator before it. */
export function formatAttributes({ domain, path, expires, isSecure, isHttpOnly, sameSite }: CookieFields): string {
  const date = expires !== null && new Date(clampDate(expires)).toUTCString().replace(/(\d\d) (\w+) /, '$1-$2-');
  const attributes = [
    isSecure && 'secure',
    isHttpOnly && 'HttpOnly',
    sameSite !== SameSite.Default && `SameSite=${SameSite[sameSite]}`,
    date && `expires=${date}`,
    domain && `domain=${escape(domain)}`,
    path && `path=${escape(path)}`,
  ];
  return attributes.map((attribute) => (attribute ? `; ${attribute}` : '')).join('');
}

/** A default path comes from a URL, and must not turn into further attributes or cookies when it is read back. */
function escape(text: string): string {
  return text.replace(/[;\p{Cc}]/gu, encodeURIComponent);
}

function isNamed(name: string | undefined): (policy: SameSite) => boolean {
  return (policy) => SameSite[policy].toLowerCase() === name;
}

function clampDate(msecs: number): number {
  return Math.min(Math.max(msecs, EARLIEST), LATEST);
}

function fromUtf8(text: string): string {
  return Buffer.from(text, 'latin1').toString();
}
