import { Duplex } from 'node:stream';
import { connect, TLSSocket, type DetailedPeerCertificate, type SecureContext } from 'node:tls';
import { EncodingFormat, SslProtocol } from './qssl.js';
import { QSslCertificate } from './qsslcertificate.js';

/** How one handshake is to go. */
export interface SessionSettings {
  readonly isServer: boolean;
  readonly secureContext: SecureContext;
  readonly nextProtocols: string[];
  /** A client's name for the server; empty for no SNI. */
  readonly serverName: string;
  /** Whether a server asks for the client's certificate. */
  readonly requestsCertificate: boolean;
}

/** What a handshake has established. Nothing in it has been judged yet. */
export interface Handshake {
  /** The peer's own certificate first. */
  readonly chain: QSslCertificate[];
  /** OpenSSL's name for the chain's last fault, or null if it is good. */
  readonly chainFault: string | null;
  readonly protocol: SslProtocol;
  readonly cipher: string;
  readonly nextProtocol: string;
}

/** Whoever a TlsSession reports to. These are called from inside `node:tls`, so they must run no user code. */
export interface SessionListener {
  onCiphertext(bytes: Buffer): void;
  onPlaintext(bytes: Buffer): void;
  onHandshake(handshake: Handshake): void;
  /** The peer will send no more. */
  onEnd(): void;
  onError(reason: string): void;
  /** `isEncrypting` or `isFinished` has changed. */
  onProgress(): void;
}

/** A server's TLSSocket that no tls.Server made tells the verdict only through its handle. */
interface WithHandle {
  ssl?: { verifyError?(): { code?: string } | null } | null;
}

/** `node:tls` as a filter between ciphertext and plaintext. It touches no descriptor and refuses no certificate. */
export class TlsSession {
  /** Some of the ciphertext for the last `encrypt` may be still to come. */
  isEncrypting = false;
  /** All ciphertext has come, close_notify included. */
  isFinished = false;
  readonly #listener: SessionListener;
  readonly #wire: Duplex;
  readonly #tls: TLSSocket;

  constructor(settings: SessionSettings, listener: SessionListener) {
    this.#listener = listener;
    this.#wire = new Duplex({
      read: () => undefined,
      writev: (pieces, done) => {
        for (const { chunk } of pieces) listener.onCiphertext(chunk as Buffer);
        done();
      },
      final: (done) => {
        this.isFinished = true;
        listener.onProgress();
        done();
      },
    });
    this.#tls = openTls(this.#wire, settings);
    this.#tls.allowHalfOpen = true;
    this.#tls.once(settings.isServer ? 'secure' : 'secureConnect', () => listener.onHandshake(this.#describe()));
    this.#tls.on('data', (bytes: Buffer) => listener.onPlaintext(bytes));
    this.#tls.on('end', () => listener.onEnd());
    // On such a server socket, a bad record after the handshake brings only the second of these.
    for (const event of ['error', '_tlsError']) {
      this.#tls.on(event, (error: Error & { code?: string; reason?: string }) => {
        if (error.code === 'ECONNRESET') listener.onEnd();
        else listener.onError(error.reason ?? /SSL routines:[^:]*:([^:]+)/.exec(error.message)?.[1] ?? error.message);
      });
    }
  }

  /** Null is the end of the ciphertext. True if the bytes were used up, so that their memory is the caller's again. */
  decrypt(ciphertext: Buffer | null): boolean {
    this.#wire.push(ciphertext);
    return this.#wire.readableLength === 0;
  }

  /** Keeps `plaintext` until it calls `release`. */
  encrypt(plaintext: Buffer, release: () => void): void {
    this.isEncrypting = true;
    this.#tls.write(plaintext, () => {
      release();
      this.isEncrypting = false;
      this.#listener.onProgress();
    });
  }

  /** Sends close_notify. */
  finish(): void {
    this.#tls.end();
  }

  destroy(): void {
    this.#tls.destroy();
    this.#wire.destroy();
  }

  #describe(): Handshake {
    const tls = this.#tls;
    const verdict = (tls as WithHandle).ssl?.verifyError?.();
    return {
      chain: toChain(tls.getPeerCertificate(true)),
      chainFault: verdict === null ? null : (verdict?.code ?? 'UNSPECIFIED'),
      protocol: tls.getProtocol() === 'TLSv1.3' ? SslProtocol.TlsV1_3 : SslProtocol.TlsV1_2,
      cipher: tls.getCipher().name,
      nextProtocol: tls.alpnProtocol || '',
    };
  }
}

function openTls(wire: Duplex, settings: SessionSettings): TLSSocket {
  const { secureContext, nextProtocols, serverName } = settings;
  const options = {
    secureContext,
    rejectUnauthorized: false,
    ALPNProtocols: nextProtocols.length > 0 ? nextProtocols : undefined,
  };
  return settings.isServer
    ? new TLSSocket(wire, { ...options, isServer: true, requestCert: settings.requestsCertificate })
    : connect({ ...options, socket: wire, servername: serverName, checkServerIdentity: () => undefined });
}

function toChain(first: Partial<DetailedPeerCertificate> | null): QSslCertificate[] {
  const links = new Set<Partial<DetailedPeerCertificate>>();
  for (let link = first; link?.raw && !links.has(link); link = link.issuerCertificate ?? null) links.add(link);
  return Array.from(links, ({ raw }) => new QSslCertificate(raw, EncodingFormat.Der));
}
