import { checkString } from './checks.js';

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
    checkString('user', user);
    this.#user = user;
  }

  /** The password. */
  password(): string {
    return this.#password;
  }

  /** Sets `password()`. */
  setPassword(password: string): void {
    checkString('password', password);
    this.#password = password;
  }
}
