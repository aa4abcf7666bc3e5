// The addon's TLS calls, which drive the OpenSSL inside Node.
import { addon } from './addon.js';

/** What a call tells its listener before it returns. Certificates, keys and tickets are DER. */
export enum Report {
  /** `text` is OpenSSL's reason. */
  Failure,
  /** `bytes` is the next certificate of a chain or a bundle. */
  Certificate,
  /** `number` is an X509_V_ERR code, `text` says it in words, and `bytes` is the certificate at fault. */
  Fault,
  Key,
  /** `number` is its bits, and `text` its line in `openssl ciphers -v`. */
  Cipher,
  /** `bytes` is to be sent. */
  Ciphertext,
  /** It is over: `number` is the version, `text` the cipher, and `bytes` the protocol that ALPN chose. */
  Handshake,
  /** `number` is the level times 256 plus the type, and `text` says it in words. */
  AlertSent,
  AlertReceived,
  Ticket,
  /** A client gets the hint, and answers with its identity, a NUL and the key. A server gets the identity. */
  PskNeeded,
  /** close_notify has come. */
  Closed,
}

/** Only the answer to `PskNeeded` counts. It may make calls, but not with the handle of the call that it hears. */
export type Listener = (kind: Report, number: number, text: string, bytes: Buffer) => Uint8Array | undefined;

/**
 * A call gives a handle, a count or 0, or else -1 after a `Failure`. It throws only for wrong arguments. Flags are 0
 * or 1, text ends in NUL, and a list of certificates is their DER forms one after the other.
 */
export interface OpenSsl {
  /** As in `OpenSSL 3.0.19 27 Jan 2026`. */
  readonly version: string;
  /** Handles that are open when the thread ends are closed then. What uses a handle's object keeps it alive. */
  close(handle: number): number;

  openCertificates(list: Uint8Array): number;
  /** Reports the key, its certificate (no bytes if there is none), and the other certificates. */
  readPkcs12(bundle: Uint8Array, passPhrase: Uint8Array): number;

  /** Versions are as on the wire. A `maxVersion` of 0 and an empty list of ciphers leave OpenSSL's defaults. */
  openContext(minVersion: number, maxVersion: number, olderCiphers: Uint8Array, tls13Ciphers: Uint8Array): number;
  trust(context: number, certificates: number): number;
  /** Trusts OpenSSL's own file and folder of authorities. */
  trustDefaultPaths(context: number): number;
  identify(context: number, chain: Uint8Array, key: Uint8Array): number;
  listCiphers(context: number): number;
  /** Reports the faults of a chain, and then its certificates. */
  verify(context: number, chain: Uint8Array): number;

  /**
   * No fault of a chain stops a handshake: all are reported. `protocols` is ALPN's list as on the wire. The issuers
   * of the server's certificate may follow the `ticket`.
   */
  openSession(
    context: number,
    isServer: number,
    verifies: number,
    verifyDepth: number,
    serverName: Uint8Array,
    protocols: Uint8Array,
    ticket: Uint8Array,
  ): number;
  enablePsk(session: number, identityHint: Uint8Array): number;
  /**
   * Takes the handshake further, and then decrypts. Gives the count of plaintext, even if a `Failure` came after it.
   * `target` needs room for the input and one more record.
   */
  decrypt(
    session: number,
    input: Uint8Array,
    start: number,
    end: number,
    target: Uint8Array,
    targetStart: number,
    targetEnd: number,
  ): number;
  /** Gives the count of ciphertext in `target`, which goes after any that was reported. */
  encrypt(session: number, plaintext: Uint8Array, start: number, end: number, target: Uint8Array): number;
  /** Reports close_notify as ciphertext. */
  finish(session: number): number;
}

interface WithTls {
  openTls(listener: Listener): OpenSsl | null;
}

/** Null unless this program runs on OpenSSL 3 and exports it. Electron and Bun have BoringSSL. */
export function openOpenSsl(listener: Listener): OpenSsl | null {
  const { openssl: expected = '' } = process.versions as Partial<NodeJS.ProcessVersions>;
  if (!expected.startsWith('3.')) return null;
  const library = (addon as typeof addon & WithTls).openTls(listener);
  // Some other library in the process may have brought an OpenSSL of its own.
  return library?.version.includes(expected) ? library : null;
}
