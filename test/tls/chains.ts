// Chains with chosen faults: a root, two authorities below it, and a leaf for localhost.
import { QSslConfiguration, QSslError, QSslSocket } from 'qtnet';
import { makeIdentity, type Identity, type Request } from './certificates.js';
import { Extensions } from './x509.js';

interface Plan {
  root: Request;
  upper: Request;
  lower: Request;
  leaf: Request;
  isTrusted: boolean;
  isSelfSigned: boolean;
  /** How many certificates the server sends. */
  sent: number;
  verifyDepth: number;
}

const add = (request: Request, extension: Buffer) => (request.extensions = [...(request.extensions ?? []), extension]);

/** Each fault, and the errors that Qt 6.4 gives for it alone. */
export const FAULTS: Record<string, [cause: (plan: Plan) => unknown, ...errors: string[]]> = {
  'leaf expired': [({ leaf }) => (leaf.isExpired = true), 'CertificateExpired leaf'],
  'leaf early': [({ leaf }) => (leaf.isEarly = true), 'CertificateNotYetValid leaf'],
  'leaf forged': [({ leaf }) => (leaf.isForged = true), 'CertificateSignatureFailed leaf'],
  'leaf for clients': [({ leaf }) => add(leaf, Extensions.onlyForClients), 'InvalidPurpose leaf'],
  'leaf for CRLs': [({ leaf }) => add(leaf, Extensions.onlyForSigningCrls), 'InvalidPurpose leaf'],
  'leaf with unknown extension': [({ leaf }) => add(leaf, Extensions.unknownAndCritical), 'UnspecifiedError leaf'],
  'leaf with SHA-1': [({ leaf }) => (leaf.hasWeakHash = true), 'UnspecifiedError leaf'],
  'leaf for another name': [({ leaf }) => (leaf.altNames = 'DNS:other.test'), 'HostNameMismatch leaf'],
  'leaf self-signed': [(plan) => (plan.isSelfSigned = true), 'SelfSignedCertificate leaf'],
  'leaf alone': [
    (plan) => (plan.sent = 1),
    'UnableToGetLocalIssuerCertificate leaf',
    'UnableToVerifyFirstCertificate leaf',
  ],
  'issuer expired': [({ lower }) => (lower.isExpired = true), 'CertificateExpired lower'],
  'issuer early': [({ upper }) => (upper.isEarly = true), 'CertificateNotYetValid upper'],
  'issuer forged': [({ lower }) => (lower.isForged = true), 'CertificateSignatureFailed lower'],
  'issuer no authority': [
    ({ lower }) => (lower.isAuthority = false),
    'InvalidCaCertificate lower',
    'InvalidPurpose lower',
  ],
  'issuer with unknown extension': [({ upper }) => add(upper, Extensions.unknownAndCritical), 'UnspecifiedError upper'],
  'issuer for other names': [({ lower }) => add(lower, Extensions.onlyForOtherNames), 'UnspecifiedError leaf'],
  'issuer missing': [(plan) => (plan.sent = 2), 'UnableToGetLocalIssuerCertificate lower'],
  'path too long': [({ upper }) => (upper.pathLength = 0), 'PathLengthExceeded upper'],
  'root untrusted': [(plan) => (plan.isTrusted = false), 'SelfSignedCertificateInChain root'],
  'root expired': [
    ({ root }) => (root.isExpired = true),
    'SelfSignedCertificateInChain root',
    'CertificateExpired root',
  ],
  'too deep': [(plan) => (plan.verifyDepth = 1), 'UnspecifiedError upper', 'UnableToGetLocalIssuerCertificate upper'],
};

export const FAULT_NAMES = Object.keys(FAULTS);
export const FAULT_PAIRS = FAULT_NAMES.flatMap((first, at) => FAULT_NAMES.slice(at + 1).map((next) => [first, next]));

export interface Chain {
  /** For a server of `node:tls`, which must not mind a weak hash. */
  serverOptions: { cert: string; key: string; ciphers: string };
  sent: Identity[];
  trusted: Identity;
  verifyDepth: number;
}

export function makeChain(...faults: string[]): Chain {
  const plan: Plan = {
    root: { isAuthority: true },
    upper: { isAuthority: true },
    lower: { isAuthority: true },
    leaf: { altNames: 'DNS:localhost' },
    ...{ isTrusted: true, isSelfSigned: false, sent: 4, verifyDepth: 0 },
  };
  for (const fault of faults) FAULTS[fault]?.[0](plan);
  const root = makeIdentity('root', plan.root);
  const upper = makeIdentity('upper', { ...plan.upper, issuer: root });
  const lower = makeIdentity('lower', { ...plan.lower, issuer: upper });
  const leaf = makeIdentity('leaf', { ...plan.leaf, issuer: plan.isSelfSigned ? undefined : lower });
  const sent = [leaf, lower, upper, root].slice(0, plan.isSelfSigned ? 1 : plan.sent);
  return {
    serverOptions: { cert: sent.map(({ cert }) => cert).join(''), key: leaf.key, ciphers: 'DEFAULT@SECLEVEL=0' },
    sent,
    trusted: plan.isTrusted ? root : makeIdentity('another root', { isAuthority: true }),
    verifyDepth: plan.verifyDepth,
  };
}

export function describeError(error: QSslError): string {
  return `${QSslError.SslError[error.error()]} ${error.certificate().subjectDisplayName()}`.trim();
}

/** Whether a client that waives `waived` accepts the server, and the faults that it finds. */
export async function judge(chain: Chain, port: number, waived: QSslError[] = []) {
  const settings = new QSslConfiguration();
  settings.setCaCertificates([chain.trusted.certificate]);
  settings.setPeerVerifyDepth(chain.verifyDepth);
  const client = new QSslSocket();
  client.setSslConfiguration(settings);
  client.ignoreSslErrors(waived);
  client.connectToHostEncrypted('127.0.0.1', port, 'localhost');
  const isAccepted = await client.waitForEncryptedAsync();
  client.destroy();
  return { isAccepted, errors: client.sslHandshakeErrors() };
}
