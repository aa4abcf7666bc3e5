import { inspect } from 'node:util';
import { checkInteger } from '../core/checks.js';
import type { AbortOptions } from '../core/emissions.js';
import { inMicrotask, inNextTurn, now } from '../core/event-loop.js';
import { kFinalize, kLoosenParentHold, kReader, kTransport } from '../core/internal.js';
import { signalWait } from '../core/signal-wait.js';
import { Signal } from '../core/signal.js';
import { OpenModeFlag } from '../io/open-mode.js';
import { checkList } from '../tls/checks.js';
import { QSslConfiguration } from '../tls/qsslconfiguration.js';
import { QSslError } from '../tls/qsslerror.js';
import { HeaderList } from '../values/header-list.js';
import { printableUrl } from '../values/secrets.js';
import { getKnownHeader } from './known-headers.js';
import { NetworkError, ReplyError } from './network-errors.js';
import type { QNetworkAccessManager } from './qnetworkaccessmanager.js';
import { checkAttribute, QNetworkRequest } from './qnetworkrequest.js';
import { ReplyConstants } from './reply-constants.js';
import { ReplyFlow } from './reply-flow.js';
import { Attribute, KnownHeaders, type AttributeValue, type HeaderValue, type Operation } from './request-types.js';
import { Transfer, type Head, type Order } from './transfer.js';

/** As in Qt, progress is announced at most this often. */
const PROGRESS_MSECS = 100;

/** The answer to a request, as a sequential device that fills while it downloads. Only a manager makes one. */
export class QNetworkReply extends ReplyConstants {
  /** Emitted once, last of all, whether the request succeeded or not. Bytes may still be unread. */
  readonly finished = new Signal<[]>(this, 'finished()');
  /** Emitted before `finished` if the request failed. A status of 400 or more counts, and its body can still be read. */
  readonly errorOccurred = new Signal<[code: NetworkError]>(this, 'errorOccurred(QNetworkReply::NetworkError)');
  /** Emitted when a status and headers have come, also those of a redirect. */
  readonly metaDataChanged = new Signal<[]>(this, 'metaDataChanged()');
  /** Emitted now and then while bytes arrive, and at the end. `bytesTotal` is -1 while it is unknown. */
  readonly downloadProgress = new Signal<[bytesReceived: number, bytesTotal: number]>(
    this,
    'downloadProgress(qint64,qint64)',
  );
  /** Emitted now and then while the body leaves. As in Qt, it is emitted with zeros when the reply finishes. */
  readonly uploadProgress = new Signal<[bytesSent: number, bytesTotal: number]>(this, 'uploadProgress(qint64,qint64)');
  /** Emitted each time a request has been sent whole. */
  readonly requestSent = new Signal<[]>(this, 'requestSent()');
  /** Emitted before a redirect is followed. */
  readonly redirected = new Signal<[url: URL]>(this, 'redirected(QUrl)');
  /** With `UserVerifiedRedirectPolicy`, emit this after `redirected` to have the redirect followed. */
  readonly redirectAllowed = new Signal<[]>(this, 'redirectAllowed()');
  /** Emitted with the problems of the server's certificate. The request fails unless a slot calls `ignoreSslErrors`. */
  readonly sslErrors = new Signal<[errors: QSslError[]]>(this, 'sslErrors(QList<QSslError>)');
  /**
   * Emitted before the request is sent on an encrypted connection, whether that is new or reused. If a slot calls
   * `abort()`, nothing of the request is sent.
   */
  readonly encrypted = new Signal<[]>(this, 'encrypted()');

  readonly #manager: QNetworkAccessManager;
  readonly #operation: Operation;
  readonly #request: QNetworkRequest;
  readonly #transfer: Transfer;
  readonly #flow: ReplyFlow;
  #head: Head | null = null;
  #error = NetworkError.NoError;
  #isFinished = false;
  #waived: readonly QSslError[] | 'all' = [];
  #received = 0;
  #lastDownloadProgress = now();
  #lastUploadProgress = -Infinity;

