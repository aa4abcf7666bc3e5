import type { Deadline } from '../../core/deadline.js';
import { qWarning } from '../../core/messages.js';
import { WriteQueue } from '../../io/write-queue.js';
import { NetworkLayerProtocol, QHostAddress, toAddress } from '../../values/qhostaddress.js';
import { Watch, type WatchHandler } from '../dispatcher.js';
import { NOWHERE, type Endpoint } from '../endpoint.js';
import { READABLE, WRITABLE } from '../events.js';
import {
  acceptFailure,
  bindFailure,
  connectFailure,
  Failures,
  listenFailure,
  openFailure,
  transferFailure,
  type Failure,
} from '../failures.js';
import {
  END_OF_STREAM,
  FAILED,
  Linger,
  WOULD_BLOCK,
  type EngineReceiver,
  type SocketEngine,
} from '../socket-engine.js';
import { SocketState, SocketType, type SocketOption } from '../socket-types.js';
import { addon } from './addon.js';
import { Backoff } from './backoff.js';
import { waitForEvents } from './blocking-wait.js';
import { NativeDatagrams } from './datagrams.js';
import {
  adoptDescriptor,
  boundEndpoint,
  isWildcard,
  openSocket,
  restrictToAddress,
  sendQueued,
  SOCK_DGRAM,
  SOCK_STREAM,
} from './descriptor.js';
import { Errno, errnoText, isNewConnectionError, isShortage } from './errno.js';
import { startLingering, withFreeDescriptor } from './lingering-close.js';
import { encodeEndpoint, ENDPOINT_WORDS, ipVersionFor, peerEndpoint, Records, type IpVersion } from './records.js';
import { getOption, setOption, type OptionValue, type RawOption } from './socket-options.js';
import { NativeStream } from './stream.js';
import { addSend, SMALL_TRANSFER } from './transfer-batch.js';

const { UnconnectedState, ConnectingState, ConnectedState, BoundState, ListeningState } = SocketState;

/** Posted in place of READABLE for what has left the kernel already. */
const FETCHED = 8;

/** Results of `connect` that leave the outcome open. As in Qt, a connection that is reset before we see it is tried again. */
const STILL_CONNECTING = [Errno.EINPROGRESS, Errno.EALREADY, Errno.ECONNRESET, Errno.EPIPE];

const accepted = new Records(ENDPOINT_WORDS);
/** What `accept` has learned, so that the `adopt` that follows at once needs no system call. */
let justAccepted: { fd: number; local: Endpoint; peer: Endpoint } | null = null;

/** Gives up a descriptor that `accept` has just given, so that any thread can adopt it. */
export function disownAccepted(fd: number): void {
  justAccepted = null;
  addon.disown(fd);
}

/** An engine on a socket of the operating system. */
export class NativeEngine implements SocketEngine, WatchHandler {
  receiver: EngineReceiver;
  state = UnconnectedState;
  failure: Failure = Failures.none;
  isValid = false;
  descriptor = -1;
  isShared = false;
  version: IpVersion = 4;
  local: Endpoint = NOWHERE;
  peer: Endpoint = NOWHERE;
  datagrams: NativeDatagrams | null = null;
  readonly #stream = new NativeStream();
  #watch: Watch | null = null;
  #wantsRead = false;
  #wantsWrite = false;
  /** Until a write falls short the socket is taken to be writable, and the poller is not asked. */
  #isFull = false;
  #isReferenced = false;
  #closeIsLeftToReads = false;
  #hasStoppedWriting = false;
  /** Made by the first error that will pass. */
  #backoff: Backoff | null = null;

  private constructor(receiver: EngineReceiver) {
    this.receiver = receiver;
  }

  /** Makes a socket for addresses of `protocol`. Check `isValid`. */
  static open(type: SocketType, protocol: NetworkLayerProtocol, receiver: EngineReceiver): NativeEngine {
    const engine = new NativeEngine(receiver);
    engine.version = ipVersionFor(protocol);
    let fd = Watch.startPoller() || openSocket(type, engine.version);
    if (fd === Errno.EAFNOSUPPORT && protocol === NetworkLayerProtocol.AnyIPProtocol) {
      fd = openSocket(type, (engine.version = 4));
    }
    if (fd < 0) engine.failure = openFailure(fd);
    else engine.#attach(fd, type === SocketType.UdpSocket);
    return engine;
  }

