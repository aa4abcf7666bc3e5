// Slots that destroy, withdraw or block, and what is left afterwards.
import { QRemoteObjectHost, QRemoteObjectReplica } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { eventually } from '../../support/events.js';
import { own, warnings } from '../../support/scope.js';
import { OvenReplica } from './rep_kitchen.js';
import { connected, hosting, nodeAt, Oven, Tray, valid } from './support.js';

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
