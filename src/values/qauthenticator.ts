import { inspect } from 'node:util';
import { checkString } from '../core/checks.js';
import { checkSecretString } from './secrets.js';

/** Credentials that a slot is asked to fill in. */
export class QAuthenticator {
  readonly #realm: string;
  #user = '';
  #password = '';

  constructor(realm = '') {
    checkString('realm', realm);
    this.#realm = realm;
  }

  /** What the server calls the area that it protects. May be empty. */
  realm(): string {
    return this.#realm;
  }

  /** The user name. */
  user(): string {
    return this.#user;
  }

  /** Sets `user()`. */
  setUser(user: string): void {
    checkSecretString('user', user);
    this.#user = user;
  }

  /** The password. */
  password(): string {
    return this.#password;
  }

  /** Sets `password()`. */
  setPassword(password: string): void {
    checkSecretString('password', password);
    this.#password = password;
  }

  /** Whether it holds neither a user name nor a password. */
  isNull(): boolean {
    return this.#user === '' && this.#password === '';
  }

  /** Whether `other` has the same realm, user and password. */
  equals(other: QAuthenticator): boolean {
    if (!(other instanceof QAuthenticator)) return false;
    return this.#realm === other.#realm && this.#user === other.#user && this.#password === other.#password;
  }

  /** @internal */
  [inspect.custom](): string {
    return `QAuthenticator(realm ${JSON.stringify(this.#realm)}, user ${JSON.stringify(this.#user)})`;
  }
}
