// Slots that destroy, withdraw or block, and what is left afterwards.
import { QRemoteObjectHost, QRemoteObjectNode, QRemoteObjectRegistryHost, QRemoteObjectReplica } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { Loopback } from '../../../src/rpc/remote-objects/host/loopback.js';
import { eventually } from '../../support/events.js';
import { own, warnings } from '../../support/scope.js';
import { OvenReplica } from './rep_kitchen.js';
import { connected, errorsOf, hosting, logOf, nodeAt, Oven, Tray, valid } from './support.js';

const { Default, Valid, Suspect } = QRemoteObjectReplica;

function scene() {
  const { host, oven } = hosting();
  const node = nodeAt(host.hostUrl());
  const replica = own(node.acquire(OvenReplica));
  oven.setTarget(1);
  oven.setTray(own(new Tray()));
  return { host, oven, node, replica };
}

type Scene = ReturnType<typeof scene>;

describe.each<[string, (scene: Scene) => unknown, boolean]>([
  ['destroys the node', ({ node }) => node.destroy(), false],
  ['destroys the host', ({ host }) => host.destroy(), false],
  ['destroys the source', ({ oven }) => oven.destroy(), false],
  [
    'destroys the host and blocks',
    ({ host, node }) => {
      host.destroy();
      node.acquireDynamic('None').waitForSource(5);
    },
    false,
  ],
  ['shares the source anew', ({ host, oven }) => host.disableRemoting(oven) && host.enableRemoting(oven), true],
  ['blocks for another replica', ({ node }) => expect(node.acquireDynamic('Oven').waitForSource()).toBe(true), true],
])('a slot that %s', (_what, act, staysValid) => {
  test.each([
    'instancesChanged',
    'trayInitialized',
    'initialized',
    'stateChanged',
    'targetChanged',
    'notified',
  ] as const)('at %s leaves the last stateChanged true', async (name) => {
    const all = scene();
    const { node, replica } = all;
    const states: unknown[] = [Default];
    replica.stateChanged.connect((state, before) => states.push(before === states.at(-1) ? state : 'a gap'));
    const signal =
      name === 'instancesChanged'
        ? node[name]
        : name === 'trayInitialized'
          ? replica.tray()?.initialized
          : replica[name];
    let hasActed = false;
    signal?.connect(() => {
      if (hasActed) return;
      hasActed = true;
      act(all);
    });
    await eventually(() => hasActed);
    if (staysValid)
      await vi.waitFor(async () => expect(await replica.add(1, 1)).toBe(2), { timeout: 30_000, interval: 2 });
    else await eventually(() => !replica.isReplicaValid());
    expect([states.at(-1), states.includes('a gap')]).toEqual([replica.state(), false]);
    expect(warnings.filter((text) => text.includes('SlotFailed'))).toEqual([]);
  });
});

test('a slot that blocks does not leave another replica of the object with old values', async () => {
  const { host, oven } = hosting();
  const node = nodeAt(host.hostUrl());
  const dynamic = own(node.acquireDynamic('Oven'));
  const generated = own(node.acquire(OvenReplica));
  host.enableRemoting(own(new Oven()), 'Spare');
  dynamic.initialized.connect(() => {
    oven.setTarget(99);
    own(node.acquireDynamic('Spare')).waitForSource();
  });
  await valid(dynamic);
  expect([dynamic.property('target'), generated.target()]).toEqual([99, 99]);
});

test.each(['the same', 'another'])('a slot may block until %s host has the lost source', async (which) => {
  const { host, node, replica } = await connected();
  const url = host.hostUrl();
  if (which === 'another') {
    node.connectToNode(hosting().host.hostUrl());
    await node.instancesChanged.nextEmission();
  }
  const outcomes: boolean[] = [];
  replica.stateChanged.connect((state) => {
    if (state !== Suspect || outcomes.length > 0) return;
    if (which === 'the same') hosting('2.0', url);
    outcomes.push(replica.waitForSource(3000));
  });
  host.destroy();
  await eventually(() => outcomes.length > 0);
  expect([outcomes, await replica.add(1, 2)]).toEqual([[true], 3]);
});

test('a replica that was destroyed is not valid, though another one of the object is', async () => {
  const { node, replica } = await connected();
  const other = own(node.acquire(OvenReplica));
  replica.destroy();
  expect([replica.state(), await replica.waitForSourceAsync(), other.state()]).toEqual([Suspect, false, Valid]);
});

test('a replica that was passed on ends its subscription when it is destroyed', async () => {
  const { oven, replica, node } = await connected();
  own(new QRemoteObjectHost()).enableRemoting(replica);
  replica.destroy();
  oven.setTarget(5);
  expect(own(node.acquire(OvenReplica)).state()).toBe(Default);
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

test('a host whose name was taken in the registry gets it once that is free', async () => {
  const registry = own(new QRemoteObjectRegistryHost('tcp://127.0.0.1:0'));
  const [first, second] = [hosting().host, hosting().host];
  first.setRegistryUrl(registry.registryUrl());
  await registry.remoteObjectAdded.nextEmission();
  second.setRegistryUrl(registry.registryUrl());
  await registry.errorOccurred.nextEmission();
  first.destroy();
  await eventually(() => registry.registry()?.sourceLocations().Oven?.hostUrl === second.hostUrl());
});

test("a proxy has its host's limits, and reports to it", async () => {
  const { host, oven } = hosting();
  host.enableRemoting(own(new Oven()), 'Spare');
  const bridge = own(new QRemoteObjectHost('tcp://127.0.0.1:0'));
  const errors = errorsOf(bridge);
  bridge.proxy(host.hostUrl(), (name) => name === 'Oven' || (JSON.parse('{') as boolean));
  const replica = await valid(nodeAt(bridge.hostUrl()).acquire(OvenReplica));
  bridge.setMaxFrameSize(1000);
  oven.setLabel('long'.repeat(1000));
  await replica.stateChanged.nextEmission();
  expect(errors.slice(0, 2)).toEqual([
    expect.stringMatching("^SlotFailed: .*'Spare'"),
    expect.stringMatching('^FrameTooLarge'),
  ]);
});

test('the handler of a scheme is called once for a host, however many replicas need it', async () => {
  const registry = own(new QRemoteObjectRegistryHost('tcp://127.0.0.1:0'));
  const host = own(
    new QRemoteObjectHost('own:here', registry.registryUrl(), QRemoteObjectHost.AllowExternalRegistration),
  );
  for (const name of ['Oven', 'Spare']) host.enableRemoting(own(new Oven()), name);
  const node = own(new QRemoteObjectNode(registry.registryUrl()));
  let calls = 0;
  node.registerExternalSchema('own', () => {
    const [hostEnd, replicaEnd] = Loopback.pair();
    host.addHostSideConnection(hostEnd);
    node.addClientSideConnection(replicaEnd);
    calls++;
  });
  await Promise.all(['Oven', 'Spare'].map(async (name) => valid(node.acquire(OvenReplica, name))));
  expect(calls).toBe(1);
});
