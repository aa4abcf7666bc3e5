// Seeded mutation and property tests. FUZZ_RUNS sets the number of mutated texts for each parser, and FUZZ_SEED the seed.
import { deepStrictEqual, equal, ok } from 'node:assert/strict';
import { isIP } from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NetworkLayerProtocol, QHostAddress } from '../../src/values/qhostaddress.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TIMEOUT = 60_000 + 2 * RUNS;

const { IPv4Protocol, IPv6Protocol } = NetworkLayerProtocol;

function testsOf(numRuns: number) {
  return <Value>(title: string, values: fc.Arbitrary<Value>, check: (value: Value) => void) =>
    test(title, () => fc.assert(fc.property(values, check), { numRuns, seed: SEED }), TIMEOUT);
}

const fuzz = testsOf(RUNS);
const holds = testsOf(Math.ceil(RUNS / 10));

const ipv4Number = fc.integer({ min: 0, max: 0xffffffff });
/** Rich in zeros and ffff, where the short and the dotted spellings begin. */
const groups = fc.array(fc.oneof(fc.constantFrom(0, 0, 0, 1, 0xffff), fc.nat(0xffff)), { minLength: 8, maxLength: 8 });
const bytesOf = (words: number[]) => Uint8Array.from(words.flatMap((word) => [word >> 8, word & 0xff]));
const anyAddress = fc.oneof(
  ipv4Number.map((number) => new QHostAddress(number)),
  groups.map((words) => new QHostAddress(bytesOf(words))),
);

const ADDRESSES = ['127.0.0.1', '10.1', '0x7f.0.0.01', '4294967295', '::', '::1', '::1.2.3.4', '::ffff:1.2.3.4'];
ADDRESSES.push('fe80::1%eth0', '2001:db8::8:800:200c:417a', '1:2:3:4:5:6:7:8', '1:2:3:4:5:6:1.2.3.4');
const SUBNETS = ['10.0.0.0/8', '10.1.2.3/255.255.0.0', '192.168', '172.16./12', 'fe80::/10', '::ffff:1.2.3.4/120'];
const PIECES = ['', ...'0 1 9 f F g x . : :: % / - + 0x 00 255 256 ffff 10000 1e3 ٣ １'.split(' '), ' ', '\n', '\0'];
PIECES.push('\ud800', '9'.repeat(30), '0'.repeat(120));

function mutated(originals: string[]): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom(...PIECES));
  return fc.tuple(fc.constantFrom(...originals), fc.array(edit, { maxLength: 3 })).map(([original, edits]) =>
    edits.reduce((text, [place, removed, piece]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + removed);
    }, original),
  );
}

const widthOf = (address: QHostAddress) => (address.protocol() === IPv4Protocol ? 32 : 128);
const bitsOf = (address: QHostAddress) =>
  BigInt(widthOf(address) === 32 ? address.toIPv4Address() : `0x${address.toIPv6Address().toString('hex')}`);

function assertSame(actual: QHostAddress, expected: QHostAddress): void {
  ok(actual.isEqual(expected, QHostAddress.StrictConversion), 'the addresses differ');
}

fuzz("mutated text is no address, or the one that it is to Node's own parsers", mutated(ADDRESSES), (text) => {
  const address = new QHostAddress(text);
  if (address.isNull()) return deepStrictEqual([address.toString(), isIP(text)], ['', 0]);
  ok(/^\s*[\da-fx.:]+(%[^]*)?\s*$/i.test(text), 'it has a character that no address has');
  const canonical = (host: string) => {
    const bare = host.trim().replace(/%[^]*/, '');
    return new URL(address.protocol() === IPv6Protocol ? `ws://[${bare}]` : `ws://${bare}`).hostname;
  };
  equal(canonical(address.toString()), canonical(text));
  assertSame(new QHostAddress(address.toString()), address);
});

holds('every spelling of an IPv4 address gives its number', fc.tuple(ipv4Number, fc.nat(3), fc.nat(2)), (given) => {
  const [number, leadingOctets, radix] = given;
  const parts = Array.from({ length: leadingOctets }, (_, index) => (number >>> (24 - 8 * index)) & 0xff);
  parts.push(number % 2 ** (32 - 8 * leadingOctets));
  const spell = (part: number) => [String(part), `0x${part.toString(16)}`, `0${part.toString(8)}`][radix];
  const address = new QHostAddress(parts.map(spell).join('.'));
  deepStrictEqual([address.protocol(), address.toIPv4Address()], [IPv4Protocol, number]);
});

holds('an IPv6 address keeps its bytes in the full and in the short spelling', groups, (words) => {
  const full = new QHostAddress(words.map((word) => word.toString(16).toUpperCase().padStart(4, '0')).join(':'));
  const short = new QHostAddress(full.toString());
  equal(isIP(full.toString()), 6);
  for (const address of [full, short]) ok(address.toIPv6Address().equals(bytesOf(words)));
});

fuzz('mutated text gives no subnet, or one without host bits', mutated([...SUBNETS, ...ADDRESSES]), (text) => {
  const [network, prefix] = QHostAddress.parseSubnet(text);
  if (network.isNull()) return equal(prefix, -1);
  ok(Number.isInteger(prefix) && prefix >= 0 && prefix <= widthOf(network));
  equal(bitsOf(network) % 2n ** BigInt(widthOf(network) - prefix), 0n);
  const [again, prefixAgain] = QHostAddress.parseSubnet(`${network.toString()}/${prefix}`);
  assertSame(again, network);
  equal(prefixAgain, prefix);
});

holds(
  'a subnet holds an address exactly if their prefixes agree',
  fc.tuple(anyAddress, fc.nat(128), fc.nat(127)),
  (given) => {
    const [address] = given;
    const width = widthOf(address);
    const [prefix, flippedBit] = [given[1] % (width + 1), given[2] % width];
    const bits = bitsOf(address) ^ (1n << BigInt(width - 1 - flippedBit));
    const other = new QHostAddress(
      width === 32 ? Number(bits) : Buffer.from(bits.toString(16).padStart(32, '0'), 'hex'),
    );
    const subnet = QHostAddress.parseSubnet(`${address.toString()}/${prefix}`);
    deepStrictEqual([address.isInSubnet(subnet), other.isInSubnet(subnet)], [true, flippedBit >= prefix]);
  },
);

holds(
  'a netmask is taken exactly if its ones are contiguous',
  fc.tuple(fc.nat(32), fc.nat(40)),
  ([ones, flippedBit]) => {
    const mask = ((2 ** 32 - 2 ** (32 - ones)) ^ (flippedBit < 32 ? 1 << flippedBit : 0)) >>> 0;
    const expected = /^(1*)0*$/.exec(mask.toString(2).padStart(32, '0'))?.[1]?.length ?? -1;
    equal(QHostAddress.parseSubnet(`10.0.0.0/${new QHostAddress(mask).toString()}`)[1], expected);
  },
);

test.each(['1', '1.', ':', '1:', '0', '/', '%', ' :'])('a million repeats of "%s" are no address', (piece) => {
  const text = `${piece.repeat(1_000_000)}!`;
  expect([new QHostAddress(text).isNull(), QHostAddress.parseSubnet(text)[1]]).toEqual([true, -1]);
});
