// Scenarios about redirects, logins and cookies.
import { QNetworkRequest } from 'qtnet';
import { answersDigest, PASSWORD } from '../../http/digest.js';
import type { Seen } from '../../http/servers.js';
import { moved, OK, response, type Scenario } from './scenario.js';

const RIGHT = [PASSWORD];
const PUT = { url: '/', method: 'PUT', headers: { 'Content-Type': 'a/b' }, body: 'abc' };
const WITH_LOGIN = 'http://ann:p%40ss@127.0.0.1:{port}/';
const OTHER_ORIGIN = 'http://localhost:{port}/b';
const DIGEST = 'Digest realm="club", nonce="n1"';

const redirect =
  (status: number, location: string, then: (request: Seen) => string = () => OK) =>
  (request: Seen) =>
    request.url === '/' ? moved(status, location) : then(request);

const basic = ({ headers }: Seen) =>
  headers.authorization === 'Basic YW5uOnBAc3M=' ? OK : response(401, ['WWW-Authenticate: Basic realm="club"']);

const digest =
  (challenge: string, ...others: string[]) =>
  (request: Seen) =>
    answersDigest(request.headers.authorization, challenge, request)
      ? OK
      : response(
          401,
          [...others, challenge].map((one) => `WWW-Authenticate: ${one}`),
        );

const cookies = (lines: string[], steps = ['/', '/']): Scenario => ({
  answer: (_, count) => response(200, count === 0 ? lines.map((line) => `Set-Cookie: ${line}`) : []),
  steps,
});

