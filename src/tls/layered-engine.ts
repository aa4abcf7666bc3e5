import type { Deadline } from '../core/deadline.js';
import type { Endpoint } from '../engine/endpoint.js';
import type { Failure } from '../engine/failures.js';
import type { OptionValue, RawOption } from '../engine/native/socket-options.js';
import { WOULD_BLOCK, type EngineReceiver, type Linger, type SocketEngine } from '../engine/socket-engine.js';
import type { SocketOption, SocketState } from '../engine/socket-types.js';
import type { WriteQueue } from '../io/write-queue.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import type { QHostAddress } from '../values/qhostaddress.js';
import type { QNetworkProxy } from '../values/qnetworkproxy.js';

/** What carries a connection's bytes: an engine itself, or a channel over one. */
export type Channel = Pick<
  SocketEngine,
  | 'failure'
  | 'isValid'
  | 'read'
  | 'write'
  | 'bytesAvailable'
  | 'bytesToWrite'
  | 'shutdownWrites'
  | 'setReadNotification'
  | 'setWriteNotification'
  | 'wait'
  | 'close'
>;

/** What a channel hears from the engine below it. */
type LowerReceiver = Pick<EngineReceiver, 'onReadable' | 'onWritable' | 'readRoom' | 'quietQueue'>;

/** An engine that passes everything to the one below, until a channel is put in between for the bytes. */
export class LayeredEngine implements SocketEngine, EngineReceiver {
  receiver: EngineReceiver;
  readonly datagrams = null;
  readonly lower: SocketEngine;
  /** No byte passes, either way, until there is a channel. */
  isHolding: boolean;
  #channel: Channel;
  #channelReceiver: LowerReceiver | null = null;

  constructor(lower: SocketEngine, isHolding: boolean) {
    this.lower = this.#channel = lower;
    this.isHolding = isHolding;
    this.receiver = lower.receiver;
    lower.receiver = this;
  }

  /** From now on the bytes and the lower engine's readiness go to `channel`. */
  interpose(channel: Channel & LowerReceiver): void {
    this.#channel = this.#channelReceiver = channel;
    this.isHolding = false;
  }

  get state(): SocketState {
    return this.lower.state;
  }

  get failure(): Failure {
    return this.#channel.failure;
  }

  get isValid(): boolean {
    return this.#channel.isValid;
  }

  get descriptor(): number {
    return this.lower.descriptor;
  }

  get local(): Endpoint {
    return this.lower.local;
  }

  get peer(): Endpoint {
    return this.lower.peer;
  }

  connect(host: QHostAddress | string, port: number): boolean {
    return this.lower.connect(host, port);
  }

  bind(address: QHostAddress, port: number, mode: number): boolean {
    return this.lower.bind(address, port, mode);
  }

  listen(backlog: number): boolean {
    return this.lower.listen(backlog);
  }

  accept(): number {
    return this.lower.accept();
  }

  read(target: Buffer, start: number, end: number): number {
    return this.isHolding ? WOULD_BLOCK : this.#channel.read(target, start, end);
  }

  write(data: Buffer | WriteQueue): number {
    return this.isHolding ? 0 : this.#channel.write(data);
  }

  bytesAvailable(): number {
    return this.#channel.bytesAvailable();
  }

  bytesToWrite(): number {
    return this.#channel.bytesToWrite();
  }

  shutdownWrites(): void {
    this.#channel.shutdownWrites();
  }

  leaveCloseToReads(): void {
    this.lower.leaveCloseToReads();
  }

  setReadNotification(enabled: boolean): void {
    this.#channel.setReadNotification(enabled);
  }

  setWriteNotification(enabled: boolean): void {
    this.#channel.setWriteNotification(enabled);
  }

  setReferenced(isReferenced: boolean): void {
    this.lower.setReferenced(isReferenced);
  }

  wait(events: number, deadline: Deadline): number {
    return this.#channel.wait(events, deadline);
  }

  waitForConnect(deadline: Deadline): boolean {
    return this.lower.waitForConnect(deadline);
  }

  setOption(option: SocketOption | RawOption, value: OptionValue): boolean {
    return this.lower.setOption(option, value);
  }

  option(option: SocketOption | RawOption, length?: number): number | Buffer | null {
    return this.lower.option(option, length);
  }

  retire(): void {
    this.lower.retire();
  }

  close(linger?: Linger): void {
    this.#channel.close(linger);
  }

  onReadable(): void {
    (this.#channelReceiver ?? this.receiver).onReadable();
  }

  onWritable(): void {
    (this.#channelReceiver ?? this.receiver).onWritable();
  }

  readRoom(): number {
    return this.#channelReceiver?.readRoom?.() ?? 0;
  }

  quietQueue(): WriteQueue | null {
    return this.#channelReceiver?.quietQueue?.() ?? null;
  }

  onConnectFinished(): void {
    this.receiver.onConnectFinished();
  }

  onProxyAuthenticationRequired(proxy: QNetworkProxy, authenticator: QAuthenticator): void {
    this.receiver.onProxyAuthenticationRequired(proxy, authenticator);
  }
}
