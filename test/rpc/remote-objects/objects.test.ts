import { readFileSync } from 'node:fs';
import {
  QObject,
  QRemoteObjectReplica,
  QVariant,
  signal,
  type QRemoteObjectDynamicReplica,
  type RemoteInterface,
  QRemoteObjectNode,
} from 'qtnet';
import { format, resolveConfig } from 'prettier';
import { describe, expect, test } from 'vitest';
import { compileRep } from '../../../src/cli/repc/compile.js';
import { eventually } from '../../support/events.js';
import { loadRep } from '../../support/rep.js';
import { own, warnings } from '../../support/scope.js';
import { OvenReplica, TrayReplica } from './rep_kitchen.js';
import { connected, hosting, logOf, nodeAt, Oven, Tray, valid, versions, wiredClient, packetOf } from './support.js';

const { Uninitialized, Default, Valid, Suspect, SignatureMismatch } = QRemoteObjectReplica;
const KITCHEN = readFileSync(new URL('kitchen.rep', import.meta.url), 'utf8');
const hot = { degrees: 180.5, sensor: 'top' };
const cold = { degrees: 4, sensor: 'door' };

test('rep_kitchen.ts is what repc makes of kitchen.rep', async () => {
  const file = new URL('rep_kitchen.ts', import.meta.url);
  const options = { ...(await resolveConfig(file)), parser: 'typescript' };
  expect(readFileSync(file, 'utf8')).toBe(await format(compileRep(KITCHEN, 'kitchen.rep'), options));
});

describe.each(versions)('protocol %s', (version) => {
  test('a generated replica starts with its defaults, and tells of the values that differ', async () => {
    const { host, oven } = hosting(version);
    oven.setTarget(180);
    oven.setHistory([hot]);
    const replica = own(nodeAt(host.hostUrl()).acquire(OvenReplica));
    const { initialized, stateChanged, targetChanged, labelChanged, historyChanged, notified } = replica;
    const log = logOf({ initialized, stateChanged, targetChanged, labelChanged, historyChanged, notified });
    expect([replica.state(), replica.isInitialized(), replica.target(), replica.label()]).toEqual([
      Default,
      false,
      20,
      'oven',
    ]);
    await replica.notified.nextEmission();
    expect(log).toEqual([
      ['initialized'],
      ['stateChanged', Valid, Default],
      ['targetChanged', 180],
      ['historyChanged', [hot]],
      ['notified'],
    ]);
  });

  test('changes and signals arrive in their order, before the result of a later call', async () => {
    const { replica, oven } = await connected(version);
    const { targetChanged, labelChanged, phaseChanged, alarm } = replica;
    const log = logOf({ targetChanged, labelChanged, phaseChanged, alarm });
    replica.pushTarget(180);
    replica.setLabel('left');
    replica.start();
    expect(replica.target()).toBe(20);
    expect(await replica.add(40, 2)).toBe(42);
    expect(log).toEqual([
      ['targetChanged', 180],
      ['labelChanged', 'left'],
      ['phaseChanged', Oven.Heating],
      ['alarm', 'hot', 2],
    ]);
    expect([oven.target(), replica.target(), replica.phase()]).toEqual([180, 180, OvenReplica.Heating]);
    expect([await replica.add('a', 'b'), await replica.hottest({ hot, cold })]).toEqual(['ab', { hot }]);
  });

  test('a dynamic replica learns the class, with the types that Qt 6 would hide', async () => {
    const { host, oven } = hosting(version);
    oven.setHistory([cold]);
    const replica = own(nodeAt(host.hostUrl()).acquireDynamic('Oven'));
    const log = logOf({ early: replica.signal('alarm') });
    expect([replica.state(), replica.property('target'), replica.metaObject().methods]).toEqual([
      Uninitialized,
      null,
      [],
    ]);
    await expect(replica.invoke('add', 1, 2)).rejects.toMatchObject({ code: 'Disconnected' });
    await replica.waitForSourceAsync();

    const meta = replica.metaObject();
    expect(meta).toMatchObject({ className: 'Oven', signature: OvenReplica.remoteInterface.signatures?.[version] });
    expect(meta.properties.map(({ type }) => type).join(' ')).toBe(
      'int QString Oven::Phase QString QList<Reading> QVariant QObject*',
    );
    expect(meta.methods.at(-1)?.signature).toBe('hottest(QMap<QString,Reading>)');
    expect(meta.pods).toEqual(OvenReplica.remoteInterface.pods);
    expect(replica.property('history')).toEqual([cold]);
    expect([replica.setProperty('target', 5), replica.invoke('start')]).toEqual([true, undefined]);
    expect(await replica.invoke('hottest', { hot, cold })).toEqual({ hot });
    expect([await replica.invoke('add', 'a', 'b'), await replica.invoke('add(qint32 a, const int &b)', 1, 2)]).toEqual([
      'ab',
      3,
    ]);
    expect([replica.property('target'), log]).toEqual([5, [['early', 'hot', 2]]]);
    expect(replica.signal('alarm(QString,int)')).toBe(replica.signal('alarm(const QString &, int)'));
  });

  test('the children of two instances stay apart on one connection', async () => {
    const { host, oven } = hosting(version);
    const [other, trays] = [own(new Oven()), [own(new Tray()), own(new Tray())] as const];
    oven.setTray(trays[0]);
    other.setTray(trays[1]);
    trays[1].setLevel(7);
    host.enableRemoting(other, 'Other');
    const node = nodeAt(host.hostUrl());
    const [first, second] = [node.acquire(OvenReplica), node.acquire(OvenReplica, 'Other')];
    const early = second.tray();
    expect([early instanceof TrayReplica, early?.state()]).toEqual([true, Default]);
    await Promise.all([valid(first), valid(second)]);
    first.tray()?.pushLevel(3);
    expect([await first.tray()?.twice(10), await early?.twice(10)]).toEqual([23, 27]);
    expect([first.tray()?.level(), early?.level(), node.instances(OvenReplica)]).toEqual([3, 7, ['Oven', 'Other']]);

    trays[1].destroy();
    expect(await second.trayChanged.nextEmission()).toEqual([null]);
    expect(early?.state()).toBe(Suspect);
    other.setTray(own(new Tray()));
    expect(await second.trayChanged.nextEmission()).toEqual([early]);
    expect([early?.state(), early?.level()]).toEqual([Valid, 2]);
  });

  test('a class from another .rep file is refused', async () => {
    const Other = loadRep(KITCHEN.replace('int level)', 'uint level)')).OvenReplica as typeof OvenReplica;
    const replica = own(nodeAt(hosting(version).host.hostUrl()).acquire(Other));
    expect([await replica.waitForSourceAsync(), replica.state()]).toEqual([false, SignatureMismatch]);
    expect(warnings).toEqual([expect.stringContaining('another .rep file')]);
  });
});

