import { Deadline } from '../../core/deadline.js';
import type { WriteQueue } from '../../io/write-queue.js';
import type { QAuthenticator } from '../../values/qauthenticator.js';
import { QHostAddress, type NetworkLayerProtocol } from '../../values/qhostaddress.js';
import type { QNetworkProxy } from '../../values/qnetworkproxy.js';
import { NOWHERE, type Endpoint } from '../endpoint.js';
import { Failures, type Failure } from '../failures.js';
import type { NativeEngine } from '../native/native-engine.js';
import { toAsciiHostName } from '../native/resolver.js';
import type { OptionValue, RawOption } from '../native/socket-options.js';
import { FAILED, type DatagramPort, type EngineReceiver, type Linger, type SocketEngine } from '../socket-engine.js';
import { SocketState, type SocketOption } from '../socket-types.js';
import type { Handshake, Outcome, Target } from './handshake.js';
import { ProxyLink, type LinkOwner } from './proxy-link.js';

const { UnconnectedState, ConnectingState, ConnectedState } = SocketState;

/** How long `listen` and `bind` block for the proxy's answer, as in Qt. */
const BIND_TIMEOUT = 5000;

/** What the engines of proxies share: a link, the handshake on it, and a socket that carries the data afterwards. */
export abstract class ProxyEngine implements SocketEngine, LinkOwner {
  receiver: EngineReceiver;
  state = UnconnectedState;
  failure: Failure;
  isValid: boolean;
  local: Endpoint = NOWHERE;
  peer: Endpoint = NOWHERE;
  readonly datagrams: DatagramPort | null = null;
  protected readonly proxy: QNetworkProxy;
  protected readonly link: ProxyLink;
  #isBlocking = false;
  #wantsRead = false;
  #wantsWrite = false;

  constructor(proxy: QNetworkProxy, protocol: NetworkLayerProtocol, receiver: EngineReceiver) {
    this.proxy = proxy;
    this.receiver = receiver;
    this.link = new ProxyLink(proxy, protocol, this);
    ({ isValid: this.isValid, failure: this.failure } = this.link.socket);
  }

  /** The socket that carries the user's data. */
  protected get carrier(): NativeEngine {
    return this.link.socket;
  }

  get descriptor(): number {
    return this.carrier.descriptor;
  }

  /** Starts the handshake that leads to `target`. True if none is needed. */
  protected abstract connectTo(target: Target): boolean;

  /** The proxy has agreed, and named `endpoint`. Sets the state. */
  protected abstract establish(endpoint: Endpoint | null): void;

  abstract bind(address: QHostAddress, port: number, mode: number): boolean;

  connect(host: QHostAddress | string, port: number): boolean {
    // This check is what keeps a name from carrying anything else into a request.
    const checked = typeof host === 'string' ? toAsciiHostName(host) : host;
    if (checked === null) return this.fail(Failures.hostNotFound);
    this.peer = { address: typeof host === 'string' ? QHostAddress.Null : host, port };
    return this.connectTo({ host: checked, port });
  }

  listen(): boolean {
    return this.fail(Failures.unsupported);
  }

  accept(): number {
    this.fail(Failures.unsupported);
    return FAILED;
  }

  read(target: Buffer, start: number, end: number): number {
    return this.state === ConnectedState ? this.checked(this.carrier.read(target, start, end)) : FAILED;
  }

  write(data: Buffer | WriteQueue): number {
    if (this.state !== ConnectedState) return this.state === ConnectingState ? 0 : FAILED;
    return this.checked(this.carrier.write(data));
  }

  bytesAvailable(): number {
    return this.state === ConnectedState ? this.carrier.bytesAvailable() : 0;
  }

  bytesToWrite(): number {
    return 0;
  }

  shutdownWrites(): void {
    if (this.state === ConnectedState) this.carrier.shutdownWrites();
  }

  leaveCloseToReads(): void {
    this.carrier.leaveCloseToReads();
  }

  setReadNotification(enabled: boolean): void {
    this.#wantsRead = enabled;
    if (this.state !== ConnectingState) this.carrier.setReadNotification(enabled);
  }

  setWriteNotification(enabled: boolean): void {
    this.#wantsWrite = enabled;
    if (this.state !== ConnectingState) this.carrier.setWriteNotification(enabled);
  }

  setReferenced(isReferenced: boolean): void {
    this.link.setReferenced(isReferenced);
  }

  wait(events: number, deadline: Deadline): number {
    return this.checked(this.carrier.wait(events, deadline));
  }

  waitForConnect(deadline: Deadline): boolean {
    const wasBlocking = this.#isBlocking;
    this.#isBlocking = true;
    const hasEnded = this.link.wait(deadline);
    this.#isBlocking = wasBlocking;
    return hasEnded;
  }

  setOption(option: SocketOption | RawOption, value: OptionValue): boolean {
    return this.link.setOption(option, value);
  }

  option(option: SocketOption | RawOption, length?: number): number | Buffer | null {
    return this.carrier.option(option, length);
  }

  retire(): void {
    this.link.stop();
    this.link.socket.close();
    this.state = UnconnectedState;
  }

  close(linger?: Linger): void {
    if (this.state === ConnectedState) this.carrier.close(linger);
    this.retire();
    this.isValid = false;
  }

  onOutcome(outcome: Outcome): void {
    if (outcome.failure) this.abandon(outcome.failure);
    else this.establish(outcome.endpoint);
    if (this.state !== UnconnectedState) {
      this.setReadNotification(this.#wantsRead);
      this.setWriteNotification(this.#wantsWrite);
    }
    if (!this.#isBlocking) this.receiver.onConnectFinished();
  }

  onReadable(): void {
    this.receiver.onReadable();
  }

  onWritable(): void {
    this.receiver.onWritable();
  }

  onProxyAuthenticationRequired(proxy: QNetworkProxy, authenticator: QAuthenticator): void {
    this.receiver.onProxyAuthenticationRequired(proxy, authenticator);
  }

  protected begin(handshake: Handshake): false {
    this.state = ConnectingState;
    this.link.start(handshake);
    return false;
  }

  /** Blocks for the handshake that has begun. True if the proxy agreed. */
  protected finishNow(): boolean {
    if (!this.waitForConnect(new Deadline(BIND_TIMEOUT))) this.abandon(Failures.waitTimedOut);
    return this.state !== UnconnectedState;
  }

  protected abandon(failure: Failure): void {
    this.link.stop();
    this.state = UnconnectedState;
    this.failure = failure;
  }

  /** A proxy that names no address of its own means the one that we reached it at. */
  protected onProxyHost(endpoint: Endpoint | null): Endpoint {
    const { address, port } = endpoint ?? NOWHERE;
    const isUnspecified = address.isNull() || address.isEqual(QHostAddress.Any);
    return { address: isUnspecified ? this.link.socket.peer.address : address, port };
  }

  /** Passes on the result of a call to the carrier, and its failure. */
  protected checked(result: number): number {
    if (result < 0) this.failure = this.carrier.failure;
    if (result === FAILED && !this.carrier.isValid) this.close();
    return result;
  }

  protected fail(failure: Failure): false {
    this.failure = failure;
    return false;
  }
}
