// How our nodes and Qt's find, lose and check each other.
import { once } from 'node:events';
import net from 'node:net';
import { pipeline } from 'node:stream';
import { QRemoteObjectNode, QRemoteObjectRegistryHost, QRemoteObjectReplica, type QRemoteObjectHost } from 'qtnet';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { listen } from '../http/servers.js';
import { folderWith } from '../support/folders.js';
import { freshName } from '../support/local.js';
import { start } from '../support/processes.js';
import { loadRep } from '../support/rep.js';
import { own, warnings } from '../support/scope.js';
import { fullInterface } from './remote-objects/interfaces.js';
import {
  buildPeer,
  classesOf,
  hostFor,
  Members,
  nodeAt,
  PATIENCE,
  startListening,
  VERSIONS,
} from './remote-objects/support.js';

const ANY_PORT = 'tcp://127.0.0.1:0';
// Both versions of Qt can compile this one.
const declared = fullInterface(5);
const { ThingReplica, makeThing } = classesOf(declared);
const peers = { 5: '', 6: '' };

beforeAll(async () => {
  for (const qtMajor of [5, 6] as const) peers[qtMajor] = await buildPeer(qtMajor, fullInterface(5, qtMajor));
}, 600_000);

function shareThings(host: QRemoteObjectHost) {
  const [from, to] = [makeThing(), makeThing()];
  host.enableRemoting(from.object, 'From');
  host.enableRemoting(to.object, 'To');
  return { from, to };
}

async function startCopier(program: string, ...args: string[]) {
  const child = start(program, args);
  expect([await child.line(), await child.line()]).toEqual(['state 2', 'ready']);
  return child;
}

