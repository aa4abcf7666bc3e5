// Answering the challenges of a server or a proxy, for the HTTP client and for sockets alike. No I/O.
import { realmOf, type Challenge } from './challenge.js';
import { toCredentials, type Credentials } from './credentials.js';
import { digestAuthorization, type SignedRequest } from './digest.js';
import { QAuthenticator } from './qauthenticator.js';

/** How often one request believes that only its nonce was too old. */
const MAX_STALE_NONCES = 3;

/** Has a slot fill in an authenticator. */
export type LoginPrompt = (authenticator: QAuthenticator) => void;

/** Credentials with the challenge that they answer. It can serve many requests. */
export class Login {
  readonly credentials: Credentials;
  readonly challenge: Challenge;
  #uses = 0;

  constructor(credentials: Credentials, challenge: Challenge) {
    this.credentials = credentials;
    this.challenge = challenge;
  }

  /** The value of an Authorization or Proxy-Authorization header. */
  authorization(request: SignedRequest): string {
    const { credentials, challenge } = this;
    if (isDigest(challenge)) return digestAuthorization(credentials, challenge.parameters, request, ++this.#uses);
    return `Basic ${Buffer.from(`${credentials.user}:${credentials.password}`).toString('base64')}`;
  }
}

/** One request's tries at logging in. It never repeats what was refused, so it ends. */
export class LoginAttempt {
  /** What the request is to carry next. */
  login: Login | null;
  readonly #refused: Credentials[] = [];
  #wasChallenged = false;
  #staleNonces = 0;

  /** `unasked` is what the request carries before any challenge. */
  constructor(unasked: Login | null = null) {
    this.login = unasked;
  }

  /** Sets `login` to the first of `known` that was not refused, or else to what `prompt` gives. Null if that is nothing new. */
  answer(challenge: Challenge, known: readonly (Credentials | null)[], prompt: LoginPrompt): Login | null {
    const sent = this.login;
    const isStale = /^true$/i.test(challenge.parameters.get('stale') ?? '') && this.#staleNonces++ < MAX_STALE_NONCES;
    // An answer to an earlier request's challenge may fail for its nonce alone, and many devices do not say so.
    const wasOutdated = !this.#wasChallenged && sent !== null && [sent.challenge, challenge].some(isDigest);
    if (sent && !isStale && !wasOutdated) this.#refused.push(sent.credentials);
    this.#wasChallenged = true;

    const isRenewal = sent !== null && (isStale || (wasOutdated && realmOf(sent.challenge) === realmOf(challenge)));
    const candidates = isRenewal ? [sent.credentials] : known;
    const credentials = candidates.find((one) => one && !this.wasRefused(one)) ?? ask(prompt, realmOf(challenge));
    return (this.login = credentials && !this.wasRefused(credentials) ? new Login(credentials, challenge) : null);
  }

  wasRefused({ user, password }: Credentials): boolean {
    return this.#refused.some((refused) => refused.user === user && refused.password === password);
  }
}

function isDigest(challenge: Challenge): boolean {
  return challenge.scheme === 'digest';
}

function ask(prompt: LoginPrompt, realm: string): Credentials | null {
  const authenticator = new QAuthenticator(realm);
  prompt(authenticator);
  return toCredentials(authenticator.user(), authenticator.password());
}
