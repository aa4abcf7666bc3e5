import { SslProtocol } from './qssl.js';
import type { QSslCertificate } from './qsslcertificate.js';
import type { QSslKey } from './qsslkey.js';

/** The settings that a back end makes a context from, for many connections to share. They are replaced, never changed. */
export interface Credentials {
  readonly chain: readonly QSslCertificate[];
  readonly key: QSslKey;
  readonly trustsSystem: boolean;
  /** Those beyond the system's. */
  readonly authorities: readonly QSslCertificate[];
  readonly protocol: SslProtocol;
  /** OpenSSL's names; none for the default. */
  readonly ciphers: readonly string[];
}

/** As on the wire. */
export const TLS_1_2 = 0x303;
export const TLS_1_3 = 0x304;

/** The least and the greatest version of each protocol that can be set. 0 is no limit. */
export const VERSIONS: Partial<Record<SslProtocol, readonly [number, number]>> = {
  [SslProtocol.TlsV1_2]: [TLS_1_2, TLS_1_2],
  [SslProtocol.AnyProtocol]: [TLS_1_2, 0],
  [SslProtocol.SecureProtocols]: [TLS_1_2, 0],
  [SslProtocol.TlsV1_2OrLater]: [TLS_1_2, 0],
  [SslProtocol.TlsV1_3]: [TLS_1_3, TLS_1_3],
  [SslProtocol.TlsV1_3OrLater]: [TLS_1_3, 0],
};

export function areSame<T>(
  left: readonly T[],
  right: readonly T[],
  equals: (left: T, right: T) => boolean = Object.is,
): boolean {
  return left === right || (left.length === right.length && left.every((item, at) => equals(item, right[at] as T)));
}

export function areSameCredentials(left: Credentials, right: Credentials): boolean {
  const equals = (one: QSslCertificate, other: QSslCertificate): boolean => one.equals(other);
  return (
    left === right ||
    (left.protocol === right.protocol &&
      left.trustsSystem === right.trustsSystem &&
      areSame(left.ciphers, right.ciphers) &&
      areSame(left.chain, right.chain, equals) &&
      areSame(left.authorities, right.authorities, equals) &&
      left.key.equals(right.key))
  );
}

/** Throws unless the certificate has its key. OpenSSL would take a key of another algorithm without a word. */
export function checkKey({ chain: [certificate], key }: Credentials): void {
  if (!certificate) return;
  const handle = key.handle();
  if (!handle) throw new Error('the local certificate has no private key');
  if (!certificate.handle()?.checkPrivateKey(handle)) throw new Error('the private key and the certificate mismatch');
}

/** As in Qt, an authority that has expired is not trusted. */
export function currentAuthorities({ authorities }: Credentials): QSslCertificate[] {
  return authorities.filter((authority) => authority.expiryDate().toMSecsSinceEpoch() >= Date.now());
}

/**
 * OpenSSL's lists for TLS 1.2 and for 1.3. As in Qt, a version for which no cipher was chosen has the default ones.
 * Those are Node's, and the ones for pre-shared keys, which OpenSSL uses only where a key can be asked for.
 */
export function cipherLists(chosen: readonly string[]): [older: string, tls13: string] {
  const { DEFAULT_CIPHERS } = process.getBuiltinModule('node:tls');
  const defaults = DEFAULT_CIPHERS.split(':').filter((name) => name !== '!PSK');
  const listFor = (isTls13: boolean): string => {
    const fits = (name: string): boolean => name.startsWith('TLS_') === isTls13;
    return (chosen.some(fits) ? chosen : defaults).filter(fits).join(':');
  };
  return [listFor(false), listFor(true)];
}
