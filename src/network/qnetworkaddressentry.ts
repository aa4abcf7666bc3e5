import { inspect } from 'node:util';
import { checkInteger } from '../core/checks.js';
import { keepPrefix } from '../values/ip-text.js';
import { NetworkLayerProtocol, QHostAddress, toAddress, type AddressLike } from '../values/qhostaddress.js';

/** One address of a network interface, with its netmask and broadcast address. Immutable. */
export class QNetworkAddressEntry {
  readonly #ip: QHostAddress;
  readonly #prefixLength: number;
  readonly #broadcast: QHostAddress;

  constructor(ip: AddressLike = QHostAddress.Null, prefixLength = -1, broadcast: AddressLike = QHostAddress.Null) {
    this.#ip = toAddress(ip);
    checkInteger('prefixLength', prefixLength, -1, this.#isIPv4() ? 32 : 128);
    this.#prefixLength = prefixLength;
    this.#broadcast = toAddress(broadcast);
  }

  /** The address. */
  ip(): QHostAddress {
    return this.#ip;
  }

  /** How many leading bits of the address are its subnet's; -1 if that is unknown. */
  prefixLength(): number {
    return this.#prefixLength;
  }

  /** The netmask, such as `255.255.255.0`; a null address if it is unknown. */
  netmask(): QHostAddress {
    if (this.#prefixLength < 0) return QHostAddress.Null;
    const mask = keepPrefix(Buffer.alloc(16, 0xff), this.#prefixLength);
    return new QHostAddress(this.#isIPv4() ? mask.readUInt32BE(0) : mask);
  }

  /** The subnet's broadcast address; null for IPv6. */
  broadcast(): QHostAddress {
    return this.#broadcast;
  }

  /** Whether the address, the netmask and the broadcast address are the same. */
  equals(other: QNetworkAddressEntry): boolean {
    return (
      other instanceof QNetworkAddressEntry &&
      this.#ip.equals(other.#ip) &&
      this.#prefixLength === other.#prefixLength &&
      this.#broadcast.equals(other.#broadcast)
    );
  }

  /** @internal */
  [inspect.custom](): string {
    const prefix = this.#prefixLength < 0 ? '' : `/${this.#prefixLength}`;
    const broadcast = this.#broadcast.isNull() ? '' : `, broadcast ${this.#broadcast.toString()}`;
    return `QNetworkAddressEntry(${this.#ip.toString()}${prefix}${broadcast})`;
  }

  #isIPv4(): boolean {
    return this.#ip.protocol() === NetworkLayerProtocol.IPv4Protocol;
  }
}
