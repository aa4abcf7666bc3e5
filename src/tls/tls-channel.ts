import { AsyncResource } from 'node:async_hooks';
import type { Deadline } from '../core/deadline.js';
import { inNextTurn } from '../core/event-loop.js';
import { READABLE, WRITABLE } from '../engine/events.js';
import { failure, Failures, type Failure } from '../engine/failures.js';
import {
  END_OF_STREAM,
  FAILED,
  WOULD_BLOCK,
  type EngineReceiver,
  type Linger,
  type SocketEngine,
} from '../engine/socket-engine.js';
import { SMALL_TRANSFER } from '../engine/native/transfer-batch.js';
import { SocketError } from '../engine/socket-types.js';
import { borrowBlock, LARGEST_BLOCK, returnBlock } from '../io/block-pool.js';
import { WriteQueue } from '../io/write-queue.js';
import {
  LARGEST_RECORD,
  type Alert,
  type Backend,
  type Handshake,
  type PskProvider,
  type SessionListener,
  type SessionSettings,
  type TlsSession,
} from './backends/backend.js';
import type { Channel } from './layered-engine.js';
import { copyFront } from './queues.js';

/** About the most that waits here in each direction. */
const STEP = LARGEST_BLOCK;
/** A reader with this much room has the plaintext written straight into its memory. */
const DIRECT_ROOM = 2 * LARGEST_RECORD;
const MOST_ALERTS = 64;

const closeNotified = failure(SocketError.RemoteHostClosedError, 'The TLS/SSL connection has been closed');

/** The socket above a channel. Any of these calls may close the channel. */
export interface ChannelOwner {
  /** It hears when plaintext can be read or written. */
  readonly receiver: EngineReceiver;
  /** Whether `onCiphertextSent` has anyone to tell. */
  readonly countsCiphertext: boolean;
  /** Asked once, before the first byte. */
  pskProvider(): PskProvider | null;
  /** Nothing more is sent, and no plaintext can be read, until it calls `release` or `open`. */
  onHandshake(handshake: Handshake): void;
  /** Follows `resume`. */
  onResume(): void;
  onHandshakeFailed(failure: Failure): void;
  onAlert(alert: Alert): void;
  onTicket(): void;
  onCiphertextSent(count: number): void;
}

/** What a socket holds when its handshake begins. */
export interface Leftovers {
  /** Its queue, which leaves first and as it is. */
  readonly unsent: WriteQueue | null;
  /** These go to the handshake. */
  readonly unread: Buffer;
}

enum Phase {
  Handshaking,
  Verifying,
  Open,
  Closed,
}

/**
 * TLS between a socket's buffers and its engine.
 *
 * `write` counts bytes only once their ciphertext has left, so `bytesWritten` and `drained` promise as much as they
 * do without TLS. Until then the bytes stay at the front of the socket's queue.
 */
export class TlsChannel implements Channel, SessionListener {
  failure: Failure = Failures.none;
  /** The ciphertext that the engine has taken, but for what it took from `quietQueue`. */
  sentCount = 0;
  readonly canBlock: boolean;
  readonly session: TlsSession;
  readonly #lower: SocketEngine;
  readonly #owner: ChannelOwner;
  readonly #received = new WriteQueue();
  readonly #outgoing = new WriteQueue();
  readonly #context = new AsyncResource('QTNET_TLS', { requireManualDestroy: true });
  #phase = Phase.Handshaking;
  #handshake: Handshake | null = null;
  /** Null once the session has started. */
  #unread: Buffer | null;
  /** The bytes at the front of the socket's queue that are on their way. */
  #taken: number;
  /** What `read` gives once `#received` is empty. */
  #afterLast = WOULD_BLOCK;
  /** Set when the engine has no more input, which the session may still be working through. */
  #lowerEnd: { result: number; failure: Failure } | null = null;
  #ending: 'no' | 'writes' | 'connection' = 'no';
  #hasShutLower = false;
  #canSend = true;
  #wantsRead = false;
  #wantsWrite = false;
  #isResuming = false;
  /** The end of a handshake waits for the owner's judgement: in TLS 1.3 it has the client's certificate. */
  #isHolding = false;
  #isScheduled = false;
  /** A slot is being asked for a key, from inside the session. */
  #isInSession = false;
  /** What the owner has yet to hear of, and what it has heard of. */
  readonly #alerts: Alert[] = [];
  #announcedCount = 0;
  #announcedTicket: Buffer | null = null;

