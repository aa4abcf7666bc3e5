import { createHash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { checkInteger, checkString, toBuffer, type Bytes } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import { QDateTime } from '../datastream/values/qdatetime.js';
import { QHostAddress } from '../values/qhostaddress.js';
import { checkFormat } from './checks.js';
import { tidyPem } from './pem.js';
import { AlternativeNameEntryType, EncodingFormat, KeyAlgorithm, KeyType } from './qssl.js';
import { QSslKey } from './qsslkey.js';

/** A part of the name of a certificate's subject or issuer. */
export enum SubjectInfo {
  Organization = 0,
  CommonName = 1,
  LocalityName = 2,
  OrganizationalUnitName = 3,
  CountryName = 4,
  StateOrProvinceName = 5,
  DistinguishedNameQualifier = 6,
  SerialNumber = 7,
  EmailAddress = 8,
}

/** OpenSSL's names for those, in their order. */
const ATTRIBUTES = ['O', 'CN', 'L', 'OU', 'C', 'ST', 'dnQualifier', 'serialNumber', 'emailAddress'];

const ENTRY_TYPES = new Map([
  ['email', AlternativeNameEntryType.EmailEntry],
  ['DNS', AlternativeNameEntryType.DnsEntry],
  ['IP Address', AlternativeNameEntryType.IpAddressEntry],
]);

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g;

function parseDer(bytes: Buffer): X509Certificate | null {
  try {
    return bytes.length > 0 ? new X509Certificate(bytes) : null;
  } catch {
    return null;
  }
}

function* parseAll(bytes: Buffer, format: EncodingFormat): Generator<X509Certificate, undefined> {
  if (format === EncodingFormat.Pem) {
    for (const [, base64 = ''] of tidyPem(bytes).matchAll(PEM_CERTIFICATE)) {
      const x509 = parseDer(Buffer.from(base64, 'base64'));
      if (x509) yield x509;
    }
    return;
  }
  for (let x509 = parseDer(bytes); x509; x509 = parseDer(bytes)) {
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

  #x509: X509Certificate | null;

  /** The first certificate in `data`; a null one if there is none. */
  constructor(data: Bytes = '', format: EncodingFormat = EncodingFormat.Pem) {
    checkFormat(format);
    this.#x509 = parseAll(toBuffer(data), format).next().value ?? null;
  }

  /** Every certificate in `data`. */
  static fromData(data: Bytes, format: EncodingFormat = EncodingFormat.Pem): QSslCertificate[] {
    checkFormat(format);
    return Array.from(parseAll(toBuffer(data), format), (x509) => {
      const certificate = new QSslCertificate();
      certificate.#x509 = x509;
      return certificate;
    });
  }

  /** Every certificate in a file; none, with a warning, if it cannot be read. */
  static fromPath(path: string, format: EncodingFormat = EncodingFormat.Pem): QSslCertificate[] {
    checkString('path', path);
    checkFormat(format);
    try {
      return QSslCertificate.fromData(readFileSync(path), format);
    } catch (error) {
      qWarning('QSslCertificate.fromPath', (error as Error).message);
      return [];
    }
  }

  /** Whether there is no certificate. */
  isNull(): boolean {
    return this.#x509 === null;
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
    return createHash(algorithm).update(this.toDer()).digest();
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
    return Buffer.from(this.#x509?.raw ?? []);
  }

  /** C++'s `==`. */
  equals(other: QSslCertificate): boolean {
    return this.toDer().equals(other.toDer());
  }

  /** @internal */
  [inspect.custom](): string {
    return `QSslCertificate(${this.#x509 ? JSON.stringify(this.subjectDisplayName()) : 'null'})`;
  }

  #info(whose: 'subject' | 'issuer', attribute: SubjectInfo | string): string[] {
    if (typeof attribute !== 'string') checkInteger('attribute', attribute, 0, ATTRIBUTES.length - 1);
    const wanted = typeof attribute === 'string' ? attribute : ATTRIBUTES[attribute];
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
