import { activeBackend } from './backends/choice.js';
import { isForHost } from './host-names.js';
import { SslError } from './qssl.js';
import type { QSslCertificate } from './qsslcertificate.js';
import { QSslConfiguration } from './qsslconfiguration.js';
import { QSslError } from './qsslerror.js';

export function nameErrors(certificate: QSslCertificate, host: string): QSslError[] {
  return isForHost(certificate, host) ? [] : [new QSslError(SslError.HostNameMismatch, certificate)];
}

/** `QSslCertificate.verify`. */
export function verifyChain(chain: readonly QSslCertificate[], hostName: string): QSslError[] {
  const [first] = chain;
  if (!first || first.isNull()) return [new QSslError(SslError.UnspecifiedError)];
  const trust = QSslConfiguration.defaultConfiguration();
  trust.setLocalCertificateChain([]);
  const faults = activeBackend().verify(
    trust.credentials,
    chain.map((certificate) => certificate.toDer()),
  );
  return [...(hostName ? nameErrors(first, hostName) : []), ...faults.map((fault) => QSslError.fromFault(fault))];
}
