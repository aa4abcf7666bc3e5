import type { KeyObject } from 'node:crypto';
import { inspect } from 'node:util';
import type { Bytes } from '../core/checks.js';
import { checkIntegerQuietly, toSecretBuffer } from '../values/secrets.js';
import { checkFormat } from './checks.js';
import { mayBeDer, tidyPem, warnOfDer } from './pem.js';
import { EncodingFormat, KeyAlgorithm, KeyType } from './qssl.js';

const ALGORITHMS: Record<string, KeyAlgorithm | undefined> = {
  rsa: KeyAlgorithm.Rsa,
  'rsa-pss': KeyAlgorithm.Rsa,
  dsa: KeyAlgorithm.Dsa,
  ec: KeyAlgorithm.Ec,
  dh: KeyAlgorithm.Dh,
};

/** DER does not say which structure it holds, so each is tried. */
function parse(bytes: Buffer, encoding: EncodingFormat, keyType: KeyType, passphrase: Buffer): KeyObject | null {
  const { createPrivateKey, createPublicKey } = process.getBuiltinModule('node:crypto');
  const source =
    encoding === EncodingFormat.Pem
      ? ({ key: tidyPem(bytes), format: 'pem', passphrase } as const)
      : ({ key: bytes, format: 'der', passphrase } as const);
  const attempts =
    keyType === KeyType.PrivateKey
      ? (['pkcs8', 'pkcs1', 'sec1'] as const).map((type) => () => createPrivateKey({ ...source, type }))
      : (['spki', 'pkcs1'] as const).map((type) => () => createPublicKey({ ...source, type }));
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch {
      // Not this structure.
    }
  }
  return null;
}

/** A private or public key. It never changes. */
export class QSslKey {
  readonly #key: KeyObject | null;
  readonly #type: KeyType;

  /**
   * Reads a key. It is null if `encoded` holds no key or the pass phrase is wrong. The algorithm is taken from the
   * data, whatever `algorithm` says.
   */
  constructor(
    encoded: Bytes = '',
    algorithm: KeyAlgorithm = KeyAlgorithm.Rsa,
    format: EncodingFormat = EncodingFormat.Pem,
    type: KeyType = KeyType.PrivateKey,
    passPhrase: Bytes = '',
  ) {
    checkIntegerQuietly('algorithm', algorithm, KeyAlgorithm.Opaque, KeyAlgorithm.Dh);
    checkFormat(format);
    checkIntegerQuietly('type', type, KeyType.PrivateKey, KeyType.PublicKey);
    const [bytes, phrase] = [toSecretBuffer('A key', encoded), toSecretBuffer('passPhrase', passPhrase)];
    this.#key = bytes.length === 0 ? null : parse(bytes, format, type, phrase);
    this.#type = type;
    const isMisread = !this.#key && format === EncodingFormat.Pem && mayBeDer(bytes);
    if (isMisread && parse(bytes, EncodingFormat.Der, type, phrase)) warnOfDer('QSslKey');
  }

  /** Whether there is no key. */
  isNull(): boolean {
    return this.#key === null;
  }

  /** Private or public. */
  type(): KeyType {
    return this.#type;
  }

  /** The kind of key. */
  algorithm(): KeyAlgorithm {
    return ALGORITHMS[this.#key?.asymmetricKeyType ?? ''] ?? KeyAlgorithm.Opaque;
  }

  /** The length in bits; -1 if the key is null or of a kind that states none. */
  length(): number {
    const details = this.#key?.asymmetricKeyDetails;
    return details?.modulusLength ?? Number(/\d{3}/.exec(details?.namedCurve ?? '')?.[0] ?? -1);
  }

  /** Node's form of the key. */
  handle(): KeyObject | null {
    return this.#key;
  }

  /** The key as PEM: PKCS #8 if it is private, and then encrypted if a pass phrase is given. Empty if it is null. */
  toPem(passPhrase: Bytes = ''): Buffer {
    const passphrase = toSecretBuffer('passPhrase', passPhrase);
    const isEncrypted = passphrase.length > 0 && this.#type === KeyType.PrivateKey;
    const encryption = isEncrypted ? { cipher: 'aes-256-cbc', passphrase } : {};
    return Buffer.from(this.#key?.export({ format: 'pem', type: this.#structure(), ...encryption }) ?? '');
  }

  /** The key as DER, not encrypted. Empty if it is null. */
  toDer(): Buffer {
    return this.#key?.export({ format: 'der', type: this.#structure() }) ?? Buffer.alloc(0);
  }

  /** C++'s `==`. */
  equals(other: QSslKey): boolean {
    return this.#key && other.#key ? this.#key.equals(other.#key) : this.#key === other.#key;
  }

  /** @internal */
  [inspect.custom](): string {
    return `QSslKey(${this.#key ? `${KeyType[this.#type]}, ${KeyAlgorithm[this.algorithm()]}` : 'null'})`;
  }

  #structure(): 'pkcs8' | 'spki' {
    return this.#type === KeyType.PrivateKey ? 'pkcs8' : 'spki';
  }
}
