import { inspect } from 'node:util';
import { checkInteger } from '../core/checks.js';
import type { Fault } from './backends/backend.js';
import { checkInstance } from './checks.js';
import { SslError } from './qssl.js';
import { QSslCertificate } from './qsslcertificate.js';

const TEXTS: Record<SslError, string> = {
  [SslError.NoError]: 'No error',
  [SslError.UnableToGetIssuerCertificate]: "The issuer's certificate is missing",
  [SslError.UnableToDecryptCertificateSignature]: "The certificate's signature cannot be decrypted",
  [SslError.UnableToDecodeIssuerPublicKey]: "The issuer's public key cannot be read",
  [SslError.CertificateSignatureFailed]: "The certificate's signature is wrong",
  [SslError.CertificateNotYetValid]: 'The certificate is not valid yet',
  [SslError.CertificateExpired]: 'The certificate has expired',
  [SslError.InvalidNotBeforeField]: "The certificate's start date is malformed",
  [SslError.InvalidNotAfterField]: "The certificate's expiry date is malformed",
  [SslError.SelfSignedCertificate]: 'The certificate is self-signed and is not trusted',
  [SslError.SelfSignedCertificateInChain]: 'The chain ends in a self-signed certificate that is not trusted',
  [SslError.UnableToGetLocalIssuerCertificate]: "The certificate's issuer is not among the trusted ones",
  [SslError.UnableToVerifyFirstCertificate]: "The peer's own certificate cannot be verified",
  [SslError.CertificateRevoked]: 'The certificate was revoked',
  [SslError.InvalidCaCertificate]: 'A certificate in the chain may not issue others',
  [SslError.PathLengthExceeded]: 'The chain is longer than an issuer allows',
  [SslError.InvalidPurpose]: 'The certificate is not meant for this use',
  [SslError.CertificateUntrusted]: 'The root certificate is not trusted for this use',
  [SslError.CertificateRejected]: 'The root certificate is marked as unfit for this use',
  [SslError.SubjectIssuerMismatch]: "The issuer's name does not match",
  [SslError.AuthorityIssuerSerialNumberMismatch]: "The issuer's serial number does not match",
  [SslError.NoPeerCertificate]: 'The peer presented no certificate',
  [SslError.HostNameMismatch]: 'The certificate is not for this host name',
  [SslError.NoSslSupport]: 'TLS is not supported',
  [SslError.CertificateBlacklisted]: 'The certificate is blacklisted',
  [SslError.UnspecifiedError]: 'The certificate was refused',
};

/** One problem of one certificate. It never changes. */
export class QSslError {
  static readonly SslError = SslError;
  static readonly NoError = SslError.NoError;
  static readonly UnableToGetIssuerCertificate = SslError.UnableToGetIssuerCertificate;
  static readonly UnableToDecryptCertificateSignature = SslError.UnableToDecryptCertificateSignature;
  static readonly UnableToDecodeIssuerPublicKey = SslError.UnableToDecodeIssuerPublicKey;
  static readonly CertificateSignatureFailed = SslError.CertificateSignatureFailed;
  static readonly CertificateNotYetValid = SslError.CertificateNotYetValid;
  static readonly CertificateExpired = SslError.CertificateExpired;
  static readonly InvalidNotBeforeField = SslError.InvalidNotBeforeField;
  static readonly InvalidNotAfterField = SslError.InvalidNotAfterField;
  static readonly SelfSignedCertificate = SslError.SelfSignedCertificate;
  static readonly SelfSignedCertificateInChain = SslError.SelfSignedCertificateInChain;
  static readonly UnableToGetLocalIssuerCertificate = SslError.UnableToGetLocalIssuerCertificate;
  static readonly UnableToVerifyFirstCertificate = SslError.UnableToVerifyFirstCertificate;
  static readonly CertificateRevoked = SslError.CertificateRevoked;
  static readonly InvalidCaCertificate = SslError.InvalidCaCertificate;
  static readonly PathLengthExceeded = SslError.PathLengthExceeded;
  static readonly InvalidPurpose = SslError.InvalidPurpose;
  static readonly CertificateUntrusted = SslError.CertificateUntrusted;
  static readonly CertificateRejected = SslError.CertificateRejected;
  static readonly SubjectIssuerMismatch = SslError.SubjectIssuerMismatch;
  static readonly AuthorityIssuerSerialNumberMismatch = SslError.AuthorityIssuerSerialNumberMismatch;
  static readonly NoPeerCertificate = SslError.NoPeerCertificate;
  static readonly HostNameMismatch = SslError.HostNameMismatch;
  static readonly NoSslSupport = SslError.NoSslSupport;
  static readonly CertificateBlacklisted = SslError.CertificateBlacklisted;
  static readonly UnspecifiedError = SslError.UnspecifiedError;

  readonly #error: SslError;
  readonly #certificate: QSslCertificate;
  #reason = '';

  constructor(error: SslError = SslError.NoError, certificate: QSslCertificate = new QSslCertificate()) {
    checkInteger('error', error, SslError.UnspecifiedError, SslError.CertificateBlacklisted);
    checkInstance(certificate, QSslCertificate);
    this.#error = error;
    this.#certificate = certificate;
  }

  /** @internal */
  static fromFault({ error, certificate, reason }: Fault): QSslError {
    const result = new QSslError(error, QSslCertificate.fromCheckedDer(certificate));
    if (error === SslError.UnspecifiedError) result.#reason = reason;
    return result;
  }

  /** What is wrong. */
  error(): SslError {
    return this.#error;
  }

  /** What is wrong, in words. */
  errorString(): string {
    return TEXTS[this.#error] + (this.#reason && `: ${this.#reason}`);
  }

  /** The certificate that has the problem; a null one if there is none. */
  certificate(): QSslCertificate {
    return this.#certificate;
  }

  /** C++'s `==`: the same problem of the same certificate. */
  equals(other: QSslError): boolean {
    return this.#error === other.#error && this.#certificate.equals(other.#certificate);
  }

  /** @internal */
  [inspect.custom](): string {
    return `QSslError(${SslError[this.#error]}, ${inspect(this.#certificate)})`;
  }
}
