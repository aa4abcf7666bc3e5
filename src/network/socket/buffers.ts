import { kBytesWritten, kReader, kReadChannelFinished, kReadyRead } from '../../core/internal.js';
import { Failures } from '../../engine/failures.js';
import { END_OF_STREAM, FAILED, WOULD_BLOCK, type SocketEngine } from '../../engine/socket-engine.js';
import { SocketState, SocketType } from '../../engine/socket-types.js';
import { OpenModeFlag } from '../../io/open-mode.js';
import { QIODevice } from '../../io/qiodevice.js';
import { mostUnread } from '../../io/read-buffer.js';
import { WriteQueue } from '../../io/write-queue.js';
import type { SocketCore } from './core.js';
import { endLoan, receiveInto } from './receive-pool.js';

/** What happens when the peer closes its half of the stream. */
export enum HalfClose {
  /** Qt's way. */
  Disconnects,
  /** A Node stream's way: writing may go on. */
  Allowed,
  Happened,
}

/** Moves bytes between a socket's buffers and its engine, and announces them. */
export class SocketBuffers {
  readonly unsent = new WriteQueue();
  /** `readBufferSize()`; 0 is no limit. */
  limit = 0;
  /** The size that a pending promise needs the read buffer to reach, whatever the limit. */
  demand = 0;
  /** See `Transport.setReadQuota`. */
  quota: (() => number) | null = null;
  /** False for UDP, and for good once a socket was connected as Unbuffered. */
  isBuffered: boolean;
  /** Unbuffered only: `readyRead` was emitted and nothing has been read since. */
  hasUnreadInEngine = false;
  halfClose = HalfClose.Disconnects;
  readonly #core: SocketCore;
  /** Some input was dropped while closing, so none after it may be delivered. */
  #hasDiscarded = false;
  #isInReadyRead = false;
  #isInBytesWritten = false;

  constructor(core: SocketCore) {
    this.#core = core;
    this.isBuffered = core.type !== SocketType.UdpSocket;
  }

  clear(): void {
    this.#core.socket[kReader].clear();
    this.unsent.clear();
    this.halfClose = HalfClose.Disconnects;
    this.#hasDiscarded = false;
  }

