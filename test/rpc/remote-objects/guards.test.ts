// One peer cannot hurt the rest.
import { QRemoteObjectReplica, QTcpSocket, QVariant, qRegisterMetaType, type QRemoteObjectDynamicReplica } from 'qtnet';
import { QRemoteObjectNode, QRemoteObjectRegistryHost } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/events.js';
import { loadRep } from '../../support/rep.js';
import { catchUncaught, own } from '../../support/scope.js';
import { OvenReplica } from './rep_kitchen.js';
import {
  connected,
  encode,
  errorsOf,
  greetingOf,
  hosting,
  invokeOf,
  nodeAt,
  packetOf,
  valid,
  wiredClient,
  wiredNode,
  type Field,
} from './support.js';

const [METHOD, WRITE] = [0, 2];
const [ADD, WORK] = [1, 4];
const answer = (serial: number, value: unknown) => packetOf(7, 'Oven', ['int', serial], ['QVariant', value]);

describe('a host', () => {
  test.each([
    ['an unknown object', invokeOf('__proto__', METHOD, 0, []), "NoSuchSlot: .* no object '__proto__'"],
    ['a subscription to one', packetOf(4, 'constructor', ['bool', true]), "NoSuchSlot: .* no object 'constructor'"],
    ['a method past the last', invokeOf('Oven', METHOD, 6, []), 'NoSuchSlot: .* no method with the index 6'],
    ['a negative index', invokeOf('Oven', WRITE, -1, [1]), 'NoSuchSlot: .* no property with the index -1'],
    ['another kind of call', invokeOf('Oven', 3, 0, [1]), 'NoSuchSlot: .* no call of kind 3'],
    ['too few arguments', invokeOf('Oven', METHOD, ADD, [1]), "BadArguments: .* 'add' takes 2 arguments, not 1"],
    ['a wrong type', invokeOf('Oven', METHOD, ADD, [1, '2']), 'BadArguments: .* Expected int, not QString.*argument 2'],
    ['an invalid variant', invokeOf('Oven', WRITE, 0, [null]), 'BadArguments: .* not an invalid QVariant'],
    ['a write to READONLY', invokeOf('Oven', WRITE, 2, [1]), "BadArguments: .* 'phase' is read-only"],
    ['a write to CONSTANT', invokeOf('Oven', WRITE, 3, ['x']), "BadArguments: .* 'serial' is read-only"],
    ['a write to a child', invokeOf('Oven', WRITE, 6, [1]), "BadArguments: .* 'tray' is read-only"],
  ])('refuses and reports %s, and goes on', (_what, bytes, error) => {
    const { host, oven, hostErrors } = hosting();
    const wire = wiredClient(host);
    wire.feed(Buffer.concat([bytes, invokeOf('Oven', METHOD, ADD, [40, 2], 7)]));
    expect(hostErrors).toEqual([expect.stringMatching(error)]);
    expect([wire.written.at(-1), oven.target(), oven.phase(), oven.serial()]).toEqual([answer(7, 42), 20, 0, 'S-1']);
  });

  test('refuses a write to SOURCEONLYSETTER, and tells a caller of ours why a call is refused', async () => {
    const { host, node, oven, hostErrors } = await connected();
    const dynamic = await valid(node.acquireDynamic('Oven'));
    dynamic.setProperty('history', [{ degrees: 1, sensor: '' }]);
    await dynamic.invoke('work', '');
    expect([oven.history(), hostErrors]).toEqual([[], [expect.stringContaining("'history' is read-only")]]);
    const wire = wiredClient(host);
    wire.feed(invokeOf('Oven', METHOD, 9, [], 5));
    expect(wire.written.at(-1)).toEqual(answer(-5, ['NoSuchSlot', "'Oven' has no method with the index 9"]));
  });

  test.each([
    ['an unknown packet', packetOf(99, 'Oven'), 'MalformedFrame'],
    ["a host's packet", packetOf(8, 'Oven', ['int', 0], ['QVariant', 1]), 'MalformedFrame'],
    ['a call that is cut short', packetOf(6, 'Oven', ['int', 0]), 'MalformedFrame'],
    ['an empty packet', Buffer.alloc(4), 'MalformedFrame'],
    ['a size over the limit', Buffer.from('ffffff7f', 'hex'), 'FrameTooLarge'],
    [
      'values that would fill the heap',
      invokeOf('Oven', WRITE, 5, [new QVariant(Array(1e5).fill(null), 'QList<std::nullptr_t>')]),
      'FrameTooLarge',
    ],
  ])('drops a client for %s, and serves the others', async (_what, bytes, code) => {
    const { host, replica, hostErrors } = await connected();
    const wire = wiredClient(host);
    wire.feed(bytes);
    expect([wire.isOpen(), hostErrors]).toEqual([false, [expect.stringMatching(`^${code}: Dropped client`)]]);
    expect(await replica.add(1, 2)).toBe(3);
  });

  test('survives slots that throw, reject or give the wrong type, and signals with wrong arguments', async () => {
    const uncaught = catchUncaught();
    const { replica, oven, hostErrors } = await connected();
    const fail = () => {
      throw new Error('Burnt');
    };
    for (const work of [fail, () => Promise.reject(new Error('Burnt'))]) {
      oven.onWork = work;
      await expect(replica.work('')).rejects.toThrow("The request 'work' failed: Burnt");
    }
    oven.onWork = () => Symbol('x');
    await expect(replica.work('')).rejects.toMatchObject({ code: 'SlotFailed' });
    oven.targetChanged.connect(fail);
    replica.pushTarget(1);
    await replica.add(0, 0);
    oven.alarm.emit(1 as never, 1);
    expect(hostErrors.map((error) => error.split(':')[0])).toEqual([
      ...Array<string>(4).fill('SlotFailed'),
      'BadArguments',
    ]);
    expect([replica.target(), uncaught]).toEqual([1, []]);
  });

  test('keeps to its limits of clients, backlog and waiting calls', async () => {
    const { host, oven, replica, hostErrors } = await connected();
    const idle = own(new QTcpSocket());
    idle.setReadBufferSize(1);
    idle.connectToHost('127.0.0.1', Number(new URL(host.hostUrl()).port));
    idle.write(packetOf(4, 'Oven', ['bool', false]));
    await idle.readyRead.nextEmission();
    host.setMaxClients(2);
    expect(wiredClient(host).isOpen()).toBe(false);

    host.setMaxBacklogSize(2 ** 21);
    while (hostErrors.length < 2) {
      oven.alarm.emit('x'.repeat(2 ** 18), 0);
      await replica.alarm.nextEmission();
    }
    oven.onWork = () => new Promise(() => undefined);
    wiredClient(host).feed(Buffer.concat(Array<Buffer>(65_537).fill(invokeOf('Oven', METHOD, WORK, [''], 1))));
    expect(hostErrors.map((error) => error.split(':')[0])).toEqual([
      'TooManyClients',
      'BacklogTooLarge',
      'TooManyRequests',
    ]);
    expect(await replica.add(1, 2)).toBe(3);
  });
});

