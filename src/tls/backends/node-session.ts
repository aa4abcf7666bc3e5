import type { Duplex } from 'node:stream';
import type { DetailedPeerCertificate, SecureContext, TLSSocket } from 'node:tls';
import { borrowBlock, returnBlock } from '../../io/block-pool.js';
import { copyOf } from '../../io/bytes.js';
import type { WriteQueue } from '../../io/write-queue.js';
import { PeerVerifyMode, SslProtocol } from '../qssl.js';
import type { Handshake, SessionListener, SessionSettings, TlsSession } from './backend.js';
import { chainFaults } from './node-faults.js';

/** A server's TLSSocket that no tls.Server made tells of a bad chain only through its handle. */
interface WithHandle {
  ssl?: { verifyError?(): { code?: string; message?: string } | null } | null;
}

/** One connection in `node:tls`, which does its work from the event loop. */
export class NodeSession implements TlsSession {
  isEncrypting = false;
  isFinished = false;
  readonly ticket = null;
  readonly #settings: SessionSettings;
  readonly #listener: SessionListener;
  readonly #wire: Duplex;
  readonly #tls: TLSSocket;

  constructor(context: SecureContext, settings: SessionSettings, listener: SessionListener) {
    this.#settings = settings;
    this.#listener = listener;
    this.#wire = new (process.getBuiltinModule('node:stream').Duplex)({
      read: () => undefined,
      writev: (pieces, done) => {
        for (const { chunk } of pieces) listener.onCiphertext(chunk as Buffer);
        listener.onProgress();
        done();
      },
      final: (done) => {
        this.isFinished = true;
        listener.onProgress();
        done();
      },
    });
    this.#tls = openTls(this.#wire, context, settings);
    this.#tls.allowHalfOpen = true;
    const established = settings.isServer ? 'secure' : 'secureConnect';
    this.#tls.once(established, () => listener.onHandshake(this.#describe()));
    this.#tls.on('data', (bytes: Buffer) => listener.onPlaintext(bytes));
    this.#tls.on('end', () => listener.onEnd());
    // On such a server socket, a bad record after the handshake brings only the second of these.
    const failures = ['error', '_tlsError'];
    for (const event of failures) {
      this.#tls.on(event, (error: Error & { code?: string; reason?: string }) => {
        if (error.code === 'ECONNRESET') listener.onEnd();
        else listener.onError(error.reason ?? /SSL routines:[^:]*:([^:]+)/.exec(error.message)?.[1] ?? error.message);
      });
    }
    for (const event of [established, 'data', 'end', ...failures]) this.#tls.on(event, () => listener.onProgress());
  }

  start(): void {
    // It has started by itself, and cannot ask for pre-shared keys.
  }

  decrypt(input: Buffer, length: number): number {
    this.#wire.push(copyOf(input, 0, length));
    return 0;
  }

  endInput(): void {
    this.#wire.push(null);
  }

  encrypt(plaintext: WriteQueue): number {
    const block = borrowBlock(plaintext.size);
    const count = plaintext.copyTo(block, 0);
    this.isEncrypting = true;
    this.#tls.write(block.subarray(0, count), () => {
      returnBlock(block);
      this.isEncrypting = false;
      this.#listener.onProgress();
    });
    return count;
  }

  finish(): void {
    this.#tls.end();
  }

  destroy(): void {
    this.#tls.destroy();
    this.#wire.destroy();
  }

  #describe(): Handshake {
    const tls = this.#tls;
    const chain = toChain(tls.getPeerCertificate(true));
    const lastFault = (tls as WithHandle).ssl?.verifyError?.();
    return {
      chain,
      faults: chainFaults(lastFault === null ? null : (lastFault ?? {}), chain, this.#settings.options.verifyDepth),
      protocol: tls.getProtocol() === 'TLSv1.3' ? SslProtocol.TlsV1_3 : SslProtocol.TlsV1_2,
      cipher: tls.getCipher().name,
      nextProtocol: tls.alpnProtocol || '',
    };
  }
}

function openTls(wire: Duplex, secureContext: SecureContext, settings: SessionSettings): TLSSocket {
  const { connect, TLSSocket } = process.getBuiltinModule('node:tls');
  const { nextProtocols, verifyMode } = settings.options;
  const options = {
    secureContext,
    rejectUnauthorized: false,
    ALPNProtocols: nextProtocols.length > 0 ? [...nextProtocols] : undefined,
  };
  return settings.isServer
    ? new TLSSocket(wire, { ...options, isServer: true, requestCert: verifyMode !== PeerVerifyMode.VerifyNone })
    : connect({ ...options, socket: wire, servername: settings.serverName, checkServerIdentity: () => undefined });
}

function toChain(first: Partial<DetailedPeerCertificate> | null): Buffer[] {
  const links = new Set<Partial<DetailedPeerCertificate>>();
  for (let link = first; link?.raw && !links.has(link); link = link.issuerCertificate ?? null) links.add(link);
  return [...links].flatMap(({ raw }) => raw ?? []);
}
