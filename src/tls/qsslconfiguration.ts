import { inspect } from 'node:util';
import { checkInteger, checkString, describe, MAX_INT32, type Bytes } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import { NO_BYTES } from '../io/read-buffer.js';
import { toSecretBuffer } from '../values/secrets.js';
import type { SessionOptions } from './backends/backend.js';
import { activeBackend } from './backends/choice.js';
import { checkArray, checkInstance, checkList, toPskName } from './checks.js';
import { areSame, areSameCredentials, VERSIONS, type Credentials } from './credentials.js';
import { certificatesInPem } from './pem.js';
import { EncodingFormat, KeyType, PeerVerifyMode, SslProtocol } from './qssl.js';
import { QSslCertificate } from './qsslcertificate.js';
import { QSslCipher } from './qsslcipher.js';
import { QSslKey } from './qsslkey.js';
import { systemPems } from './system-trust.js';

/** What a handshake has established. */
export interface SessionFacts {
  readonly chain: readonly QSslCertificate[];
  readonly protocol: SslProtocol;
  readonly cipher: string;
  readonly nextProtocol: string;
  /** The name that a client asked for. */
  readonly hostName: string;
  /** The last that the server gave. */
  readonly ticket: Buffer | null;
}

const NO_CREDENTIALS: Credentials = {
  chain: [],
  key: new QSslKey(),
  trustsSystem: true,
  authorities: [],
  protocol: SslProtocol.SecureProtocols,
  ciphers: [],
};

const DEFAULT_OPTIONS: SessionOptions = {
  verifyMode: PeerVerifyMode.AutoVerifyPeer,
  verifyDepth: 0,
  nextProtocols: [],
  identityHint: NO_BYTES,
  ticket: NO_BYTES,
};

let defaults: QSslConfiguration | undefined;

function withoutNulls(certificates: readonly QSslCertificate[]): QSslCertificate[] {
  checkList(certificates, QSslCertificate);
  return certificates.filter((certificate) => !certificate.isNull());
}

/**
 * The settings of a TLS connection. A socket, server or request copies them, so changing this object later has no
 * effect there. The copy that a socket returns also holds the results of its last handshake.
 */
export class QSslConfiguration {
  #credentials = NO_CREDENTIALS;
  #options = DEFAULT_OPTIONS;
  #session: SessionFacts | null = null;

  /** A copy of `other`, or else settings that trust the system's authorities and verify a server. */
  constructor(other?: QSslConfiguration) {
    if (other === undefined) return;
    checkInstance(other, QSslConfiguration);
    this.#credentials = other.#credentials;
    this.#options = other.#options;
    this.#session = other.#session;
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
    const ders = certificatesInPem(Buffer.from(systemPems().join('\n')));
    return ders.map((der) => QSslCertificate.fromCheckedDer(der));
  }

  /** Every cipher that `setCiphers` takes. */
  static supportedCiphers(): QSslCipher[] {
    return Array.from(activeBackend().supportedCiphers().keys(), (name) => new QSslCipher(name));
  }

  /** The authorities that a peer's chain must lead to; by default those that Node trusts. */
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

