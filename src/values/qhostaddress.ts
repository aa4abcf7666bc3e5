import { inspect, types } from 'node:util';
import { checkInteger, checkString, describe } from '../core/checks.js';
import {
  formatIPv4,
  formatIPv6,
  isIPv4Compatible,
  isIPv4Mapped,
  keepPrefix,
  mapIPv4,
  parseIPv4,
  parseIPv6,
  parseNetmask,
} from './ip-text.js';

/** The kinds of address. */
export enum NetworkLayerProtocol {
  /** IP version 4. */
  IPv4Protocol = 0,
  /** IP version 6. */
  IPv6Protocol = 1,
  /** Both IPv4 and IPv6. */
  AnyIPProtocol = 2,
  /** Neither, as for the null address. */
  UnknownNetworkLayerProtocol = -1,
}

/** An address, or its text. */
export type AddressLike = QHostAddress | string;

const { IPv4Protocol, IPv6Protocol, AnyIPProtocol, UnknownNetworkLayerProtocol } = NetworkLayerProtocol;
const ZEROS = Buffer.alloc(16);
const IPV4_PREFIX = 96;

/** An IPv4 or IPv6 address. Immutable: where C++ calls `setAddress`, make a new one. */
export class QHostAddress {
  // `this`, because the compiler turns the class's own name into a variable that is not set yet at this point.
  // Not from text, which would slow the start.
  /** No address. */
  static readonly Null: QHostAddress = new this();
  /** Every IPv4 and IPv6 address of this machine: a socket bound to it is dual-stack. */
  static readonly Any: QHostAddress = new this();
  /** `0.0.0.0`: every IPv4 address of this machine. */
  static readonly AnyIPv4: QHostAddress = new this(0);
  /** `::`: every IPv6 address of this machine. */
  static readonly AnyIPv6: QHostAddress = new this(ZEROS);
  /** `127.0.0.1`, which only programs on this machine can reach. */
  static readonly LocalHost: QHostAddress = new this(0x7f000001);
  /** `::1`, which only programs on this machine can reach. */
  static readonly LocalHostIPv6: QHostAddress = new this(Buffer.alloc(16).fill(1, 15));
  /** `255.255.255.255`: every machine on the local network. */
  static readonly Broadcast: QHostAddress = new this(0xffffffff);

  /** For `isEqual`: an IPv4 address never equals an IPv6 one. */
  static readonly StrictConversion = 0;
  /** For `isEqual`: `::ffff:1.2.3.4` equals `1.2.3.4`. */
  static readonly ConvertV4MappedToIPv4 = 1;
  /** For `isEqual`: `::1.2.3.4` equals `1.2.3.4`. */
  static readonly ConvertV4CompatToIPv4 = 2;
  /** For `isEqual`: `Any`, `AnyIPv4` and `AnyIPv6` equal each other. */
  static readonly ConvertUnspecifiedAddress = 4;
  /** For `isEqual`: `::1` equals `127.0.0.1`. */
  static readonly ConvertLocalHost = 8;
  /** For `isEqual`: all the conversions at once. */
  static readonly TolerantConversion = 0xff;

  static {
    this.Any.#protocol = AnyIPProtocol;
  }

  #protocol = UnknownNetworkLayerProtocol;
  /** An IPv4 address is held in its IPv4-mapped form. */
  #bytes: Buffer = ZEROS;
  #scopeId = '';

