import type { X509Certificate } from 'node:crypto';
import { inspect } from 'node:util';
import { checkInteger, checkString, type Bytes } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import { QDateTime } from '../datastream/values/qdatetime.js';
import { QIODevice } from '../io/qiodevice.js';
import { NO_BYTES } from '../io/read-buffer.js';
import { QHostAddress } from '../values/qhostaddress.js';
import { toSecretBuffer } from '../values/secrets.js';
import { activeBackend } from './backends/choice.js';
import { checkFormat, checkList, checkObject } from './checks.js';
import { certificatesInPem, mayBeDer, parseCertificate, readPemOrFile, warnOfDer } from './pem.js';
import { AlternativeNameEntryType, EncodingFormat, KeyAlgorithm, KeyType } from './qssl.js';
import type { QSslError } from './qsslerror.js';
import { QSslKey } from './qsslkey.js';

/** A part of the name of a certificate's subject or issuer. */
export enum SubjectInfo {
  /** The organization (`O`). */
  Organization = 0,
  /** The common name (`CN`), often a host name. */
  CommonName = 1,
  /** The town (`L`). */
  LocalityName = 2,
  /** The department (`OU`). */
  OrganizationalUnitName = 3,
  /** The country's two letters (`C`). */
  CountryName = 4,
  /** The state or province (`ST`). */
  StateOrProvinceName = 5,
  /** What tells apart two names that are otherwise the same (`dnQualifier`). */
  DistinguishedNameQualifier = 6,
  /** The serial number in the name, which is not the certificate's own. */
  SerialNumber = 7,
  /** The email address. */
  EmailAddress = 8,
}

/** OpenSSL's names for those, in their order. */
const ATTRIBUTES = ['O', 'CN', 'L', 'OU', 'C', 'ST', 'dnQualifier', 'serialNumber', 'emailAddress'];

const ENTRY_TYPES = new Map([
  ['email', AlternativeNameEntryType.EmailEntry],
  ['DNS', AlternativeNameEntryType.DnsEntry],
  ['IP Address', AlternativeNameEntryType.IpAddressEntry],
]);

/** What `QSslCertificate.importPkcs12` fills in. */
export interface Pkcs12Contents {
  key?: QSslKey;
  certificate?: QSslCertificate;
  /** The bundle's other certificates. */
  caCertificates?: QSslCertificate[];
}

type ChainVerifier = (chain: readonly QSslCertificate[], hostName: string) => QSslError[];

let verifyChain: ChainVerifier;

/** `verify` needs errors and configurations, which are made of certificates. So it is handed in and not imported. */
export function setChainVerifier(verifier: ChainVerifier): void {
  verifyChain = verifier;
}

function* parseAll(bytes: Buffer, format: EncodingFormat): Generator<X509Certificate, undefined> {
  if (format === EncodingFormat.Pem) {
    const blocks = certificatesInPem(bytes);
    if (blocks.length === 0 && mayBeDer(bytes) && parseCertificate(bytes)) warnOfDer('QSslCertificate');
    for (const der of blocks) {
      const x509 = parseCertificate(der);
      if (x509) yield x509;
    }
    return;
  }
  for (let x509 = parseCertificate(bytes); x509; x509 = parseCertificate(bytes)) {
    yield x509;
    bytes = bytes.subarray(x509.raw.length);
  }
}

/** An X.509 certificate. It never changes. */
export class QSslCertificate {
  static readonly SubjectInfo = SubjectInfo;
  static readonly Organization = SubjectInfo.Organization;
  static readonly CommonName = SubjectInfo.CommonName;
  static readonly LocalityName = SubjectInfo.LocalityName;
  static readonly OrganizationalUnitName = SubjectInfo.OrganizationalUnitName;
  static readonly CountryName = SubjectInfo.CountryName;
  static readonly StateOrProvinceName = SubjectInfo.StateOrProvinceName;
  static readonly DistinguishedNameQualifier = SubjectInfo.DistinguishedNameQualifier;
  static readonly SerialNumber = SubjectInfo.SerialNumber;
  static readonly EmailAddress = SubjectInfo.EmailAddress;