test('replicas of one object share a subscription, which ends with the last of them', async () => {
  const { node, replica, oven } = await connected();
  oven.setTray(own(new Tray()));
  const twin = node.acquire(OvenReplica);
  expect(twin.state()).toBe(Valid);
  const dynamic = await valid(node.acquireDynamic('Oven'));
  const log = logOf({
    first: replica.alarm,
    twin: twin.alarm,
    dynamic: dynamic.signal('alarm'),
    again: replica.initialized,
  });
  replica.start();
  await replica.add(0, 0);
  expect(log.map(([name]) => name)).toEqual(['first', 'twin', 'dynamic']);
  expect(await (dynamic.property('tray') as QRemoteObjectDynamicReplica).invoke('twice', 1)).toBe(4);

  let reads = 0;
  oven.label = () => `read ${++reads}`;
  for (const each of [replica, twin, dynamic]) each.destroy();
  await eventually(() => {
    const before = reads;
    oven.labelChanged.emit('');
    return reads === before;
  });
});

test('values are copies, at both ends', async () => {
  const { replica, oven } = await connected();
  const history = oven.history();
  history.push(hot);
  expect(oven.history()).toEqual([]);
  oven.setHistory(history);
  const [heard] = await replica.historyChanged.nextEmission();
  heard.pop();
  replica.history().pop();
  expect(replica.history()).toEqual([hot]);
});

test('a QVariant property keeps its type on the wire', () => {
  const { host, oven } = hosting();
  const wire = wiredClient(host);
  wire.feed(packetOf(4, 'Oven', ['bool', false]));
  const value = new QVariant({ x: 1, y: 2 }, 'QPoint');
  oven.setExtra(value);
  const change = packetOf(8, 'Oven', ['int', 5], ['QVariant', value]);
  expect([oven.extra(), wire.written.at(-1)?.subarray(0, change.length)]).toEqual([{ x: 1, y: 2 }, change]);
});

test('a call rejects at its timeout, when its source is lost, and while it is away', async () => {
  const { host, node, replica, oven } = await connected();
  oven.onWork = (how) => (how === 'later' ? Promise.resolve([how]) : new Promise(() => undefined));
  expect(await replica.work('later')).toEqual(['later']);
  node.setRequestTimeout(1);
  await expect(replica.work('never')).rejects.toMatchObject({ code: 'Timeout' });
  node.setRequestTimeout(-1);
  const lost = replica.work('never');
  host.disableRemoting(oven);
  await expect(lost).rejects.toMatchObject({ code: 'Disconnected' });
  await expect(replica.add(1, 2)).rejects.toThrow('state Suspect');
  warnings.length = 0;
  replica.start();
  expect([replica.isInitialized(), replica.isReplicaValid(), warnings]).toEqual([
    true,
    false,
    [expect.stringContaining("'start' was not sent")],
  ]);

  oven.setTarget(9);
  host.enableRemoting(oven);
  expect(await replica.targetChanged.nextEmission()).toEqual([9]);
  oven.destroy();
  expect(await replica.stateChanged.nextEmission()).toEqual([Suspect, Valid]);
});

