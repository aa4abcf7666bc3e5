// Hands what the addon reports during a call to whoever made the call.
import { openOpenSsl, Report, type Listener, type OpenSsl } from '../../engine/native/openssl.js';
import { NO_BYTES } from '../../io/read-buffer.js';
import { SslError } from '../qssl.js';
import type { CipherFacts, Fault } from './backend.js';

/** By OpenSSL 3's X509_V_ERR codes. */
const ERRORS: Record<number, SslError | undefined> = {
  2: SslError.UnableToGetIssuerCertificate,
  4: SslError.UnableToDecryptCertificateSignature,
  6: SslError.UnableToDecodeIssuerPublicKey,
  7: SslError.CertificateSignatureFailed,
  9: SslError.CertificateNotYetValid,
  10: SslError.CertificateExpired,
  13: SslError.InvalidNotBeforeField,
  14: SslError.InvalidNotAfterField,
  18: SslError.SelfSignedCertificate,
  19: SslError.SelfSignedCertificateInChain,
  20: SslError.UnableToGetLocalIssuerCertificate,
  21: SslError.UnableToVerifyFirstCertificate,
  23: SslError.CertificateRevoked,
  25: SslError.PathLengthExceeded,
  26: SslError.InvalidPurpose,
  27: SslError.CertificateUntrusted,
  28: SslError.CertificateRejected,
  79: SslError.InvalidCaCertificate,
};

export interface ReportTarget {
  onReport: Listener;
}

let target: ReportTarget | null = null;

export function loadOpenSsl(): OpenSsl | null {
  return openOpenSsl((kind, number, text, bytes) => target?.onReport(kind, number, text, bytes));
}

/** Gives the target before, which is to be put back after the call: a slot can make calls within a call. */
export function reportTo(next: ReportTarget | null): ReportTarget | null {
  const previous = target;
  target = next;
  return previous;
}

/** Gathers the reports that are plain results. */
export class Results implements ReportTarget {
  failure: string | null = null;
  key: Buffer = NO_BYTES;
  readonly certificates: Buffer[] = [];
  readonly faults: Fault[] = [];
  readonly ciphers: CipherFacts[] = [];

  /** Makes a call and gives its number. Throws OpenSSL's reason if it fails. */
  of(call: () => number): number {
    const previous = reportTo(this);
    try {
      const result = call();
      if (result < 0) throw new Error(this.failure ?? '');
      return result;
    } finally {
      reportTo(previous);
    }
  }

  onReport(kind: Report, number: number, text: string, bytes: Buffer): undefined {
    if (kind === Report.Failure) {
      this.failure = text;
    } else if (kind === Report.Key) {
      this.key = bytes;
    } else if (kind === Report.Certificate) {
      this.certificates.push(bytes);
    } else if (kind === Report.Fault) {
      this.faults.push({ error: ERRORS[number] ?? SslError.UnspecifiedError, certificate: bytes, reason: text });
    } else if (kind === Report.Cipher) {
      const [name = '', version = ''] = text.split(/ +/);
      this.ciphers.push({ name, version, bits: number });
    }
  }
}

/** `Results.of` for a call that reports nothing else. */
export function attempt(call: () => number): number {
  return new Results().of(call);
}

export function withNul(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], bytes.length + 1);
}