export const SESSIONS: Record<string, Scenario> = {
  ...Object.fromEntries(
    [301, 302, 303].map((status) => [
      `a PUT redirected by ${status}`,
      { answer: redirect(status, '/b'), steps: [PUT] },
    ]),
  ),
  'a PUT redirected by 307': { answer: redirect(307, '/b'), steps: [PUT], unsteady: ['replies', 'signals'] },
  'a PUT redirected by 308': { answer: redirect(308, '/b'), steps: [PUT], unsteady: ['replies', 'signals'] },
  'a redirect loop': { answer: moved(302, '/') },
  'a redirect to another protocol': { answer: redirect(302, 'foo://localhost/') },
  'a redirect left to the program': {
    answer: redirect(302, '/b'),
    steps: [{ url: '/', policy: QNetworkRequest.ManualRedirectPolicy }],
  },
  'a redirect against the policy': {
    answer: redirect(302, OTHER_ORIGIN),
    steps: [{ url: '/', policy: QNetworkRequest.SameOriginRedirectPolicy }],
  },
  'a redirect from HTTPS to HTTP': {
    answer: redirect(302, OTHER_ORIGIN),
    tls: 'server',
    differs: {
      listedAs: '`url()` stays the last one that was requested',
      ours: { replies: ['InsecureRedirectError|302|/||'] },
    },
  },
  'secret headers on a redirect to another origin': {
    answer: redirect(302, OTHER_ORIGIN),
    steps: [{ url: '/', headers: { Authorization: 'Bearer x', Cookie: 'a=1' } }],
    differs: { listedAs: 'on to another origin', ours: { requests: ['GET / Bearer a=1', 'GET /b'] } },
  },

  Basic: { answer: basic, passwords: RIGHT, steps: [PUT, '/b'] },
  'Basic unanswered': { answer: basic },
  'Basic at the second try': { answer: basic, passwords: ['wrong', PASSWORD] },
  'Basic in parallel': {
    answer: basic,
    passwords: RIGHT,
    steps: [{ url: '/', copies: 6 }],
    unsteady: ['requests', 'connections'],
  },
  'Basic in parallel, unanswered': { answer: basic, steps: [{ url: '/', copies: 6 }], unsteady: ['connections'] },
  'Basic from the URL': { answer: basic, steps: [WITH_LOGIN] },
  "a URL's login after a redirect": { answer: redirect(302, 'http://127.0.0.1:{port}/b', basic), steps: [WITH_LOGIN] },
  "a URL's login after a redirect to another origin": {
    answer: redirect(302, OTHER_ORIGIN, basic),
    steps: [WITH_LOGIN],
  },
  Digest: { answer: digest(`${DIGEST}, qop="auth", opaque="o"`), passwords: RIGHT, steps: [PUT, '/b?c=d'] },
  'Digest without qop': { answer: digest(DIGEST), passwords: RIGHT },
  'Digest with a choice of qop': { answer: digest(`${DIGEST}, qop="auth-int,auth"`), passwords: RIGHT },
  'Digest with MD5-sess': { answer: digest(`${DIGEST}, qop="auth", algorithm=MD5-sess`), passwords: RIGHT },
  'Digest with SHA-256': {
    answer: digest(`${DIGEST}, qop="auth", algorithm=SHA-256`),
    passwords: RIGHT,
    differs: {
      listedAs: 'Qt 6.4 knows Digest with MD5 only',
      ours: {
        prompts: ['club'],
        replies: ['NoError|200|/||ok'],
        signals: ['finished'],
        requests: ['GET /', 'GET / Digest'],
      },
    },
  },
  'Digest beside Basic': { answer: digest(DIGEST, 'Basic realm="club"'), passwords: RIGHT },
  'Digest from the URL': { answer: digest(DIGEST), steps: [WITH_LOGIN] },
  'Digest with a wrong password': { answer: digest(DIGEST), passwords: ['wrong'] },
  'Digest in parallel': {
    answer: digest(DIGEST),
    passwords: RIGHT,
    steps: [{ url: '/', copies: 6 }],
    unsteady: ['requests', 'connections'],
  },
  'Digest with a stale nonce': {
    answer: (request, count) => digest(count < 2 ? DIGEST : 'Digest realm="club", nonce="n2", stale=true')(request),
    passwords: RIGHT,
    steps: ['/', '/'],
  },
  'a Digest proxy that forwards': { answer: OK, hasDigestProxy: true, passwords: RIGHT, steps: ['/', '/b'] },
  'a Digest proxy that tunnels': { answer: OK, hasDigestProxy: true, passwords: RIGHT, tls: 'server' },
  'a Digest proxy that forwards, unanswered': { answer: OK, hasDigestProxy: true },
  'a Digest proxy that tunnels, unanswered': { answer: OK, hasDigestProxy: true, tls: 'server' },

  'cookies with attributes': cookies([
    'a=1; HttpOnly; SameSite=Lax',
    'b="x y"; Path=/',
    'c=3; Secure',
    'd=voil\xc3\xa0',
  ]),
  'a cookie that is replaced': cookies(['a=1', 'b=2', 'a=3']),
  'cookies that are deleted': cookies(['a=1', 'b=2', 'a=; Max-Age=0', 'b=; Expires=Thu, 01 Jan 1970 00:00:00 GMT']),
  'cookie dates': cookies([
    'a=1; Expires=0',
    'b=2; Expires=Thu, 01-Jan-60 00:00:01 GMT',
    'c=3; Expires=Thu Jan  1 00:00:01 2060',
    'd=4; Expires=Friday, 01-Jan-99 00:00:01 GMT',
  ]),
  'cookie paths': cookies(['a=1; Path=/', 'b=2; Path=/x', 'c=3; Path=/x/'], ['/', '/x', '/x/y', '/xy']),
  "a cookie's default path": {
    ...cookies(['a=1'], ['/x/y', '/x/z', '/x', '/']),
    differs: {
      listedAs: 'gets the path `/x`',
      ours: {
        cookies: ['a=1; domain=127.0.0.1; path=/x'],
        requests: ['GET /x/y', 'GET /x/z a=1', 'GET /x a=1', 'GET /'],
      },
    },
  },
  'cookie domains at an address': cookies(['a=1; Domain=other.test', 'b=2; Domain=127.0.0.1']),
  'cookie domains at a name': cookies(
    ['a=1; Domain=localhost', 'b=2', 'c=3; Domain=com'],
    [OTHER_ORIGIN, OTHER_ORIGIN, '/'],
  ),
  'a cookie without an equals sign': cookies(['junk']),
  'a cookie set by a redirect': { answer: ({ url }) => (url === '/' ? moved(302, '/b', 'Set-Cookie: a=1') : OK) },
  "a Cookie header beside the jar's": {
    ...cookies(['a=1']),
    steps: ['/', { url: '/', headers: { Cookie: 'mine=1' } }],
    differs: { listedAs: "is sent in place of the jar's", ours: { requests: ['GET /', 'GET / mine=1'] } },
  },
};
