import { cString } from '../../engine/native/addon.js';
import type { OpenSsl } from '../../engine/native/openssl.js';
import { cipherLists, currentAuthorities, TLS_1_2, VERSIONS, type Credentials } from '../credentials.js';
import { certificatesInPem } from '../pem.js';
import { SslError } from '../qssl.js';
import type { QSslCertificate } from '../qsslcertificate.js';
import { systemPems, usesOpenSslStore } from '../system-trust.js';
import type { Backend, CipherFacts, Fault, SessionListener, SessionSettings, TlsSession } from './backend.js';
import { ContextCache } from './context-cache.js';
import { attempt, Results, withNul } from './openssl-calls.js';
import { OpenSslSession } from './openssl-session.js';

/** All that encrypt and that tell who the peer is. */
const SUPPORTED_CIPHERS = [
  'ALL:!aNULL:!SRP',
  'TLS_AES_256_GCM_SHA384:TLS_CHACHA20_POLY1305_SHA256:TLS_AES_128_GCM_SHA256:TLS_AES_128_CCM_SHA256:TLS_AES_128_CCM_8_SHA256',
] as const;

function toList(certificates: readonly QSslCertificate[]): Buffer {
  return Buffer.concat(certificates.map((certificate) => certificate.toDer()));
}

/** Drives the OpenSSL inside Node, as Qt drives the system's. */
export class OpenSslBackend implements Backend {
  readonly name = 'openssl';
  readonly version: string;
  readonly isSynchronous = true;
  readonly #library: OpenSsl;
  readonly #contexts: ContextCache<number>;
  /** The system's authorities are many, and are parsed once for all contexts. */
  #system: { pems: readonly string[]; handle: number } | undefined;
  #supportedCiphers: Map<string, CipherFacts> | undefined;

  constructor(library: OpenSsl) {
    this.#library = library;
    this.version = library.version;
    this.#contexts = new ContextCache(
      (credentials) => this.#openContext(credentials),
      (context) => library.close(context),
    );
  }

  openSession(settings: SessionSettings, listener: SessionListener): TlsSession {
    return new OpenSslSession(this.#library, this.#contexts.get(settings.credentials), settings, listener);
  }

  supportedCiphers(): ReadonlyMap<string, CipherFacts> {
    return (this.#supportedCiphers ??= new Map(this.#expand(SUPPORTED_CIPHERS).map((each) => [each.name, each])));
  }

  defaultCiphers(): readonly string[] {
    return this.#expand(cipherLists([])).map(({ name }) => name);
  }

  verify(trust: Credentials, chain: readonly Buffer[]): readonly Fault[] {
    const [context, results] = [this.#contexts.get(trust), new Results()];
    try {
      results.of(() => this.#library.verify(context, Buffer.concat(chain)));
    } catch (error) {
      const reason = (error as Error).message;
      results.faults.push({ error: SslError.UnspecifiedError, certificate: Buffer.alloc(0), reason });
    }
    return results.faults;
  }

  readPkcs12(bundle: Buffer, passPhrase: Buffer): { key: Buffer; certificates: Buffer[] } {
    const results = new Results();
    try {
      results.of(() => this.#library.readPkcs12(bundle, withNul(passPhrase)));
    } catch (cause) {
      const advice: Record<string, string | undefined> = {
        'mac verify failure': 'the pass phrase is wrong, or the bundle is damaged',
        unsupported: 'its cipher is not available. For RC2, run node with --openssl-legacy-provider',
      };
      throw new Error(advice[results.failure ?? ''] ?? (cause as Error).message, { cause });
    }
    return results;
  }

  #expand(lists: readonly [string, string]): CipherFacts[] {
    const [context, results] = [this.#openEmptyContext([TLS_1_2, 0], lists), new Results()];
    results.of(() => this.#library.listCiphers(context));
    this.#library.close(context);
    return results.ciphers;
  }

  #openEmptyContext([least, greatest]: readonly [number, number], [older, tls13]: readonly [string, string]): number {
    return attempt(() => this.#library.openContext(least, greatest, cString(older), cString(tls13)));
  }

  #openContext(credentials: Credentials): number {
    const library = this.#library;
    const { chain, key, trustsSystem, protocol, ciphers } = credentials;
    const context = this.#openEmptyContext(VERSIONS[protocol] ?? [TLS_1_2, 0], cipherLists(ciphers));
    let authorities: number | undefined;
    try {
      const list = (authorities = attempt(() => library.openCertificates(toList(currentAuthorities(credentials)))));
      attempt(() => library.trust(context, list));
      if (trustsSystem) attempt(() => library.trust(context, this.#systemAuthorities()));
      if (trustsSystem && usesOpenSslStore()) attempt(() => library.trustDefaultPaths(context));
      if (chain.length > 0) attempt(() => library.identify(context, toList(chain), key.toDer()));
      return context;
    } catch (error) {
      library.close(context);
      throw error;
    } finally {
      if (authorities !== undefined) library.close(authorities);
    }
  }

  #systemAuthorities(): number {
    const pems = systemPems();
    if (this.#system?.pems === pems) return this.#system.handle;
    const list = Buffer.concat(certificatesInPem(Buffer.from(pems.join('\n'))));
    const handle = attempt(() => this.#library.openCertificates(list));
    if (this.#system) this.#library.close(this.#system.handle);
    this.#system = { pems, handle };
    return handle;
  }
}