test("a programmer's mistakes are exceptions, and nothing is sent", async () => {
  const { host, node, replica, oven, hostErrors } = await connected();
  const dynamic = await valid(node.acquireDynamic('Oven'));
  expect(() => replica.pushTarget(0.5)).toThrow(/must be an integer.*argument 1 of 'pushTarget'/);
  expect(() => dynamic.setProperty('target', null)).toThrow(TypeError);
  expect(() => dynamic.setProperty('tray', null)).toThrow('Only the source');
  expect(() => dynamic.invoke('destroy')).toThrow("'Oven' has no method 'destroy'");
  expect(() => dynamic.invoke('add', 1, 'b')).toThrow("fit none of 'add(int,int)', 'add(QString,QString)'");
  expect(() => dynamic.signal('__proto__')).toThrow('has no signal');
  await expect(dynamic.invoke('work')).rejects.toThrow('takes 1 arguments, not 0');
  expect(() => oven.setHistory([{ degrees: 1 } as never])).toThrow(/QString.*'history'\[0\]\.sensor/);
  expect(() => node.acquire(QRemoteObjectReplica)).toThrow('no static remoteInterface');
  expect(() => host.enableRemoting(Object.assign(own(new Oven()), { work: 1 }), 'Bad')).toThrow("no method 'work'");
  expect(() => host.enableRemoting(Object.assign(own(new Oven()), { target: () => 'x' }), 'Bad')).toThrow("'target'");
  expect([dynamic.setProperty('traget', 1), warnings]).toEqual([false, [expect.stringContaining('only set locally')]]);
  expect([await replica.add(1, 1), node.instances(), hostErrors]).toEqual([2, ['Oven'], []]);
});

test('a source refuses a MODEL and a circle of children', () => {
  const { host } = hosting();
  const Shelf = loadRep('class Shelf {\nMODEL books(display)\n}').ShelfSimpleSource as new () => QObject & {
    setBooks(model: unknown): void;
  };
  expect(() => own(new Shelf()).setBooks(new QObject())).toThrow("The MODEL 'books' must be null");
  expect(host.enableRemoting(own(new Shelf()))).toBe(true);
  const oven = own(new Oven());
  oven.setTray(oven as never);
  expect(() => host.enableRemoting(oven, 'Circle')).toThrow('holds an object that holds it');
});

test('any QObject can be a source, with an interface that is written by hand', async () => {
  class Counter extends QObject {
    readonly countChanged = signal(this, 'countChanged(int)');
    #count = 0;
    count = () => this.#count;
    setCount = (count: number) => this.countChanged.emit((this.#count = count));
  }
  const declared: RemoteInterface = { className: 'Counter', properties: [{ name: 'count', type: 'int' }] };
  const { host } = hosting();
  host.enableRemoting(own(new Counter()), '', declared);
  const unknown = { ...declared, properties: [{ name: 'count', type: 'Nothing' }] };
  expect(() => host.enableRemoting(own(new Counter()), 'Bad', unknown)).toThrow('Unknown type Nothing');
  const replica = await valid(nodeAt(host.hostUrl()).acquireDynamic('Counter'));
  void replica.invoke('pushCount', 3);
  expect(await replica.signal('countChanged').nextEmission()).toEqual([3]);
});

test('PERSISTED properties come back from the store', async () => {
  const { host, oven } = hosting();
  const saved = new Map<string, unknown[]>();
  const store = {
    saveProperties: (name: string, _signature: string, values: unknown[]) => void saved.set(name, values),
    restoreProperties: (name: string) => saved.get(name) ?? [],
  };
  oven.setTarget(99);
  const [first, second] = [nodeAt(host.hostUrl()), nodeAt(host.hostUrl())];
  for (const node of [first, second]) node.setPersistedStore(store);
  await valid(first.acquire(OvenReplica));
  first.destroy();
  const replica = own(second.acquire(OvenReplica));
  expect([saved, replica.state(), replica.target()]).toEqual([new Map([['Oven', [99]]]), Default, 99]);
});

test('a store that throws does not keep a later replica from its source', async () => {
  const { node, replica } = await connected();
  replica.destroy();
  node.setPersistedStore({ saveProperties: () => undefined, restoreProperties: () => JSON.parse('{') as [] });
  expect(() => node.acquire(OvenReplica)).toThrow(SyntaxError);
  node.setPersistedStore(null);
  expect(await own(node.acquire(OvenReplica)).waitForSourceAsync(3000)).toBe(true);
});

test('a call before the class is known is a warning, and rejects only for those who wait for it', async () => {
  const replica = own(own(new QRemoteObjectNode()).acquireDynamic('Oven'));
  void replica.invoke('start');
  await expect(replica.invoke('add', 1, 2)).rejects.toThrow('Uninitialized');
  expect(warnings).toEqual([expect.stringContaining("'start' was not sent"), expect.stringContaining("'add'")]);
});

test('replicas lose a child whose successor cannot be shared', async () => {
  const { oven, replica } = await connected();
  oven.setTray(own(new Tray()));
  await replica.trayChanged.nextEmission();
  const log = logOf({ tray: replica.trayChanged });
  oven.setTray(Object.assign(own(new Tray()), { level: () => 'high' }));
  await replica.add(1, 1);
  expect([log, replica.tray()]).toEqual([[['tray', null]], null]);
});
