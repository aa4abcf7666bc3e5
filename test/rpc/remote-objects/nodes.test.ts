import {
  QIODevice,
  QRemoteObjectHost,
  QRemoteObjectNode,
  QRemoteObjectRegistryHost,
  QRemoteObjectReplica,
} from 'qtnet';
import { QSslServer, QSslSocket, QTcpSocket, QVariant, type QRemoteObjectDynamicReplica } from 'qtnet';
import { duplexPair } from 'node:stream';
import { expect, test } from 'vitest';
import { Loopback } from '../../../src/rpc/remote-objects/host/loopback.js';
import { eventually } from '../../support/events.js';
import { folderWith } from '../../support/folders.js';
import { freshName } from '../../support/local.js';
import { startNode } from '../../support/processes.js';
import { own, warnings } from '../../support/scope.js';
import { configuration, certificates } from '../../tls/certificates.js';
import { OvenReplica } from './rep_kitchen.js';
import {
  connected,
  errorsOf,
  greetingOf,
  hosting,
  logOf,
  nodeAt,
  Oven,
  packetOf,
  Tray,
  valid,
  versions,
  wiredClient,
  wiredNode,
} from './support.js';

const { Valid, Suspect } = QRemoteObjectReplica;
const ANY_PORT = 'tcp://127.0.0.1:0';

test.each(['tcp://localhost:0', 'local:NAME', 'localabstract:NAME', 'local:///tmp/a%20NAME'])(
  'a node reaches a host at %s',
  async (url) => {
    const { host } = hosting('2.0', url.replace('NAME', freshName()));
    const node = own(new QRemoteObjectNode());
    expect([node.connectToNode(new URL(host.hostUrl())), host.lastError()]).toEqual([true, QRemoteObjectNode.NoError]);
    expect(await (await valid(node.acquire(OvenReplica))).add(1, 2)).toBe(3);
  },
);

test.each([
  '',
  'oven',
  'http://localhost',
  'tcp://localhost:70000',
  'tcp://me:secret@localhost:1',
  'local:',
  'local://name',
  'local:a%00',
])('%j is no URL for a node or a host', (url) => {
  const host = own(new QRemoteObjectHost());
  const errors = errorsOf(host);
  expect([host.connectToNode(url), host.setHostUrl(url), host.proxy(url), host.setRegistryUrl(url)]).toEqual([
    false,
    false,
    false,
    false,
  ]);
  expect(errors.map((error) => error.split(':')[0])).toEqual([
    ...Array<string>(3).fill('HostUrlInvalid'),
    'RegistryNotAcquired',
  ]);
  expect(errors.join()).not.toContain('secret');
});

test('a host leaves the name of a running host alone', () => {
  const { host } = hosting('2.0', `local:${freshName()}`);
  expect(own(new QRemoteObjectHost(host.hostUrl())).lastError()).toBe(QRemoteObjectNode.ListenFailed);
});

test("a host reports Qt's errors", () => {
  const { host, oven, hostErrors } = hosting();
  const results = [
    host.setHostUrl(ANY_PORT),
    host.enableRemoting(oven),
    host.enableRemoting(oven, 'Registry'),
    host.disableRemoting(own(new Oven())),
  ];
  expect(results).toEqual([false, false, false, false]);
  expect(hostErrors.map((error) => error.split(':')[0])).toEqual([
    'ServerAlreadyCreated',
    'UnintendedRegistryHosting',
    'SourceNotRegistered',
  ]);
  expect(() => host.setProtocolVersion('2' as never)).toThrow(RangeError);
});