  /** Takes over a socket that is in `state`. Check `isValid`: on failure the descriptor is still the caller's. */
  static adopt(fd: number, state: SocketState, receiver: EngineReceiver): NativeEngine {
    const engine = new NativeEngine(receiver);
    const known = justAccepted?.fd === fd ? justAccepted : null;
    justAccepted = null;
    const type = known
      ? SOCK_STREAM
      : fd < 0
        ? Errno.EBADF
        : Watch.startPoller() || adoptDescriptor(fd, state !== ListeningState);
    if (type < 0) {
      engine.failure = openFailure(type);
      return engine;
    }
    if (!known) addon.setBlocking(fd, 0);
    engine.#attach(fd, type === SOCK_DGRAM);
    engine.isShared = !known;
    engine.state = state;
    engine.local = known?.local ?? boundEndpoint(fd);
    engine.peer = known?.peer ?? peerEndpoint(fd);
    engine.version = ipVersionFor(engine.local.address.protocol());
    if (engine.datagrams) addon.requestDatagramDetails(fd, engine.version);
    return engine;
  }

  connect(host: QHostAddress | string, port: number): boolean {
    this.peer = { address: toAddress(host), port };
    // A bound socket may have been lent to a child process, which makes it blocking.
    if (this.state === BoundState) addon.setBlocking(this.descriptor, 0);
    return this.#tryConnect();
  }

  bind(address: QHostAddress, port: number, mode: number): boolean {
    if (this.state !== UnconnectedState) {
      qWarning('QAbstractSocket.bind', 'The socket is already bound or connected');
      return false;
    }
    if (mode !== 0) addon.setBindMode(this.descriptor, mode);
    restrictToAddress(this.descriptor, address);
    const status = addon.bind(this.descriptor, encodeEndpoint(address, port, this.version));
    if (status < 0) return this.#fail(bindFailure(status));
    this.state = BoundState;
    this.local = boundEndpoint(this.descriptor);
    return true;
  }

  listen(backlog: number): boolean {
    const status = addon.listen(this.descriptor, backlog);
    if (status < 0) return this.#fail(listenFailure(status));
    this.state = ListeningState;
    return true;
  }

  accept(): number {
    const result = withFreeDescriptor(() => addon.acceptOwned(this.descriptor, accepted.bytes, Number(this.isShared)));
    const willPass = result < 0 && (isShortage(result) || (!this.datagrams && isNewConnectionError(result)));
    const fd = this.#retrying(READABLE, result, willPass);
    if (fd < 0) {
      this.failure = acceptFailure(fd);
      return FAILED;
    }
    justAccepted = {
      fd,
      peer: accepted.readEndpoint(0),
      local: isWildcard(this.local.address) ? boundEndpoint(fd) : this.local,
    };
    return fd;
  }