  /** Throws if the credentials are unusable. */
  constructor(lower: SocketEngine, owner: ChannelOwner, backend: Backend, settings: SessionSettings, left: Leftovers) {
    this.#lower = lower;
    this.#owner = owner;
    this.canBlock = backend.isSynchronous;
    for (let segment = left.unsent?.first; segment; segment = segment.next) {
      this.#outgoing.append(segment.bytes.subarray(segment.start, segment.end));
    }
    this.#taken = this.#outgoing.size;
    this.#unread = Buffer.from(left.unread);
    this.session = backend.openSession(settings, this);
    this.#schedule();
  }

  get isValid(): boolean {
    return this.#phase !== Phase.Closed;
  }

  /** Whether close_notify has been asked for, after which nothing can be written. */
  get isEnding(): boolean {
    return this.#ending !== 'no';
  }

  get unsentCiphertext(): number {
    return this.#outgoing.size;
  }

  get unreadCiphertext(): number {
    return Math.max(0, this.#lower.bytesAvailable());
  }

  /** Lets the rest of the handshake leave. */
  release(): void {
    this.#isHolding = false;
  }

  /** Lets plaintext move as well. */
  open(): void {
    this.release();
    this.#isResuming = false;
    if (this.#phase === Phase.Verifying) this.#phase = Phase.Open;
  }

  /** Has the owner judge the handshake again, later. */
  resume(): void {
    this.#isResuming = this.#phase === Phase.Verifying;
    this.#schedule();
  }

  read(target: Buffer, start: number, end: number): number {
    if (this.#phase !== Phase.Open) return WOULD_BLOCK;
    let count = 0;
    if (this.#received.size > 0) this.#received.skip((count = copyFront(this.#received, target, start, end)));
    else count = this.#receiveInto(target, start, end);
    this.#watch();
    return count > 0 ? count : this.#alerts.length > 0 ? WOULD_BLOCK : this.#afterLast;
  }

  /** Loose bytes are refused, so that an unbuffered socket queues them. */
  write(data: Buffer | WriteQueue): number {
    if (!(data instanceof WriteQueue)) return 0;
    this.#encrypt(data);
    this.#send();
    if (!this.#canSend) return this.#phase === Phase.Open ? FAILED : 0;
    if (!this.#isIdle()) return 0;
    const count = this.#taken;
    this.#taken = 0;
    return count;
  }

  bytesAvailable(): number {
    return this.#phase === Phase.Open ? this.#received.size : 0;
  }

  /** An open channel has close_notify to send, which counts as one byte. */
  bytesToWrite(): number {
    if (this.#phase !== Phase.Open || !this.#canSend) return 0;
    return this.#outgoing.size + this.#lower.bytesToWrite() + Number(!this.session.isFinished);
  }

  shutdownWrites(): void {
    if (this.#ending === 'no') this.#ending = 'writes';
    this.#schedule();
  }

  /** The socket is closing and its queue is empty. `bytesToWrite()` falls to 0 when it may close. */
  finish(): void {
    if (this.#phase !== Phase.Open) return;
    this.#ending = 'connection';
    this.#schedule();
  }

  /** After `finish`: sends close_notify now if that is possible, and not in the next pass. */
  hurry(): void {
    this.#send();
    if (this.#ending !== 'connection' || !this.#isIdle()) return;
    const before = this.sentCount;
    this.#followEnding();
    if (this.sentCount > before && this.#isIdle()) this.#canSend = false;
    this.announce();
  }

  setReadNotification(enabled: boolean): void {
    this.#wantsRead = enabled;
    if (enabled && this.#isReadable()) this.#schedule();
  }

  setWriteNotification(enabled: boolean): void {
    this.#wantsWrite = enabled;
    this.#watch();
  }

  /** It may give WRITABLE unasked, when the socket has to go on with its closing or has been closed. */
  wait(events: number, deadline: Deadline): number {
    return this.#block(deadline, () => {
      const isWritable = (events & WRITABLE || this.#ending === 'connection') && this.#isWritable();
      return (this.#isReadable() ? events & READABLE : 0) | (isWritable ? WRITABLE : 0);
    });
  }

  /** Blocks until the channel is open or closed. False at the deadline. */
  waitForHandshake(deadline: Deadline): boolean {
    return this.#block(deadline, () => Number(this.#phase === Phase.Open)) !== 0;
  }

  /** Tells the owner of alerts, tickets and ciphertext. `bytesWritten` and the plaintext before an alert go first. */
  announce(): void {
    while (this.#alerts[0] && this.isValid && (this.#alerts[0].isSent || this.#received.size === 0)) {
      this.#owner.onAlert(this.#alerts.shift() as Alert);
    }
    if (this.#phase === Phase.Open && this.session.ticket !== this.#announcedTicket) {
      this.#announcedTicket = this.session.ticket;
      this.#owner.onTicket();
    }
    const count = this.sentCount - this.#announcedCount;
    if (count === 0 || !this.isValid || (this.#taken > 0 && this.#outgoing.size === 0)) return;
    this.#announcedCount = this.sentCount;
    this.#owner.onCiphertextSent(count);
  }

  close(linger?: Linger): void {
    if (this.#phase === Phase.Closed) return;
    this.#send();
    this.#phase = Phase.Closed;
    this.#canSend = false;
    this.session.destroy();
    this.#received.clear();
    this.#outgoing.clear();
    this.#context.emitDestroy();
    this.#lower.close(linger);
  }

  readRoom(): number {
    return this.#hasRoom() ? STEP : 0;
  }

  /** Encrypts now what `onWritable` would, so that it can join a batch of sends. */
  quietQueue(): WriteQueue | null {
    const isQuiet = this.#phase === Phase.Open && this.#wantsWrite && !this.#owner.countsCiphertext;
    const plaintext = isQuiet ? this.#owner.receiver.quietQueue?.() : null;
    if (!plaintext || plaintext.size > SMALL_TRANSFER) return null;
    this.#encrypt(plaintext);
    return this.#outgoing;
  }

  onReadable(): void {
    const { receiver } = this.#owner;
    const isDirect = this.canBlock && this.#phase === Phase.Open && this.#wantsRead && this.#received.size === 0;
    if (isDirect && (receiver.readRoom?.() ?? 0) >= DIRECT_ROOM) {
      receiver.onReadable();
      this.announce();
      this.#watch();
    } else {
      this.#receive();
      this.onWritable();
    }
  }

  onWritable(): void {
    this.#advance();
    if (this.#wantsWrite && this.#isWritable()) this.#owner.receiver.onWritable();
    this.#send();
    this.announce();
    this.#watch();
  }

  /** A large piece is sent from where it lies. A failure is left for `#send` to meet. */
  onCiphertext(bytes: Buffer): void {
    if (!this.#canSend) return;
    const isDirect = bytes.length >= LARGEST_RECORD && this.#phase === Phase.Open && this.#outgoing.size === 0;
    const count = isDirect ? Math.max(0, this.#lower.write(bytes)) : 0;
    this.sentCount += count;
    this.#outgoing.append(bytes, count);
  }

  onPlaintext(bytes: Buffer): void {
    if (this.isValid && this.#afterLast === WOULD_BLOCK) this.#received.append(bytes);
  }

  onHandshake(handshake: Handshake): void {
    this.#handshake = handshake;
    this.#isHolding = true;
  }

  onAlert(alert: Alert): void {
    this.#alerts.push(alert);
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

  #start(): void {
    const unread = this.#unread;
    if (!unread || !this.isValid) return;
    this.#unread = null;
    const provide = this.#owner.pskProvider();
    this.session.start(
      provide &&
        ((name) => {
          this.#isInSession = true;
          const answer = provide(name);
          this.#isInSession = false;
          return answer;
        }),
    );
    if (unread.length === 0) return;
    const target = Buffer.allocUnsafe(unread.length + LARGEST_RECORD);
    this.#keep(target, this.session.decrypt(unread, unread.length, target, 0));
  }

  /** Decrypts what the engine has, as far as it fits. Gives the count of plaintext. */
  #receiveInto(target: Buffer, start: number, end: number): number {
    const fetched = this.#hasRoom() ? this.#lower.takeFetched?.(end - start - LARGEST_RECORD) : null;
    if (fetched) return this.session.decrypt(fetched, fetched.length, target, start);
    const block = borrowBlock(STEP);
    let at = start;
    for (let isFull = true; isFull && end - at >= DIRECT_ROOM && this.#hasRoom();) {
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

  #receive(): void {
    this.#start();
    const block = borrowBlock(STEP);
    this.#keep(block, this.#receiveInto(block, 0, STEP));
    returnBlock(block);
  }

  #keep(plaintext: Buffer, count: number): void {
    if (count > 0) this.#received.append(plaintext.subarray(0, count));
  }

  #encrypt(plaintext: WriteQueue): void {
    if (plaintext.size > 0 && this.#canEncrypt()) this.#taken = this.session.encrypt(plaintext);
  }

  #send(): void {
    while (this.#hasSendable()) {
      const count = this.#lower.write(this.#outgoing);
      if (count === 0) return this.#lower.setWriteNotification(true);
      if (count < 0) {
        if (this.#afterLast === WOULD_BLOCK) this.failure = this.#lower.failure;
        this.#endLower(FAILED);
        return this.#stopSending();
      }
      this.#outgoing.skip(count);
      this.sentCount += count;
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
    this.session.endInput();
  }

  #endInput(result: number, cause: Failure): void {
    if (this.#afterLast !== WOULD_BLOCK) return;
    this.#afterLast = result;
    this.failure = cause;
  }

  /** `#outgoing` counts, because a peer can ask for replies that it never reads. */
  #hasRoom(): boolean {
    const hasEnded = this.#lowerEnd !== null || this.#afterLast !== WOULD_BLOCK || !this.isValid;
    const isBehind = this.#outgoing.size >= 2 * this.#taken + STEP || this.#alerts.length >= MOST_ALERTS;
    return !hasEnded && !isBehind && this.#received.size < STEP;
  }

  #hasSendable(): boolean {
    return this.#outgoing.size > 0 && !this.#isHolding;
  }

  #isIdle(): boolean {
    return this.#canSend && !this.session.isEncrypting && this.#outgoing.size === 0;
  }

  #canEncrypt(): boolean {
    return this.#phase === Phase.Open && this.#canSend && this.#taken === 0 && this.#outgoing.size < STEP;
  }

  #isReadable(): boolean {
    return this.#phase === Phase.Open && (this.#received.size > 0 || this.#afterLast !== WOULD_BLOCK);
  }

  #isWritable(): boolean {
    if (this.#phase !== Phase.Open) return this.#taken > 0 && this.#isIdle();
    if (this.#ending === 'connection') return this.bytesToWrite() === 0;
    return !this.#canSend || this.#isIdle() || this.#canEncrypt();
  }

  /** As without TLS, a reply leaves and is announced before the next bytes are read. */
  #mayRead(): boolean {
    return this.#wantsRead && this.#isReadable() && (!this.session.isEncrypting || !this.#canSend);
  }

  /** Asks the engine, or else the event loop, for a call when there is something to do. */
  #watch(): void {
    if (!this.isValid) return;
    const isWritable = this.#wantsWrite && this.#isWritable();
    this.#lower.setReadNotification(this.#hasRoom());
    this.#lower.setWriteNotification(this.#canSend && (isWritable || this.#hasSendable()));
    if (this.#mayRead() || (isWritable && !this.#canSend)) this.#schedule();
  }

  #schedule(): void {
    if (this.#isScheduled || !this.isValid) return;
    this.#isScheduled = true;
    inNextTurn(() => this.#context.runInAsyncScope(this.#runTurn, this));
  }

  /** Plaintext that came with the handshake waits a turn, for whoever awaits `encrypted` and then connects a slot. */
  #runTurn(): void {
    this.#isScheduled = false;
    const wasOpen = this.#phase === Phase.Open;
    const wasSent = this.#taken > 0 && !this.session.isEncrypting;
    this.onWritable();
    const isDue = wasOpen && (this.#mayRead() || (wasSent && this.#wantsRead && this.#isReadable()));
    if (isDue) this.#owner.receiver.onReadable();
    this.announce();
    this.#watch();
  }

  #advance(): void {
    this.#start();
    if (this.#phase === Phase.Handshaking && this.#handshake) {
      this.#phase = Phase.Verifying;
      this.#owner.onHandshake(this.#handshake);
    } else if (this.#phase === Phase.Verifying && this.#isResuming) {
      this.#isResuming = false;
      this.#owner.onResume();
    }
    if (this.#phase === Phase.Open && this.isEnding) this.#followEnding();
    this.announce();
    const isCutShort = this.#phase < Phase.Open && this.#afterLast !== WOULD_BLOCK && this.#received.size === 0;
    if (isCutShort && !this.#isResuming) this.#owner.onHandshakeFailed(this.failure);
  }

  #followEnding(): void {
    if (!this.session.isFinished && this.#canSend) this.session.finish();
    this.#send();
    if (this.#ending !== 'writes' || !this.session.isFinished || !this.#isIdle() || this.#hasShutLower) return;
    this.#hasShutLower = true;
    this.#lower.shutdownWrites();
  }

  /** Works until `readiness` gives events, and gives them. Otherwise as `SocketEngine.wait`. */
  #block(deadline: Deadline, readiness: () => number): number {
    if (!this.canBlock) {
      throw new TypeError('Encryption began during a blocking wait, but it needs the event loop; use the Async twin');
    }
    while (!this.#isInSession) {
      this.#advance();
      this.#send();
      this.announce();
      this.#watch();
      const ready = this.isValid ? readiness() : WRITABLE;
      if (ready !== 0) return ready;
      if (!deadline.allowsRound()) break;
      if (this.#isResuming || (this.#phase < Phase.Open && !this.#canSend && this.#received.size === 0)) continue;
      const events = (this.#hasRoom() ? READABLE : 0) | (this.#hasSendable() ? WRITABLE : 0);
      const found = this.#lower.wait(events, deadline);
      if (found === 0) break;
      if (found < 0) {
        this.failure = this.#lower.failure;
        return FAILED;
      }
      if (found & READABLE) this.#receive();
    }
    return 0;
  }
}
