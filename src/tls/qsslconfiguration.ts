import { constants } from 'node:crypto';
import tls, { type ConnectionOptions, type SecureContext, type SecureVersion } from 'node:tls';
import { checkInteger, checkString, describe } from '../core/checks.js';
import { checkArray, checkInstance, checkList } from './checks.js';
import { EncodingFormat, KeyType, PeerVerifyMode, SslProtocol } from './qssl.js';
import { QSslCertificate } from './qsslcertificate.js';
import { QSslKey } from './qsslkey.js';

/** What a secure context is made from. It is replaced, never changed, so copies of a configuration share a context. */
interface Credentials {
  readonly chain: readonly QSslCertificate[];
  readonly key: QSslKey;
  readonly trustsSystem: boolean;
  /** Those beyond the system's. */
  readonly authorities: readonly QSslCertificate[];
  readonly protocol: SslProtocol;
}

const NO_CREDENTIALS: Credentials = {
  chain: [],
  key: new QSslKey(),
  trustsSystem: true,
  authorities: [],
  protocol: SslProtocol.SecureProtocols,
};

const VERSIONS = new Map<SslProtocol, { minVersion: SecureVersion; maxVersion?: SecureVersion }>([
  [SslProtocol.TlsV1_2, { minVersion: 'TLSv1.2', maxVersion: 'TLSv1.2' }],
  [SslProtocol.AnyProtocol, { minVersion: 'TLSv1.2' }],
  [SslProtocol.SecureProtocols, { minVersion: 'TLSv1.2' }],
  [SslProtocol.TlsV1_2OrLater, { minVersion: 'TLSv1.2' }],
  [SslProtocol.TlsV1_3, { minVersion: 'TLSv1.3', maxVersion: 'TLSv1.3' }],
  [SslProtocol.TlsV1_3OrLater, { minVersion: 'TLSv1.3' }],
]);

const contexts = new WeakMap<Credentials, SecureContext>();
let systemCertificates: QSslCertificate[] | undefined;
let defaults: QSslConfiguration | undefined;

/** Only from Node 22.15 on do these include the ones that options and the environment add. */
function systemPems(): readonly string[] {
  return (tls as { getCACertificates?: () => string[] }).getCACertificates?.() ?? tls.rootCertificates;
}

function toPems(certificates: readonly QSslCertificate[]): string[] {
  return certificates.map((certificate) => certificate.toPem().toString());
}

function withoutNulls(certificates: readonly QSslCertificate[]): QSslCertificate[] {
  checkList(certificates, QSslCertificate);
  return certificates.filter((certificate) => !certificate.isNull());
}

function areSame<T>(left: readonly T[], right: readonly T[], equals: (left: T, right: T) => boolean): boolean {
  return left === right || (left.length === right.length && left.every((item, at) => equals(item, right[at] as T)));
}

function areSameCredentials(left: Credentials, right: Credentials): boolean {
  const equals = (one: QSslCertificate, other: QSslCertificate): boolean => one.equals(other);
  return (
    left.protocol === right.protocol &&
    left.trustsSystem === right.trustsSystem &&
    left.key.equals(right.key) &&
    areSame(left.chain, right.chain, equals) &&
    areSame(left.authorities, right.authorities, equals)
  );
}

/** The settings of a TLS connection. Whoever is given one keeps a copy, so later changes do not reach them. */
export class QSslConfiguration {
  #credentials = NO_CREDENTIALS;
  #verifyMode = PeerVerifyMode.AutoVerifyPeer;
  #nextProtocols: readonly string[] = [];

  /** A copy of `other`, or else settings that trust the system's authorities and verify a server. */
  constructor(other?: QSslConfiguration) {
    if (other === undefined) return;
    checkInstance(other, QSslConfiguration);
    this.#credentials = other.#credentials;
    this.#verifyMode = other.#verifyMode;
    this.#nextProtocols = other.#nextProtocols;
  }

  /** A copy of the settings that new sockets of this thread start with. */
  static defaultConfiguration(): QSslConfiguration {
    return new QSslConfiguration(defaults);
  }

  /** Sets `defaultConfiguration()`. */
  static setDefaultConfiguration(configuration: QSslConfiguration): void {
    checkInstance(configuration, QSslConfiguration);
    defaults = new QSslConfiguration(configuration);
  }

  /** The authorities that Node trusts by default. */
  static systemCaCertificates(): QSslCertificate[] {
    return [...(systemCertificates ??= QSslCertificate.fromData(systemPems().join('\n')))];
  }

  /** The authorities that a peer's chain must lead to. */
  caCertificates(): QSslCertificate[] {
    const { trustsSystem, authorities } = this.#credentials;
    return [...(trustsSystem ? QSslConfiguration.systemCaCertificates() : []), ...authorities];
  }

  /** Trusts these authorities and no others. */
  setCaCertificates(certificates: readonly QSslCertificate[]): void {
    this.#change({ trustsSystem: false, authorities: withoutNulls(certificates) });
  }

