// The authorities that Node trusts by default.
import { readFileSync } from 'node:fs';
import { once } from '../core/once.js';
import { certificatesInPem, parseCertificate } from './pem.js';

/** Node has no call that tells these. */
interface BuildSettings {
  readonly target_defaults?: { readonly defines?: readonly string[] };
  readonly variables?: { readonly openssl_system_ca_path?: string };
}

const knownPems = once((): readonly string[] => [
  ...(usesOpenSslStore() ? [] : process.getBuiltinModule('node:tls').rootCertificates),
  ...pemsInFile((process.config as BuildSettings).variables?.openssl_system_ca_path),
  ...extraPems(),
]);

/** Whether Node also trusts OpenSSL's own file and folder of authorities, which cannot be listed. */
export function usesOpenSslStore(): boolean {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const last = options.match(/--(no-)?use-(openssl|bundled)-ca\b/g)?.at(-1);
  if (last) return last === '--use-openssl-ca';
  return (process.config as BuildSettings).target_defaults?.defines?.includes('NODE_OPENSSL_CERT_STORE') ?? false;
}

/** Node has warned already of a file that it cannot read. */
function pemsInFile(path: string | undefined): string[] {
  try {
    return path ? certificatesInPem(readFileSync(path)).flatMap((der) => parseCertificate(der)?.toString() ?? []) : [];
  } catch {
    return [];
  }
}

/** Those of NODE_EXTRA_CA_CERTS. */
export function extraPems(): string[] {
  return pemsInFile(process.env.NODE_EXTRA_CA_CERTS);
}

/** It is the same array for as long as they stay the same. */
export function systemPems(): readonly string[] {
  const tls = process.getBuiltinModule('node:tls');
  // Node has this from 22.15 on.
  const { getCACertificates } = tls as { getCACertificates?: () => readonly string[] };
  return getCACertificates?.() ?? knownPems();
}
