// What QSslSocket needs of a TLS library. Certificates cross this line as DER.
import type { WriteQueue } from '../../io/write-queue.js';
import type { Credentials } from '../credentials.js';
import type { AlertLevel, AlertType, PeerVerifyMode, SslError, SslProtocol } from '../qssl.js';

/** The most plaintext in one record. */
export const LARGEST_RECORD = 16 * 1024;

/** The settings that each handshake may have for itself. */
export interface SessionOptions {
  readonly verifyMode: PeerVerifyMode;
  readonly verifyDepth: number;
  readonly nextProtocols: readonly string[];
  readonly identityHint: Buffer;
  readonly ticket: Buffer;
}

/** How one handshake is to go. */
export interface SessionSettings {
  readonly isServer: boolean;
  readonly credentials: Credentials;
  readonly options: SessionOptions;
  /** A client's name for the server; empty for no SNI. */
  readonly serverName: string;
}

export interface Fault {
  readonly error: SslError;
  /** Empty if it is not known which has the fault. */
  readonly certificate: Buffer;
  /** The library's words. */
  readonly reason: string;
}

/** What a handshake has established. Nothing in it has been judged yet. */
export interface Handshake {
  /** The peer's own certificate first. */
  readonly chain: readonly Buffer[];
  /** Whoever waives all of these has waived all that is wrong with the chain. */
  readonly faults: readonly Fault[];
  readonly protocol: SslProtocol;
  readonly cipher: string;
  readonly nextProtocol: string;
}

export interface Alert {
  readonly isSent: boolean;
  readonly level: AlertLevel;
  readonly type: AlertType;
  readonly description: string;
}

/** Whoever a TlsSession reports to. These are called from inside the library, so they must run no user code. */
export interface SessionListener {
  onCiphertext(bytes: Buffer): void;
  /** Plaintext that `decrypt` did not give at once. */
  onPlaintext(bytes: Buffer): void;
  /** Comes before the ciphertext that would end the handshake for the peer. */
  onHandshake(handshake: Handshake): void;
  onAlert(alert: Alert): void;
  /** The peer will send no more. */
  onEnd(): void;
  onError(reason: string): void;
  /** Something has happened outside a call of the session. */
  onProgress(): void;
}

/** A client is given the server's hint, and a server the client's identity. It may run user code. */
export type PskProvider = (name: Buffer) => { identity: Buffer; key: Buffer };

/** A filter between ciphertext and plaintext. It touches no descriptor and refuses no certificate. */
export interface TlsSession {
  /** Some of the ciphertext for the last `encrypt` is still to come. */
  readonly isEncrypting: boolean;
  /** All ciphertext has come, close_notify included. */
  readonly isFinished: boolean;
  /** On a client, the last that the server gave. */
  readonly ticket: Buffer | null;

  /** Comes before any other call but `destroy`. */
  start(providePsk: PskProvider | null): void;
  /** Takes `input[0..length)`. Gives the count of plaintext at `target[start..]`, which needs a record more room than that. */
  decrypt(input: Buffer, length: number, target: Buffer, start: number): number;
  /** There is no more input. `onEnd` follows the last plaintext. */
  endInput(): void;
  /** Encrypts up to a block's worth from the front of a queue, which keeps it. Gives the count. */
  encrypt(plaintext: WriteQueue): number;
  /** Sends close_notify. */
  finish(): void;
  destroy(): void;
}

export interface CipherFacts {
  readonly name: string;
  readonly bits: number;
  /** As in `TLSv1.2`. */
  readonly version: string;
}

export interface Backend {
  readonly name: string;
  readonly version: string;
  /** Whether its sessions do all their work within their calls, and so need no event loop. */
  readonly isSynchronous: boolean;
  /** Throws if the credentials are unusable. */
  openSession(settings: SessionSettings, listener: SessionListener): TlsSession;
  /** By name. */
  supportedCiphers(): ReadonlyMap<string, CipherFacts>;
  defaultCiphers(): readonly string[];
  verify(trust: Credentials, chain: readonly Buffer[]): readonly Fault[];
  /** The key's own certificate comes first. Throws if the bundle cannot be opened. */
  readPkcs12(bundle: Buffer, passPhrase: Buffer): { key: Buffer; certificates: Buffer[] };
}