  /**
   * From text, a 32-bit IPv4 number, 16 IPv6 bytes or another address. Text that is no address gives a null one.
   * `scopeId` applies to IPv6 only.
   */
  constructor(address: AddressLike | number | Uint8Array = '', scopeId?: string) {
    if (scopeId !== undefined) checkString('scopeId', scopeId);
    if (typeof address === 'string') {
      if (address !== '') this.#parse(address.trim());
    } else if (typeof address === 'number') {
      checkInteger('An IPv4 address', address, 0, 0xffffffff);
      this.#set(IPv4Protocol, mapIPv4(address));
    } else if (address instanceof QHostAddress) {
      this.#set(address.#protocol, address.#bytes, address.#scopeId);
    } else if (types.isUint8Array(address) && address.length === 16) {
      this.#set(IPv6Protocol, Buffer.alloc(16, address));
    } else {
      throw new TypeError(`An address must be text, a number, 16 bytes or a QHostAddress, not ${describe(address)}`);
    }
    if (scopeId !== undefined && this.#protocol === IPv6Protocol) this.#scopeId = scopeId;
    Object.freeze(this);
  }

  /**
   * Parses text such as `10.0.0.0/8`, `10.0.0.0/255.0.0.0`, `192.168` or `fe80::/10` into a network address and a
   * prefix length. Other text gives a null address and -1.
   */
  static parseSubnet(text: string): [network: QHostAddress, prefixLength: number] {
    checkString('text', text);
    const [host = '', mask, ...rest] = text.trim().split('/');
    const isIPv6 = host.includes(':');
    const octets = host === '' && mask ? [] : host.replace(/^((?:\d+\.){0,2}\d+)\.$/, '$1').split('.');
    const hasOctets = octets.length <= 4 && octets.every((octet) => /^\d+$/.test(octet) && Number(octet) < 256);
    const dotted = [...octets.map(Number), 0, 0, 0, 0].slice(0, 4).join('.');
    const address = new QHostAddress(isIPv6 ? host : hasOctets ? dotted : '');

    let prefix: number | null = isIPv6 ? 128 : 8 * octets.length;
    if (mask !== undefined) prefix = /^\d+$/.test(mask) ? Number(mask) : isIPv6 ? null : parseNetmask(mask);
    if (address.isNull() || rest.length > 0 || prefix === null || prefix > (isIPv6 ? 128 : 32))
      return [QHostAddress.Null, -1];
    const network = keepPrefix(address.#bytes, isIPv6 ? prefix : IPV4_PREFIX + prefix);
    return [new QHostAddress(isIPv6 ? network : network.readUInt32BE(12)), prefix];
  }

  /** Which kind of address this is. */
  protocol(): NetworkLayerProtocol {
    return this.#protocol;
  }

  /** The interface of a scoped IPv6 address: what follows its `%`. */
  scopeId(): string {
    return this.#scopeId;
  }

  /** Whether this is no address at all. */
  isNull(): boolean {
    return this.#protocol === UnknownNetworkLayerProtocol;
  }

  /** Whether this is in 127.0.0.0/8 or is `::1`. */
  isLoopback(): boolean {
    return this.#isIn(0x7f000000, 8) || this.#bytes.equals(QHostAddress.LocalHostIPv6.#bytes);
  }

  /** Whether this is in 224.0.0.0/4 or ff00::/8. */
  isMulticast(): boolean {
    return this.#isIn(0xe0000000, 4) || this.#bytes[0] === 0xff;
  }

  /** Whether this is in 169.254.0.0/16 or fe80::/10. */
  isLinkLocal(): boolean {
    return this.#isIn(0xa9fe0000, 16) || this.#bytes.readUInt16BE(0) >> 6 === 0xfe80 >> 6;
  }

  /** Whether this is in fec0::/10, which is no longer in use. */
  isSiteLocal(): boolean {
    return this.#bytes.readUInt16BE(0) >> 6 === 0xfec0 >> 6;
  }

  /** Whether this is in fc00::/7. */
  isUniqueLocalUnicast(): boolean {
    return this.#bytes.readUInt16BE(0) >> 9 === 0xfc00 >> 9;
  }

  /** Whether this is an ordinary unicast address: not loopback, link-local or reserved. As in Qt, private addresses count. */
  isGlobal(): boolean {
    const isReserved =
      this.#isIn(0, 8) || this.#isIn(0xf0000000, 4) || this.#bytes.readUInt16BE(0) >> 7 === 0xfe00 >> 7;
    return !(isReserved || this.#bytes.equals(ZEROS) || this.isLoopback() || this.isLinkLocal() || this.isMulticast());
  }

  /** Whether this is 255.255.255.255. */
  isBroadcast(): boolean {
    return this.#isIn(0xffffffff, 32);
  }

  /**
   * Whether this address is in a subnet, given as the pair that `parseSubnet` returns. An IPv4 address is never in an
   * IPv6 subnet, nor the other way round.
   */
  isInSubnet(subnet: readonly [AddressLike, number]): boolean;
  /** Whether this address is in a subnet. An IPv4 address is never in an IPv6 subnet, nor the other way round. */
  isInSubnet(network: AddressLike, prefixLength: number): boolean;
  isInSubnet(first: AddressLike | readonly [AddressLike, number], second = NaN): boolean {
    const [given, prefixLength] = typeof first === 'string' || first instanceof QHostAddress ? [first, second] : first;
    checkInteger('prefixLength', prefixLength, -1);
    const network = toAddress(given);
    const isIPv4 = this.#protocol === IPv4Protocol;
    if (prefixLength < 0 || network.#protocol !== this.#protocol || !(isIPv4 || this.#protocol === IPv6Protocol))
      return false;
    const prefix = isIPv4 ? IPV4_PREFIX + prefixLength : prefixLength;
    return keepPrefix(this.#bytes, prefix).equals(keepPrefix(network.#bytes, prefix));
  }

  /** C++'s `==`: the same protocol and the same address. */
  equals(other: AddressLike): boolean {
    return this.isEqual(other, QHostAddress.StrictConversion);
  }

  /**
   * Like `equals`, but by default the IPv4 and IPv6 forms of an address, such as `127.0.0.1` and `::ffff:127.0.0.1`,
   * count as equal.
   */
  isEqual(other: AddressLike, mode: number = QHostAddress.TolerantConversion): boolean {
    const that = toAddress(other);
    if (this.#protocol === that.#protocol) return this.#bytes.equals(that.#bytes);
    if (this.isNull() || that.isNull()) return false;
    const converted = this.#toIPv4(mode);
    const involvesAny = this.#protocol === AnyIPProtocol || that.#protocol === AnyIPProtocol;
    if (!involvesAny) return converted !== null && converted === that.#toIPv4(mode);
    const unspecified = mode & QHostAddress.ConvertUnspecifiedAddress;
    return this.#toIPv4(unspecified) === 0 && that.#toIPv4(unspecified) === 0;
  }

  /** The 32-bit number of an IPv4 or IPv4-mapped address; otherwise 0, and `result.ok` is set to false. */
  toIPv4Address(result?: { ok?: boolean }): number {
    const address = this.#toIPv4(QHostAddress.ConvertV4MappedToIPv4 | QHostAddress.ConvertUnspecifiedAddress);
    if (result) result.ok = address !== null;
    return address ?? 0;
  }

  /** The 16 bytes of an IPv6 address, or of the IPv4-mapped form of an IPv4 one. `AnyIPv4` gives zeros. */
  toIPv6Address(): Buffer {
    return Buffer.from(this.#toIPv4(0) === 0 ? ZEROS : this.#bytes);
  }

  /** Qt's text for the address. It is empty for a null one, and `0.0.0.0` for `Any`. */
  toString(): string {
    if (this.isNull()) return '';
    if (this.#protocol !== IPv6Protocol) return formatIPv4(this.#bytes);
    return formatIPv6(this.#bytes) + (this.#scopeId && `%${this.#scopeId}`);
  }

  /** The same as `toString()`. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [inspect.custom](): string {
    return `QHostAddress(${this.#protocol === AnyIPProtocol ? 'Any' : JSON.stringify(this.toString())})`;
  }

  #set(protocol: NetworkLayerProtocol, bytes: Buffer, scopeId = ''): void {
    this.#protocol = protocol;
    this.#bytes = bytes;
    this.#scopeId = scopeId;
  }

  #parse(text: string): void {
    if (text.includes(':')) {
      const scopeAt = text.lastIndexOf('%');
      const bytes = parseIPv6(scopeAt < 0 ? text : text.slice(0, scopeAt));
      if (bytes) this.#set(IPv6Protocol, bytes, scopeAt < 0 ? '' : text.slice(scopeAt + 1));
    } else {
      const address = parseIPv4(text);
      if (address !== null) this.#set(IPv4Protocol, mapIPv4(address));
    }
  }

  /** The IPv4 number that the conversions in `mode` allow this address to stand for. */
  #toIPv4(mode: number): number | null {
    const last = this.#bytes.readUInt32BE(12);
    if (this.#protocol === IPv4Protocol) return last;
    if (isIPv4Mapped(this.#bytes)) return mode & QHostAddress.ConvertV4MappedToIPv4 ? last : null;
    if (this.isNull() || !isIPv4Compatible(this.#bytes)) return null;
    if (last === 0 && mode & QHostAddress.ConvertUnspecifiedAddress) return 0;
    if (last === 1) return mode & QHostAddress.ConvertLocalHost ? 0x7f000001 : null;
    return mode & QHostAddress.ConvertV4CompatToIPv4 ? last : null;
  }

  #isIn(network: number, prefixLength: number): boolean {
    const address = this.#toIPv4(QHostAddress.ConvertV4MappedToIPv4);
    return address !== null && (address ^ network) >>> (32 - prefixLength) === 0;
  }
}

/** Takes an address argument. Text that is no address gives a null one, as in Qt. */
export function toAddress(address: AddressLike): QHostAddress {
  if (address instanceof QHostAddress) return address;
  if (typeof address === 'string') return new QHostAddress(address);
  throw new TypeError(`An address must be a QHostAddress or a string, not ${describe(address)}`);
}
