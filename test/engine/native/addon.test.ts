// Whatever it is given, the addon throws or gives an error number, and never crashes.
import { describe, expect, test } from 'vitest';
import { Watch } from '../../../src/engine/dispatcher.js';
import { READABLE } from '../../../src/engine/events.js';
import { addon, DATAGRAM_SLOT, MAX_BATCH, MAX_RANGES } from '../../../src/engine/native/addon.js';
import { Errno, errnoText } from '../../../src/engine/native/errno.js';
import { SO_RCVBUF, SOL_SOCKET } from '../../../src/engine/native/option-constants.js';
import { RawSocket } from '../../support/raw-socket.js';
import { raw } from '../../support/sockets.js';

const MAX_INT32 = 2 ** 31 - 1;
const CLOSED = 2 ** 30;

function detached(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  return bytes;
}

/** A kind of argument: a value that is accepted, and values that get a TypeError and a RangeError. */
interface Kind {
  good: () => unknown;
  mistyped: () => unknown[];
  outOfRange: () => unknown[];
}

const STRANGERS: unknown[] = [undefined, null, true, '1', 1n, Symbol(), {}, [0], () => 0, { valueOf: () => 1 }];
const NOT_INT32 = [NaN, Infinity, -Infinity, 0.5, 2 ** 31, 2 ** 32, 2 ** 53, -(2 ** 31) - 1, Number.MAX_VALUE];

function number(good: number, ...outOfRange: number[]): Kind {
  return {
    good: () => good,
    mistyped: () => [...STRANGERS, new Uint8Array(4)],
    outOfRange: () => [...NOT_INT32, ...outOfRange],
  };
}

function memory(length: number, outOfRange: () => unknown[] = () => []): Kind {
  const lookalikes = () => [
    new ArrayBuffer(length),
    new DataView(new ArrayBuffer(length)),
    new Int32Array(length),
    new Int8Array(length),
    new Proxy(new Uint8Array(length), {}),
    Object.create(Uint8Array.prototype) as unknown,
  ];
  return { good: () => new Uint8Array(length), mistyped: () => [...STRANGERS, 0, ...lookalikes()], outOfRange };
}

function record(size: number): Kind {
  const misaligned = () => [1, 2, 3].map((offset) => new Uint8Array(new ArrayBuffer(size + 4), offset, size));
  return memory(size, () => [new Uint8Array(0), new Uint8Array(size - 1), detached(size), ...misaligned()]);
}

const fd = number(CLOSED, -1, -(2 ** 31));
const int = number(0);
const bytes = memory(16);
const text = memory(1, () => [new Uint8Array(0), Buffer.from('no NUL'), detached(4)]);
const endpoint = record(28);
const header = record(72);
const range = [
  memory(16, () => [new Uint8Array(7), detached(16)]),
  number(4, -1, 9, 17),
  number(8, -1, 3, 17, MAX_INT32),
];

const signatures: Record<string, Kind[]> = {
  socket: [int, int],
  adopt: [fd],
  adoptPipe: [fd],
  disown: [fd],
  connectLocal: [memory(0)],
  listenLocal: [memory(0), int, int],
  localName: [fd, int, bytes],
  peerCredentials: [fd, record(12)],
  domainName: [bytes],
  listInterfaces: [record(4)],
  close: [fd],
  setBlocking: [fd, int],
  isBlocking: [fd],
  setBindMode: [fd, int],
  bind: [fd, endpoint],
  connect: [fd, endpoint],
  acceptOwned: [fd, endpoint, int],
  startBatching: [int, int],
  receiveEach: [record(4), bytes, int],
  sendEach: [record(4), bytes, int],
  listen: [fd, int],
  accept: [fd, int],
  shutdownWrites: [fd],
  localEndpoint: [fd, endpoint],
  peerEndpoint: [fd, endpoint],
  receive: [fd, ...range],
  send: [fd, ...range],
  bytesAvailable: [fd],
  unacknowledgedBytes: [fd],
  receiveDatagrams: [fd, memory(DATAGRAM_SLOT), header],
  sendDatagram: [fd, bytes, header],
  requestDatagramDetails: [fd, int],
  setMembership: [fd, endpoint, int, int],
  getOption: [fd, int, int, bytes],
  setOption: [fd, int, int, bytes],
  getNumberOption: [fd, int, int, record(4)],
  setNumberOption: [fd, int, int, int],
  checkPollable: [fd],
  watch: [fd, number(READABLE)],
  watchEach: [record(4), int],
  keepAlive: [int],
  schedulePass: [],
  setAlarm: [number(0, -1)],
  stayAwake: [int],
  sleep: [number(0, -1)],
  descriptorLimit: [],
  wait: [fd, number(READABLE), int],
  lookup: [text, endpoint],
  reverseLookup: [endpoint, memory(0)],
  errorText: [int, bytes],
  interfaceName: [int, bytes],
  interfaceIndex: [text],
};

