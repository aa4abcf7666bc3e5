// HTTP's CONNECT, with Basic or Digest authentication. No I/O. It reads no byte past the head, which an HTTP parser would.
import { parseChallenges, strongestChallenge } from '../../values/challenge.js';
import { HeaderList } from '../../values/header-list.js';
import type { Login } from '../../values/login.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import { formatEndpoint } from '../endpoint.js';
import { failure, Failures } from '../failures.js';
import { SocketError } from '../socket-types.js';
import type { HandshakeSteps, LinkFailures, Outcome, Target } from './handshake.js';

/** The most that the heads of a reply may hold, those of interim replies included. */
export const MAX_REPLY_SIZE = 64 * 1024;
const REPLY_START = 'HTTP/';

export const HTTP_FAILURES: LinkFailures = {
  notFound: failure(SocketError.ProxyNotFoundError, 'Proxy server not found'),
  refused: failure(SocketError.ProxyConnectionRefusedError, 'Proxy connection refused'),
  closed: failure(SocketError.ProxyConnectionClosedError, 'Proxy connection closed prematurely'),
  timedOut: failure(SocketError.ProxyConnectionTimeoutError, 'Proxy server connection timed out'),
};

const notHttp = failure(SocketError.ProxyProtocolError, 'Did not receive HTTP response from proxy');
const tooLong = failure(SocketError.ProxyProtocolError, 'The reply of the proxy is too long');
const unexpected = failure(SocketError.ProxyProtocolError, 'Error communicating with HTTP proxy');
const badChallenge = failure(SocketError.ProxyProtocolError, 'Error parsing authentication request from proxy');
const needsLogin = failure(SocketError.ProxyAuthenticationRequiredError, 'Authentication required');
const unknownLogin = failure(
  SocketError.ProxyAuthenticationRequiredError,
  'Authentication required, by a method that is not supported',
);
const denied = failure(SocketError.SocketAccessError, 'Proxy denied connection');

const REFUSALS = new Map([
  [403, denied],
  [404, Failures.hostNotFound],
  [405, denied],
  [503, Failures.refused],
]);

/** From the request to the end of the reply's head. A refusal's body is never read: a retry connects anew. */
export function* httpConnect(target: Target, extraHeaders: HeaderList, login: Login | null): HandshakeSteps {
  yield encodeRequest(target, extraHeaders, login);
  for (let room = MAX_REPLY_SIZE; ;) {
    if ((yield REPLY_START.length).toString('latin1') !== REPLY_START) return { failure: notHttp };
    room -= REPLY_START.length;
    const head = yield* readToBlankLine(room);
    if (head === null) return { failure: tooLong };
    room -= head.length;
    const status = Number(/^\d\.\d +([1-9]\d\d)\s/.exec(head)?.[1] ?? 0);
    if (status === 0) return { failure: notHttp };
    if (status >= 200 || status === 101) return judge(status, head);
  }
}

function encodeRequest({ host, port }: Target, extraHeaders: HeaderList, login: Login | null): Buffer {
  // A scope is free text, and means nothing to the proxy.
  const authority =
    typeof host === 'string' ? `${host}:${port}` : formatEndpoint({ address: new QHostAddress(host, ''), port });
  const headers = new HeaderList([
    ['Host', authority],
    ['Proxy-Connection', 'keep-alive'],
    ['User-Agent', 'Mozilla/5.0'],
    ...extraHeaders,
  ]);
  if (login) headers.set('Proxy-Authorization', login.authorization({ method: 'CONNECT', uri: authority }));
  return headers.encode(`CONNECT ${authority} HTTP/1.1`);
}

/** Lines may end in LF alone, so the end is never known to be more than two bytes away. Null if `room` runs out. */
function* readToBlankLine(room: number): HandshakeSteps<string | null> {
  let text = '';
  for (let tail = ''; !/\n\r?\n$/.test(tail);) {
    const count = /\n\r?$/.test(tail) ? 1 : 2;
    if (text.length + count > room) return null;
    const piece = (yield count).toString('latin1');
    text += piece;
    tail = (tail + piece).slice(-3);
  }
  return text;
}

function judge(status: number, head: string): Outcome {
  if (status === 200) return { failure: null, endpoint: null };
  if (status !== 407) return { failure: REFUSALS.get(status) ?? unexpected };
  const unfolded = head.replace(/\r?\n[ \t]/g, ' ');
  const values = [...unfolded.matchAll(/^proxy-authenticate[ \t]*:(.*)/gim)].map(([, value]) => value);
  const challenges = parseChallenges(values.join(','));
  const challenge = strongestChallenge(challenges);
  if (challenge) return { failure: needsLogin, challenge };
  const isWellKnown = challenges.some(({ scheme }) => ['digest', 'ntlm', 'negotiate'].includes(scheme));
  return { failure: isWellKnown ? unknownLogin : badChallenge };
}