test.each(['tcp', 'local'])('a replica catches up with a %s host that was killed and started again', async (scheme) => {
  const startHost = (url: string, target: number) => startNode('test/rpc/remote-objects/oven-host.js', [url, target]);
  const first = startHost(scheme === 'tcp' ? ANY_PORT : `local:${folderWith({})}/oven`, 1);
  const url = await first.line();
  const replica = await valid(nodeAt(url).acquireDynamic('Oven'));
  const log = logOf({ state: replica.stateChanged, target: replica.signal('targetChanged') });
  const pending = replica.invoke('hang');
  first.process.kill('SIGKILL');
  await expect(pending).rejects.toMatchObject({ code: 'Disconnected' });
  expect(replica.property('target')).toBe(1);
  await first.finished;
  expect(await startHost(url, 2).line()).toBe(url);
  await replica.notified.nextEmission();
  expect(log).toEqual([
    ['state', Suspect, Valid],
    ['state', Valid, Suspect],
    ['target', 2],
  ]);
});

test('a replica finds a host that comes later, and follows it to the other version', async () => {
  const url = `localabstract:${freshName()}`;
  const replica = own(nodeAt(url).acquire(OvenReplica));
  expect([replica.waitForSource(0), await replica.waitForSourceAsync(1)]).toEqual([false, false]);
  for (const version of versions) {
    const { host } = hosting(version, url);
    await replica.initialized.nextEmission();
    expect(await replica.add(1, 2)).toBe(3);
    host.destroy();
  }
});

test('a blocking wait serves a host of the same thread, even from inside a slot', async () => {
  const { host, oven } = hosting();
  host.enableRemoting(own(new Oven()), 'Other');
  const node = nodeAt(host.hostUrl());
  const replica = own(node.acquire(OvenReplica));
  expect(replica.waitForSource()).toBe(true);
  const log = logOf({ target: replica.targetChanged });
  replica.alarm.connect(() => log.push(['waited', own(node.acquireDynamic('Other')).waitForSource()]));
  oven.alarm.emit('', 0);
  oven.setTarget(1);
  await replica.add(0, 0);
  expect(log).toEqual([
    ['target', 1],
    ['waited', true],
  ]);
});

test('a wait ends with its node, and a host has replicas of its own objects', async () => {
  const host = own(new QRemoteObjectHost());
  const [replica, never] = [own(host.acquire(OvenReplica)), own(host.acquireDynamic('Never')).waitForSourceAsync(-1)];
  host.enableRemoting(own(new Oven()));
  expect([replica.waitForSource(), await replica.add(1, 2), replica.node()]).toEqual([true, 3, host]);
  host.destroy();
  expect([await never, replica.state()]).toEqual([false, Suspect]);
});

test('any pair of devices serves, and is closed but not destroyed', async () => {
  const [near, far] = duplexPair();
  const [hostEnd, nodeEnd] = [own(QIODevice.fromDuplex(near)), own(QIODevice.fromDuplex(far))];
  const { host } = hosting();
  const node = own(new QRemoteObjectNode());
  const log = logOf({ destroyed: hostEnd.destroyed });
  host.addHostSideConnection(hostEnd);
  node.addClientSideConnection(nodeEnd);
  const replica = await valid(node.acquire(OvenReplica));
  host.destroy();
  await replica.stateChanged.nextEmission();
  expect([hostEnd.isOpen(), nodeEnd.isOpen(), log]).toEqual([false, false, []]);
});

test('over TLS, only a client with a certificate gets a replica', async () => {
  const { host } = hosting();
  const server = own(new QSslServer());
  const settings = configuration(certificates().server);
  settings.setPeerVerifyMode(QSslSocket.VerifyPeer);
  server.setSslConfiguration(settings);
  server.pendingConnectionAvailable.connect(() =>
    host.addHostSideConnection(server.nextPendingConnection() as QIODevice),
  );
  server.listen('127.0.0.1');
  function connect(...chain: Parameters<typeof configuration>) {
    const [socket, node] = [own(new QSslSocket()), own(new QRemoteObjectNode())];
    socket.setSslConfiguration(configuration(...chain));
    socket.connectToHostEncrypted('127.0.0.1', server.serverPort());
    node.addClientSideConnection(socket);
    return { socket, replica: own(node.acquire(OvenReplica)) };
  }
  expect(await (await valid(connect(certificates().client).replica)).add(1, 2)).toBe(3);
  const stranger = connect();
  await stranger.socket.disconnected.nextEmission();
  expect(stranger.replica.isInitialized()).toBe(false);
});

