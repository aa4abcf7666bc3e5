// Qt's own example programs, as Debian ships them in qtremoteobjects5-examples.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { QRemoteObjectHost, QRemoteObjectNode, QRemoteObjectRegistryHost, type QRemoteObjectReplica } from 'qtnet';
import type { QRemoteObjectSource } from 'qtnet';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/folders.js';
import { start } from '../support/processes.js';
import { loadRep } from '../support/rep.js';
import { own } from '../support/scope.js';
import { Members, PATIENCE } from './remote-objects/support.js';

const libraries = execFileSync('pkg-config', ['--variable=libdir', 'Qt5RemoteObjects'], { encoding: 'utf8' }).trim();
const examples = `${libraries}/qt5/examples/remoteobjects/simpleswitch`;
const generated = loadRep(readFileSync(`${examples}/directconnectclient/simpleswitch.rep`, 'utf8'));

/** The programs have fixed names for their sockets, so each gets a temporary folder of its own. Gives what it has logged. */
function startExample(name: string, folder: string): () => string {
  let log = '';
  const env = { TMPDIR: folder, QT_LOGGING_RULES: 'default.debug=true', QT_FORCE_STDERR_LOGGING: '1' };
  start(`${examples}/${name}/${name}`, [], env).process.stderr.on('data', (text: string) => (log += text));
  return () => log;
}

test.each(['directconnectserver', 'registryconnectedserver'])('our replica works with %s', async (name) => {
  const folder = folderWith({});
  const log = startExample(name, folder);
  const node = own(new QRemoteObjectNode());
  // The registry names its host by a relative name too.
  vi.stubEnv('TMPDIR', folder);
  own({ destroy: () => vi.unstubAllEnvs() });
  if (name.startsWith('registry')) node.setRegistryUrl('local:registry');
  else node.connectToNode('local:replica');
  const replica = new Members(own(node.acquire(generated.SimpleSwitchReplica as new () => QRemoteObjectReplica)));
  expect(await replica.object.waitForSourceAsync()).toBe(true);
  const before = replica.call('currState');
  expect(await replica.signal('currStateChanged').nextEmission()).toEqual([!before]);
  replica.call('server_slot', true);
  await vi.waitFor(() => expect(log()).toMatch(/Replica state is +true/), PATIENCE);
});

test.each(['directconnectclient', 'directconnectdynamicclient', 'registryconnectedclient'])(
  'our source works with %s',
  async (name) => {
    const folder = folderWith({});
    const registry = own(new QRemoteObjectRegistryHost(`local:${folder}/registry`));
    const host = own(new QRemoteObjectHost(`local:${folder}/replica`, registry.registryUrl()));
    for (const each of [registry, host]) each.setProtocolVersion('1.3');
    const echoed: unknown[] = [];
    const source = own(new (generated.SimpleSwitchSimpleSource as new () => QRemoteObjectSource)());
    const members = new Members(Object.assign(source, { server_slot: (state: boolean) => echoed.push(state) }));
    host.enableRemoting(source);
    const log = startExample(name, folder);
    // Nothing tells when the client has connected.
    await vi.waitFor(() => {
      members.call('setCurrState', !members.call('currState'));
      expect(echoed).toEqual(expect.arrayContaining([true, false]));
    }, PATIENCE);
    expect(log()).toContain('Received source state');
  },
);
