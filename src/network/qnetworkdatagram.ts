import { inspect } from 'node:util';
import { checkInteger, checkPort, MAX_INT32, toBuffer, type Bytes } from '../core/checks.js';
import { formatEndpoint, NOWHERE, type Endpoint } from '../engine/endpoint.js';
import type { Datagram } from '../engine/socket-engine.js';
import { NO_BYTES } from '../io/read-buffer.js';
import { QHostAddress, type AddressLike } from '../values/qhostaddress.js';
import { toLiteralAddress } from './address-argument.js';

function toEndpoint(address: AddressLike, port: number): Endpoint {
  checkPort(port);
  return { address: toLiteralAddress(address), port };
}

function isSameEndpoint(one: Endpoint, other: Endpoint): boolean {
  return one.address.equals(other.address) && one.port === other.port;
}

/** A UDP datagram with its addresses. One that could not be received is invalid. */
export class QNetworkDatagram {
  #data = NO_BYTES;
  #sender = NOWHERE;
  #destination = NOWHERE;
  #interfaceIndex = 0;
  #hopLimit = -1;
  #isToMany = false;

  /** Makes a datagram to send, with a copy of `data`. Without a destination it goes to a connected socket's peer. */
  constructor(data?: Bytes, destinationAddress: AddressLike = QHostAddress.Null, port = 0) {
    if (data === undefined) return;
    this.setData(data);
    this.setDestination(destinationAddress, port);
  }

  /** @internal */
  static received(datagram: Datagram, data: Buffer, localPort: number): QNetworkDatagram {
    const result = new QNetworkDatagram();
    result.#data = data;
    result.#sender = datagram.remote;
    result.#destination = { address: datagram.localAddress, port: localPort };
    result.#interfaceIndex = datagram.interfaceIndex;
    result.#isToMany = datagram.isToMany === true;
    result.#hopLimit = datagram.hopLimit;
    return result;
  }

  /** Whether it has a sender or a destination. An empty datagram is valid. */
  isValid(): boolean {
    return !this.#sender.address.isNull() || !this.#destination.address.isNull();
  }

  /** The opposite of `isValid()`. */
  isNull(): boolean {
    return !this.isValid();
  }

  /** The payload. Each call gives the same Buffer. */
  data(): Buffer {
    return this.#data;
  }

  /** Replaces the payload with a copy of `data`. */
  setData(data: Bytes): void {
    this.#data = Buffer.from(toBuffer(data));
  }

  /** The address that it came from, or is to be sent from. */
  senderAddress(): QHostAddress {
    return this.#sender.address;
  }

  /** The port that it came from, or -1 if there is no sender. */
  senderPort(): number {
    return this.#sender.address.isNull() ? -1 : this.#sender.port;
  }

  /** Sets the local address to send from. */
  setSender(address: AddressLike, port = 0): void {
    this.#sender = toEndpoint(address, port);
  }

  /** The address that it was or will be sent to, which may be a group's. Null where the system does not tell. */
  destinationAddress(): QHostAddress {
    return this.#destination.address;
  }

  /** The port that it was or will be sent to, or -1 if there is no destination. */
  destinationPort(): number {
    return this.#destination.address.isNull() ? -1 : this.#destination.port;
  }

  /** Sets where it will be sent. */
  setDestination(address: AddressLike, port: number): void {
    this.#destination = toEndpoint(address, port);
    this.#isToMany = false;
  }

  /** The interface that it came in on or will leave by; 0 for unknown or any. */
  interfaceIndex(): number {
    return this.#interfaceIndex;
  }

  /** Sets `interfaceIndex()`. */
  setInterfaceIndex(index: number): void {
    checkInteger('index', index, 0, MAX_INT32);
    this.#interfaceIndex = index;
  }

  /** The hop limit (TTL) that it arrived with, or is to be sent with; -1 if that is unknown or the system's default. */
  hopLimit(): number {
    return this.#hopLimit;
  }

  /** Sets `hopLimit()`. */
  setHopLimit(count: number): void {
    checkInteger('count', count, -1, 255);
    this.#hopLimit = count;
  }

  /** A datagram back to the sender, from the address that this one was sent to. After a broadcast or a multicast the system picks a local one. */
  makeReply(data: Bytes): QNetworkDatagram {
    const reply = new QNetworkDatagram(data, this.#sender.address, this.#sender.port);
    const { address } = this.#destination;
    if (!this.#isToMany && !address.isMulticast() && !address.isBroadcast()) reply.#sender = this.#destination;
    reply.#interfaceIndex = this.#interfaceIndex;
    return reply;
  }

  /** Whether the payload, both ends, the interface and the hop limit are the same. */
  equals(other: QNetworkDatagram): boolean {
    return (
      other instanceof QNetworkDatagram &&
      this.#data.equals(other.#data) &&
      isSameEndpoint(this.#sender, other.#sender) &&
      isSameEndpoint(this.#destination, other.#destination) &&
      this.#interfaceIndex === other.#interfaceIndex &&
      this.#hopLimit === other.#hopLimit
    );
  }

  /** @internal */
  [inspect.custom](): string {
    const from = this.#sender.address.isNull() ? '' : ` from ${formatEndpoint(this.#sender)}`;
    const to = this.#destination.address.isNull() ? '' : ` to ${formatEndpoint(this.#destination)}`;
    return `QNetworkDatagram(${this.#data.length} bytes${from}${to})`;
  }
}
