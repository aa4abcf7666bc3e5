import { AsyncResource } from 'node:async_hooks';
import { inNextTurn, Timeout } from '../core/event-loop.js';
import { failure, Failures, type Failure } from '../engine/failures.js';
import { END_OF_STREAM, FAILED, WOULD_BLOCK, type SocketEngine } from '../engine/socket-engine.js';
import { SocketError } from '../engine/socket-types.js';
import { borrowBlock, LARGEST_BLOCK, returnBlock } from '../io/block-pool.js';
import { WriteQueue } from '../io/write-queue.js';
import type { Channel } from './layered-engine.js';
import { SslProtocol } from './qssl.js';
import { TlsSession, type Handshake, type SessionListener, type SessionSettings } from './tls-session.js';

/** The most that is encrypted or decrypted in one go, and about the most that waits here in each direction. */
const STEP = LARGEST_BLOCK;
/** How long a close waits for a server that has not been heard from; see `#mustLinger`. */
const LINGER_MSECS = 1000;

const closeNotified = failure(SocketError.RemoteHostClosedError, 'The TLS/SSL connection has been closed');

/** The socket above a channel. It is called in a pass of its own, never from inside `node:tls`, and may close the channel. */
export interface ChannelOwner {
  /** No plaintext moves, either way, until it calls `open`. */
  onHandshake(handshake: Handshake): void;
  onHandshakeFailed(failure: Failure): void;
  onReadable(): void;
  onWritable(): void;
}

enum Phase {
  Handshaking,
  Verifying,
  Open,
  Closed,
}

/** Copies up to `end - start` bytes from the front of a queue, which keeps them. Gives the count. */
function copyFront(queue: WriteQueue, target: Buffer, start: number, end: number): number {
  let at = start;
  for (let segment = queue.first; segment && at < end; segment = segment.next) {
    at += segment.bytes.copy(target, at, segment.start, Math.min(segment.end, segment.start + end - at));
  }
  return at - start;
}

/**
 * TLS between a socket's buffers and its engine.
 *
 * `write` counts bytes only once their ciphertext has left, so `bytesWritten` and `drained` promise as much as they
 * do without TLS. Until then the bytes stay at the front of the socket's queue.
 */
export class TlsChannel implements Channel, SessionListener {
  failure: Failure = Failures.none;
  /** All that the engine has taken. */
  sentCount = 0;
  readonly #lower: SocketEngine;
  readonly #owner: ChannelOwner;
  readonly #session: TlsSession;
  readonly #isServer: boolean;
  readonly #received = new WriteQueue();
  readonly #outgoing = new WriteQueue();
  readonly #pumpInContext = AsyncResource.bind(() => this.#pump());
  #phase = Phase.Handshaking;
  #handshake: Handshake | null = null;
  /** The bytes at the front of the socket's queue that are on their way. */
  #taken: number;
  /** What `read` gives once `#received` is empty. */
  #afterLast = WOULD_BLOCK;
  /** Set when the engine has no more input, which `node:tls` may still be working through. */
  #lowerEnd: { result: number; failure: Failure } | null = null;
  #canSend = true;
  #wantsRead = false;
  #wantsWrite = false;
  #isScheduled = false;
  #hasEncrypted = false;
  #hasDecrypted = false;
  #ending: 'no' | 'writes' | 'connection' = 'no';
  #hasShutLower = false;
  #lingerTimer: Timeout | undefined;
  #hasLingered = false;

  /** `unsent`, the socket's queue, leaves first and as it is. `unread` goes to the handshake. */
  constructor(
    lower: SocketEngine,
    owner: ChannelOwner,
    settings: SessionSettings,
    unsent: WriteQueue | null,
    unread: Buffer,
  ) {
    this.#lower = lower;
    this.#owner = owner;
    this.#isServer = settings.isServer;
    for (let segment = unsent?.first; segment; segment = segment.next) {
      this.#outgoing.append(segment.bytes.subarray(segment.start, segment.end));
    }
    this.#taken = this.#outgoing.size;
    this.#session = new TlsSession(settings, this);
    if (unread.length > 0) this.#session.decrypt(unread);
    this.#schedule();
  }

  get isValid(): boolean {
    return this.#phase !== Phase.Closed;
  }

  /** Whether close_notify has been asked for, after which nothing can be written. */
  get isEnding(): boolean {
    return this.#ending !== 'no';
  }

