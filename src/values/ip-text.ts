// IP addresses as Qt spells them. Every address is 16 bytes here; an IPv4 address is in its IPv4-mapped form.
import ipaddr from 'ipaddr.js';

/** Longer than any address, however it is padded. It keeps long input away from the parser's patterns. */
const LONGEST_TEXT = 100;

export function mapIPv4(address: number): Buffer {
  const bytes = Buffer.alloc(16);
  bytes.writeUInt16BE(0xffff, 10);
  bytes.writeUInt32BE(address, 12);
  return bytes;
}

export function isIPv4Mapped(bytes: Buffer): boolean {
  return bytes.readUInt32BE(8) === 0xffff && bytes.readBigUInt64BE(0) === 0n;
}

/** Whether the first 12 bytes are zero. */
export function isIPv4Compatible(bytes: Buffer): boolean {
  return bytes.readUInt32BE(8) === 0 && bytes.readBigUInt64BE(0) === 0n;
}

/** Takes what inet_aton takes, such as `127.1` and `0x7f000001`. */
export function parseIPv4(text: string): number | null {
  if (text.length > LONGEST_TEXT || !ipaddr.IPv4.isValid(text)) return null;
  return Buffer.from(ipaddr.IPv4.parse(text).octets).readUInt32BE();
}

export function parseIPv6(text: string): Buffer | null {
  if (text.length > LONGEST_TEXT || text.includes('%')) return null;
  // A dotted ending is rewritten first, because ipaddr.js reads `::1.2.3.4` as `::ffff:1.2.3.4`.
  const endingAt = text.lastIndexOf(':') + 1;
  const ending = text.slice(endingAt);
  if (ending.includes('.')) {
    const address = ipaddr.IPv4.isValidFourPartDecimal(ending) ? parseIPv4(ending) : null;
    if (address === null) return null;
    text = `${text.slice(0, endingAt)}${(address >>> 16).toString(16)}:${(address & 0xffff).toString(16)}`;
  }
  return ipaddr.IPv6.isValid(text) ? Buffer.from(ipaddr.IPv6.parse(text).toByteArray()) : null;
}

export function formatIPv4(bytes: Buffer): string {
  return bytes.subarray(12).join('.');
}

export function formatIPv6(bytes: Buffer): string {
  if (isIPv4Mapped(bytes)) return `::ffff:${formatIPv4(bytes)}`;
  if (isIPv4Compatible(bytes) && bytes.readUInt32BE(12) > 0xffff) return `::${formatIPv4(bytes)}`;
  return new ipaddr.IPv6([...bytes]).toRFC5952String();
}

/** `bytes` with every bit after the first `prefix` cleared. */
export function keepPrefix(bytes: Buffer, prefix: number): Buffer {
  return Buffer.from(bytes.map((byte, index) => byte & (0xff00 >> Math.min(8, Math.max(0, prefix - 8 * index)))));
}

/** The prefix length of a mask such as `255.255.0.0`. */
export function parseNetmask(text: string): number | null {
  return parseIPv4(text) === null ? null : ipaddr.IPv4.parse(text).prefixLengthFromSubnetMask();
}
