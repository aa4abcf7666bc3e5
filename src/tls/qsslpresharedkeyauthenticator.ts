import { inspect } from 'node:util';
import { checkInteger, type Bytes } from '../core/checks.js';
import { toSecretBuffer } from '../values/secrets.js';
import { LONGEST_PSK_NAME, toPskName } from './checks.js';

const LONGEST_KEY = 512;

/** What a slot of `preSharedKeyAuthenticationRequired` fills in. A client sets the identity and the key, a server the key. */
export class QSslPreSharedKeyAuthenticator {
  #hint: Buffer = Buffer.alloc(0);
  #identity: Buffer = Buffer.alloc(0);
  #key: Buffer = Buffer.alloc(0);

  /** @internal */
  static asking(hint: Buffer, identity: Buffer): QSslPreSharedKeyAuthenticator {
    const authenticator = new QSslPreSharedKeyAuthenticator();
    authenticator.#hint = hint;
    authenticator.#identity = identity;
    return authenticator;
  }

  /** The server's hint at which key to use. TLS 1.3 has none. */
  identityHint(): Buffer {
    return Buffer.from(this.#hint);
  }

  /** The client's name for the key. */
  identity(): Buffer {
    return Buffer.from(this.#identity);
  }

  /** Sets `identity()`. */
  setIdentity(identity: Bytes): void {
    this.#identity = toPskName('identity', identity);
  }

  /** The most bytes that `setIdentity` takes. */
  maximumIdentityLength(): number {
    return LONGEST_PSK_NAME;
  }

  /** The secret that both ends know. Left empty, it fails the handshake. */
  preSharedKey(): Buffer {
    return Buffer.from(this.#key);
  }

  /** Sets `preSharedKey()`. */
  setPreSharedKey(key: Bytes): void {
    const bytes = toSecretBuffer('key', key);
    checkInteger('The length of key', bytes.length, 0, LONGEST_KEY);
    this.#key = Buffer.from(bytes);
  }

  /** The most bytes that `setPreSharedKey` takes. */
  maximumPreSharedKeyLength(): number {
    return LONGEST_KEY;
  }

  /** C++'s `==`. */
  equals(other: QSslPreSharedKeyAuthenticator): boolean {
    return this.#hint.equals(other.#hint) && this.#identity.equals(other.#identity) && this.#key.equals(other.#key);
  }

  /** @internal */
  [inspect.custom](): string {
    const [hint, identity] = [this.#hint, this.#identity].map((name) => JSON.stringify(name.toString()));
    const key = this.#key.length > 0 ? 'with a key' : 'no key';
    return `QSslPreSharedKeyAuthenticator(hint ${String(hint)}, identity ${String(identity)}, ${key})`;
  }
}
