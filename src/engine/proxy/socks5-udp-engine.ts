import type { Deadline } from '../../core/deadline.js';
import type { WriteQueue } from '../../io/write-queue.js';
import { QHostAddress, type NetworkLayerProtocol } from '../../values/qhostaddress.js';
import type { QNetworkProxy } from '../../values/qnetworkproxy.js';
import type { Endpoint } from '../endpoint.js';
import { READABLE } from '../events.js';
import { Failures } from '../failures.js';
import { plainDatagram } from '../native/datagrams.js';
import { NativeEngine } from '../native/native-engine.js';
import type { OptionValue, RawOption } from '../native/socket-options.js';
import { FAILED, WOULD_BLOCK, type Datagram, type DatagramPort, type EngineReceiver } from '../socket-engine.js';
import { SocketState, SocketType, type SocketOption } from '../socket-types.js';
import type { Target } from './handshake.js';
import { ProxyEngine } from './proxy-engine.js';
import { Command, socks5Request, unwrapDatagram, wrapDatagram } from './socks5.js';

const { UnconnectedState, ConnectedState, BoundState } = SocketState;

/** After dropping this many datagrams in a row, the rest of the loop has its turn. */
const DROPS_PER_PASS = 256;

/** UDP through a SOCKS5 proxy's relay. The association lasts as long as the link. */
export class Socks5UdpEngine extends ProxyEngine implements DatagramPort {
  override readonly datagrams: DatagramPort = this;
  /** Connected to the relay, so that the kernel drops what anyone else sends. */
  readonly #socket: NativeEngine;
  /** The peer of a connected socket. */
  #target: Target | null = null;

  constructor(proxy: QNetworkProxy, protocol: NetworkLayerProtocol, receiver: EngineReceiver) {
    super(proxy, protocol, receiver);
    this.#socket = NativeEngine.open(SocketType.UdpSocket, protocol, {
      onReadable: () => this.peek() && this.receiver.onReadable(),
      onWritable: () => this.receiver.onWritable(),
      onConnectFinished: () => undefined,
      onProxyAuthenticationRequired: () => undefined,
    });
    if (this.isValid && this.#socket.isValid) return;
    if (this.isValid) this.failure = this.#socket.failure;
    this.close();
  }

  protected override get carrier(): NativeEngine {
    return this.#socket;
  }

  bind(address: QHostAddress, port: number, mode: number): boolean {
    if (!this.#socket.bind(address, port, mode)) return this.fail(this.#socket.failure);
    this.#associate();
    return this.finishNow();
  }

  peek(): Datagram | null {
    const port = this.#socket.datagrams;
    for (let drops = 0; drops < DROPS_PER_PASS; drops++) {
      const packet = port?.peek();
      if (!packet) break;
      const content = unwrapDatagram(packet.data);
      if (content && this.#isWanted(content.remote)) {
        return plainDatagram(content.data, content.remote.address, content.remote.port);
      }
      port?.receive();
    }
    return null;
  }

  receive(): Datagram | null {
    const datagram = this.peek();
    if (datagram) this.#socket.datagrams?.receive();
    else this.fail(Failures.temporary);
    return datagram;
  }

  send({ data, remote }: Datagram): number {
    const isToPeer = remote.address.isNull();
    return this.#sendTo(isToPeer ? this.#target : { host: remote.address, port: remote.port }, data);
  }

  setMembership(): boolean {
    return this.fail(Failures.unsupported);
  }

  override read(target: Buffer, start: number, end: number): number {
    return this.receive()?.data.copy(target.subarray(start, end)) ?? WOULD_BLOCK;
  }

  /** A UDP socket queues nothing, so `data` is always one datagram. */
  override write(data: Buffer | WriteQueue): number {
    return Buffer.isBuffer(data) ? this.#sendTo(this.#target, data) : FAILED;
  }

  override bytesAvailable(): number {
    return this.peek()?.data.length ?? 0;
  }

  override wait(events: number, deadline: Deadline): number {
    do {
      const ready = super.wait(events, deadline);
      if (ready !== READABLE || this.peek()) return ready;
    } while (!deadline.hasExpired());
    return 0;
  }

  override setOption(option: SocketOption | RawOption, value: OptionValue): boolean {
    return this.#socket.setOption(option, value);
  }

  override setReferenced(isReferenced: boolean): void {
    this.#socket.setReferenced(isReferenced);
  }

  override retire(): void {
    super.retire();
    this.#socket.close();
  }

  /** The proxy has nothing more to say on the link, so this is its end. */
  override onReadable(): void {
    if (this.link.socket.read(Buffer.alloc(1), 0, 1) !== WOULD_BLOCK) this.link.socket.close();
  }

  protected connectTo(target: Target): boolean {
    this.#target = target;
    if (this.state === BoundState) {
      this.state = ConnectedState;
      return true;
    }
    const isIPv4 = this.#socket.version === 4;
    const isBound = this.#socket.bind(isIPv4 ? QHostAddress.AnyIPv4 : QHostAddress.Any, 0, 0);
    return isBound ? this.#associate() : this.fail(this.#socket.failure);
  }

  /** As in Qt, `local` stays null: SOCKS5 does not tell where the relay sends from. */
  protected establish(endpoint: Endpoint | null): void {
    const relay = this.onProxyHost(endpoint);
    if (!this.#socket.connect(relay.address, relay.port)) return this.abandon(this.#socket.failure);
    this.state = this.#target ? ConnectedState : BoundState;
    this.link.socket.setReadNotification(true);
  }

  #associate(): false {
    const { address, port } = this.#socket.local;
    return this.begin((credentials) => socks5Request(Command.UdpAssociate, { host: address, port }, credentials));
  }

  #isWanted({ address, port }: Endpoint): boolean {
    if (!this.#target) return true;
    const { host } = this.#target;
    return port === this.#target.port && (typeof host === 'string' || host.isEqual(address));
  }

  #sendTo(target: Target | null, data: Buffer): number {
    if (this.state === UnconnectedState) return FAILED;
    if (!target || this.#socket.state !== ConnectedState) this.fail(Failures.notConnected);
    else if (!this.link.socket.isValid) this.fail(this.link.failures.closed);
    else if (this.#socket.datagrams?.send(plainDatagram(wrapDatagram(target, data), QHostAddress.Null, 0)) !== FAILED)
      return data.length;
    else this.fail(this.#socket.failure);
    return FAILED;
  }
}
