import { failure, Failures, type Failure } from '../engine/failures.js';
import { END_OF_STREAM, FAILED, WOULD_BLOCK, type SocketEngine } from '../engine/socket-engine.js';
import { SocketError } from '../engine/socket-types.js';
import { borrowBlock, LARGEST_BLOCK, returnBlock } from '../io/block-pool.js';
import { WriteQueue } from '../io/write-queue.js';
import {
  LARGEST_RECORD,
  type Alert,
  type Handshake,
  type PskProvider,
  type SessionListener,
  type TlsSession,
} from './backends/backend.js';

/** About the most that waits here in each direction. */
export const STEP = LARGEST_BLOCK;
/** A reader with this much room has the plaintext written straight into its memory. */
export const DIRECT_ROOM = 2 * LARGEST_RECORD;
const MOST_ALERTS = 64;

const closeNotified = failure(SocketError.RemoteHostClosedError, 'The TLS/SSL connection has been closed');

/** What a socket holds when its handshake begins. */
export interface Leftovers {
  /** Its queue, which leaves first and as it is. */
  readonly unsent: WriteQueue | null;
  /** These go to the handshake. */
  readonly unread: Buffer;
}

/**
 * Moves bytes between an engine and a TLS session, and keeps what comes of it for a TlsChannel to announce. The only
 * user code that runs inside it is a PskProvider.
 */
export class RecordPipe implements SessionListener {
  readonly session: TlsSession;
  readonly received = new WriteQueue();
  readonly outgoing = new WriteQueue();
  readonly alerts: Alert[] = [];
  handshake: Handshake | null = null;
  failure: Failure = Failures.none;
  /** What follows the last of `received`: WOULD_BLOCK until the input has ended. */
  afterLast = WOULD_BLOCK;
  /** The bytes at the front of the socket's queue that are on their way. */
  taken: number;
  /** The ciphertext that the engine has taken, but for what it took in a batch. */
  sentCount = 0;
  canSend = true;
  /** The end of a handshake waits until the peer is judged: in TLS 1.3 it has the client's certificate. */
  isHolding = false;
  /** Called when something has changed that no call of the channel's may be there to see. */
  readonly onProgress: () => void;
  readonly #lower: SocketEngine;
  /** Null once the session has started. */
  #unread: Buffer | null;
  /** Set when the engine has no more input, which the session may still be working through. */
  #lowerEnd: { result: number; failure: Failure } | null = null;
  #isDestroyed = false;

  constructor(
    lower: SocketEngine,
    { unsent, unread }: Leftovers,
    openSession: (listener: SessionListener) => TlsSession,
    onProgress: () => void,
  ) {
    this.#lower = lower;
    this.onProgress = onProgress;
    for (let segment = unsent?.first; segment; segment = segment.next) {
      this.outgoing.append(segment.bytes.subarray(segment.start, segment.end));
    }
    this.taken = this.outgoing.size;
    this.#unread = Buffer.from(unread);
    this.session = openSession(this);
  }

  get isStarted(): boolean {
    return this.#unread === null;
  }

  start(providePsk: PskProvider | null): void {
    const unread = this.#unread;
    this.#unread = null;
    this.session.start(providePsk);
    if (!unread?.length) return;
    const target = Buffer.allocUnsafe(unread.length + LARGEST_RECORD);
    this.#keep(target, this.session.decrypt(unread, unread.length, target, 0));
  }

  /** `outgoing` counts, because a peer can ask for replies that it never reads. */
  hasRoom(): boolean {
    const hasEnded = this.#lowerEnd !== null || this.afterLast !== WOULD_BLOCK || this.#isDestroyed;
    const isBehind = this.outgoing.size >= 2 * this.taken + STEP || this.alerts.length >= MOST_ALERTS;
    return !hasEnded && !isBehind && this.received.size < STEP;
  }

  hasSendable(): boolean {
    return this.outgoing.size > 0 && !this.isHolding;
  }

  /** Whether all that was encrypted has left. */
  isIdle(): boolean {
    return this.canSend && !this.session.isEncrypting && this.outgoing.size === 0;
  }

  canEncrypt(): boolean {
    return this.canSend && this.taken === 0 && this.outgoing.size < STEP;
  }

