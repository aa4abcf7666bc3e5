import { checkInteger, checkPort, checkTarget, describe, toBuffer, type Bytes } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import type { QObject } from '../core/qobject.js';
import { plainDatagram } from '../engine/native/datagrams.js';
import { IP_MULTICAST_IF, IPPROTO_IP, IPPROTO_IPV6, IPV6_MULTICAST_IF } from '../engine/native/option-constants.js';
import type { Datagram, DatagramPort } from '../engine/socket-engine.js';
import { SocketState, SocketType } from '../engine/socket-types.js';
import { NO_BYTES } from '../io/read-buffer.js';
import { NetworkLayerProtocol, QHostAddress, type AddressLike } from '../values/qhostaddress.js';
import { toLiteralAddress } from './address-argument.js';
import { QAbstractSocket } from './qabstractsocket.js';
import { QNetworkDatagram } from './qnetworkdatagram.js';
import { QNetworkInterface } from './qnetworkinterface.js';
import { kCore } from './socket/core.js';

/** Stands in for the `QHostAddress *` and `quint16 *` of Qt's `readDatagram`: the call fills it in. */
export interface DatagramSender {
  address?: QHostAddress;
  port?: number;
}

/**
 * A UDP socket. In a slot of `readyRead`, read all pending datagrams: while the one that was announced stays unread,
 * the signal is not emitted again.
 */
export class QUdpSocket extends QAbstractSocket {
  constructor(parent: QObject | null = null) {
    super(SocketType.UdpSocket, parent);
  }

  /** Whether a datagram is waiting. */
  hasPendingDatagrams(): boolean {
    return this.#peek('QUdpSocket.hasPendingDatagrams') !== null;
  }

  /** The size of the next datagram, or -1 if there is none. */
  pendingDatagramSize(): number {
    return this.#peek('QUdpSocket.pendingDatagramSize')?.data.length ?? -1;
  }

  /** Takes the next datagram, cut to `maxSize` unless that is -1. It is invalid if there was none. */
  receiveDatagram(maxSize = -1): QNetworkDatagram {
    checkInteger('maxSize', maxSize, -1);
    const caller = 'QUdpSocket.receiveDatagram';
    const datagram = maxSize < 0 && !this.#peek(caller) ? null : this.#receive(caller);
    if (!datagram) return new QNetworkDatagram();
    const data = maxSize < 0 ? datagram.data : datagram.data.subarray(0, maxSize);
    return QNetworkDatagram.received(datagram, data, this.localPort());
  }

  /** Takes the next datagram's bytes, cut to `maxSize` unless that is -1. Empty if there was none. */
  readDatagram(maxSize?: number, sender?: DatagramSender): Buffer;
  /** Takes the next datagram into `target`, and loses what does not fit. Returns the count, or -1 if there was none. */
  readDatagram(target: Uint8Array, sender?: DatagramSender): number;
  readDatagram(first: number | Uint8Array = -1, sender?: DatagramSender): Buffer | number {
    if (typeof first === 'number') checkInteger('maxSize', first, -1);
    else checkTarget(first);
    const datagram = this.#receive('QUdpSocket.readDatagram');
    if (datagram && sender) ({ address: sender.address, port: sender.port } = datagram.remote);
    if (typeof first !== 'number') return datagram?.data.copy(first) ?? -1;
    return datagram?.data.subarray(0, first < 0 ? undefined : first) ?? NO_BYTES;
  }

  /** Sends a datagram, binding first if need be. Returns its size, or -1. */
  writeDatagram(datagram: QNetworkDatagram): number;
  /** Sends a datagram, binding first if need be. Returns its size, or -1. */
  writeDatagram(data: Bytes, address: AddressLike, port: number): number;
  writeDatagram(first: QNetworkDatagram | Bytes, address?: AddressLike, port?: number): number {
    const datagram = toDatagram(first, address, port);
    const core = this[kCore];
    const isNew = this.state() === SocketState.UnconnectedState;
    if (!core.ensureEngine(NetworkLayerProtocol.AnyIPProtocol, 0)) return -1;
    if (isNew) this.bind();
    const { engine } = core;
    if (!engine?.datagrams) return -1;
    const count = engine.datagrams.send(datagram);
    if (count >= 0) this.bytesWritten.emit(count);
    else core.report(engine.failure);
    return count;
  }

  /** Joins a group, on the system's choice of interface unless one is given. The socket must be bound. */
  joinMulticastGroup(group: AddressLike, networkInterface?: QNetworkInterface): boolean {
    return this.#setMembership('QUdpSocket.joinMulticastGroup', group, networkInterface, true);
  }