  open(mode: number): void {
    QIODevice.prototype.open.call(this.#core.socket, mode);
  }

  openForConnect(mode: number): void {
    if (mode & OpenModeFlag.Unbuffered) this.isBuffered = false;
    this.open(this.isBuffered ? mode : mode | OpenModeFlag.Unbuffered);
  }

  /** How many more bytes the read buffer may take. */
  room(): number {
    const room = mostUnread(this.limit, this.demand) - this.#core.socket[kReader].retained;
    return this.quota ? Math.min(room, this.quota()) : room;
  }

  /** Whether `receive` would leave the engine's bytes where they are. */
  isSaturated(): boolean {
    return this.halfClose === HalfClose.Happened || (this.isBuffered ? this.room() <= 0 : this.hasUnreadInEngine);
  }

  setLimit(limit: number): void {
    if (limit === this.limit) return;
    this.limit = limit;
    if (this.#core.state === SocketState.ConnectedState) this.#core.engine?.setReadNotification(this.room() > 0);
  }

  /** The reader has taken from the engine, or wants more: announce whatever comes next. */
  resumeReading(): void {
    this.hasUnreadInEngine = false;
    this.#core.engine?.setReadNotification(this.halfClose !== HalfClose.Happened);
  }

  /** The engine is readable. True if there was something new. */
  receive(): boolean {
    const { engine, socket } = this.#core;
    if (!engine) return false;
    if (this.isSaturated()) {
      engine.setReadNotification(false);
      return !this.isBuffered;
    }
    if (this.isBuffered) {
      const reader = socket.isReadable() && !this.#hasDiscarded ? socket[kReader] : null;
      const count = receiveInto(engine, reader, reader ? this.room() : Infinity);
      if (count === END_OF_STREAM || count === FAILED) return this.#endOfInput(engine, count);
      if (count <= 0 || !reader) return !reader;
    } else {
      this.hasUnreadInEngine = true;
    }
    if (!this.#isInReadyRead) {
      this.#isInReadyRead = true;
      socket[kReadyRead]?.emit();
      this.#isInReadyRead = false;
      endLoan(socket[kReader]);
    }
    socket[kReader].unpin();
    return true;
  }

  /** Drops what comes in ClosingState, where Qt does not read. False at the end or on a failure, which is left for `send` to meet. */
  discardInput(): boolean {
    const { engine } = this.#core;
    const count = engine ? receiveInto(engine, null, Infinity) : FAILED;
    this.#hasDiscarded ||= count > 0;
    const mayGoOn = count !== END_OF_STREAM && count !== FAILED;
    if (!mayGoOn) engine?.setReadNotification(false);
    return mayGoOn;
  }

  /** The engine is writable, or a flush is asked for. True if bytes left. */
  send(): boolean {
    const core = this.#core;
    const { engine } = core;
    if (!engine?.isValid || this.unsent.size === 0) {
      if (core.state === SocketState.ClosingState && !engine?.bytesToWrite()) core.endThrough('disconnectFromHost');
      else engine?.setWriteNotification(core.state === SocketState.ClosingState);
      return false;
    }
    const count = engine.write(this.unsent);
    if (count < 0) {
      core.endedBy = engine.failure;
      core.report(engine.failure);
      core.endThrough('abort');
      return false;
    }
    if (count > 0) {
      this.unsent.skip(count);
      this.announceWritten(count);
    }
    // A slot may have begun a new connection, which needs its write notification.
    if (this.unsent.size === 0 && core.engine === engine) engine.setWriteNotification(false);
    if (core.isIn(SocketState.ClosingState)) core.endThrough('disconnectFromHost');
    return count > 0;
  }

  flush(): boolean {
    let hasSent = false;
    while (this.unsent.size > 0 && this.send()) hasSent = true;
    return hasSent;
  }

  announceWritten(count: number): void {
    if (this.#isInBytesWritten) return;
    this.#isInBytesWritten = true;
    this.#core.socket[kBytesWritten]?.emit(count);
    this.#isInBytesWritten = false;
  }

  /** `QIODevice.readData`. A buffered socket has nothing beyond its buffer, and takes the call as a wish for more. */
  readData(target: Buffer): number {
    const core = this.#core;
    const { engine } = core;
    if (!engine?.isValid || core.state !== SocketState.ConnectedState) return target.length > 0 ? -1 : 0;
    const count = this.isBuffered || target.length === 0 ? WOULD_BLOCK : engine.read(target, 0, target.length);
    if (count >= 0 || count === WOULD_BLOCK) {
      this.resumeReading();
      return Math.max(count, 0);
    }
    // As in Qt, an unbuffered socket that meets the end here emits nothing.
    if (count === END_OF_STREAM && this.halfClose !== HalfClose.Disconnects) {
      this.halfClose = HalfClose.Happened;
    } else {
      if (count === FAILED) core.endedBy = engine.failure;
      core.setFailure(engine.failure);
      core.dropEngine();
      core.moveQuietly('unbuffered read ends');
    }
    return -1;
  }

  /** `QIODevice.writeData`. */
  writeData(data: Buffer): number {
    const core = this.#core;
    const { engine } = core;
    const isUdp = core.type === SocketType.UdpSocket;
    if (core.state === SocketState.UnconnectedState || (isUdp && !engine)) {
      core.setFailure(Failures.notConnected);
      return -1;
    }
    let sent = 0;
    if (engine && !this.isBuffered && (isUdp || this.unsent.size === 0)) {
      sent = data.length > 0 || isUdp ? engine.write(data) : 0;
      if (sent < 0) core.setFailure(engine.failure);
      else if (isUdp) this.announceWritten(sent);
      if (sent < 0 || isUdp) return sent;
    }
    this.unsent.append(data, sent);
    // During a lookup any engine is left over from a failed attempt, or only bound.
    if (this.unsent.size > 0 && core.state !== SocketState.HostLookupState) engine?.setWriteNotification(true);
    return data.length;
  }

  #endOfInput(engine: SocketEngine, result: number): false {
    const core = this.#core;
    if (result === END_OF_STREAM && this.halfClose === HalfClose.Allowed) {
      this.halfClose = HalfClose.Happened;
      engine.setReadNotification(false);
      core.socket[kReadChannelFinished]?.emit();
      return false;
    }
    if (result === FAILED) core.endedBy = engine.failure;
    engine.close();
    core.report(engine.failure);
    // A slot that has aborted and connected anew keeps its new connection.
    if (core.engine !== engine && core.state !== SocketState.UnconnectedState) return false;
    core.dropEngine();
    core.endThrough('disconnectFromHost');
    return false;
  }
}
