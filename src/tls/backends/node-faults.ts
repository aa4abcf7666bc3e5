// The faults of a chain, from the only one that Node tells: the last that OpenSSL found.
//
// OpenSSL looks at the strength of the peer's key, then for a way to a trusted root, and then at all the rest. So if
// the last fault is that there is no such way, and the key is strong, it is the only one. Any other may hide more.
import type { X509Certificate } from 'node:crypto';
import { NO_BYTES } from '../../io/read-buffer.js';
import { parseCertificate } from '../pem.js';
import { SslError } from '../qssl.js';
import type { Fault } from './backend.js';

const TRUST_ERRORS: Record<string, SslError | undefined> = {
  DEPTH_ZERO_SELF_SIGNED_CERT: SslError.SelfSignedCertificate,
  SELF_SIGNED_CERT_IN_CHAIN: SslError.SelfSignedCertificateInChain,
  UNABLE_TO_GET_ISSUER_CERT: SslError.UnableToGetIssuerCertificate,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: SslError.UnableToGetLocalIssuerCertificate,
};

const OTHER_ERRORS: Record<string, SslError | undefined> = {
  UNABLE_TO_DECRYPT_CERT_SIGNATURE: SslError.UnableToDecryptCertificateSignature,
  UNABLE_TO_DECODE_ISSUER_PUBLIC_KEY: SslError.UnableToDecodeIssuerPublicKey,
  CERT_SIGNATURE_FAILURE: SslError.CertificateSignatureFailed,
  CERT_NOT_YET_VALID: SslError.CertificateNotYetValid,
  CERT_HAS_EXPIRED: SslError.CertificateExpired,
  ERROR_IN_CERT_NOT_BEFORE_FIELD: SslError.InvalidNotBeforeField,
  ERROR_IN_CERT_NOT_AFTER_FIELD: SslError.InvalidNotAfterField,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: SslError.UnableToVerifyFirstCertificate,
  CERT_REVOKED: SslError.CertificateRevoked,
  INVALID_CA: SslError.InvalidCaCertificate,
  PATH_LENGTH_EXCEEDED: SslError.PathLengthExceeded,
  INVALID_PURPOSE: SslError.InvalidPurpose,
  CERT_UNTRUSTED: SslError.CertificateUntrusted,
  CERT_REJECTED: SslError.CertificateRejected,
};

/** No list that names a certificate waives this. */
export function unknownFault(reason: string): Fault {
  return { error: SslError.UnspecifiedError, certificate: NO_BYTES, reason };
}

const isExpired = (x509: X509Certificate): boolean => Date.parse(x509.validTo) <= Date.now();
const isEarly = (x509: X509Certificate): boolean => Date.parse(x509.validFrom) > Date.now();

function hasStrongKey(x509: X509Certificate): boolean {
  const { modulusLength = 2048, namedCurve = '' } = x509.publicKey.asymmetricKeyDetails ?? {};
  return modulusLength >= 2048 && Number(/\d{3}/.exec(namedCurve)?.[0] ?? 256) >= 224;
}

/** Node links a chain by names alone, so it need not be the one that OpenSSL judged. */
function isSound(chain: readonly (X509Certificate | null)[]): boolean {
  try {
    return chain.every((x509, depth) => {
      if (!x509 || isExpired(x509) || isEarly(x509)) return false;
      return depth === 0 ? hasStrongKey(x509) : chain[depth - 1]?.verify(x509.publicKey);
    });
  } catch {
    return false; // a key that cannot be read
  }
}

/** OpenSSL checks dates from the root down. Of other faults it is not known whose they are. */
function culprit(error: SslError, chain: readonly (X509Certificate | null)[]): Buffer {
  const test = error === SslError.CertificateExpired ? isExpired : error === SslError.CertificateNotYetValid && isEarly;
  return chain.find((x509) => chain.length === 1 || (x509 && test && test(x509)))?.raw ?? NO_BYTES;
}

export function chainFaults(
  last: { code?: string; message?: string } | null,
  chain: readonly Buffer[],
  verifyDepth: number,
): Fault[] {
  // A chain that is not trusted may lack its root.
  const isTooLong = verifyDepth > 0 && chain.length > verifyDepth + (last ? 1 : 2);
  const ofLength = isTooLong ? [unknownFault('certificate chain too long')] : [];
  if (!last) return ofLength;
  const { code = '', message: reason = code } = last;
  const parsed = chain.map(parseCertificate);
  const ofTrust = TRUST_ERRORS[code];
  const error = ofTrust ?? OTHER_ERRORS[code] ?? SslError.UnspecifiedError;
  const fault = { error, reason, certificate: ofTrust ? (chain.at(-1) ?? NO_BYTES) : culprit(error, parsed) };
  if (ofTrust && isSound(parsed)) return [fault, ...ofLength];
  return [fault, unknownFault('it may have more faults, which the "node" back end cannot see')];
}