  /** Leaves a group that was joined with the same arguments. */
  leaveMulticastGroup(group: AddressLike, networkInterface?: QNetworkInterface): boolean {
    return this.#setMembership('QUdpSocket.leaveMulticastGroup', group, networkInterface, false);
  }

  /** The interface that multicast datagrams leave by; invalid if the system chooses. */
  multicastInterface(): QNetworkInterface {
    if (!this.#port('QUdpSocket.multicastInterface')) return new QNetworkInterface();
    if (!this.#isIPv4())
      return QNetworkInterface.interfaceFromIndex(this.rawSocketOption(IPPROTO_IPV6, IPV6_MULTICAST_IF) ?? 0);
    const address = new QHostAddress(this.rawSocketOption(IPPROTO_IP, IP_MULTICAST_IF, 4)?.readUInt32BE() ?? 0);
    const owns = (one: QNetworkInterface): boolean => ipv4AddressOf(one).isEqual(address);
    return QNetworkInterface.allInterfaces().find(owns) ?? new QNetworkInterface();
  }

  /** Sets `multicastInterface()` of a bound socket. */
  setMulticastInterface(networkInterface: QNetworkInterface): void {
    checkInterface(networkInterface);
    const { engine } = this[kCore];
    if (!this.#port('QUdpSocket.setMulticastInterface') || !engine) return;
    if (!this.#isIPv4()) engine.setOption([IPPROTO_IPV6, IPV6_MULTICAST_IF], networkInterface.index());
    if (this.localAddress().protocol() === NetworkLayerProtocol.IPv6Protocol) return;
    const address = ipv4AddressOf(networkInterface);
    if (address.isNull() && networkInterface.isValid() && this.#isIPv4()) {
      qWarning('QUdpSocket.setMulticastInterface', `${networkInterface.name()} has no IPv4 address`);
    } else {
      engine.setOption([IPPROTO_IP, IP_MULTICAST_IF], address.toIPv6Address().subarray(12));
    }
  }

  #isIPv4(): boolean {
    return this.localAddress().protocol() === NetworkLayerProtocol.IPv4Protocol;
  }

  #port(caller: string): DatagramPort | null {
    const { engine } = this[kCore];
    if (engine?.isValid) return engine.datagrams;
    qWarning(caller, 'The socket is not bound');
    return null;
  }

  /** Finding nothing counts as having read: what was announced may have been an error, and the next datagram must be. */
  #peek(caller: string): Datagram | null {
    const port = this.#port(caller);
    const datagram = port?.peek() ?? null;
    if (port && !datagram) this[kCore].buffers.resumeReading();
    return datagram;
  }

  #receive(caller: string): Datagram | null {
    const core = this[kCore];
    const port = this.#port(caller);
    if (!port) return null;
    const datagram = port.receive();
    core.buffers.resumeReading();
    if (!datagram && core.engine) core.report(core.engine.failure);
    return datagram;
  }

  #setMembership(
    caller: string,
    group: AddressLike,
    networkInterface = new QNetworkInterface(),
    join: boolean,
  ): boolean {
    const address = toLiteralAddress(group);
    checkInterface(networkInterface);
    const core = this[kCore];
    const port = this.#port(caller);
    if (!port || !core.engine) return false;
    if (port.setMembership(address, networkInterface.index(), join)) return true;
    core.setFailure(core.engine.failure);
    return false;
  }
}

function toDatagram(first: QNetworkDatagram | Bytes, address?: AddressLike, port?: number): Datagram {
  if (!(first instanceof QNetworkDatagram)) {
    if (address === undefined || port === undefined)
      throw new TypeError('writeDatagram needs an address and a port, or a QNetworkDatagram');
    checkPort(port);
    return plainDatagram(toBuffer(first), toLiteralAddress(address), port);
  }
  return {
    data: first.data(),
    remote: { address: first.destinationAddress(), port: first.destinationPort() },
    localAddress: first.senderAddress(),
    interfaceIndex: first.interfaceIndex(),
    hopLimit: first.hopLimit(),
  };
}

function checkInterface(value: QNetworkInterface): void {
  if (!(value instanceof QNetworkInterface))
    throw new TypeError(`Expected a QNetworkInterface, not ${describe(value)}`);
}

function ipv4AddressOf(networkInterface: QNetworkInterface): QHostAddress {
  return (
    networkInterface.addresses().find((one) => one.protocol() === NetworkLayerProtocol.IPv4Protocol) ??
    QHostAddress.Null
  );
}
