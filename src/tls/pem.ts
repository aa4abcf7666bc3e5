// How certificates and keys are found in files and in text.
import type { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { qWarning } from '../core/messages.js';
import { checkSecretString } from '../values/secrets.js';

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g;
const DER_SEQUENCE = 0x30;

/** PEM text as OpenSSL wants it, from a file that an editor may have saved as UTF-16, indented or given other line ends. */
export function tidyPem(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replaceAll('\0', '')
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .join('\n')
    .replaceAll('-----BEGIN ', '\n-----BEGIN ');
}

/** The DER form of each, unchecked. */
export function certificatesInPem(bytes: Buffer): Buffer[] {
  return Array.from(tidyPem(bytes).matchAll(PEM_CERTIFICATE), ([, base64 = '']) => Buffer.from(base64, 'base64'));
}

export function parseCertificate(der: Buffer): X509Certificate | null {
  try {
    return der.length > 0 ? new (process.getBuiltinModule('node:crypto').X509Certificate)(der) : null;
  } catch {
    return null;
  }
}

export function mayBeDer(bytes: Buffer): boolean {
  return bytes[0] === DER_SEQUENCE;
}

export function warnOfDer(category: string): void {
  qWarning(category, 'The data is DER but was read as PEM. Pass QSsl.Der as the format');
}

/** PEM text itself, or else the bytes of the file of that path: none, with a warning, if it cannot be read. */
export function readPemOrFile(caller: string, source: string): Buffer {
  checkSecretString('path', source);
  if (source.includes('-----BEGIN ')) return Buffer.from(source);
  try {
    return readFileSync(source);
  } catch (error) {
    // What does not end as a file name does may be a key without its armour.
    const isPath = /^.{1,255}\.\w{1,5}$/.test(source);
    const file = isPath ? JSON.stringify(source) : 'The file';
    qWarning(caller, `${file} cannot be read (${String((error as NodeJS.ErrnoException).code)})`);
    return Buffer.alloc(0);
  }
}
