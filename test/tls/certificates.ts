// Certificates for tests, with their files in a temporary folder. Import this at the top of a test file.
import { execFileSync } from 'node:child_process';
import { generateKeyPairSync, type KeyObject } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QSslCertificate, QSslConfiguration, QSslKey } from 'qtnet';
import { afterAll } from 'vitest';
import { writeCertificate, type Contents } from './x509.js';

/** A certificate with its key: as files, as the PEM that `node:tls` takes, and as our classes. */
export interface Identity {
  certPath: string;
  keyPath: string;
  cert: string;
  key: string;
  certificate: QSslCertificate;
  privateKey: QSslKey;
}

export interface Request extends Contents {
  /** Without one the certificate is self-signed. */
  issuer?: Identity;
}

export const LOOPBACK_NAMES = 'DNS:localhost,IP:127.0.0.1,IP:::1';

let folder: string | undefined;
let serial = 0;

afterAll(() => {
  if (folder) rmSync(folder, { recursive: true });
});

/** A path in the temporary folder. */
export function scratchPath(name: string): string {
  return join((folder ??= mkdtempSync(join(tmpdir(), 'qtnet-tls-'))), name);
}

export function openssl(...args: string[]): Buffer {
  return execFileSync('openssl', args, { stdio: 'pipe' });
}

export function makeIdentity(commonName: string, { issuer, ...contents }: Request = {}): Identity {
  const base = scratchPath(String(++serial));
  const [certPath, keyPath] = [`${base}.crt`, `${base}.key`];
  const own = { commonName, ...generateKeyPairSync('ec', { namedCurve: 'P-256' }) };
  const signer = issuer && {
    commonName: issuer.certificate.subjectDisplayName(),
    privateKey: issuer.privateKey.handle() as KeyObject,
  };
  const cert = writeCertificate(own, signer ?? own, contents);
  const key = own.privateKey.export({ format: 'pem', type: 'sec1' }).toString();
  writeFileSync(certPath, cert);
  writeFileSync(keyPath, key);
  return { certPath, keyPath, cert, key, certificate: new QSslCertificate(cert), privateKey: new QSslKey(key) };
}

function makeStandardSet() {
  const ca = makeIdentity('Test CA', { isAuthority: true });
  return {
    ca,
    server: makeIdentity('server', { issuer: ca, altNames: LOOPBACK_NAMES }),
    client: makeIdentity('client', { issuer: ca }),
    wrongName: makeIdentity('wrong name', { issuer: ca, altNames: 'DNS:other.test' }),
    selfSigned: makeIdentity('self-signed', { altNames: LOOPBACK_NAMES }),
  };
}

let standardSet: ReturnType<typeof makeStandardSet> | undefined;

/** An authority and the usual certificates, made once for each test file. */
export function certificates() {
  return (standardSet ??= makeStandardSet());
}

/** Settings that trust the test authority alone, and present `chain` if it is given. */
export function configuration(...chain: Identity[]): QSslConfiguration {
  const result = new QSslConfiguration();
  result.setCaCertificates([certificates().ca.certificate]);
  result.setLocalCertificateChain(chain.map((identity) => identity.certificate));
  if (chain[0]) result.setPrivateKey(chain[0].privateKey);
  return result;
}
