import { copyOf } from '../../io/bytes.js';
import { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import type { Endpoint } from '../endpoint.js';
import { READABLE } from '../events.js';
import { membershipFailure, transferFailure, wrongGroupProtocol, type Failure } from '../failures.js';
import { FAILED, type Datagram, type DatagramPort } from '../socket-engine.js';
import { SocketState } from '../socket-types.js';
import { addon, DATAGRAM_SLOT } from './addon.js';
import { Errno } from './errno.js';
import { encodeEndpoint, ENDPOINT_WORDS, ipVersionFor, Records, type IpVersion } from './records.js';

/** The fields of a datagram header, and its size, in 32-bit words. */
const REMOTE = 0;
const LOCAL = ENDPOINT_WORDS;
const INTERFACE_INDEX = 2 * ENDPOINT_WORDS;
const HOP_LIMIT = INTERFACE_INDEX + 1;
const LENGTH = INTERFACE_INDEX + 2;
const IS_TO_MANY = INTERFACE_INDEX + 3;
const HEADER_WORDS = INTERFACE_INDEX + 4;

const BATCH_SIZE = 32;

const headers = new Records(BATCH_SIZE * HEADER_WORDS);
let slots: Buffer | undefined;

/**
 * Receives up to `limit` datagrams in one system call and pushes them onto `into`, the newest first.
 * Gives their count, or a negated error number.
 */
export function receiveDatagrams(fd: number, limit: number, into: Datagram[]): number {
  slots ??= Buffer.allocUnsafeSlow(BATCH_SIZE * DATAGRAM_SLOT);
  const count = addon.receiveDatagrams(
    fd,
    limit < BATCH_SIZE ? slots.subarray(0, limit * DATAGRAM_SLOT) : slots,
    headers.bytes,
  );
  for (let index = count - 1; index >= 0; index--) {
    const at = index * HEADER_WORDS;
    const start = index * DATAGRAM_SLOT;
    into.push({
      data: copyOf(slots, start, start + headers.word(at + LENGTH)),
      remote: headers.readEndpoint(at + REMOTE),
      localAddress: headers.readAddress(at + LOCAL),
      isToMany: headers.word(at + IS_TO_MANY) !== 0,
      interfaceIndex: headers.word(at + INTERFACE_INDEX),
      hopLimit: headers.word(at + HOP_LIMIT),
    });
  }
  return count;
}

/** Gives the count, or a negated error number. */
export function sendDatagram(fd: number, version: IpVersion, datagram: Datagram): number {
  const { remote, localAddress } = datagram;
  headers.words.fill(0, 0, HEADER_WORDS);
  if (!remote.address.isNull()) headers.writeEndpoint(REMOTE, remote.address, remote.port, version);
  if (!localAddress.isNull()) headers.writeEndpoint(LOCAL, localAddress, 0, version);
  headers.words[INTERFACE_INDEX] = datagram.interfaceIndex;
  headers.words[HOP_LIMIT] = datagram.hopLimit;
  return addon.sendDatagram(fd, datagram.data, headers.bytes);
}

/** A datagram with nothing but its data and destination. */
export function plainDatagram(data: Buffer, address: QHostAddress, port: number): Datagram {
  return { data, remote: { address, port }, localAddress: QHostAddress.Null, interfaceIndex: 0, hopLimit: -1 };
}

/** Linux lets a socket join a group whose IP version it never receives. */
function canHear(local: QHostAddress, group: QHostAddress): boolean {
  if (local.protocol() !== NetworkLayerProtocol.IPv6Protocol) return true;
  const isMapped = local.toIPv4Address() !== 0;
  return isMapped === (group.protocol() === NetworkLayerProtocol.IPv4Protocol);
}

/** What NativeDatagrams needs of its engine. */
interface DatagramSocket {
  readonly descriptor: number;
  readonly version: IpVersion;
  readonly state: SocketState;
  readonly local: Endpoint;
  failure: Failure;
  /** The kernel will not announce what has been fetched. */
  announceFetched(): void;
  /** Gives the result of the call that followed `event`, with EWOULDBLOCK for an error that will pass. */
  retryingShortage(event: number, result: number): number;
}

/** The datagram side of a native engine. It fetches a batch at a time, so some may be waiting here and not in the kernel. */
export class NativeDatagrams implements DatagramPort {
  readonly #socket: DatagramSocket;
  /** The next is last. */
  readonly #fetched: Datagram[] = [];
  /** The error that came in place of a datagram, or 0. */
  #error = 0;

  constructor(socket: DatagramSocket) {
    this.#socket = socket;
  }

  /** Whether `receive` has something to tell without asking the kernel. */
  get hasFetched(): boolean {
    return this.#fetched.length > 0 || this.#error !== 0;
  }

  /** The size of the next datagram, if it has been fetched. */
  get fetchedSize(): number | undefined {
    return this.#fetched.at(-1)?.data.length;
  }

  /** Whether `receive` has something to tell. */
  fetch(): boolean {
    if (this.hasFetched) return true;
    const { descriptor } = this.#socket;
    const result = descriptor < 0 ? Errno.EWOULDBLOCK : receiveDatagrams(descriptor, BATCH_SIZE, this.#fetched);
    const count = this.#socket.retryingShortage(READABLE, result);
    if (count < 0 && count !== Errno.EWOULDBLOCK) this.#error = count;
    this.#socket.announceFetched();
    return count !== Errno.EWOULDBLOCK;
  }

  peek(): Datagram | null {
    if (this.fetch() && this.#error !== 0) {
      this.#error = 0;
      this.fetch();
    }
    return this.#fetched.at(-1) ?? null;
  }

  receive(): Datagram | null {
    this.fetch();
    const datagram = this.#fetched.pop();
    if (datagram) return datagram;
    if (this.#error !== 0) this.#socket.failure = transferFailure(this.#error);
    this.#error = 0;
    return null;
  }

  send(datagram: Datagram): number {
    const { descriptor, version, state } = this.#socket;
    if (state === SocketState.UnconnectedState) return FAILED;
    const count = sendDatagram(descriptor, version, datagram);
    if (count >= 0) return count;
    this.#socket.failure = transferFailure(count);
    return FAILED;
  }

  setMembership(group: QHostAddress, interfaceIndex: number, join: boolean): boolean {
    const { descriptor, local } = this.#socket;
    if (join && !canHear(local.address, group)) {
      this.#socket.failure = wrongGroupProtocol;
      return false;
    }
    const record = encodeEndpoint(group, 0, ipVersionFor(group.protocol()));
    const status = descriptor < 0 ? Errno.EBADF : addon.setMembership(descriptor, record, interfaceIndex, Number(join));
    if (status < 0) this.#socket.failure = membershipFailure(status);
    return status === 0;
  }
}