describe.each([5, 6] as const)('Qt %d', (qtMajor) => {
  const other = qtMajor === 5 ? 6 : 5;

  // Qt 5 has no abstract names.
  test.each(qtMajor === 5 ? ['local:'] : ['local:', 'localabstract:'])('%s works both ways', async (scheme) => {
    const freshUrl = () => (scheme === 'local:' ? `local:${folderWith({})}/socket` : scheme + freshName());
    const { url } = await startListening(peers[qtMajor], 'host', freshUrl());
    const thing = own(nodeAt(url).acquireDynamic('First'));
    expect(thing.waitForSource()).toBe(true);
    expect(await thing.invoke('add', 40, 2)).toBe(42);

    const host = hostFor(qtMajor, freshUrl());
    const { from, to } = shareThings(host);
    await startCopier(peers[qtMajor], 'static', host.hostUrl());
    from.call('setValue1', 5);
    await vi.waitFor(() => expect(to.call('value1')).toBe(5), PATIENCE);
  });

  test.each(['Qt', 'ours'])('both find both through a registry of %s', async (keeper) => {
    const ours = keeper === 'ours' ? own(new QRemoteObjectRegistryHost(ANY_PORT)) : null;
    ours?.setProtocolVersion(VERSIONS[qtMajor]);
    const url = ours?.registryUrl() ?? (await startListening(peers[qtMajor], 'registry', ANY_PORT)).url;
    const node = own(new QRemoteObjectNode(url));
    expect(await node.waitForRegistryAsync()).toBe(true);
    const added = node.remoteObjectAdded.nextEmission();
    const first = new Members(own(node.acquire(ThingReplica, 'First')));
    const { url: hostUrl } = await startListening(peers[qtMajor], 'host', ANY_PORT, url);
    expect(await added).toEqual([[expect.stringMatching(/First|Second/), { typeName: 'Thing', hostUrl }]]);
    expect(await first.object.waitForSourceAsync()).toBe(true);
    expect(await first.call('add', 1, 2)).toBe(3);

    const host = hostFor(qtMajor);
    host.setRegistryUrl(url);
    const { from } = shareThings(host);
    await startCopier(peers[qtMajor], 'find', url);
    host.disableRemoting(from.object);
    expect(await node.remoteObjectRemoved.nextEmission()).toEqual([
      ['From', { typeName: 'Thing', hostUrl: host.hostUrl() }],
    ]);
    expect(Object.keys(node.registry()?.sourceLocations() ?? {}).sort()).toEqual(['First', 'Second', 'To']);
    expect(warnings).toEqual([]);
  });

  test("Qt's replica catches up when our host is back", async () => {
    const url = `local:${folderWith({})}/socket`;
    const host = hostFor(qtMajor, url);
    shareThings(host);
    const child = await startCopier(peers[qtMajor], 'static', url);
    host.destroy();
    expect(await child.line()).toBe('state 3');
    const again = hostFor(qtMajor, url);
    const { from, to } = shareThings(again);
    expect(await child.line()).toBe('state 2');
    let value = 0;
    // Its second node may be later than its first.
    await vi.waitFor(() => {
      from.call('setValue1', ++value);
      expect(to.call('value1')).toBeGreaterThan(0);
    }, PATIENCE);
  });

  test("Qt's heartbeat is answered, so Qt keeps its connections", async () => {
    const host = hostFor(qtMajor);
    shareThings(host);
    const relay = net.createServer((fromQt) => {
      pipeline(fromQt, net.connect(Number(new URL(host.hostUrl()).port), '127.0.0.1'), fromQt, () => undefined);
    });
    const { url, sockets } = await listen(relay, 'tcp');
    await startCopier(peers[qtMajor], 'static', url.slice(0, -1), '1000');
    // Nothing else is sent by now, and Qt pings again only after an answer.
    for (let pings = 0; pings < 3; pings++) await once(sockets[0] as net.Socket, 'data');
    expect(sockets.map(({ destroyed }) => destroyed)).toEqual([false, false]);
  });

  test('a host of Qt that stops answering is given up, and found again', async () => {
    const { child, url } = await startListening(peers[qtMajor], 'host', ANY_PORT);
    const node = nodeAt(url);
    const thing = own(node.acquire(ThingReplica, 'First'));
    await thing.waitForSourceAsync();
    node.setHeartbeatInterval(50);
    child.process.kill('SIGSTOP');
    expect(await thing.stateChanged.nextEmission()).toEqual([QRemoteObjectReplica.Suspect, QRemoteObjectReplica.Valid]);
    child.process.kill('SIGCONT');
    expect(await thing.waitForSourceAsync()).toBe(true);
  });

  test('each end refuses a class from another .rep file', async () => {
    const changed = { ...declared, rep: declared.rep.replace('int reading', 'uint reading') };
    const { url } = await startListening(peers[qtMajor], 'host', ANY_PORT);
    const thing = own(nodeAt(url).acquire(loadRep(changed.rep).ThingReplica as typeof ThingReplica, 'First'));
    expect([await thing.waitForSourceAsync(), thing.state()]).toEqual([false, QRemoteObjectReplica.SignatureMismatch]);

    const host = hostFor(qtMajor);
    host.enableRemoting(classesOf(changed).makeThing().object, 'From');
    expect(await start(peers[qtMajor], ['static', host.hostUrl()]).line()).toBe('state 4');
  });

  test.each([
    ['proxy()', 'static'],
    // Qt 6 does not tell a proxy which containers of PODs its parameters are, and a dynamic replica of Qt 5 must know.
    [qtMajor === 6 ? 'proxy()' : 'generated replicas', 'dynamic'],
    ['generated replicas', 'static'],
  ])(`a host of Qt ${other} is passed on by %s to a %s replica of this Qt`, async (way, mode) => {
    const { url } = await startListening(peers[other], 'host', ANY_PORT, '', 'From', 'To');
    const node = nodeAt(url);
    const bridge = hostFor(qtMajor);
    const acquire = (name: string) => new Members(own(node.acquire(ThingReplica, name)));
    const [from, to] = [acquire('From'), acquire('To')];
    if (way === 'proxy()') bridge.proxy(url);
    else for (const { object } of [from, to]) bridge.enableRemoting(object);
    await startCopier(peers[qtMajor], mode, bridge.hostUrl());
    await Promise.all([from, to].map(({ object }) => object.waitForSourceAsync()));

    const heard = declared.samples.map((_, i) => to.signal(`sent${i}`).nextEmission());
    declared.samples.forEach(({ values }, i) => {
      from.call(`pushValue${i}` in from.object ? `pushValue${i}` : `setValue${i}`, values[0]);
      from.call(`took${i}`, values[1]);
    });
    expect(await Promise.all(heard)).toEqual(declared.samples.map(({ values }) => [values[1]]));
    expect(declared.samples.map((_, i) => to.call(`value${i}`))).toEqual(
      declared.samples.map(({ values }) => values[0]),
    );
    expect(warnings).toEqual([]);
  });
});
