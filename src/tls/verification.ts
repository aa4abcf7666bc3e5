// What is wrong with a peer's certificates.
//
// OpenSSL alone decides that a chain is good. But of a bad chain Node reports only the last fault, and waiving that
// must not waive the others, so a bad chain is looked through here as well.
import type { X509Certificate } from 'node:crypto';
import { domainToASCII } from 'node:url';
import { QHostAddress } from '../values/qhostaddress.js';
import type { QSslCertificate } from './qsslcertificate.js';
import { QSslError, SslError } from './qsslerror.js';

const FAULTS: Record<string, SslError | undefined> = {
  UNABLE_TO_GET_ISSUER_CERT: SslError.UnableToGetIssuerCertificate,
  UNABLE_TO_DECRYPT_CERT_SIGNATURE: SslError.UnableToDecryptCertificateSignature,
  UNABLE_TO_DECODE_ISSUER_PUBLIC_KEY: SslError.UnableToDecodeIssuerPublicKey,
  CERT_SIGNATURE_FAILURE: SslError.CertificateSignatureFailed,
  CERT_NOT_YET_VALID: SslError.CertificateNotYetValid,
  CERT_HAS_EXPIRED: SslError.CertificateExpired,
  ERROR_IN_CERT_NOT_BEFORE_FIELD: SslError.InvalidNotBeforeField,
  ERROR_IN_CERT_NOT_AFTER_FIELD: SslError.InvalidNotAfterField,
  DEPTH_ZERO_SELF_SIGNED_CERT: SslError.SelfSignedCertificate,
  SELF_SIGNED_CERT_IN_CHAIN: SslError.SelfSignedCertificateInChain,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: SslError.UnableToGetLocalIssuerCertificate,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: SslError.UnableToVerifyFirstCertificate,
  CERT_REVOKED: SslError.CertificateRevoked,
  INVALID_CA: SslError.InvalidCaCertificate,
  PATH_LENGTH_EXCEEDED: SslError.PathLengthExceeded,
  INVALID_PURPOSE: SslError.InvalidPurpose,
  CERT_UNTRUSTED: SslError.CertificateUntrusted,
  CERT_REJECTED: SslError.CertificateRejected,
};

/** The extended key usages of the two ends. */
const PURPOSES = { server: '1.3.6.1.5.5.7.3.1', client: '1.3.6.1.5.5.7.3.2' };

/** Each certificate of a chain may be tried as the issuer of each other, so a peer must not choose how many there are. */
const LONGEST_CHAIN = 10;

function isSignedBy(subject: X509Certificate, issuer: X509Certificate | null | undefined): boolean {
  try {
    return !!issuer && subject.checkIssued(issuer) && subject.verify(issuer.publicKey);
  } catch {
    return false; // a key that cannot be read
  }
}

function ownFaults(x509: X509Certificate, isIssuer: boolean, peer: keyof typeof PURPOSES): SslError[] {
  const faults = [];
  if (isIssuer && !x509.ca) faults.push(SslError.InvalidCaCertificate);
  if ((x509.keyUsage as string[] | undefined)?.includes(PURPOSES[peer]) === false) faults.push(SslError.InvalidPurpose);
  if (Date.parse(x509.validFrom) > Date.now()) faults.push(SslError.CertificateNotYetValid);
  if (Date.parse(x509.validTo) <= Date.now()) faults.push(SslError.CertificateExpired);
  return faults;
}

/** Why a chain that stops at `top`, short of a trusted root, is not trusted. */
function trustFaults(top: X509Certificate, depth: number): SslError[] {
  if (top.subject === top.issuer) {
    return [depth === 0 ? SslError.SelfSignedCertificate : SslError.SelfSignedCertificateInChain];
  }
  const unknownIssuer = SslError.UnableToGetLocalIssuerCertificate;
  return depth === 0 ? [unknownIssuer, SslError.UnableToVerifyFirstCertificate] : [unknownIssuer];
}

/** The faults of a chain, the peer's own certificate first, that OpenSSL has refused with `code`. */
export function chainErrors(
  code: string,
  chain: readonly QSslCertificate[],
  authorities: readonly QSslCertificate[],
  peer: keyof typeof PURPOSES,
): QSslError[] {
  const errors: QSslError[] = [];
  const path: QSslCertificate[] = [];
  const issuers = [...authorities, ...chain.slice(0, LONGEST_CHAIN)];
  for (let certificate = chain[0]; certificate;) {
    const current = certificate;
    const x509 = current.handle();
    if (!x509) break;
    const depth = path.push(current) - 1;
    const faults = ownFaults(x509, depth > 0, peer);
    const isNew = (other: QSslCertificate): boolean => !path.some((seen) => seen.equals(other));
    if (x509.subject === x509.issuer && authorities.some((trusted) => trusted.equals(current))) {
      certificate = undefined;
    } else {
      certificate = issuers.find((other) => isSignedBy(x509, other.handle()) && isNew(other));
      if (!certificate) faults.unshift(...trustFaults(x509, depth));
    }
    errors.push(...faults.map((fault) => new QSslError(fault, current)));
  }
  const reported = FAULTS[code] ?? SslError.UnspecifiedError;
  if (!errors.some((error) => error.error() === reported)) errors.push(new QSslError(reported, chain[0]));
  return errors;
}

/** A host name as certificates and SNI spell it; empty for an IP address and for what is no name. */
export function toServerName(host: string): string {
  if (!new QHostAddress(host).isNull()) return '';
  const name = domainToASCII(host).replace(/\.$/, '');
  return /^[\w-]+(\.[\w-]+)*$/.test(name) && name.length <= 253 ? name : '';
}

/** Whether the certificate is for this name or IP address. */
export function isForHost(certificate: QSslCertificate, host: string): boolean {
  const address = new QHostAddress(host);
  if (!address.isNull()) return certificate.handle()?.checkIP(address.toString().replace(/%.*/, '')) !== undefined;
  const name = toServerName(host);
  return name !== '' && certificate.handle()?.checkHost(name) !== undefined;
}
