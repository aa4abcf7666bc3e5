// Whether and how a redirect is followed.
import { credentialsInUrl } from '../values/credentials.js';
import type { HeaderList } from '../values/header-list.js';
import { NetworkError, ReplyError } from './network-errors.js';
import { RedirectPolicy } from './request-types.js';
import type { Upload } from './upload.js';
import { isHttp } from './url.js';

const REDIRECT_STATUSES = [301, 302, 303, 305, 307, 308];

/** One request of the chain. */
export interface Hop {
  readonly url: URL;
  readonly method: string;
  /** The user's. */
  readonly headers: HeaderList;
  readonly upload: Upload | null;
}

export function isRedirect(status: number): boolean {
  return REDIRECT_STATUSES.includes(status);
}

/** Null if the Location header is missing or malformed. */
export function redirectTarget(headers: HeaderList, base: URL): URL | null {
  const location = headers.getRaw('Location').toString();
  return location !== '' && URL.canParse(location, base.href) ? new URL(location, base) : null;
}

/** The request that follows `hop`, which takes over its headers. Throws if `policy` forbids it. */
export function nextHop(hop: Hop, status: number, target: URL | null, policy: RedirectPolicy): Hop {
  if (!target || !isHttp(target)) throw new ReplyError(NetworkError.ProtocolUnknownError, 'Unknown protocol specified');
  const url = new URL(target);
  const isCrossOrigin = url.origin !== hop.url.origin;
  const isLessSafe = hop.url.protocol === 'https:' && url.protocol === 'http:';
  const isForbidden =
    policy === RedirectPolicy.SameOriginRedirectPolicy
      ? isCrossOrigin
      : policy === RedirectPolicy.NoLessSafeRedirectPolicy && isLessSafe;
  if (isForbidden) throw new ReplyError(NetworkError.InsecureRedirectError, 'Insecure redirect');

  const { headers } = hop;
  if (isCrossOrigin) headers.delete('Authorization', 'Proxy-Authorization', 'Cookie', 'Host');
  else if (!credentialsInUrl(url)) Object.assign(url, { username: hop.url.username, password: hop.url.password });
  if (status === 307 || status === 308) return { ...hop, url };
  headers.delete('Content-Length', 'Content-Type', 'Content-Encoding', 'Transfer-Encoding', 'MIME-Version');
  return { url, headers, method: hop.method === 'HEAD' ? 'HEAD' : 'GET', upload: null };
}
