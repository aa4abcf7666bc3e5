import { memberOf } from '../../core/checks.js';
import { cString } from '../../engine/native/addon.js';
import { Report, type OpenSsl } from '../../engine/native/openssl.js';
import { LARGEST_BLOCK } from '../../io/block-pool.js';
import { NO_BYTES } from '../../io/read-buffer.js';
import type { WriteQueue } from '../../io/write-queue.js';
import { TLS_1_2 } from '../credentials.js';
import { AlertLevel, AlertType, PeerVerifyMode, SslProtocol } from '../qssl.js';
import {
  LARGEST_RECORD,
  type Alert,
  type PskProvider,
  type SessionListener,
  type SessionSettings,
  type TlsSession,
} from './backend.js';
import { attempt, reportTo, Results, withNul, type ReportTarget } from './openssl-calls.js';

const ALERT_LEVELS = [AlertLevel.Unknown, AlertLevel.Warning, AlertLevel.Fatal];

/** Where ciphertext is put together. No user code runs while it is in use. */
let scratch: Buffer | undefined;

function toAlert(isSent: boolean, code: number, description: string): Alert {
  const type = memberOf(AlertType, code & 0xff) ?? AlertType.UnknownAlertMessage;
  return { isSent, level: ALERT_LEVELS[code >> 8] ?? AlertLevel.Unknown, type, description };
}

function toProtocolList(names: readonly string[]): Buffer {
  return Buffer.concat(names.flatMap((name) => [Buffer.of(Buffer.byteLength(name)), Buffer.from(name)]));
}

/** One connection in the addon's OpenSSL. */
export class OpenSslSession implements TlsSession, ReportTarget {
  readonly isEncrypting = false;
  isFinished = false;
  readonly #library: OpenSsl;
  readonly #handle: number;
  readonly #settings: SessionSettings;
  readonly #listener: SessionListener;
  readonly #results = new Results();
  #providePsk: PskProvider | null = null;
  #resumable: Buffer | null = null;
  #ticket: Buffer | null = null;
  #isInCall = false;
  #isDestroyed = false;

  constructor(library: OpenSsl, context: number, settings: SessionSettings, listener: SessionListener) {
    const { verifyMode, verifyDepth, nextProtocols, ticket } = settings.options;
    const [isServer, verifies] = [Number(settings.isServer), Number(verifyMode !== PeerVerifyMode.VerifyNone)];
    const [name, protocols] = [cString(settings.serverName), toProtocolList(nextProtocols)];
    this.#handle = attempt(() =>
      library.openSession(context, isServer, verifies, verifyDepth, name, protocols, ticket),
    );
    this.#library = library;
    this.#settings = settings;
    this.#listener = listener;
  }

  /** OpenSSL's form of the session has the server's own certificate. The issuers follow, to verify it again. */
  get ticket(): Buffer | null {
    return (this.#ticket ??=
      this.#resumable && Buffer.concat([this.#resumable, ...this.#results.certificates.slice(1)]));
  }

  start(providePsk: PskProvider | null): void {
    this.#providePsk = providePsk;
    if (providePsk) attempt(() => this.#library.enablePsk(this.#handle, withNul(this.#settings.options.identityHint)));
    if (!this.#settings.isServer) this.decrypt(NO_BYTES, 0, NO_BYTES, 0);
  }

  decrypt(input: Buffer, length: number, target: Buffer, start: number): number {
    if (this.#isDestroyed) return 0;
    const previous = this.#enter();
    try {
      return this.#library.decrypt(this.#handle, input, 0, length, target, start, target.length);
    } finally {
      this.#leave(previous);
    }
  }

  endInput(): void {
    this.#listener.onEnd();
  }

  encrypt(plaintext: WriteQueue): number {
    scratch ??= Buffer.allocUnsafeSlow(LARGEST_BLOCK + LARGEST_RECORD);
    const previous = this.#enter();
    let taken = 0;
    for (let segment = plaintext.first; segment && taken < LARGEST_BLOCK; segment = segment.next) {
      const count = this.#library.encrypt(this.#handle, segment.bytes, segment.start, segment.end, scratch);
      if (count < 0) break;
      this.#listener.onCiphertext(scratch.subarray(0, count));
      taken += segment.end - segment.start;
    }
    this.#leave(previous);
    return taken;
  }

  finish(): void {
    const previous = this.#enter();
    this.#library.finish(this.#handle);
    this.isFinished = true;
    this.#leave(previous);
  }

  /** A slot that is asked for a pre-shared key may do this, and then the handle has to outlive the call. */
  destroy(): void {
    this.#isDestroyed = true;
    if (!this.#isInCall) this.#library.close(this.#handle);
  }

  onReport(kind: Report, number: number, text: string, bytes: Buffer): Uint8Array | undefined {
    if (this.#isDestroyed) return undefined;
    switch (kind) {
      case Report.Ciphertext:
        this.#listener.onCiphertext(bytes);
        break;
      case Report.Handshake:
        this.#listener.onHandshake({
          chain: this.#results.certificates,
          faults: this.#results.faults,
          protocol: number === TLS_1_2 ? SslProtocol.TlsV1_2 : SslProtocol.TlsV1_3,
          cipher: text,
          nextProtocol: bytes.toString(),
        });
        break;
      case Report.AlertSent:
      case Report.AlertReceived:
        this.#listener.onAlert(toAlert(kind === Report.AlertSent, number, text));
        break;
      case Report.Ticket:
        this.#resumable = bytes;
        this.#ticket = null;
        break;
      case Report.PskNeeded:
        return this.#answerPsk(bytes);
      case Report.Closed:
        this.#listener.onEnd();
        break;
      case Report.Failure:
        this.#listener.onError(text);
        break;
      default:
        this.#results.onReport(kind, number, text, bytes);
    }
    return undefined;
  }

  #answerPsk(name: Buffer): Buffer | undefined {
    const answer = this.#providePsk?.(name);
    return !answer || this.#settings.isServer ? answer?.key : Buffer.concat([withNul(answer.identity), answer.key]);
  }

  #enter(): ReportTarget | null {
    this.#isInCall = true;
    return reportTo(this);
  }

  #leave(previous: ReportTarget | null): void {
    this.#isInCall = false;
    reportTo(previous);
    if (this.#isDestroyed) this.destroy();
  }
}
