import { AsyncResource } from 'node:async_hooks';
import type { Deadline } from '../core/deadline.js';
import { inNextTurn } from '../core/event-loop.js';
import { READABLE, WRITABLE } from '../engine/events.js';
import type { Failure } from '../engine/failures.js';
import { SMALL_TRANSFER } from '../engine/native/transfer-batch.js';
import { FAILED, WOULD_BLOCK, Linger, type EngineReceiver, type SocketEngine } from '../engine/socket-engine.js';
import { WriteQueue } from '../io/write-queue.js';
import type { Alert, Backend, Handshake, PskProvider, SessionSettings } from './backends/backend.js';
import type { Channel } from './layered-engine.js';
import { SslProtocol } from './qssl.js';
import { DIRECT_ROOM, RecordPipe, STEP, type Leftovers } from './record-pipe.js';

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

enum Phase {
  Handshaking,
  Verifying,
  Open,
  Closed,
}

/**
 * TLS between a socket's buffers and its engine: when bytes may move, and what the socket hears of it.
 *
 * `write` counts bytes only once their ciphertext has left, so `bytesWritten` and `drained` promise as much as they
 * do without TLS. Until then the bytes stay at the front of the socket's queue.
 */
export class TlsChannel implements Channel {
  readonly canBlock: boolean;
  readonly #lower: SocketEngine;
  readonly #owner: ChannelOwner;
  readonly #pipe: RecordPipe;
  readonly #context = new AsyncResource('QTNET_TLS', { requireManualDestroy: true });
  #phase = Phase.Handshaking;
  #ending: 'no' | 'writes' | 'connection' = 'no';
  #hasShutLower = false;
  #wantsRead = false;
  #wantsWrite = false;
  #isResuming = false;
  #isScheduled = false;
  /** A slot is being asked for a key, from inside the session. */
  #isInSession = false;
  /** True on a client until it has read something: a server sends its tickets first. */
  #mayGetTickets: boolean;
  #announcedCount = 0;
  #announcedTicket: Buffer | null = null;