  /** Lets plaintext move. */
  open(): void {
    if (this.#phase === Phase.Verifying) this.#phase = Phase.Open;
    this.#schedule();
  }

  read(target: Buffer, start: number, end: number): number {
    if (this.#phase !== Phase.Open) return WOULD_BLOCK;
    if (this.#received.size === 0) return this.#afterLast;
    const count = copyFront(this.#received, target, start, end);
    this.#received.skip(count);
    this.#schedule();
    return count;
  }

  /** Loose bytes are refused, so that an unbuffered socket queues them. */
  write(data: Buffer | WriteQueue): number {
    if (!(data instanceof WriteQueue)) return 0;
    if (!this.#canSend && this.#phase === Phase.Open) return FAILED;
    this.#send();
    if (!this.#isIdle()) return 0;
    const count = this.#taken;
    this.#taken = 0;
    if (count > 0 || this.#phase !== Phase.Open || data.size === 0) return count;
    const block = borrowBlock(data.size);
    this.#taken = copyFront(data, block, 0, block.length);
    this.#hasEncrypted = true;
    this.#session.encrypt(block.subarray(0, this.#taken), () => returnBlock(block));
    this.#send();
    return 0;
  }

  bytesAvailable(): number {
    return this.#phase === Phase.Open ? this.#received.size : 0;
  }

  /** An open channel has close_notify to send, which counts as one byte. */
  bytesToWrite(): number {
    if (this.#phase !== Phase.Open || !this.#canSend) return 0;
    return this.#outgoing.size + this.#lower.bytesToWrite() + Number(!this.#session.isFinished || this.#mustLinger());
  }

  shutdownWrites(): void {
    if (this.#ending === 'no') this.#ending = 'writes';
    this.#schedule();
  }

  /** The socket is closing and its queue is empty. `bytesToWrite()` falls to 0 when it may close. */
  finish(): void {
    if (this.#ending === 'connection' || this.#phase !== Phase.Open) return;
    this.#ending = 'connection';
    if (this.#mustLinger()) {
      this.#lingerTimer = new Timeout(() => {
        this.#hasLingered = true;
        this.#schedule();
      }, LINGER_MSECS).unref();
    }
    this.#schedule();
  }

  /** After `finish`: sends close_notify now if that is possible, and not in the next pass. */
  hurry(): void {
    if (this.#ending !== 'connection' || !this.#isIdle()) return;
    const before = this.sentCount;
    this.#session.finish();
    this.#send();
    if (this.sentCount > before && this.#isIdle() && !this.#mustLinger()) this.#canSend = false;
  }

  setReadNotification(enabled: boolean): void {
    this.#wantsRead = enabled;
    if (this.#isReadable()) this.#schedule();
  }

  setWriteNotification(enabled: boolean): void {
    this.#wantsWrite = enabled;
    if (this.#isWritable()) this.#schedule();
  }

  close(): void {
    if (this.#phase === Phase.Closed) return;
    this.#send();
    this.#phase = Phase.Closed;
    this.#canSend = false;
    this.#lingerTimer?.cancel();
    this.#session.destroy();
    this.#received.clear();
    this.#outgoing.clear();
    this.#lower.close();
  }

  onReadable(): void {
    if (this.#hasRoom()) this.#receive();
    else this.#lower.setReadNotification(false);
  }

  onWritable(): void {
    this.#send();
    this.#lower.setWriteNotification(this.#outgoing.size + this.#lower.bytesToWrite() > 0);
    this.#schedule();
  }

  onCiphertext(bytes: Buffer): void {
    if (this.#canSend) this.#outgoing.append(bytes);
    this.#schedule();
  }

  onPlaintext(bytes: Buffer): void {
    if (this.isValid && this.#afterLast === WOULD_BLOCK) this.#received.append(bytes);
    this.#hasDecrypted = true;
    this.#schedule();
  }

  onHandshake(handshake: Handshake): void {
    this.#handshake = handshake;
    this.#schedule();
  }

  onEnd(): void {
    this.#endInput(this.#lowerEnd?.result ?? END_OF_STREAM, this.#lowerEnd?.failure ?? closeNotified);
  }

  onError(reason: string): void {
    const cause = this.#handshake
      ? failure(SocketError.SslInternalError, `Error while reading: ${reason}`)
      : failure(SocketError.SslHandshakeFailedError, `Error during SSL handshake: ${reason}`);
    this.#endInput(FAILED, cause);
    this.#send();
    this.#stopSending();
  }

  onProgress(): void {
    this.#schedule();
  }

  #receive(): void {
    const block = borrowBlock(STEP);
    const result = this.#lower.read(block, 0, STEP);
    if (result <= 0 || this.#session.decrypt(block.subarray(0, result))) returnBlock(block);
    if (result < 0 && result !== WOULD_BLOCK) this.#endLower(result);
  }

  #send(): void {
    while (this.#outgoing.size > 0) {
      const count = this.#lower.write(this.#outgoing);
      if (count === 0) return this.#lower.setWriteNotification(true);
      if (count < 0) {
        if (this.#afterLast === WOULD_BLOCK) this.failure = this.#lower.failure;
        this.#endLower(FAILED);
        return this.#stopSending();
      }
      this.#outgoing.skip(count);
      this.sentCount += count;
      if (this.#outgoing.size === 0) this.#schedule();
    }
  }

  #stopSending(): void {
    this.#canSend = false;
    this.#outgoing.clear();
    this.#schedule();
  }

  #endLower(result: number): void {
    if (this.#lowerEnd) return;
    this.#lowerEnd = { result, failure: this.#lower.failure };
    this.#session.decrypt(null);
    this.#schedule();
  }

  #endInput(result: number, cause: Failure): void {
    if (this.#afterLast !== WOULD_BLOCK) return;
    this.#afterLast = result;
    this.failure = cause;
    this.#schedule();
  }

  /** `#outgoing` counts, because a peer can ask for replies that it never reads. */
  #hasRoom(): boolean {
    const hasEnded = this.#lowerEnd !== null || this.#afterLast !== WOULD_BLOCK;
    return !hasEnded && this.#received.size < STEP && this.#outgoing.size < this.#taken + STEP;
  }

  /**
   * A TLS 1.3 server sends session tickets after the client is done with the handshake. Were they to meet a closed
   * socket, the system would reset the connection and drop what it has not sent yet.
   */
  #mustLinger(): boolean {
    const expectsTickets = !this.#isServer && this.#handshake?.protocol === SslProtocol.TlsV1_3 && !this.#hasDecrypted;
    return expectsTickets && this.#hasEncrypted && !this.#hasLingered && this.#afterLast === WOULD_BLOCK;
  }

  #isIdle(): boolean {
    return this.#canSend && !this.#session.isEncrypting && this.#outgoing.size === 0;
  }

  #isReadable(): boolean {
    const hasNews = this.#received.size > 0 || this.#afterLast !== WOULD_BLOCK;
    return this.#wantsRead && this.#phase === Phase.Open && hasNews;
  }

  #isWritable(): boolean {
    if (!this.#wantsWrite) return false;
    if (this.#phase !== Phase.Open) return this.#taken > 0 && this.#isIdle();
    return this.#ending === 'connection' ? this.bytesToWrite() === 0 : !this.#canSend || this.#isIdle();
  }

  #schedule(): void {
    if (this.#isScheduled || !this.isValid) return;
    this.#isScheduled = true;
    inNextTurn(this.#pumpInContext);
  }

  /** Tells the owner what is new. As without TLS, a reply leaves and is announced before the next bytes are read. */
  #pump(): void {
    this.#isScheduled = false;
    this.#send();
    if (this.#phase === Phase.Handshaking) this.#followHandshake();
    if (this.#phase === Phase.Open && this.isEnding) this.#followEnding();
    const wasAnnouncing = this.#taken > 0 && this.#isIdle();
    if (this.#isWritable()) this.#owner.onWritable();
    const mayRead = wasAnnouncing || !this.#session.isEncrypting || !this.#canSend;
    if (mayRead && this.#isReadable()) this.#owner.onReadable();
    if (!this.isValid) return;
    this.#lower.setReadNotification(this.#hasRoom());
    if (this.#isWritable() || (mayRead && this.#isReadable())) this.#schedule();
  }

  #followHandshake(): void {
    if (this.#handshake) {
      this.#phase = Phase.Verifying;
      this.#owner.onHandshake(this.#handshake);
    } else if (this.#afterLast !== WOULD_BLOCK) {
      this.#owner.onHandshakeFailed(this.failure);
    }
  }

  #followEnding(): void {
    if (!this.#session.isFinished) this.#session.finish();
    this.#send();
    if (!this.#session.isFinished || !this.#isIdle() || this.#hasShutLower) return;
    this.#hasShutLower = true;
    this.#lower.shutdownWrites();
  }
}