  /** Gives the count of plaintext: what was kept, or else what the engine has. */
  read(target: Buffer, start: number, end: number): number {
    if (this.received.size === 0) return this.#receiveInto(target, start, end);
    const count = this.received.copyTo(target, start, end);
    this.received.skip(count);
    return count;
  }

  /** Decrypts what the engine has, and keeps it. */
  receive(): void {
    const block = borrowBlock(STEP);
    this.#keep(block, this.#receiveInto(block, 0, STEP));
    returnBlock(block);
  }

  encrypt(plaintext: WriteQueue): void {
    if (plaintext.size > 0 && this.canEncrypt()) this.taken = this.session.encrypt(plaintext);
  }

  send(): void {
    while (this.hasSendable()) {
      const count = this.#lower.write(this.outgoing);
      if (count === 0) return this.#lower.setWriteNotification(true);
      if (count < 0) {
        if (this.afterLast === WOULD_BLOCK) this.failure = this.#lower.failure;
        this.#endLower(FAILED);
        return this.#stopSending();
      }
      this.outgoing.skip(count);
      this.sentCount += count;
    }
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.canSend = false;
    this.session.destroy();
    this.received.clear();
    this.outgoing.clear();
  }

  /** A large piece is sent from where it lies. A failure is left for `send` to meet. */
  onCiphertext(bytes: Buffer): void {
    if (!this.canSend) return;
    const isDirect = bytes.length >= LARGEST_RECORD && this.outgoing.size === 0 && this.handshake && !this.isHolding;
    const count = isDirect ? Math.max(0, this.#lower.write(bytes)) : 0;
    this.sentCount += count;
    this.outgoing.append(bytes, count);
  }

  onPlaintext(bytes: Buffer): void {
    if (!this.#isDestroyed && this.afterLast === WOULD_BLOCK) this.received.append(bytes);
  }

  onHandshake(handshake: Handshake): void {
    this.handshake = handshake;
    this.isHolding = true;
  }

  onAlert(alert: Alert): void {
    this.alerts.push(alert);
  }

  onEnd(): void {
    this.#endInput(this.#lowerEnd?.result ?? END_OF_STREAM, this.#lowerEnd?.failure ?? closeNotified);
  }

  onError(reason: string): void {
    const cause = this.handshake
      ? failure(SocketError.SslInternalError, `Error while reading: ${reason}`)
      : failure(SocketError.SslHandshakeFailedError, `Error during SSL handshake: ${reason}`);
    this.#endInput(FAILED, cause);
    this.send();
    this.#stopSending();
  }

  /** A record that began earlier may end in this input, so the plaintext can be a record longer than it. */
  #receiveInto(target: Buffer, start: number, end: number): number {
    if (end - start < DIRECT_ROOM || !this.hasRoom()) return 0;
    const fetched = this.#lower.takeFetched?.(end - start - LARGEST_RECORD);
    if (fetched) return this.session.decrypt(fetched, fetched.length, target, start);
    const block = borrowBlock(STEP);
    let at = start;
    for (let isFull = true; isFull && end - at >= DIRECT_ROOM && this.hasRoom();) {
      const size = Math.min(STEP, end - at - LARGEST_RECORD);
      const result = this.#lower.read(block, 0, size);
      const count = result > 0 ? this.session.decrypt(block, result, target, at) : 0;
      if (result < 0 && result !== WOULD_BLOCK) this.#endLower(result);
      isFull = result === size && count > 0;
      at += count;
    }
    returnBlock(block);
    return at - start;
  }

  #keep(plaintext: Buffer, count: number): void {
    if (count > 0) this.received.append(plaintext.subarray(0, count));
  }

  #stopSending(): void {
    this.canSend = false;
    this.outgoing.clear();
    this.onProgress();
  }

  #endLower(result: number): void {
    if (this.#lowerEnd) return;
    this.#lowerEnd = { result, failure: this.#lower.failure };
    this.session.endInput();
  }

  #endInput(result: number, cause: Failure): void {
    if (this.afterLast !== WOULD_BLOCK) return;
    this.afterLast = result;
    this.failure = cause;
  }
}