  #der: Buffer = NO_BYTES;
  /** Parsing costs a good part of a handshake, so a peer's certificates are parsed at first use. */
  #parsed: X509Certificate | null = null;

  /** The first certificate in `data`; a null one if there is none. */
  constructor(data: Bytes = '', format: EncodingFormat = EncodingFormat.Pem) {
    checkFormat(format);
    if (data !== '') this.#hold(parseAll(toSecretBuffer('data', data), format).next().value);
  }

  /** Every certificate in `data`. */
  static fromData(data: Bytes, format: EncodingFormat = EncodingFormat.Pem): QSslCertificate[] {
    checkFormat(format);
    return Array.from(parseAll(toSecretBuffer('data', data), format), (x509) => new QSslCertificate().#hold(x509));
  }

  /**
   * Reads every certificate in a file. If the file cannot be read, it warns and returns none. You may pass PEM text in
   * place of the path.
   */
  static fromPath(path: string, format: EncodingFormat = EncodingFormat.Pem): QSslCertificate[] {
    checkFormat(format);
    return QSslCertificate.fromData(readPemOrFile('QSslCertificate.fromPath', path), format);
  }

  /**
   * Checks a certificate chain, leaf first, against the authorities of the default configuration, and returns its
   * problems. If you pass `hostName`, the leaf must also be valid for that host.
   */
  static verify(chain: readonly QSslCertificate[], hostName = ''): QSslError[] {
    checkList(chain, QSslCertificate);
    checkString('hostName', hostName);
    return verifyChain(chain, hostName);
  }

  /** Fills in `contents` from a PKCS #12 bundle (a .p12 or .pfx file). False, with a warning, if it cannot be opened. */
  static importPkcs12(source: QIODevice | Uint8Array, contents: Pkcs12Contents, passPhrase: Bytes = ''): boolean {
    checkObject('contents', contents);
    const phrase = toSecretBuffer('passPhrase', passPhrase);
    const bytes = source instanceof QIODevice ? source.readAll() : toSecretBuffer('A bundle', source);
    let bundle;
    try {
      bundle = activeBackend().readPkcs12(bytes, phrase);
    } catch (error) {
      qWarning('QSslCertificate.importPkcs12', `The bundle cannot be opened: ${(error as Error).message}`);
      return false;
    }
    const [certificate, ...caCertificates] = bundle.certificates.map((der) => QSslCertificate.fromCheckedDer(der));
    const key = new QSslKey(bundle.key, KeyAlgorithm.Opaque, EncodingFormat.Der);
    Object.assign(contents, { key, certificate, caCertificates });
    return true;
  }

  /**
   * Keeps `der`, which OpenSSL has written. No bytes give a null certificate.
   * @internal
   */
  static fromCheckedDer(der: Buffer): QSslCertificate {
    const certificate = new QSslCertificate();
    certificate.#der = der;
    return certificate;
  }

  /** Whether there is no certificate. */
  isNull(): boolean {
    return this.#der.length === 0;
  }

  /** Node's form of the certificate. */
  handle(): X509Certificate | null {
    return this.#x509;
  }

  /** Whether it names itself as its issuer. */
  isSelfSigned(): boolean {
    return this.#x509 !== null && this.#x509.subject === this.#x509.issuer;
  }

  /** The serial number in hexadecimal, as in `01:9f`. */
  serialNumber(): string {
    return (this.#x509?.serialNumber.toLowerCase().match(/../g) ?? []).join(':');
  }

  /** A hash of the DER form. `algorithm` is a name that `node:crypto` knows, such as `sha256`. */
  digest(algorithm = 'md5'): Buffer {
    return process.getBuiltinModule('node:crypto').createHash(algorithm).update(this.#der).digest();
  }

  /** The values of one part of the subject's name, given as in `QSslCertificate.CommonName` or `'CN'`. */
  subjectInfo(attribute: SubjectInfo | string): string[] {
    return this.#info('subject', attribute);
  }

  /** The values of one part of the issuer's name. */
  issuerInfo(attribute: SubjectInfo | string): string[] {
    return this.#info('issuer', attribute);
  }

  /** The subject's common name, or else its organization or unit. */
  subjectDisplayName(): string {
    return this.#displayName('subject');
  }

  /** The issuer's common name, or else its organization or unit. */
  issuerDisplayName(): string {
    return this.#displayName('issuer');
  }

  /** The host names, IP addresses and mail addresses that the certificate is for. */
  subjectAlternativeNames(): Map<AlternativeNameEntryType, string[]> {
    const names = new Map<AlternativeNameEntryType, string[]>();
    // Node writes a value that holds a comma or a quote as JSON, with the comma escaped.
    for (const entry of this.#x509?.subjectAltName?.split(', ') ?? []) {
      const colon = entry.indexOf(':');
      const type = ENTRY_TYPES.get(entry.slice(0, colon));
      if (type === undefined) continue;
      const text = entry.slice(colon + 1);
      const value = text.startsWith('"') ? (JSON.parse(text) as string) : text;
      const values = names.get(type) ?? [];
      values.push(type === AlternativeNameEntryType.IpAddressEntry ? new QHostAddress(value).toString() : value);
      names.set(type, values);
    }
    return names;
  }

  /** When it becomes valid. */
  effectiveDate(): QDateTime {
    return toDateTime(this.#x509?.validFrom);
  }

  /** When it stops being valid. */
  expiryDate(): QDateTime {
    return toDateTime(this.#x509?.validTo);
  }

  /** The subject's public key. */
  publicKey(): QSslKey {
    const pem = this.#x509?.publicKey.export({ format: 'pem', type: 'spki' });
    return new QSslKey(pem, KeyAlgorithm.Opaque, EncodingFormat.Pem, KeyType.PublicKey);
  }

  /** The certificate as PEM; empty if it is null. */
  toPem(): Buffer {
    return Buffer.from(this.#x509?.toString() ?? '');
  }

  /** The certificate as DER; empty if it is null. */
  toDer(): Buffer {
    return Buffer.from(this.#der);
  }

  /** C++'s `==`. */
  equals(other: QSslCertificate): boolean {
    return this.#der.equals(other.#der);
  }

  /** @internal */
  [inspect.custom](): string {
    return `QSslCertificate(${this.#x509 ? JSON.stringify(this.subjectDisplayName()) : 'null'})`;
  }

  get #x509(): X509Certificate | null {
    return (this.#parsed ??= parseCertificate(this.#der));
  }

  #hold(x509: X509Certificate | undefined): this {
    this.#parsed = x509 ?? null;
    this.#der = x509?.raw ?? NO_BYTES;
    return this;
  }

  #info(whose: 'subject' | 'issuer', attribute: SubjectInfo | string): string[] {
    if (typeof attribute !== 'string') checkInteger('attribute', attribute, 0, ATTRIBUTES.length - 1);
    const wanted = typeof attribute === 'string' ? attribute : ATTRIBUTES[attribute];
    // In Node 20, `toLegacyObject` leaves `node:tls` broken for the whole program unless that was loaded first.
    process.getBuiltinModule('node:tls');
    const parts = Object.entries<string | string[] | undefined>(this.#x509?.toLegacyObject()[whose] ?? {});
    return parts.flatMap(([name, values]) => (name === wanted ? (values ?? []) : []));
  }

  #displayName(whose: 'subject' | 'issuer'): string {
    return ['CN', 'O', 'OU'].flatMap((attribute) => this.#info(whose, attribute))[0] ?? '';
  }
}

function toDateTime(text = ''): QDateTime {
  const msecs = Date.parse(text);
  return Number.isNaN(msecs) ? new QDateTime() : QDateTime.fromMSecsSinceEpoch(msecs);
}
