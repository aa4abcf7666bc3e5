import type { SecureContext } from 'node:tls';
import { cipherLists, currentAuthorities, TLS_1_2, TLS_1_3, VERSIONS, type Credentials } from '../credentials.js';
import type { QSslCertificate } from '../qsslcertificate.js';
import { extraPems } from '../system-trust.js';
import type { Backend, CipherFacts, Fault, SessionListener, SessionSettings, TlsSession } from './backend.js';
import { ContextCache } from './context-cache.js';
import { unknownFault } from './node-faults.js';
import { NodeSession } from './node-session.js';

const VERSION_NAMES = { [TLS_1_2]: 'TLSv1.2', [TLS_1_3]: 'TLSv1.3' } as const;

function toPems(certificates: readonly QSslCertificate[]): string[] {
  return certificates.map((certificate) => certificate.toPem().toString());
}

/** There is no resumption and no renegotiation, so a connection's certificate is the one that its handshake verifies. */
function openContext(credentials: Credentials): SecureContext {
  const { chain, key, trustsSystem, protocol, ciphers } = credentials;
  const { constants } = process.getBuiltinModule('node:crypto');
  const [minVersion, maxVersion] = (VERSIONS[protocol] ?? []).map(
    (version) => VERSION_NAMES[version as typeof TLS_1_2],
  );
  const authorities = toPems(currentAuthorities(credentials));
  const context = process.getBuiltinModule('node:tls').createSecureContext({
    minVersion,
    maxVersion,
    ca: trustsSystem ? undefined : authorities,
    ...(chain.length > 0 && { cert: toPems(chain).join(''), key: key.toPem() }),
    ...(ciphers.length > 0 && { ciphers: cipherLists(ciphers).join(':') }),
    honorCipherOrder: true,
    secureOptions: constants.SSL_OP_NO_TICKET | constants.SSL_OP_NO_RENEGOTIATION,
    sessionIdContext: 'qtnet',
  });
  if (trustsSystem && authorities.length > 0) {
    // Only this adds to Node's authorities. In Node 20 it drops those of NODE_EXTRA_CA_CERTS.
    const handle = context.context as { addCACert(pem: string): void };
    for (const pem of 'getCACertificates' in process.getBuiltinModule('node:tls') ? [] : extraPems())
      handle.addCACert(pem);
    for (const pem of authorities) handle.addCACert(pem);
  }
  return context;
}

/** Node lists names only, but OpenSSL's names spell out the rest. */
function describeCipher(name: string): CipherFacts {
  const bits = /AES_?128/.test(name) ? 128 : /AES_?256|CHACHA20/.test(name) ? 256 : 0;
  const older = name.startsWith('ECDHE-') ? 'TLSv1' : 'SSLv3';
  return { name, bits, version: name.startsWith('TLS_') ? 'TLSv1.3' : name.endsWith('-SHA') ? older : 'TLSv1.2' };
}

/** TLS through `node:tls`, for programs that do not export OpenSSL. */
export class NodeBackend implements Backend {
  readonly name = 'node';
  readonly version = `node:tls ${process.versions.node}`;
  readonly isSynchronous = false;
  readonly #contexts = new ContextCache(openContext);
  #supportedCiphers: Map<string, CipherFacts> | undefined;

  openSession(settings: SessionSettings, listener: SessionListener): TlsSession {
    if (settings.isServer && settings.credentials.chain.length === 0) {
      throw new Error('a server needs a local certificate, for the "node" back end has no pre-shared keys');
    }
    return new NodeSession(this.#contexts.get(settings.credentials), settings, listener);
  }

  supportedCiphers(): ReadonlyMap<string, CipherFacts> {
    if (this.#supportedCiphers) return this.#supportedCiphers;
    const names = process.getBuiltinModule('node:tls').getCiphers();
    const ciphers = names.map((name) => describeCipher(name.toUpperCase()));
    const usable = ciphers.filter(({ name, bits }) => bits > 0 && !/PSK|SRP/.test(name));
    // Node's list is alphabetical, which would prefer ciphers without forward secrecy.
    const rank = ({ name }: CipherFacts): number => ['DHE-', 'ECDHE-', 'TLS_'].findIndex((way) => name.startsWith(way));
    usable.sort((left, right) => rank(right) - rank(left));
    return (this.#supportedCiphers = new Map(usable.map((cipher) => [cipher.name, cipher])));
  }

  /** Only those that Node's list has by name. */
  defaultCiphers(): readonly string[] {
    const { DEFAULT_CIPHERS } = process.getBuiltinModule('node:tls');
    return DEFAULT_CIPHERS.split(':').filter((name) => this.supportedCiphers().has(name));
  }

  verify(): readonly Fault[] {
    return [unknownFault('the "node" back end cannot verify a chain outside a handshake')];
  }

  readPkcs12(): never {
    throw new Error('the "node" back end cannot read PKCS #12');
  }
}
