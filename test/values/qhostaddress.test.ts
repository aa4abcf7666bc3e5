import { inspect } from 'node:util';
import { QAbstractSocket, QHostAddress } from 'qtnet';
import { expect, test } from 'vitest';
import qt from '../data/addresses.json' with { type: 'json' };

test.for(qt.addresses)('reads "$text" as Qt does', (expected) => {
  const address = new QHostAddress(expected.text);
  const result = { ok: false };
  const ipv4 = address.toIPv4Address(result);
  expect({
    text: expected.text,
    string: address.toString(),
    protocol: address.protocol(),
    scope: address.scopeId(),
    loopback: address.isLoopback(),
    multicast: address.isMulticast(),
    linkLocal: address.isLinkLocal(),
    broadcast: address.isBroadcast(),
    ipv4: result.ok ? ipv4 : null,
    ipv6: address.toIPv6Address().toString('hex'),
  }).toEqual(expected);
});

test.for(qt.subnets)('reads the subnet "%s" as Qt does', ([text, network, prefixLength]) => {
  expect(QHostAddress.parseSubnet(String(text)).map(String)).toEqual([network, String(prefixLength)]);
});

test.for(Object.entries(qt.equalByMode))('compares as Qt does in mode %s', ([mode, expected]) => {
  const address = (name: string) => (name === 'Any' ? QHostAddress.Any : new QHostAddress(name));
  const pairs = qt.compared.flatMap((a) => qt.compared.filter((b) => a < b).map((b) => [a, b] as const));
  expect(pairs.filter(([a, b]) => address(a).isEqual(address(b), Number(mode)))).toEqual(expected);
});

test('is in a subnet of its own protocol only', () => {
  const subnet = QHostAddress.parseSubnet('192.168.0.0/17');
  const inSubnet = ['192.168.127.1', '192.168.128.1', '::ffff:192.168.0.1'].map((text) =>
    new QHostAddress(text).isInSubnet(subnet),
  );
  expect(inSubnet).toEqual([true, false, false]);
  expect(new QHostAddress('fe80::1').isInSubnet('fe80::', 10)).toBe(true);
  expect(QHostAddress.LocalHost.isInSubnet(QHostAddress.parseSubnet('nonsense'))).toBe(false);
});

test('is made from a number, from bytes or from another, and shares no memory', () => {
  const bytes = QHostAddress.LocalHostIPv6.toIPv6Address();
  const address = new QHostAddress(bytes, 'lo');
  bytes.fill(9);
  expect([new QHostAddress(0x7f000001), new QHostAddress(address), QHostAddress.LocalHostIPv6].map(String)).toEqual([
    '127.0.0.1',
    '::1%lo',
    '::1',
  ]);
  expect(() => new QHostAddress(-1)).toThrow(RangeError);
  expect(() => new QHostAddress(new Uint8Array(4))).toThrow(TypeError);
});

test('Any is dual-stack, and says so when printed', () => {
  const { Any } = QHostAddress;
  expect([Any.protocol(), Any.toString(), inspect(Any)]).toEqual([
    QAbstractSocket.AnyIPProtocol,
    '0.0.0.0',
    'QHostAddress(Any)',
  ]);
});

// The results are those of Qt 6.4.
test('a subnet may end in a dot only if an octet is missing', () => {
  const texts = ['1.2.3.', '1.', '1.2.3./8', '1.2.3.4.', '1.2.3.4./8'];
  expect(texts.map((text) => QHostAddress.parseSubnet(text)[1])).toEqual([24, 8, 8, -1, -1]);
});

test('global, site-local and unique local addresses are those of Qt', () => {
  const global = '10.0.0.1 fec0::1 fc00::1 ::2 ::1.2.3.4 ::ffff:10.0.0.1 2001:db8::1'.split(' ');
  const others =
    ' 0.1.2.3 240.0.0.1 255.255.255.255 127.0.0.1 224.0.0.1 fe00::1 fe7f::1 fe80::1 :: ::1 ::ffff:0.0.0.1'.split(' ');
  const those = (member: 'isGlobal' | 'isSiteLocal' | 'isUniqueLocalUnicast') =>
    [...global, ...others].filter((text) => new QHostAddress(text)[member]());
  expect([those('isGlobal'), those('isSiteLocal'), those('isUniqueLocalUnicast')]).toEqual([
    global,
    ['fec0::1'],
    ['fc00::1'],
  ]);
});

test('equals converts nothing', () => {
  expect(['127.0.0.1', '::ffff:127.0.0.1', '::1'].map((text) => QHostAddress.LocalHost.equals(text))).toEqual([
    true,
    false,
    false,
  ]);
});
