// Writes certificates, faulty ones too. The openssl command is slow to start, and is missing under Wine.
import { sign, X509Certificate, type KeyObject } from 'node:crypto';

const DAY = 86_400_000;

function der(tag: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...size), body]);
}

const hex = (text: string) => Buffer.from(text, 'hex');
const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const oid = (encoded: string) => der(6, hex(encoded));
const integer = (value: number) => der(2, value < 0x80 ? Buffer.of(value) : Buffer.of(value >> 8, value & 0xff));
const TRUE = der(1, hex('ff'));

function name(commonName: string): Buffer {
  const part = (type: string, text: string) => der(0x31, sequence(oid(type), der(0x0c, Buffer.from(text))));
  return sequence(part('55040a', 'qtnet tests'), part('550403', commonName));
}

function time(daysFromNow: number): Buffer {
  const digits = new Date(Date.now() + daysFromNow * DAY).toISOString().replace(/\D/g, '');
  return der(0x17, Buffer.from(`${digits.slice(2, 14)}Z`));
}

function extension(type: string, isCritical: boolean, value: Buffer): Buffer {
  return sequence(oid(type), ...(isCritical ? [TRUE] : []), der(4, value));
}

/** `DNS:name`, `IP:` and four numbers, or `IP:::1`. */
function generalName(entry: string): Buffer {
  if (entry.startsWith('DNS:')) return der(0x82, Buffer.from(entry.slice(4)));
  return der(
    0x87,
    entry === 'IP:::1' ? hex('1'.padStart(32, '0')) : Buffer.from(entry.slice(3).split('.').map(Number)),
  );
}

export const Extensions = {
  onlyForClients: extension('551d25', false, sequence(oid('2b06010505070302'))),
  onlyForSigningCrls: extension('551d0f', true, der(3, hex('0102'))),
  unknownAndCritical: extension('2a0304', true, der(5)),
  onlyForOtherNames: extension('551d1e', true, sequence(der(0xa0, sequence(generalName('DNS:elsewhere.test'))))),
};

export interface Contents {
  /** As in `DNS:localhost,IP:127.0.0.1`. */
  altNames?: string;
  isAuthority?: boolean;
  pathLength?: number;
  isExpired?: boolean;
  isEarly?: boolean;
  isForged?: boolean;
  hasWeakHash?: boolean;
  extensions?: Buffer[];
}

let serial = 0;

/** Gives PEM. The issuer's key is an elliptic one. */
export function writeCertificate(
  subject: { commonName: string; publicKey: KeyObject },
  issuer: { commonName: string; privateKey: KeyObject },
  { altNames, isAuthority, pathLength, isExpired, isEarly, isForged, hasWeakHash, extensions = [] }: Contents,
): string {
  const algorithm = sequence(oid(hasWeakHash ? '2a8648ce3d0401' : '2a8648ce3d040302'));
  const rights = [...(isAuthority ? [TRUE] : []), ...(pathLength === undefined ? [] : [integer(pathLength)])];
  const names = altNames ? [extension('551d11', false, sequence(...altNames.split(',').map(generalName)))] : [];
  const signed = sequence(
    der(0xa0, integer(2)),
    integer(++serial),
    algorithm,
    name(issuer.commonName),
    sequence(time(isEarly ? 0.5 : -1), time(isExpired ? -0.5 : 1)),
    name(subject.commonName),
    subject.publicKey.export({ format: 'der', type: 'spki' }),
    der(0xa3, sequence(extension('551d13', false, sequence(...rights)), ...names, ...extensions)),
  );
  const signature = sign(hasWeakHash ? 'sha1' : 'sha256', isForged ? algorithm : signed, issuer.privateKey);
  return new X509Certificate(sequence(signed, algorithm, der(3, hex('00'), signature))).toString();
}