const text = (value: string): Field => ['QByteArray', value];
const none: Field = ['int', 0];
const list = (...items: Field[][]): Field[] => [['int', items.length], ...items.flat()];
type Pairs = Record<string, string> | [string, string][];
const entries = (pairs: Pairs) => (Array.isArray(pairs) ? pairs : Object.entries(pairs));
const gadgets = (pods: Record<string, Pairs>): Field[] => [
  none,
  ...list(
    ...Object.entries(pods).map(([name, fields]) => [
      text(name),
      ...list(...entries(fields).map((field) => field.map(text))),
      none,
    ]),
  ),
];

/** Of a class with one signal, `ring(int)`. */
function definitionOf(properties: Pairs, pods: Record<string, Pairs> = {}): Field[] {
  const described = entries(properties).map(([name, type]): Field[] => [
    text(`${name}\0`),
    text(`${type}\0`),
    ['QByteArray', null],
  ]);
  return [['QString', 'Fake'], none, ...gadgets(pods), ...list([text('ring(int)'), none]), none, ...list(...described)];
}

const userType = (name: string, ...fields: Field[]): Field[] => [
  ['int', 65_536],
  ['bool', false],
  text(`${name}\0`),
  ...fields,
];
const variant = (value: unknown): Field => ['QVariant', value];

