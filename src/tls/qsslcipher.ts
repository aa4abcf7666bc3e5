import { inspect } from 'node:util';
import { checkString } from '../core/checks.js';
import type { CipherFacts } from './backends/backend.js';
import { activeBackend } from './backends/choice.js';
import { SslProtocol } from './qssl.js';

const PROTOCOLS: Record<string, SslProtocol | undefined> = {
  'TLSv1.2': SslProtocol.TlsV1_2,
  'TLSv1.3': SslProtocol.TlsV1_3,
};

/** A cipher suite. It never changes. */
export class QSslCipher {
  readonly #facts: CipherFacts | undefined;

  /** The cipher that OpenSSL calls `name`. It is null if there is none, or if it is not of the given `protocol`. */
  constructor(name = '', protocol?: SslProtocol) {
    checkString('name', name);
    const facts = name ? activeBackend().supportedCiphers().get(name) : undefined;
    if (protocol === undefined || protocol === PROTOCOLS[facts?.version ?? '']) this.#facts = facts;
  }

  /** Whether there is no cipher. */
  isNull(): boolean {
    return this.#facts === undefined;
  }

  /** OpenSSL's name, as in `ECDHE-RSA-AES128-GCM-SHA256`. */
  name(): string {
    return this.#facts?.name ?? '';
  }

  /** The strength of its key, in bits. */
  usedBits(): number {
    return this.#facts?.bits ?? 0;
  }

  /** The version of TLS that introduced it; `UnknownProtocol` if that is older than 1.2. */
  protocol(): SslProtocol {
    return PROTOCOLS[this.protocolString()] ?? SslProtocol.UnknownProtocol;
  }

  /** The version that introduced it, such as `TLSv1.2` or `SSLv3`. */
  protocolString(): string {
    return this.#facts?.version ?? '';
  }

  /** C++'s `==`. */
  equals(other: QSslCipher): boolean {
    return this.name() === other.name();
  }

  /** @internal */
  [inspect.custom](): string {
    return `QSslCipher(${this.name() || 'null'})`;
  }
}
