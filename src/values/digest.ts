// HTTP's Digest authentication: RFC 7616, and RFC 2069 where a challenge has no `qop`. No I/O.
import type { Credentials } from './credentials.js';

/** What a Digest answer signs. */
export interface SignedRequest {
  readonly method: string;
  readonly uri: string;
  /** Read only for a server that insists on `auth-int`. */
  readonly body?: Iterable<Buffer> | undefined;
}

type DigestParameters = ReadonlyMap<string, string>;

/** The algorithms with their names in node:crypto, the weakest first. */
const HASHES = new Map([
  ['md5', 'md5'],
  ['sha-256', 'sha256'],
  ['sha-512-256', 'sha512-256'],
]);

/** From 1 up, by the hash. 0 if the challenge cannot be answered. */
export function digestStrength(parameters: DigestParameters): number {
  if (!parameters.has('nonce') || protectionOf(parameters) === undefined) return 0;
  return [...HASHES.keys()].indexOf(algorithmOf(parameters).hash) + 1;
}

/**
 * The value of an Authorization header, as Latin-1 text, for a challenge whose strength is not 0.
 * `count` numbers the requests that have answered this challenge, from 1.
 */
export function digestAuthorization(
  { user, password }: Credentials,
  parameters: DigestParameters,
  { method, uri, body = [] }: SignedRequest,
  count: number,
  clientNonce: string = process.getBuiltinModule('node:crypto').randomBytes(16).toString('hex'),
): string {
  const algorithm = algorithmOf(parameters);
  const hashBytes = (pieces: Iterable<Buffer>): string => {
    const state = process.getBuiltinModule('node:crypto').createHash(HASHES.get(algorithm.hash) ?? '');
    for (const piece of pieces) state.update(piece);
    return state.digest('hex');
  };
  const hash = (...fields: string[]): string => hashBytes([Buffer.from(fields.join(':'), 'latin1')]);
  const [realm = '', nonce = '', opaque, named] = ['realm', 'nonce', 'opaque', 'algorithm'].map((name) =>
    parameters.get(name),
  );
  const qop = protectionOf(parameters);
  const nc = count.toString(16).padStart(8, '0');

  const secret = hash(utf8(user), realm, utf8(password));
  const key = algorithm.isSession ? hash(secret, nonce, clientNonce) : secret;
  const target = qop === 'auth-int' ? hash(method, uri, hashBytes(body)) : hash(method, uri);
  const response = qop ? hash(key, nonce, nc, clientNonce, qop, target) : hash(key, nonce, target);

  const fields = [userField(user), `realm=${quote(realm)}`, `nonce=${quote(nonce)}`, `uri=${quote(uri)}`];
  fields.push(`response="${response}"`);
  if (named !== undefined) fields.push(`algorithm=${named}`);
  if (opaque !== undefined) fields.push(`opaque=${quote(opaque)}`);
  if (qop) fields.push(`qop=${qop}`, `nc=${nc}`);
  if (qop || algorithm.isSession) fields.push(`cnonce="${clientNonce}"`);
  return `Digest ${fields.join(', ')}`;
}

function algorithmOf(parameters: DigestParameters): { hash: string; isSession: boolean } {
  const name = parameters.get('algorithm')?.toLowerCase() ?? 'md5';
  return { hash: name.replace(/-sess$/, ''), isSession: name.endsWith('-sess') };
}

/** The `qop` to answer with. Null if none is asked for, and undefined if only unknown ones are. */
function protectionOf(parameters: DigestParameters): string | null | undefined {
  const offered = parameters.get('qop')?.toLowerCase();
  return offered ? ['auth', 'auth-int'].find((qop) => offered.split(/[\s,]+/).includes(qop)) : null;
}

/** A control character cannot stand in quotes, so such a name takes RFC 8187's form. */
function userField(user: string): string {
  if (!/\p{Cc}/u.test(user)) return `username=${quote(utf8(user))}`;
  return `username*=UTF-8''${Buffer.from(user).toString('hex').replace(/../g, '%$&')}`;
}

function utf8(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