function fakeHost(properties: Pairs, pods: Record<string, Pairs>, ...values: Field[][]) {
  const { wire, node, errors } = wiredNode();
  const replica = own(node.acquireDynamic('Fake'));
  wire.feed(greetingOf('Fake'));
  wire.feed(packetOf(3, 'Fake', ...definitionOf(properties, pods), ...list(...values)));
  return { wire, replica, errors };
}

describe('a node', () => {
  test('takes any name for a member or a field as data', () => {
    const pods = { Odd: [['__proto__', 'QVariantMap']] as [string, string][] };
    const properties: Pairs = [
      ['__proto__', 'int'],
      ['destroy', 'Odd'],
    ];
    const { replica } = fakeHost(properties, pods, [variant(1)], userType('Odd', variant({ polluted: true })));
    const odd = replica.property('destroy') as object;
    expect([replica.property('__proto__'), Object.keys(odd), 'polluted' in odd]).toEqual([1, ['__proto__'], false]);
    expect([replica.state(), replica.property('toString')]).toEqual([QRemoteObjectReplica.Valid, null]);
  });

  test('keeps announced types to the object that they came with', () => {
    const first = fakeHost({ value: 'Shape' }, { Shape: { x: 'int' } }, userType('Shape', variant(1)));
    const second = fakeHost({ value: 'Shape' }, { Shape: { name: 'QString' } }, userType('Shape', variant('a')));
    expect([first.replica.property('value'), second.replica.property('value')]).toEqual([{ x: 1 }, { name: 'a' }]);
    expect(() => new QVariant({ x: 1 }, 'Shape')).toThrow('Unknown type Shape');
  });

  test('gives no value for a property of an unknown type, or for those after it, until the type is registered', () => {
    const start = () =>
      fakeHost({ a: 'int', b: 'Secret', c: 'int' }, {}, [variant(1)], userType('Secret', ['qint8', 2]), [variant(3)]);
    const { replica, errors } = start();
    expect([replica.property('a'), errors]).toEqual([1, [expect.stringContaining('Unknown type Secret')]]);
    for (const name of ['b', 'c'])
      expect(() => replica.property(name)).toThrow(`'${name}' cannot be read: Unknown type Secret`);
    qRegisterMetaType('Secret', 'qint8');
    expect(['b', 'c'].map((name) => start().replica.property(name))).toEqual([2, 3]);
  });

  test('reads a POD that Qt 6 has not announced as an array of its fields', () => {
    const items = encode(
      'nested',
      text('int'),
      text('Hidden'),
      ...list([['int', 1], variant(2), variant('a')], [['int', 3], variant(4), variant('b')]),
    );
    const map = userType('QRemoteObjectPackets::QAS_', text('QMap<int,Hidden>'), text('int'), text('Hidden'), [
      'QByteArray',
      items,
    ]);
    const { replica, errors } = fakeHost({ map: 'QtROAssociativeContainer' }, {}, map);
    expect([replica.property('map'), errors]).toEqual([
      new Map([
        [1, [2, 'a']],
        [3, [4, 'b']],
      ]),
      [],
    ]);
    expect(() => replica.setProperty('map', new Map())).toThrow('does not tell which container');
  });

  test('reads a POD in a QVariant, whose type comes with it, and passes both on', async () => {
    const parts: Field[] = [
      ['QByteArray', encode('nested', ...gadgets({ Late: { x: 'int' } }))],
      ['bool', false],
      ['QByteArray', encode('nested', ...userType('Late', variant(5)))],
    ];
    const value = userType(
      'QRemoteObjectPackets::QRO_',
      ['QString', null],
      ['QString', 'Late'],
      ['quint8', 2],
      ...parts,
    );
    expect(fakeHost({ any: 'QVariant' }, {}, value).replica.property('any')).toEqual({ x: 5 });

    const { wire, replica } = fakeHost({ any: 'QVariant' }, {}, [variant(1)]);
    const { host } = hosting();
    host.enableRemoting(replica);
    const early = await valid(nodeAt(host.hostUrl()).acquireDynamic('Fake'));
    wire.feed(packetOf(8, 'Fake', ['int', 0], ...value));
    const late = await valid(nodeAt(host.hostUrl()).acquireDynamic('Fake'));
    await eventually(() => early.property('any') !== 1);
    expect([early.property('any'), late.property('any')]).toEqual([{ x: 5 }, { x: 5 }]);
  });

  test.each([
    ['a property past the last', packetOf(8, 'Fake', ['int', 1], variant(2)), 'no property with the index 1'],
    ['a signal past the last', invokeOf('Fake', METHOD, 1, [1]), 'no signal with the index 1'],
    ['a signal without its argument', invokeOf('Fake', METHOD, 0, []), 'has 1 arguments, not 0'],
    ['an argument of the wrong type', invokeOf('Fake', METHOD, 0, [0.5]), 'Expected int, not double'],
  ])('refuses and reports %s, and goes on', (_what, bytes, error) => {
    const { wire, replica, errors } = fakeHost({ value: 'int' }, {}, [variant(1)]);
    const rung: unknown[] = [];
    replica.signal('ring').connect((times) => rung.push(times));
    wire.feed(Buffer.concat([bytes, invokeOf('Fake', METHOD, 0, [3])]));
    expect([replica.property('value'), rung, errors]).toEqual([
      1,
      [3],
      [expect.stringMatching(`^BadArguments: .*${error}`)],
    ]);
  });

  test('gives no old value for a property whose change cannot be read', () => {
    const { wire, replica, errors } = fakeHost({ value: 'int' }, {}, [variant(1)]);
    wire.feed(packetOf(8, 'Fake', ['int', 0], variant('2')));
    expect(errors).toEqual([expect.stringMatching('^BadArguments: .*Expected int, not QString')]);
    expect(() => replica.property('value')).toThrow('Expected int, not QString');
    wire.feed(packetOf(8, 'Fake', ['int', 0], variant(3)));
    expect(replica.property('value')).toBe(3);
  });

  test('passes an object on only while its values can be read', async () => {
    const { wire, replica } = fakeHost({ value: 'int' }, {}, [variant(1)]);
    const { host } = hosting();
    host.enableRemoting(replica);
    const behind = await valid(nodeAt(host.hostUrl()).acquireDynamic('Fake'));
    wire.feed(packetOf(8, 'Fake', ['int', 0], variant('2')));
    expect(await behind.stateChanged.nextEmission()).toEqual([
      QRemoteObjectReplica.Suspect,
      QRemoteObjectReplica.Valid,
    ]);
    wire.feed(packetOf(8, 'Fake', ['int', 0], variant(3)));
    expect([await behind.waitForSourceAsync(), behind.property('value')]).toEqual([true, 3]);
  });

  test('drops a host whose PODs, children or definitions would exhaust it', () => {
    const doubling = Object.fromEntries(
      Array.from({ length: 60 }, (_, i) => [`P${i}`, { a: 'int', b: `P${i + 1}`, c: `P${i + 1}` }]),
    );
    let child: Field[] = [variant(0)];
    for (let depth = 0; depth < 40; depth++) {
      const parts: Field[] = [
        ['QByteArray', encode('nested', ...definitionOf({ next: 'QObject*' }))],
        ['bool', false],
      ];
      child = userType(
        'QRemoteObjectPackets::QRO_',
        ['QString', `c${depth}`],
        ['QString', 'Fake'],
        ['quint8', 0],
        ...parts,
        ['QByteArray', encode('nested', ...list(child))],
      );
    }
    const hosts = [
      fakeHost({ value: 'P0' }, doubling, userType('P0', variant('no int'))),
      fakeHost({ next: 'QObject*' }, {}, child),
      fakeHost({ ['x'.repeat(2 ** 20)]: 'int' }, {}, [variant(1)]),
    ];
    expect(hosts.map(({ wire, errors }) => [wire.isOpen(), errors.join().slice(0, 14)])).toEqual([
      [false, 'FrameTooLarge:'],
      [false, 'MalformedFrame'],
      [false, 'MalformedFrame'],
    ]);
  });

  test('refuses a source without a checksum whose properties do not fit', () => {
    const { wire, node } = wiredNode();
    const replica = own(node.acquire(OvenReplica));
    wire.feed(Buffer.concat([greetingOf('Oven'), packetOf(2, 'Oven', ...list([variant(1)]))]));
    expect([replica.state(), replica.target()]).toEqual([QRemoteObjectReplica.SignatureMismatch, 20]);
  });

  test("survives a replica's slot that throws", async () => {
    const uncaught = catchUncaught();
    const { host, oven } = hosting();
    const node = nodeAt(host.hostUrl());
    const errors = errorsOf(node);
    const replica: QRemoteObjectDynamicReplica = await valid(node.acquireDynamic('Oven'));
    replica.signal('alarm').connect(() => Promise.reject(new Error('Deaf')));
    oven.start();
    await eventually(() => errors.length > 0);
    expect([errors, uncaught, await replica.invoke('work', 'on')]).toEqual([
      [expect.stringMatching(/^SlotFailed: .*Deaf/)],
      [],
      'on',
    ]);
  });
});

