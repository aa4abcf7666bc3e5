// What Qt programs share besides the usual: plain QObjects, foreign enums, nested children, and PODs in variants.
import { readFileSync } from 'node:fs';
import { qRegisterMetaType, type QRemoteObjectDynamicReplica } from 'qtnet';
import { QRemoteObjectRegistryHost, type QRemoteObjectSource } from 'qtnet';
import { beforeAll, describe, expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { loadRep } from '../support/rep.js';
import { own, warnings } from '../support/scope.js';
import { buildWithRep } from './remote-objects/build.js';
import { hostFor, Members, nodeAt, startListening, VERSIONS } from './remote-objects/support.js';

const ANY_PORT = 'tcp://127.0.0.1:0';
const fileAt = (name: string) => new URL(`remote-objects/${name}`, import.meta.url);
const textOf = (name: string) => readFileSync(fileAt(name), 'utf8');
const generated = loadRep(textOf('odd.rep'));

function makeTree() {
  const make = (name: string) => new Members(own(new (generated[name] as new () => QRemoteObjectSource)()));
  const [tree, branch, leaf] = [make('TreeSimpleSource'), make('BranchSimpleSource'), make('LeafSimpleSource')];
  Object.assign(tree.object, { turn: () => undefined, ripen: () => undefined });
  leaf.call('setBox', { count: 2, size: 1 });
  branch.call('setLeaf', leaf.object);
  tree.call('setBranch', branch.object);
  tree.call('setColor', 2);
  return { tree, leaf };
}

function boxOf(tree: QRemoteObjectDynamicReplica): unknown {
  const branch = tree.property('branch') as QRemoteObjectDynamicReplica;
  return (branch.property('leaf') as QRemoteObjectDynamicReplica).property('box');
}

describe.each([5, 6] as const)('Qt %d', (qtMajor) => {
  let odd = '';

  beforeAll(async () => {
    const headers = { 'colors.h': textOf('colors.h'), 'plain.h': textOf('plain.h') };
    odd = await buildWithRep('remote-odd', qtMajor, fileAt('odd.cpp'), textOf('odd.rep'), headers);
    qRegisterMetaType('Spot', { x: 'int', label: 'QString' });
  }, 600_000);

  test.each([false, true])('a plain QObject is read, written and called (through a proxy: %s)', async (isProxied) => {
    const { url } = await startListening(odd, 'host', ANY_PORT);
    const bridge = hostFor(qtMajor === 5 ? 6 : 5);
    if (isProxied) bridge.proxy(url);
    const plain = own(nodeAt(isProxied ? bridge.hostUrl() : url).acquireDynamic('Plain'));
    const first = ['counted', 'alignChanged'].map((name) => plain.signal(name).nextEmission());
    expect(await Promise.all(first)).toEqual([[0, null], [34]]);

    const heard = ['resized', 'counted', 'modesChanged', 'rang'].map((name) => plain.signal(name).nextEmission());
    const values = { width: 7, height: 8, mode: 2, modes: 3, way: 1, align: 1, color: 0, spot: { x: 1, label: 'a' } };
    for (const [name, value] of Object.entries(values)) plain.setProperty(name, value);
    for (const name of ['step', 'ring']) void plain.invoke(name);
    expect(await Promise.all(heard)).toEqual([[], [1, 'step'], [3], [2, 1, 1]]);
    expect(Object.keys(values).map((name) => plain.property(name))).toEqual(Object.values(values));
    expect([
      await plain.invoke('scaled', 4),
      await plain.invoke('scaled', 4, 3),
      await plain.invoke('echoMode', 2),
      await plain.invoke('echoWay', 1),
      await plain.invoke('echoSpot', values.spot),
    ]).toEqual([8, 12, 2, 1, values.spot]);
    expect(warnings).toEqual([]);
  });

  test.each(['', 'templated'])('a %s source gives enums, grandchildren and a POD in a variant', async (how) => {
    const { url } = await startListening(odd, 'host', ANY_PORT, ...(how ? [how] : []));
    const tree = own(nodeAt(url).acquireDynamic('Tree'));
    await tree.waitForSourceAsync();
    expect([tree.property('color'), tree.property('any'), boxOf(tree)]).toEqual([
      2,
      { count: 5, size: 1 },
      { count: 2, size: 1 },
    ]);
    void tree.invoke('turn', 1, 2);
    expect([await tree.signal('turned').nextEmission(), warnings]).toEqual([[1, 2000, 2], []]);
  });

  test.each(['static', 'dynamic'])("Qt's %s replica follows a grandchild beside a null MODEL", async (mode) => {
    const host = hostFor(qtMajor);
    const { tree, leaf } = makeTree();
    host.enableRemoting(tree.object);
    const child = start(odd, [mode, host.hostUrl()]);
    expect(await child.line()).toBe('0 2 none 1 2,1');
    leaf.call('setLevel', 9);
    expect([await child.line(), warnings]).toEqual(['0 2 none 9 2,1', []]);
  });

  test("our proxy tells Qt's dynamic replica of a POD that a variant only holds later", async () => {
    const { url } = await startListening(odd, 'host', ANY_PORT);
    const bridge = hostFor(qtMajor);
    bridge.proxy(url);
    const child = start(odd, ['dynamic', bridge.hostUrl()]);
    expect(await child.line()).toBe('0 2 5,1 1 2,1');
    const tree = own(nodeAt(bridge.hostUrl()).acquireDynamic('Tree'));
    await tree.waitForSourceAsync();
    void tree.invoke('ripen');
    expect([await child.line(), warnings]).toEqual(['0 2 7,8 1 2,1', []]);
  });

  test("Qt's proxy passes our source on", async () => {
    const host = own(new QRemoteObjectRegistryHost(ANY_PORT));
    host.setProtocolVersion(VERSIONS[qtMajor]);
    host.enableRemoting(makeTree().tree.object);
    const { url } = await startListening(odd, 'proxy', ANY_PORT, host.hostUrl());
    const tree = own(nodeAt(url).acquireDynamic('Tree'));
    await tree.waitForSourceAsync();
    expect([tree.property('color'), boxOf(tree)]).toEqual([2, { count: 2, size: 1 }]);
  });
});