  /**
   * Trusts more authorities, given as a list, as the path of a file or as PEM text. Returns false if there were none.
   */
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
    if (typeof protocol !== 'number' || !VERSIONS[protocol])
      throw new RangeError(`${describe(protocol)} is not a supported QSsl.SslProtocol`);
    this.#change({ protocol });
  }

  /** What is asked of the peer's certificate; `AutoVerifyPeer` by default. */
  peerVerifyMode(): PeerVerifyMode {
    return this.#options.verifyMode;
  }

  /** Sets `peerVerifyMode()`. */
  setPeerVerifyMode(mode: PeerVerifyMode): void {
    checkInteger('mode', mode, PeerVerifyMode.VerifyNone, PeerVerifyMode.AutoVerifyPeer);
    this.#options = { ...this.#options, verifyMode: mode };
  }

  /** The most authorities that may stand between the peer's certificate and a trusted one; 0, the default, is no limit. */
  peerVerifyDepth(): number {
    return this.#options.verifyDepth;
  }

  /** Sets `peerVerifyDepth()`. */
  setPeerVerifyDepth(depth: number): void {
    checkInteger('depth', depth, 0, MAX_INT32);
    this.#options = { ...this.#options, verifyDepth: depth };
  }

  /** The ciphers that may be used, the preferred one first. */
  ciphers(): QSslCipher[] {
    const { ciphers } = this.#credentials;
    return (ciphers.length > 0 ? ciphers : activeBackend().defaultCiphers()).map((name) => new QSslCipher(name));
  }

  /**
   * Sets `ciphers()`, from an array or from names separated by colons. An unknown name is left out with a warning. If
   * the list has no cipher for some version of TLS, that version keeps its default ciphers.
   */
  setCiphers(ciphers: readonly QSslCipher[] | string): void {
    if (typeof ciphers !== 'string') checkList(ciphers, QSslCipher);
    const names = typeof ciphers === 'string' ? ciphers.split(':').filter(Boolean) : ciphers.map((each) => each.name());
    const unknown = names.filter((name) => new QSslCipher(name).isNull());
    const complaint = `Not among QSslConfiguration.supportedCiphers(): ${describe(unknown)}`;
    if (unknown.length > 0 && unknown.length === names.length) throw new RangeError(complaint);
    if (unknown.length > 0) qWarning('QSslConfiguration.setCiphers', complaint);
    this.#change({ ciphers: names.filter((name) => !unknown.includes(name)) });
  }

  /** What a server tells its clients about the pre-shared key to use. */
  preSharedKeyIdentityHint(): Buffer {
    return Buffer.from(this.#options.identityHint);
  }

  /** Sets `preSharedKeyIdentityHint()`. */
  setPreSharedKeyIdentityHint(hint: Bytes): void {
    this.#options = { ...this.#options, identityHint: toPskName('hint', hint) };
  }

  /**
   * The ticket with which a client can resume a session: the last one that the server sent, or else the one that you
   * set. Keep it secret.
   */
  sessionTicket(): Buffer {
    return Buffer.from(this.#session?.ticket ?? this.#options.ticket);
  }

  /** Makes a client try to resume the session of this ticket. The server's certificate is still verified. */
  setSessionTicket(ticket: Bytes): void {
    this.#options = { ...this.#options, ticket: Buffer.from(toSecretBuffer('ticket', ticket)) };
    this.#forgetNewTicket();
  }

  /** The application protocols that are offered by ALPN, the preferred one first. */
  allowedNextProtocols(): string[] {
    return [...this.#options.nextProtocols];
  }

  /** Sets `allowedNextProtocols()`. */
  setAllowedNextProtocols(protocols: readonly string[]): void {
    checkArray(protocols, 'strings');
    for (const protocol of protocols) {
      checkString('A protocol', protocol);
      checkInteger("A protocol's length", Buffer.byteLength(protocol), 1, 255);
    }
    this.#options = { ...this.#options, nextProtocols: [...protocols] };
  }

  /** The peer's certificate; a null one if there was none. */
  peerCertificate(): QSslCertificate {
    return this.#session?.chain[0] ?? new QSslCertificate();
  }

  /** The peer's certificate, followed by those of its issuers that it sent or that are trusted. */
  peerCertificateChain(): QSslCertificate[] {
    return [...(this.#session?.chain ?? [])];
  }

  /** The version of TLS that was agreed. */
  sessionProtocol(): SslProtocol {
    return this.#session?.protocol ?? SslProtocol.UnknownProtocol;
  }

  /** The cipher that was agreed; a null one before a handshake. */
  sessionCipher(): QSslCipher {
    return new QSslCipher(this.#session?.cipher);
  }

  /** The application protocol that was agreed by ALPN, or an empty string. */
  nextNegotiatedProtocol(): string {
    return this.#session?.nextProtocol ?? '';
  }

  /** Whether every setting is the same, like `==` in C++. The results of a handshake are not compared. */
  equals(other: QSslConfiguration): boolean {
    checkInstance(other, QSslConfiguration);
    const [ours, theirs] = [this.#options, other.#options];
    return (
      ours.verifyMode === theirs.verifyMode &&
      ours.verifyDepth === theirs.verifyDepth &&
      ours.identityHint.equals(theirs.identityHint) &&
      ours.ticket.equals(theirs.ticket) &&
      areSame(ours.nextProtocols, theirs.nextProtocols) &&
      areSameCredentials(this.#credentials, other.#credentials)
    );
  }

  /** @internal */
  get credentials(): Credentials {
    return this.#credentials;
  }

  /**
   * A ticket that came with the facts of a handshake is offered only to the host that gave it.
   * @internal
   */
  optionsFor(hostName: string): SessionOptions {
    const ticket = this.#session?.hostName === hostName ? this.#session.ticket : null;
    return ticket ? { ...this.#options, ticket } : this.#options;
  }

  /** @internal */
  withSession(session: SessionFacts | null): QSslConfiguration {
    const copy = new QSslConfiguration(this);
    copy.#session = session;
    return copy;
  }

  /** @internal */
  [inspect.custom](): string {
    const { chain, trustsSystem, authorities, protocol } = this.#credentials;
    const parts = [
      SslProtocol[protocol],
      PeerVerifyMode[this.#options.verifyMode],
      `trusts ${trustsSystem ? "the system's authorities and " : ''}${authorities.length} of its own`,
      chain[0] && `local ${inspect(chain[0])}`,
      this.#session?.chain[0] && `peer ${inspect(this.#session.chain[0])}`,
      this.#session?.cipher,
    ];
    return `QSslConfiguration(${parts.filter(Boolean).join(', ')})`;
  }

  /** To resume would be to go on under the old certificate. */
  #change(changes: Partial<Credentials>): void {
    this.#credentials = { ...this.#credentials, ...changes };
    this.#forgetNewTicket();
  }

  #forgetNewTicket(): void {
    this.#session &&= { ...this.#session, ticket: null };
  }
}