const call = (name: string, args: unknown[]) => (Reflect.get(addon, name) as (...args: unknown[]) => number)(...args);
const goodArguments = (name: string) => signatures[name]?.map((kind) => kind.good()) ?? [];

test('every export is covered here', () => {
  expect(Object.keys(addon).sort()).toEqual([...Object.keys(signatures), 'constants', 'startPoller', 'openTls'].sort());
});

describe.for(Object.entries(signatures))('%s', ([name, kinds]) => {
  test('refuses each argument of the wrong type or out of range', () => {
    for (const [index, kind] of kinds.entries()) {
      const callWith = (value: unknown) => () => call(name, goodArguments(name).with(index, value));
      for (const value of kind.mistyped()) expect(callWith(value), `argument ${index}`).toThrow(TypeError);
      for (const value of kind.outOfRange()) expect(callWith(value), `argument ${index}`).toThrow(RangeError);
    }
  });

  test('refuses too few arguments and too many', () => {
    const args = goodArguments(name);
    for (const count of args.keys()) expect(() => call(name, args.slice(0, count))).toThrow(TypeError);
    for (const extra of [1, 4, 45, 48, 49, 1000]) {
      expect(() => call(name, [...args, ...new Array<number>(extra).fill(0)])).toThrow(TypeError);
    }
  });
});

const callsOnDescriptors = Object.keys(signatures).filter((name) => signatures[name]?.[0] === fd && name !== 'disown');

test.for(callsOnDescriptors)('%s gives EBADF for a huge descriptor', (name) => {
  expect(Watch.startPoller()).toBe(0);
  for (const huge of [2 ** 24, CLOSED, MAX_INT32]) {
    expect(errnoText(call(name, goodArguments(name).with(0, huge)))).toBe(errnoText(Errno.EBADF));
  }
});

test('giving up a huge descriptor does nothing', () => {
  expect(Watch.startPoller()).toBe(0);
  expect([addon.disown(MAX_INT32), addon.watch(MAX_INT32, 0)]).toEqual([0, 0]);
});

test('startPoller refuses bad arguments, and a second call', async () => {
  const anotherCopy = '../../../src/engine/native/addon.js?fresh';
  const { addon: fresh } = (await import(anotherCopy)) as { addon: typeof addon };
  const start = (...args: unknown[]) => Reflect.apply(fresh.startPoller.bind(fresh), null, args) as number;
  const good = [new Int32Array(2 * MAX_BATCH), () => undefined, true];
  const lost = new Int32Array(2 * MAX_BATCH);
  structuredClone(lost.buffer, { transfer: [lost.buffer] });
  const bad = [
    [null, 0, lost, new Int32Array(2 * MAX_BATCH - 1), new Uint8Array(8 * MAX_BATCH)],
    [null, 0, {}],
    [null, 0, 'uv'],
  ];
  for (const [index, values] of bad.entries()) {
    expect(() => start(...good.slice(0, index))).toThrow(TypeError);
    for (const value of values) expect(() => start(...(good as unknown[]).with(index, value))).toThrow(TypeError);
  }
  expect(() => start(...good, 0)).toThrow(TypeError);
  const tooEarly = [fresh.watch(CLOSED, READABLE), fresh.keepAlive(1), fresh.stayAwake(1)];
  expect(tooEarly).toEqual([Errno.EINVAL, Errno.EINVAL, Errno.EINVAL]);
  expect(start(...good)).toBe(0);
  expect(() => start(...good)).toThrow(TypeError);
});