  read(target: Buffer, start: number, end: number): number {
    if (this.datagrams) return this.#readDatagram(this.datagrams, target.subarray(start, end));
    if (this.descriptor < 0) return FAILED;
    const count = this.retryingShortage(READABLE, this.#stream.receive(this.descriptor, target, start, end));
    if (count > 0) return count;
    if (count === Errno.EWOULDBLOCK) return WOULD_BLOCK;
    this.failure = count === 0 ? Failures.remoteClosed : transferFailure(count);
    return count === 0 ? END_OF_STREAM : FAILED;
  }

  takeFetched(maxSize: number): Buffer | null {
    return this.descriptor < 0 ? null : this.#stream.take(maxSize);
  }

  write(data: Buffer | WriteQueue): number {
    if (this.state !== ConnectedState) return FAILED;
    const result = this.#stream.send(this.descriptor, data);
    // A datagram is not sent again, so its sender has to hear of a shortage.
    const count = this.datagrams ? result : this.retryingShortage(WRITABLE, result);
    if (count >= 0 || count === Errno.EWOULDBLOCK) {
      this.#isFull = count < (data instanceof WriteQueue ? data.size : data.length);
      return Math.max(count, 0);
    }
    this.failure = transferFailure(count);
    if (this.failure !== Failures.remoteClosed || this.datagrams) return FAILED;
    if (this.#closeIsLeftToReads) return this.#stopWriting(count);
    this.close();
    return FAILED;
  }

  sendEarly(): void {
    const queue = this.#quietQueue();
    if (queue) this.#stream.onSent(queue, sendQueued(this.descriptor, queue));
  }

  bytesAvailable(): number {
    if (this.state === UnconnectedState) return -1;
    return this.datagrams?.fetchedSize ?? this.#stream.fetchedSize + Math.max(0, addon.bytesAvailable(this.descriptor));
  }

  bytesToWrite(): number {
    return 0;
  }

  shutdownWrites(): void {
    if (this.state === ConnectedState) addon.shutdownWrites(this.descriptor);
  }

  leaveCloseToReads(): void {
    this.#closeIsLeftToReads = true;
  }

  setReadNotification(enabled: boolean): void {
    this.#wantsRead = enabled;
    this.#watch?.want(READABLE, enabled && !this.#isMuted(READABLE));
    this.announceFetched();
  }

  announceFetched(): void {
    if (this.#wantsRead && this.#hasFetched()) this.#watch?.post(FETCHED);
  }

  setWriteNotification(enabled: boolean): void {
    this.#wantsWrite = enabled;
    if (this.#hasStoppedWriting || this.#isMuted(WRITABLE)) enabled = false;
    const mustPoll = this.#isFull || this.state === ConnectingState;
    this.#watch?.want(WRITABLE, enabled && mustPoll);
    if (enabled && !mustPoll) this.#watch?.post(WRITABLE);
  }

  retryingShortage(event: number, result: number): number {
    return this.#retrying(event, result, result < 0 && isShortage(result));
  }

  setReferenced(isReferenced: boolean): void {
    this.#isReferenced = isReferenced;
    this.#watch?.setReferenced(isReferenced);
  }

  wait(events: number, deadline: Deadline): number {
    if (events & READABLE && this.#hasFetched()) return READABLE;
    if (this.descriptor < 0) return FAILED;
    this.#backoff?.sleep(events, deadline);
    const ready = waitForEvents(this.descriptor, events, deadline);
    if (ready <= 0) this.failure = ready === 0 ? Failures.waitTimedOut : transferFailure(ready);
    return ready < 0 ? FAILED : ready;
  }

  waitForConnect(deadline: Deadline): boolean {
    while (this.state === ConnectingState) {
      if (this.wait(WRITABLE, deadline) === 0) return false;
      this.#tryConnect();
    }
    return true;
  }

  setOption(option: SocketOption | RawOption, value: OptionValue): boolean {
    const status = this.descriptor < 0 ? Errno.EBADF : setOption(this.descriptor, this.version, option, value);
    if (status < 0) qWarning('setSocketOption', `Option ${option.toString()} was refused: ${errnoText(status)}`);
    return status === 0;
  }

  option(option: SocketOption | RawOption, length?: number): number | Buffer | null {
    return this.descriptor < 0 ? null : getOption(this.descriptor, this.version, option, length);
  }

  /** Ends the engine but not its socket, and gives the descriptor, which nobody owns then. */
  detach(): number {
    this.#watch?.close();
    const fd = this.#release();
    if (fd >= 0) addon.disown(fd);
    this.close();
    return fd;
  }

  retire(): void {
    this.#watch?.abandon();
    const fd = this.#release();
    if (fd >= 0) addon.close(fd);
  }

  close(linger = Linger.Never): void {
    if (linger !== Linger.Never && this.#startLingering(linger)) {
      this.#watch?.close();
      this.#release();
    }
    this.retire();
    this.#watch = null;
    this.isValid = this.#wantsRead = this.#wantsWrite = false;
  }

  prepareRead(): void {
    if (!this.datagrams && (this.receiver.readRoom?.() ?? 0) >= SMALL_TRANSFER) this.#stream.fetch(this.descriptor);
  }

  prepareWrite(): void {
    const queue = this.#quietQueue();
    if (queue && queue.size <= SMALL_TRANSFER) addSend(this.descriptor, queue, this.#stream);
  }

  onReady(events: number): void {
    if (events & (READABLE | FETCHED) && this.#wantsRead) this.#onReadable(events);
    if (events & WRITABLE && this.#wantsWrite) this.#onWritable();
  }

  /** The receiver is made to try the socket, and so meets the fault itself. */
  onWatchFailed(status: number): void {
    qWarning('QAbstractSocket', `Descriptor ${this.descriptor} cannot be watched: ${errnoText(status)}`);
    this.#watch?.post(READABLE | WRITABLE);
  }

  #quietQueue(): WriteQueue | null {
    const queue =
      this.#wantsWrite && !this.#isFull && this.state === ConnectedState ? this.receiver.quietQueue?.() : null;
    return queue?.size ? queue : null;
  }

  /** Gives `result`; or, for an error that will pass, EWOULDBLOCK, and `event` is announced again after a while. */
  #retrying(event: number, result: number, willPass: boolean): number {
    if (!willPass) {
      this.#backoff?.succeed(event);
      return result;
    }
    this.#backoff ??= new Backoff(() => {
      this.setReadNotification(this.#wantsRead);
      this.setWriteNotification(this.#wantsWrite);
    });
    this.#backoff.fail(event, result);
    return Errno.EWOULDBLOCK;
  }

  #stopWriting(status: number): 0 {
    this.#stream.keepError(status);
    this.#hasStoppedWriting = true;
    this.setWriteNotification(false);
    return 0;
  }

  #startLingering(linger: Linger): boolean {
    if (this.state !== ConnectedState || this.datagrams) return false;
    const { sentCount } = this.#stream;
    const isLocal = this.local.address.isNull();
    return startLingering({ fd: this.descriptor, linger, sentCount, isReferenced: this.#isReferenced, isLocal });
  }

  #isMuted(event: number): boolean {
    return this.#backoff !== null && (this.#backoff.mutedEvents & event) !== 0;
  }

  #hasFetched(): boolean {
    return (this.datagrams ?? this.#stream).hasFetched;
  }

  #onReadable(events: number): void {
    if (events & READABLE ? this.datagrams?.fetch() === false : !this.#hasFetched()) return;
    this.receiver.onReadable();
    this.announceFetched();
  }

  #onWritable(): void {
    this.#isFull = false;
    if (this.state !== ConnectingState) this.receiver.onWritable();
    else if (this.#tryConnect() || this.#hasFailedToConnect()) this.receiver.onConnectFinished();
    if (this.#wantsWrite) this.setWriteNotification(true);
  }

  #hasFailedToConnect(): boolean {
    return this.state === UnconnectedState;
  }

  #tryConnect(): boolean {
    const { descriptor, peer } = this;
    const status = addon.connect(descriptor, encodeEndpoint(peer.address, peer.port, this.version));
    if (status === 0 || status === Errno.EISCONN) {
      this.state = ConnectedState;
      this.local = boundEndpoint(descriptor);
      const actual = peerEndpoint(descriptor);
      if (actual !== NOWHERE) this.peer = actual;
      return true;
    }
    this.state = STILL_CONNECTING.includes(status) ? ConnectingState : UnconnectedState;
    return this.#fail(this.state === ConnectingState ? Failures.unfinished : connectFailure(status));
  }

  /** An error such as a port unreachable concerns one datagram, and does not end the socket. */
  #readDatagram(datagrams: NativeDatagrams, target: Buffer): number {
    return datagrams.receive()?.data.copy(target) ?? WOULD_BLOCK;
  }

  #attach(fd: number, isUdp: boolean): void {
    this.descriptor = fd;
    this.isValid = true;
    this.#watch = new Watch(fd, this);
    if (isUdp) this.datagrams = new NativeDatagrams(this);
  }

  #release(): number {
    const fd = this.descriptor;
    this.descriptor = -1;
    this.state = UnconnectedState;
    return fd;
  }

  #fail(failure: Failure): false {
    this.failure = failure;
    return false;
  }
}
