import { networkInterfaces } from 'node:os';
import { inspect } from 'node:util';
import { QHostAddress, QHostInfo, QNetworkAddressEntry, QNetworkDatagram, QNetworkInterface } from 'qtnet';
import { expect, test } from 'vitest';

test("every address that Node lists is there, with Node's netmask and hardware address", () => {
  const listed = Object.entries(networkInterfaces()).flatMap(([name, entries = []]) =>
    entries.map((entry) => ({ name, entry })),
  );
  expect(listed.length).toBeGreaterThan(0);
  for (const { name, entry } of listed) {
    const one = QNetworkInterface.interfaceFromName(name);
    const found = one.addressEntries().find((other) => other.ip().equals(entry.address));
    expect(found?.netmask().equals(entry.netmask)).toBe(true);
    expect(one.hardwareAddress().toLowerCase() || entry.mac).toBe(entry.mac);
    expect(one.flags() & QNetworkInterface.IsUp).not.toBe(0);
    expect(one.type() === QNetworkInterface.Loopback).toBe(entry.internal);
    expect(QNetworkInterface.interfaceNameFromIndex(one.index())).toBe(name);
    expect(one.maximumTransmissionUnit()).toBeGreaterThan(500);
  }
});

test('an interface that is not there is invalid and empty', () => {
  const none = QNetworkInterface.interfaceFromName('no such thing');
  expect([none.isValid(), none.flags(), none.hardwareAddress(), none.addressEntries()]).toEqual([false, 0, '', []]);
  expect([none.equals(new QNetworkInterface()), inspect(none)]).toEqual([true, 'QNetworkInterface(invalid)']);
});

test('network values compare by their content, and print it', () => {
  const entry = (prefix: number) => new QNetworkAddressEntry('192.0.2.7', prefix, '192.0.2.127');
  expect([entry(25).equals(entry(25)), entry(25).equals(entry(24))]).toEqual([true, false]);
  expect(inspect(entry(25))).toBe('QNetworkAddressEntry(192.0.2.7/25, broadcast 192.0.2.127)');
  expect([String(entry(25).netmask()), entry(-1).netmask().isNull()]).toEqual(['255.255.255.128', true]);

  const datagram = (port: number) => new QNetworkDatagram('x', QHostAddress.LocalHost, port);
  expect([datagram(1).equals(datagram(1)), datagram(1).equals(datagram(2))]).toEqual([true, false]);

  const info = QHostInfo.fromName('bad..name');
  expect([info.equals(QHostInfo.fromName('bad..name')), info.equals(new QHostInfo())]).toEqual([true, false]);
  expect(inspect(info)).toBe('QHostInfo("bad..name", HostNotFound)');
});