test('a registry that several hosts have filled can still be read by a node', async () => {
  const registry = own(new QRemoteObjectRegistryHost('tcp://127.0.0.1:0'));
  const errors = errorsOf(registry);
  const adding = (name: string) => {
    const entry = userType('QRemoteObjectSourceLocation', ['QString', name], ['QString', ''], ['QUrl', 'local:a']);
    return packetOf(6, 'Registry', ['int', METHOD], ['int', 0], ...list(entry), ['int', -1], ['int', -1]);
  };
  const template = adding('#####'.padEnd(100));
  const at = template.indexOf(Buffer.from('#####', 'utf16le'));
  for (let host = 0; host < 4; host++) {
    const packets = Array.from({ length: 4097 }, () => Buffer.from(template));
    packets.forEach((bytes, i) => bytes.write(`${host}${i}`, at, 'utf16le'));
    wiredClient(registry).feed(Buffer.concat([adding('x'.repeat(512)), ...packets]));
  }
  wiredClient(registry).feed(adding('late'));
  const node = own(new QRemoteObjectNode(registry.hostUrl()));
  await node.waitForRegistryAsync();
  expect([Object.keys(node.registry()?.sourceLocations() ?? {}).length, errors.length]).toEqual([16_384, 9]);
});

test('a generated replica reads any POD of its file in a QVariant', () => {
  const Replica = loadRep('POD Box(int count)\nclass Any {\nPROP(QVariant value)\n}').AnyReplica as typeof OvenReplica;
  const { wire, node, errors } = wiredNode();
  const replica = own(node.acquire(Replica)) as unknown as { value(): unknown };
  wire.feed(Buffer.concat([greetingOf('Any'), packetOf(2, 'Any', ...list(userType('Box', variant(3))))]));
  expect([replica.value(), errors]).toEqual([{ count: 3 }, []]);
});