  /** Throws if the credentials are unusable. */
  constructor(lower: SocketEngine, owner: ChannelOwner, backend: Backend, settings: SessionSettings, left: Leftovers) {
    this.#lower = lower;
    this.#owner = owner;
    this.canBlock = backend.isSynchronous;
    this.#mayGetTickets = !settings.isServer;
    this.#pipe = new RecordPipe(
      lower,
      left,
      (listener) => backend.openSession(settings, listener),
      () => this.#schedule(),
    );
    this.#schedule();
  }

  get failure(): Failure {
    return this.#pipe.failure;
  }

  get ticket(): Buffer | null {
    return this.#pipe.session.ticket;
  }

  get sentCiphertext(): number {
    return this.#pipe.sentCount;
  }

  get isValid(): boolean {
    return this.#phase !== Phase.Closed;
  }

  /** Whether close_notify has been asked for, after which nothing can be written. */
  get isEnding(): boolean {
    return this.#ending !== 'no';
  }

  get unsentCiphertext(): number {
    return this.#pipe.outgoing.size;
  }

  get unreadCiphertext(): number {
    return Math.max(0, this.#lower.bytesAvailable());
  }

  /** Lets the rest of the handshake leave. */
  release(): void {
    this.#pipe.isHolding = false;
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
    const count = this.#pipe.read(target, start, end);
    if (count > 0) this.#mayGetTickets = false;
    this.#watch();
    return count > 0 ? count : this.#pipe.alerts.length > 0 ? WOULD_BLOCK : this.#pipe.afterLast;
  }

  /** Loose bytes are refused, so that an unbuffered socket queues them. */
  write(data: Buffer | WriteQueue): number {
    if (!(data instanceof WriteQueue)) return 0;
    if (this.#phase === Phase.Open) this.#pipe.encrypt(data);
    this.#pipe.send();
    if (!this.#pipe.canSend) return this.#phase === Phase.Open ? FAILED : 0;
    if (!this.#pipe.isIdle()) return 0;
    const count = this.#pipe.taken;
    this.#pipe.taken = 0;
    return count;
  }

  bytesAvailable(): number {
    return this.#phase === Phase.Open ? this.#pipe.received.size : 0;
  }

  /** An open channel has close_notify to send, which counts as one byte. */
  bytesToWrite(): number {
    if (this.#phase !== Phase.Open || !this.#pipe.canSend) return 0;
    return this.#pipe.outgoing.size + this.#lower.bytesToWrite() + Number(!this.#pipe.session.isFinished);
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
    this.#pipe.send();
    if (this.#ending !== 'connection' || !this.#pipe.isIdle()) return;
    const before = this.#pipe.sentCount;
    this.#followEnding();
    if (this.#pipe.sentCount > before && this.#pipe.isIdle()) this.#pipe.canSend = false;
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
    while (this.#pipe.alerts[0] && this.isValid && (this.#pipe.alerts[0].isSent || this.#pipe.received.size === 0)) {
      this.#owner.onAlert(this.#pipe.alerts.shift() as Alert);
    }
    if (this.#phase === Phase.Open && this.#pipe.session.ticket !== this.#announcedTicket) {
      this.#announcedTicket = this.#pipe.session.ticket;
      this.#owner.onTicket();
    }
    const count = this.#pipe.sentCount - this.#announcedCount;
    if (count === 0 || !this.isValid || (this.#pipe.taken > 0 && this.#pipe.outgoing.size === 0)) return;
    this.#announcedCount = this.#pipe.sentCount;
    this.#owner.onCiphertextSent(count);
  }

  close(linger?: Linger): void {
    if (this.#phase === Phase.Closed) return;
    this.#pipe.send();
    this.#phase = Phase.Closed;
    this.#pipe.destroy();
    this.#context.emitDestroy();
    // Tickets that met a closed socket would reset the connection, and some peers then drop what they have not read.
    const expectsTickets = this.#mayGetTickets && this.#pipe.handshake?.protocol === SslProtocol.TlsV1_3;
    this.#lower.close(linger === Linger.UntilDelivered && expectsTickets ? Linger.UntilPeerCloses : linger);
  }

  readRoom(): number {
    return this.#pipe.hasRoom() ? STEP : 0;
  }

  /** Encrypts now what `onWritable` would, so that it can join a batch of sends. */
  quietQueue(): WriteQueue | null {
    const isQuiet = this.#phase === Phase.Open && this.#wantsWrite && !this.#owner.countsCiphertext;
    const plaintext = isQuiet ? this.#owner.receiver.quietQueue?.() : null;
    if (!plaintext || plaintext.size > SMALL_TRANSFER) return null;
    this.#pipe.encrypt(plaintext);
    return this.#pipe.outgoing;
  }

  onReadable(): void {
    const { receiver } = this.#owner;
    const isDirect = this.canBlock && this.#phase === Phase.Open && this.#wantsRead && this.#pipe.received.size === 0;
    if (isDirect && (receiver.readRoom?.() ?? 0) >= DIRECT_ROOM) {
      receiver.onReadable();
      this.announce();
      this.#watch();
    } else {
      this.#start();
      this.#pipe.receive();
      this.onWritable();
    }
  }

  onWritable(): void {
    this.#advance();
    if (this.#wantsWrite && this.#isWritable()) this.#owner.receiver.onWritable();
    this.#pipe.send();
    this.announce();
    this.#watch();
  }

  #start(): void {
    if (this.#pipe.isStarted || !this.isValid) return;
    const provide = this.#owner.pskProvider();
    this.#pipe.start(
      provide &&
        ((name) => {
          this.#isInSession = true;
          const answer = provide(name);
          this.#isInSession = false;
          return answer;
        }),
    );
  }

  #isReadable(): boolean {
    return this.#phase === Phase.Open && (this.#pipe.received.size > 0 || this.#pipe.afterLast !== WOULD_BLOCK);
  }

  #isWritable(): boolean {
    if (this.#phase !== Phase.Open) return this.#pipe.taken > 0 && this.#pipe.isIdle();
    if (this.#ending === 'connection') return this.bytesToWrite() === 0;
    return !this.#pipe.canSend || this.#pipe.isIdle() || this.#pipe.canEncrypt();
  }

  /** As without TLS, a reply leaves and is announced before the next bytes are read. */
  #mayRead(): boolean {
    return this.#wantsRead && this.#isReadable() && (!this.#pipe.session.isEncrypting || !this.#pipe.canSend);
  }

  /** Asks the engine, or else the event loop, for a call when there is something to do. */
  #watch(): void {
    if (!this.isValid) return;
    const isWritable = this.#wantsWrite && this.#isWritable();
    this.#lower.setReadNotification(this.#pipe.hasRoom());
    this.#lower.setWriteNotification(this.#pipe.canSend && (isWritable || this.#pipe.hasSendable()));
    if (this.#mayRead() || (isWritable && !this.#pipe.canSend)) this.#schedule();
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
    const wasSent = this.#pipe.taken > 0 && !this.#pipe.session.isEncrypting;
    this.onWritable();
    const isDue = wasOpen && (this.#mayRead() || (wasSent && this.#wantsRead && this.#isReadable()));
    if (isDue) this.#owner.receiver.onReadable();
    this.announce();
    this.#watch();
  }

  #advance(): void {
    this.#start();
    if (this.#phase === Phase.Handshaking && this.#pipe.handshake) {
      this.#phase = Phase.Verifying;
      this.#owner.onHandshake(this.#pipe.handshake);
    } else if (this.#phase === Phase.Verifying && this.#isResuming) {
      this.#isResuming = false;
      this.#owner.onResume();
    }
    if (this.#phase === Phase.Open && this.isEnding) this.#followEnding();
    this.announce();
    const isCutShort =
      this.#phase < Phase.Open && this.#pipe.afterLast !== WOULD_BLOCK && this.#pipe.received.size === 0;
    if (isCutShort && !this.#isResuming) this.#owner.onHandshakeFailed(this.#pipe.failure);
  }

  #followEnding(): void {
    if (!this.#pipe.session.isFinished && this.#pipe.canSend) this.#pipe.session.finish();
    this.#pipe.send();
    if (this.#ending !== 'writes' || !this.#pipe.session.isFinished || !this.#pipe.isIdle() || this.#hasShutLower)
      return;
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
      this.#pipe.send();
      this.announce();
      this.#watch();
      const ready = this.isValid ? readiness() : WRITABLE;
      if (ready !== 0) return ready;
      if (!deadline.allowsRound()) break;
      if (this.#isResuming || (this.#phase < Phase.Open && !this.#pipe.canSend && this.#pipe.received.size === 0))
        continue;
      const events = (this.#pipe.hasRoom() ? READABLE : 0) | (this.#pipe.hasSendable() ? WRITABLE : 0);
      const found = this.#lower.wait(events, deadline);
      if (found === 0) break;
      if (found < 0) {
        this.#pipe.failure = this.#lower.failure;
        return FAILED;
      }
      if (found & READABLE) this.#pipe.receive();
    }
    return 0;
  }
}