  /** @internal */
  constructor(manager: QNetworkAccessManager, operation: Operation, order: Order) {
    super(manager);
    this.#manager = manager;
    this.#operation = operation;
    this.#request = order.request;
    this[kTransport] = this.#flow = new ReplyFlow(this, order.request.transferTimeout(), () => this.abort());
    this.open(OpenModeFlag.ReadOnly);
    this.#transfer = new Transfer(order, {
      onUploaded: (sent, total) => this.#onUploaded(sent, total),
      onRequestSent: () => this.isRunning() && this.requestSent.emit(),
      onSslErrors: (errors) => {
        if (this.#flow.hasEnded()) return [];
        this.sslErrors.emit([...errors]);
        return this.#waived === 'all' ? errors : this.#waived;
      },
      onEncrypted: () => this.isRunning() && this.encrypted.emit(),
      onHead: (head) => this.#onHead(head),
      onRedirect: (url, needsConsent) => this.#onRedirect(url, needsConsent),
      onBody: (piece) => this.#onBody(piece),
    });
    inNextTurn(() => {
      this.#flow.noteProgress();
      void this.#transfer.run().then((failure) => this.#flow.end(failure) && this.#finish());
    });
  }

  /** The manager that made this reply. */
  manager(): QNetworkAccessManager {
    return this.#manager;
  }

  /** The kind of request. */
  operation(): Operation {
    return this.#operation;
  }

  /** A copy of the request. */
  request(): QNetworkRequest {
    return new QNetworkRequest(this.#request);
  }

  /** The URL that is being fetched, which a redirect changes. */
  url(): URL {
    return new URL(this.#transfer.url);
  }

  /** Why the request failed, or `NoError`. */
  error(): NetworkError {
    return this.#error;
  }

  /** Whether the request has ended, with or without an error. */
  isFinished(): boolean {
    return this.#isFinished;
  }

  /** The opposite of `isFinished()`. */
  isRunning(): boolean {
    return !this.#isFinished;
  }

  /** The value of a known header, or null. */
  header<Header extends KnownHeaders>(header: Header): HeaderValue<Header> | null {
    return getKnownHeader(this.#headers(), header);
  }

  /** Whether the response has a header of this name. */
  hasRawHeader(name: string): boolean {
    return this.#headers().has(name);
  }

  /** The value of a header; empty if there is none. Repeats are joined by commas, but Set-Cookie by newlines. */
  rawHeader(name: string): Buffer {
    return this.#headers().getRaw(name);
  }

  /** The names of the response's headers. */
  rawHeaderList(): string[] {
    return this.#headers().names();
  }

  /** The response's headers. */
  rawHeaderPairs(): [name: string, value: Buffer][] {
    return this.rawHeaderList().map((name) => [name, this.rawHeader(name)]);
  }

  /** The value of an attribute such as `QNetworkRequest.HttpStatusCodeAttribute`, or null. */
  attribute<Code extends number>(code: Code): AttributeValue<Code> | null {
    checkAttribute(code);
    const head = this.#head;
    const values: Record<number, unknown> = {
      [Attribute.HttpStatusCodeAttribute]: head?.status,
      [Attribute.HttpReasonPhraseAttribute]: head?.reason,
      [Attribute.RedirectionTargetAttribute]: head?.redirectTarget && new URL(head.redirectTarget),
      [Attribute.ConnectionEncryptedAttribute]: head && this.#transfer.url.protocol === 'https:',
    };
    return (values[code] ?? null) as AttributeValue<Code> | null;
  }

  /** The most unread bytes that it buffers. The default, 0, means no limit. */
  readBufferSize(): number {
    return this.#flow.limit;
  }

  /**
   * Limits how many unread bytes the reply buffers. At the limit the download pauses, which soon makes the server stop
   * sending.
   */
  setReadBufferSize(size: number): void {
    checkInteger('size', size, 0);
    this.#flow.limit = size;
    this.#flow.wake();
  }

  /**
   * A copy of the connection's TLS settings, with the results of the handshake, such as `peerCertificate()`. Before the
   * handshake, these are the request's settings.
   */
  sslConfiguration(): QSslConfiguration {
    return new QSslConfiguration(this.#transfer.socketConfiguration ?? this.#request.sslConfiguration());
  }

  /** Ignores these problems of the server's certificate. Without a list it ignores all, and anyone can pose as the server. */
  ignoreSslErrors(errors?: readonly QSslError[]): void {
    if (errors !== undefined) checkList(errors, QSslError);
    this.#waived = errors ? [...errors] : 'all';
  }

  /** Ends a running request with `OperationCanceledError`, and closes the device. */
  abort(): void {
    if (!this.#flow.hasEnded()) this.close();
  }

  /** Drops the unread bytes, and aborts the request if it is running. */
  override close(): void {
    const wasRunning = this.#cancel();
    super.close();
    if (wasRunning) this.#finish();
  }

  /**
   * Resolves with true once the reply has finished, even with an error. Resolves with false if the reply is destroyed,
   * or at the timeout, which does not abort it.
   */
  waitForFinishedAsync(msecs = -1, options?: AbortOptions): Promise<boolean> {
    return signalWait(options, (outcome) => {
      outcome.after(msecs, () => outcome.resolve(false));
      outcome.on(this.readChannelFinished, () => outcome.resolve(true));
      outcome.on(this.destroyed, () => outcome.resolve(false));
      if (this.#flow.hasEnded()) inMicrotask(() => outcome.resolve(this.#isFinished));
    });
  }

  override isSequential(): boolean {
    return true;
  }

  protected override readData(): number {
    this.#flow.wake();
    return this.#flow.hasEnded() ? -1 : 0;
  }

  protected override writeData(): number {
    return -1;
  }

  /** @internal */
  override [kFinalize](): void {
    this.#cancel();
  }

  /** @internal */
  [inspect.custom](): string {
    const status = this.#isFinished ? NetworkError[this.#error] : 'running';
    return `QNetworkReply(${printableUrl(this.#transfer.url)}, ${status}, ${this.bytesAvailable()} unread)`;
  }

  #headers(): HeaderList {
    return this.#head?.headers ?? new HeaderList();
  }

  /** False if it had ended already. */
  #cancel(): boolean {
    if (this.#flow.hasEnded()) return false;
    this.#flow.end(new ReplyError(NetworkError.OperationCanceledError, 'Operation canceled'));
    this.#transfer.cancel();
    return true;
  }

  #onUploaded(sent: number, total: number): void {
    this.#flow.noteProgress();
    if (this.#isFinished || (sent < total && now() - this.#lastUploadProgress < PROGRESS_MSECS)) return;
    this.#lastUploadProgress = now();
    this.uploadProgress.emit(sent, total);
  }

  #onHead(head: Head): void {
    if (this.#flow.hasEnded()) return;
    this.#flow.noteProgress();
    this.#head = head;
    this.metaDataChanged.emit();
  }

  async #onRedirect(url: URL, needsConsent: boolean): Promise<void> {
    if (this.#flow.hasEnded()) return;
    let isAllowed = !needsConsent;
    const consent = this.redirectAllowed.connect(() => {
      isAllowed = true;
      this.#flow.wake();
    });
    this.redirected.emit(url);
    await this.#flow.pauseUntil(() => isAllowed);
    consent.disconnect();
    if (this.isRunning()) this.#head = null;
  }

  async #onBody(piece: Buffer): Promise<void> {
    const flow = this.#flow;
    for (let start = 0; start < piece.length;) {
      if (flow.room() <= 0) await flow.pauseUntil(() => flow.room() > 0);
      if (flow.hasEnded()) throw new Error('The reply has ended');
      const count = Math.max(0, Math.min(piece.length - start, flow.room()));
      this[kReader].append(piece, start, start + count);
      start += count;
      this.#received += count;
      flow.noteProgress();
      if (count > 0) this.readyRead.emit();
      if (flow.hasEnded() || now() - this.#lastDownloadProgress < PROGRESS_MSECS) continue;
      this.#lastDownloadProgress = now();
      this.downloadProgress.emit(this.#received, this.header(KnownHeaders.ContentLengthHeader) ?? -1);
    }
  }

  #finish(): void {
    const failure = this.#flow.failure();
    if (failure) {
      this.#error = failure.networkError;
      this.setErrorString(failure.message);
      this.errorOccurred.emit(this.#error);
    }
    this.#isFinished = true;
    this[kLoosenParentHold]();
    this.downloadProgress.emit(this.#received, this.header(KnownHeaders.ContentLengthHeader) ?? this.#received);
    if (this.#transfer.isUploading) this.uploadProgress.emit(0, 0);
    this.readChannelFinished.emit();
    this.finished.emit();
  }
}
