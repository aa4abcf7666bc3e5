// The target and the headers of a request.
import { HeaderList, headersOf } from '../values/header-list.js';
import type { Login } from '../values/login.js';
import type { QNetworkProxy } from '../values/qnetworkproxy.js';
import { ACCEPTED_ENCODINGS } from './decoding.js';
import type { Hop } from './redirects.js';
import type { OutgoingRequest } from './wire/exchange.js';

/** With any other method, a request without a body says that its length is 0. */
const BODILESS_METHODS = ['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE', 'CONNECT'];

/** What the manager adds to the user's request. */
export interface Additions {
  readonly forwarder: QNetworkProxy | null;
  /** The value of a Cookie header, or empty. */
  readonly cookies: string;
  readonly login: Login | null;
  readonly proxyLogin: Login | null;
}

export function toOutgoing(hop: Hop, { forwarder, cookies, login, proxyLogin }: Additions): OutgoingRequest {
  const { url, method, upload } = hop;
  const path = url.pathname + url.search;
  const target = forwarder ? url.origin + path : path;
  const headers = new HeaderList([['Host', url.host], ...(forwarder ? headersOf(forwarder) : []), ...hop.headers]);
  // A length other than the body's would leave the connection out of step.
  headers.delete('Content-Length', 'Transfer-Encoding');
  if (upload || !BODILESS_METHODS.includes(method)) headers.set('Content-Length', String(upload?.size ?? 0));
  if (upload?.size && method === 'POST') headers.setDefault('Content-Type', 'application/x-www-form-urlencoded');
  headers.setDefault('Accept-Encoding', ACCEPTED_ENCODINGS);
  headers.setDefault('User-Agent', 'Mozilla/5.0');
  if (cookies !== '') headers.setDefault('Cookie', cookies);
  // A proxy too gets only the path signed, as it does from Qt.
  const answer = (one: Login): string => one.authorization({ method, uri: path, body: upload?.pieces() });
  if (login) headers.set('Authorization', answer(login));
  if (proxyLogin) headers.set('Proxy-Authorization', answer(proxyLogin));
  headers.setDefault('Connection', 'keep-alive');
  return { method, target, headers, upload };
}