describe('on a live socket', () => {
  function pair() {
    const server = raw(RawSocket.listening());
    const near = raw(RawSocket.connected(server.port()));
    addon.wait(server.fd, READABLE, 30_000);
    return { near, far: raw(server.accept() ?? new RawSocket(-1)) };
  }

  test('receive writes inside its range only', () => {
    const { near, far } = pair();
    near.send('abcdef');
    addon.wait(far.fd, READABLE, 30_000);
    const whole = Buffer.from('..........');
    expect(addon.receive(far.fd, whole.subarray(2, 8), 1, 4)).toBe(3);
    expect(whole.toString()).toBe('...abc....');
  });

  test('send takes the most ranges, and sends nothing if there is one more or any is bad', () => {
    const { near, far } = pair();
    const letters = Buffer.from('abcdefghijklmnopq');
    const ranges = (count: number) => Array.from({ length: count }, (_, at) => [letters, at, at + 1]).flat();
    expect(() => addon.send(near.fd, ...ranges(MAX_RANGES + 1))).toThrow(TypeError);
    expect(() => addon.send(near.fd, ...ranges(2), letters, 0)).toThrow(TypeError);
    expect(() => addon.send(near.fd, ...ranges(2), letters, 0, 18)).toThrow(RangeError);
    expect(addon.send(near.fd, ...ranges(MAX_RANGES))).toBe(MAX_RANGES);
    addon.wait(far.fd, READABLE, 30_000);
    expect(far.receive()).toBe('abcdefghijklmnop');
  });

  test('a detached array is an empty one', () => {
    const { near } = pair();
    const udp = raw(RawSocket.bound('udp'));
    expect(addon.send(near.fd, detached(16), 0, 0)).toBe(0);
    expect(addon.receive(near.fd, detached(16), 0, 0)).toBeLessThanOrEqual(0);
    expect(addon.getOption(near.fd, SOL_SOCKET, SO_RCVBUF, detached(16))).toBeLessThanOrEqual(0);
    expect(addon.setOption(near.fd, SOL_SOCKET, SO_RCVBUF, detached(16))).toBeLessThan(0);
    expect(addon.receiveDatagrams(udp.fd, detached(DATAGRAM_SLOT), new Uint8Array(72))).toBe(Errno.EINVAL);
    expect(addon.sendDatagram(udp.fd, detached(16), new Uint8Array(72))).toBeLessThan(0);
    expect(addon.errorText(-Errno.EBADF, detached(16))).toBe(0);
    expect(addon.interfaceName(1, detached(16))).toBeLessThanOrEqual(0);
    expect(addon.reverseLookup(new Uint8Array(28), detached(16))).toBe(-1);
  });

  test('a value or a text is cut to the room that it is given', () => {
    const { near } = pair();
    for (const fill of [
      (room: Uint8Array) => addon.getOption(near.fd, SOL_SOCKET, SO_RCVBUF, room),
      (room: Uint8Array) => addon.errorText(-Errno.ECONNRESET, room),
      (room: Uint8Array) => addon.interfaceName(1, room),
    ]) {
      const whole = Buffer.alloc(64, 0xee);
      expect(fill(whole.subarray(0, 1))).toBeLessThanOrEqual(1);
      expect(whole.subarray(1)).toEqual(Buffer.alloc(63, 0xee));
    }
  });

  test('numbers that mean nothing give errors', () => {
    const udp = raw(RawSocket.bound('udp'));
    for (const odd of [-(2 ** 31), -1, MAX_INT32]) {
      expect(addon.socket(4, odd)).toBeLessThan(0);
      expect(addon.setNumberOption(udp.fd, odd, odd, odd)).toBeLessThan(0);
      expect(addon.getNumberOption(udp.fd, odd, odd, new Uint8Array(4))).toBeLessThan(0);
      expect(addon.setMembership(udp.fd, new Uint8Array(28).fill(0xff), odd, odd)).toBeLessThan(0);
      expect(addon.interfaceName(odd, new Uint8Array(64))).toBeLessThan(0);
      expect(addon.errorText(odd, new Uint8Array(64))).toBeGreaterThan(0);
    }
  });
});
