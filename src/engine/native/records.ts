// Addresses as they cross into the addon. The layouts are those of native/os.h.
import { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import { NOWHERE, type Endpoint } from '../endpoint.js';
import { addon, cString } from './addon.js';

export type IpVersion = 4 | 6;

/** The fields of an endpoint, and its size, in 32-bit words. */
const VERSION = 0;
const PORT = 1;
const SCOPE = 2;
const ADDRESS = 3;
export const ENDPOINT_WORDS = 7;

/** Memory for records, seen as bytes by the addon and as words by us. */
export class Records {
  readonly words: Int32Array;
  readonly bytes: Buffer;

  constructor(wordCount: number) {
    this.words = new Int32Array(new ArrayBuffer(4 * wordCount));
    this.bytes = Buffer.from(this.words.buffer);
  }

  word(at: number): number {
    return this.words[at] ?? 0;
  }

  /** Writes an endpoint for a socket of the given version. On an IPv6 socket an IPv4 address is mapped. */
  writeEndpoint(at: number, address: QHostAddress, port: number, version: IpVersion): void {
    this.words[at + VERSION] = isIPv4OrMapped(address) || address.isNull() ? version : 6;
    this.words[at + PORT] = port;
    this.words[at + SCOPE] = scopeIndex(address.scopeId());
    this.bytes.set(address.toIPv6Address(), 4 * (at + ADDRESS));
  }

  readEndpoint(at: number): Endpoint {
    return { address: this.readAddress(at), port: this.word(at + PORT) };
  }

  /** Addresses recur, so the latest ones are shared instead of made anew. */
  readAddress(at: number): QHostAddress {
    const version = this.word(at + VERSION);
    if (version === 0) return QHostAddress.Null;
    const last = this.word(at + ADDRESS + 3);
    const slot = (last ^ (last >>> 24) ^ (last >>> 16) ^ version) & (RECENT_COUNT - 1);
    const known = recent[slot];
    if (known && this.#isSameAddress(at, slot * ENDPOINT_WORDS)) return known;

    const start = 4 * (at + ADDRESS);
    const address =
      version === 4
        ? new QHostAddress(this.bytes.readUInt32BE(start + 12))
        : new QHostAddress(this.bytes.subarray(start, start + 16), scopeName(this.word(at + SCOPE)));
    recentWords.set(this.words.subarray(at, at + ENDPOINT_WORDS), slot * ENDPOINT_WORDS);
    return (recent[slot] = address);
  }

  #isSameAddress(at: number, recentAt: number): boolean {
    for (let field = 0; field < ENDPOINT_WORDS; field++) {
      if (field !== PORT && this.words[at + field] !== recentWords[recentAt + field]) return false;
    }
    return true;
  }
}

const RECENT_COUNT = 64;
const recent = new Array<QHostAddress | undefined>(RECENT_COUNT);
const recentWords = new Int32Array(RECENT_COUNT * ENDPOINT_WORDS);
const scratch = new Records(ENDPOINT_WORDS);

function isIPv4OrMapped(address: QHostAddress): boolean {
  const result = { ok: false };
  address.toIPv4Address(result);
  return result.ok;
}

/** The kind of socket that can use addresses of this protocol. */
export function ipVersionFor(protocol: NetworkLayerProtocol): IpVersion {
  return protocol === NetworkLayerProtocol.IPv6Protocol || protocol === NetworkLayerProtocol.AnyIPProtocol ? 6 : 4;
}

/** The record of an endpoint, valid until the next call of a function in this file. */
export function encodeEndpoint(address: QHostAddress, port: number, version: IpVersion): Uint8Array {
  scratch.writeEndpoint(0, address, port, version);
  return scratch.bytes;
}

/** Null if the descriptor is no socket; `NOWHERE` if it is not an IP one. */
export function localEndpoint(fd: number): Endpoint | null {
  return addon.localEndpoint(fd, scratch.bytes) < 0 ? null : scratch.readEndpoint(0);
}

/** `NOWHERE` if the socket is not connected. */
export function peerEndpoint(fd: number): Endpoint {
  return addon.peerEndpoint(fd, scratch.bytes) < 0 ? NOWHERE : scratch.readEndpoint(0);
}

/** The index of an interface, given by name or in digits; 0 if there is none. */
export function scopeIndex(scopeId: string): number {
  if (scopeId === '') return 0;
  return /^\d+$/.test(scopeId) ? Number(scopeId) : addon.interfaceIndex(cString(scopeId));
}

/** The name of an interface, or its index in digits if it has none. */
export function scopeName(index: number): string {
  if (index === 0) return '';
  const name = Buffer.allocUnsafe(256);
  const length = addon.interfaceName(index, name);
  return length > 0 ? name.toString('utf8', 0, length) : String(index >>> 0);
}