test.each([
  ['a web server', Buffer.from('HTTP/1.1 400 Bad Request\r\n\r\n'), 'does not greet'],
  ['a later version', packetOf(1, 'QtRO 3.0'), "speaks 'QtRO 3.0'"],
])('%s is a ProtocolMismatch', (_what, bytes, reason) => {
  const { wire, node, errors } = wiredNode();
  wire.feed(bytes);
  expect([node.lastError(), wire.isOpen(), errors]).toEqual([
    QRemoteObjectNode.ProtocolMismatch,
    false,
    [expect.stringContaining(reason)],
  ]);
});

test('a host answers a ping, and a node gives up a host that does not', async () => {
  const client = wiredClient(hosting().host);
  client.feed(packetOf(10, 'Oven'));
  expect(client.written.at(-1)).toEqual(packetOf(11, 'Oven'));

  const { wire, node, errors } = wiredNode();
  let pings = 0;
  wire.write = (data) => (++pings < 4 && queueMicrotask(() => wire.feed(packetOf(11, ''))), data.length);
  wire.feed(greetingOf());
  node.setHeartbeatInterval(2);
  await wire.aboutToClose.nextEmission();
  expect([pings, errors]).toEqual([4, [expect.stringMatching(/^Timeout: .* heartbeat within 2 ms/)]]);
});

test.each(versions)('a registry of %s leads nodes to the hosts that come and go', async (version) => {
  const registry = own(new QRemoteObjectRegistryHost(ANY_PORT));
  registry.setProtocolVersion(version);
  registry.enableRemoting(own(new Tray()));
  const node = own(new QRemoteObjectNode(registry.registryUrl()));
  const replica = own(node.acquire(OvenReplica));
  expect([registry.waitForRegistry(), await node.waitForRegistryAsync()]).toEqual([true, true]);
  await valid(node.acquireDynamic('Tray'));
  for (let round = 0; round < 2; round++) {
    const { host } = hosting(version);
    const location = ['Oven', { typeName: 'Oven', hostUrl: host.hostUrl() }];
    host.setRegistryUrl(registry.registryUrl());
    expect(await registry.remoteObjectAdded.nextEmission()).toEqual([location]);
    expect([await replica.waitForSourceAsync(), await replica.add(1, round)]).toEqual([true, 1 + round]);
    expect(node.registry()?.sourceLocations()).toEqual({
      Oven: location[1],
      Tray: { typeName: 'Tray', hostUrl: registry.hostUrl() },
    });
    host.destroy();
    expect(await node.remoteObjectRemoved.nextEmission()).toEqual([location]);
    await eventually(() => replica.state() === Suspect);
  }
  expect([node.setRegistryUrl(ANY_PORT), node.lastError()]).toEqual([false, QRemoteObjectNode.RegistryAlreadyHosted]);
});

test('a host registers again with a registry that was restarted, and keeps its names from other hosts', async () => {
  const url = `localabstract:${freshName()}`;
  const { host } = hosting();
  host.setRegistryUrl(url);
  const first = own(new QRemoteObjectRegistryHost(url));
  await first.remoteObjectAdded.nextEmission();
  first.destroy();
  const registry = own(new QRemoteObjectRegistryHost(url));
  await registry.remoteObjectAdded.nextEmission();

  const rival = hosting();
  rival.host.setRegistryUrl(url);
  expect((await registry.errorOccurred.nextEmission())[1].message).toContain("Another host has registered 'Oven'");
  rival.host.disableRemoting(rival.oven);
  rival.host.enableRemoting(own(new Tray()));
  await registry.remoteObjectAdded.nextEmission();
  expect(registry.registry()?.sourceLocations().Oven?.hostUrl).toBe(host.hostUrl());
});

