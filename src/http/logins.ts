import { realmOf, type Challenge } from '../values/challenge.js';
import type { Credentials } from '../values/credentials.js';
import type { Login, LoginAttempt, LoginPrompt } from '../values/login.js';

const MAX_LOGINS = 256;

/** Who asks for a login. */
export interface Challenger {
  /** An origin, or a proxy. */
  readonly key: string;
  /** Whether each realm has a login of its own. A proxy has one for all. */
  readonly hasRealms: boolean;
  /** What the request or the proxy's settings bring along. It is tried first. */
  readonly own: Credentials | null;
  /** Whether credentials that were given for another request may be tried. */
  accepts(shared: Credentials): boolean;
  readonly prompt: LoginPrompt;
}

/** The logins that a manager's requests share. */
export class Logins {
  /** By challenger and realm. They stand here from the moment a slot gives them, so that parallel requests ask once. */
  readonly #given = new Map<string, Credentials>();
  /** By challenger. */
  readonly #accepted = new Map<string, Login>();

  /** The login that last worked there, to be sent unasked. */
  accepted(key: string): Login | null {
    return this.#accepted.get(key) ?? null;
  }

  /** What a slot has given for a challenger without realms. */
  given(key: string): Credentials | null {
    return this.#given.get(key) ?? null;
  }

  noteAccepted(key: string, login: Login): void {
    setBounded(this.#accepted, key, login);
  }

  /** Finds what `attempt` is to try next, with the prompt as the last resort. Null if it has to give up. */
  answer(attempt: LoginAttempt, challenge: Challenge, challenger: Challenger): Login | null {
    const { key, hasRealms, own, prompt } = challenger;
    const realmKey = hasRealms ? `${key} ${realmOf(challenge)}` : key;
    if (attempt.login === this.accepted(key)) this.#accepted.delete(key);
    const shared = this.given(realmKey);
    const login = attempt.answer(challenge, [own, shared && challenger.accepts(shared) ? shared : null], prompt);
    if (shared && attempt.wasRefused(shared)) this.#given.delete(realmKey);
    if (login && login.credentials !== own) setBounded(this.#given, realmKey, login.credentials);
    return login;
  }

  clear(): void {
    this.#given.clear();
    this.#accepted.clear();
  }
}

/** The entry that was set longest ago makes way. */
function setBounded<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  const [oldest = ''] = map.keys();
  if (map.size >= MAX_LOGINS) map.delete(oldest);
  map.set(key, value);
}