  /** Trusts one more authority. */
  addCaCertificate(certificate: QSslCertificate): void {
    this.addCaCertificates([certificate]);
  }

  /** Trusts more authorities, given as a list or as the path of a file. False if there were none. */
  addCaCertificates(source: readonly QSslCertificate[] | string, format: EncodingFormat = EncodingFormat.Pem): boolean {
    const added = typeof source === 'string' ? QSslCertificate.fromPath(source, format) : withoutNulls(source);
    this.#change({ authorities: [...this.#credentials.authorities, ...added] });
    return added.length > 0;
  }

  /** The certificate that this end presents; a null one if there is none. */
  localCertificate(): QSslCertificate {
    return this.#credentials.chain[0] ?? new QSslCertificate();
  }

  /** Presents this certificate alone. */
  setLocalCertificate(certificate: QSslCertificate): void {
    this.setLocalCertificateChain([certificate]);
  }

  /** This end's certificate, followed by its issuers. */
  localCertificateChain(): QSslCertificate[] {
    return [...this.#credentials.chain];
  }

  /** Sets `localCertificateChain()`. */
  setLocalCertificateChain(chain: readonly QSslCertificate[]): void {
    this.#change({ chain: withoutNulls(chain) });
  }

  /** The key of the local certificate. */
  privateKey(): QSslKey {
    return this.#credentials.key;
  }

  /** Sets `privateKey()`. */
  setPrivateKey(key: QSslKey): void {
    checkInstance(key, QSslKey);
    if (key.type() !== KeyType.PrivateKey) throw new TypeError('Expected a private key, not a public one');
    this.#change({ key });
  }

  /** The versions of TLS that may be used; by default 1.2 and later. */
  protocol(): SslProtocol {
    return this.#credentials.protocol;
  }

  /** Sets `protocol()`. */
  setProtocol(protocol: SslProtocol): void {
    if (!VERSIONS.has(protocol)) throw new RangeError(`${describe(protocol)} is not a supported QSsl.SslProtocol`);
    this.#change({ protocol });
  }

  /** What is asked of the peer's certificate; `AutoVerifyPeer` by default. */
  peerVerifyMode(): PeerVerifyMode {
    return this.#verifyMode;
  }

  /** Sets `peerVerifyMode()`. */
  setPeerVerifyMode(mode: PeerVerifyMode): void {
    checkInteger('mode', mode, PeerVerifyMode.VerifyNone, PeerVerifyMode.AutoVerifyPeer);
    this.#verifyMode = mode;
  }

  /** The application protocols that are offered by ALPN, the preferred one first. */
  allowedNextProtocols(): string[] {
    return [...this.#nextProtocols];
  }

  /** Sets `allowedNextProtocols()`. */
  setAllowedNextProtocols(protocols: readonly string[]): void {
    checkArray(protocols, 'strings');
    for (const protocol of protocols) {
      checkString('A protocol', protocol);
      checkInteger("A protocol's length", Buffer.byteLength(protocol), 1, 255);
    }
    this.#nextProtocols = [...protocols];
  }

  /** C++'s `==`: whether every setting is the same. */
  equals(other: QSslConfiguration): boolean {
    checkInstance(other, QSslConfiguration);
    return (
      this.#verifyMode === other.#verifyMode &&
      areSame(this.#nextProtocols, other.#nextProtocols, Object.is) &&
      areSameCredentials(this.#credentials, other.#credentials)
    );
  }

  /**
   * The options of a `node:tls` client with these settings.
   * @internal
   */
  toTlsOptions(): ConnectionOptions {
    const { chain, key, trustsSystem, authorities, protocol } = this.#credentials;
    const options: ConnectionOptions = {
      ...VERSIONS.get(protocol),
      rejectUnauthorized: this.#verifyMode >= PeerVerifyMode.VerifyPeer,
    };
    if (!trustsSystem) options.ca = toPems(authorities);
    else if (authorities.length > 0) options.ca = [...systemPems(), ...toPems(authorities)];
    if (chain.length > 0) options.cert = toPems(chain).join('');
    if (!key.isNull()) options.key = key.toPem();
    if (this.#nextProtocols.length > 0) options.ALPNProtocols = this.allowedNextProtocols();
    return options;
  }

  /**
   * Throws if OpenSSL refuses the certificate or key. There is no resumption and no renegotiation, so the
   * certificate that a handshake verifies is the peer's for the whole connection.
   * @internal
   */
  toSecureContext(): SecureContext {
    const known = contexts.get(this.#credentials);
    if (known) return known;
    const secureOptions = constants.SSL_OP_NO_TICKET | constants.SSL_OP_NO_RENEGOTIATION;
    const context = tls.createSecureContext({ ...this.toTlsOptions(), secureOptions, sessionIdContext: 'qtnet' });
    contexts.set(this.#credentials, context);
    return context;
  }

  #change(changes: Partial<Credentials>): void {
    this.#credentials = { ...this.#credentials, ...changes };
  }
}