test('a registry may name a scheme that the program connects to itself', async () => {
  const registry = own(new QRemoteObjectRegistryHost(ANY_PORT));
  const real = hosting().host.hostUrl();
  const url = real.replace('tcp', 'mine');
  own(new QRemoteObjectHost(url, registry.hostUrl(), QRemoteObjectHost.AllowExternalRegistration)).enableRemoting(
    own(new Oven()),
  );
  const node = own(new QRemoteObjectNode(registry.hostUrl()));
  node.registerExternalSchema('mine', (given) => {
    const socket = own(new QTcpSocket());
    socket.connectToHost('127.0.0.1', Number(new URL(given).port));
    node.addClientSideConnection(socket);
  });
  expect(await (await valid(node.acquire(OvenReplica))).add(1, 2)).toBe(3);
});

test('a proxy passes on values, calls, failures and children, and the loss of its source', async () => {
  const { host, oven } = hosting('1.3');
  host.enableRemoting(own(new Tray()));
  oven.setTray(own(new Tray()));
  oven.setHistory([{ degrees: 1, sensor: 'a' }]);
  oven.onWork = () => Promise.reject(new Error('Too hot'));
  const proxy = own(new QRemoteObjectHost(ANY_PORT));
  expect(proxy.proxy(host.hostUrl(), (name) => name !== 'Tray')).toBe(true);
  const node = nodeAt(proxy.hostUrl());
  const replica = await valid(node.acquire(OvenReplica));
  const log = logOf({ alarm: replica.alarm, phase: replica.phaseChanged, label: replica.labelChanged });
  replica.setLabel('via');
  replica.start();
  await expect(replica.work('')).rejects.toMatchObject({
    code: 'SlotFailed',
    message: expect.stringContaining('Too hot') as string,
  });
  expect(log).toEqual([
    ['label', 'via'],
    ['phase', 1],
    ['alarm', 'hot', 2],
  ]);
  expect([replica.history(), await replica.tray()?.twice(1), node.instances()]).toEqual([oven.history(), 4, ['Oven']]);

  const wire = wiredClient(proxy);
  wire.feed(packetOf(4, 'Oven', ['bool', false]));
  const exact = new QVariant(1, 'double');
  oven.setExtra(exact);
  await replica.extraChanged.nextEmission();
  expect(wire.written.at(-1)?.includes(packetOf(8, 'Oven', ['int', 5], ['QVariant', exact]))).toBe(true);

  host.disableRemoting(oven);
  expect(await replica.stateChanged.nextEmission()).toEqual([Suspect, Valid]);
  host.enableRemoting(oven);
  const dynamic = await valid(node.acquireDynamic('Oven'));
  expect([replica.state(), (dynamic.property('tray') as QRemoteObjectDynamicReplica).property('level')]).toEqual([
    Valid,
    2,
  ]);
});

test('a proxy of a registry passes on all that is registered', async () => {
  const registry = own(new QRemoteObjectRegistryHost(ANY_PORT));
  hosting().host.setRegistryUrl(registry.hostUrl());
  const proxy = own(new QRemoteObjectHost(ANY_PORT));
  proxy.proxy(registry.hostUrl());
  const node = nodeAt(proxy.hostUrl());
  expect([await (await valid(node.acquire(OvenReplica))).add(1, 2), node.instances(), warnings]).toEqual([
    3,
    ['Oven'],
    [],
  ]);
});

test('what was written before a node is destroyed still arrives', async () => {
  const { node, replica, oven } = await connected();
  const label = 'x'.repeat(4_000_000);
  replica.setLabel(label);
  node.destroy();
  expect((await oven.labelChanged.nextEmission())[0]).toHaveLength(label.length);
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
