import { expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { buildQtProgram } from './build.js';

/** Nothing in it changes by itself, as an address that IPv6 is still checking would. */
const NETWORK = `
  ip link set lo up
  ip link add near mtu 1400 type veth peer name far
  ip link add lonely type veth peer name down
  for link in near far lonely; do ip link set $link addrgenmode none up; done
  ip address add 192.0.2.7/25 broadcast + dev near
  ip address add 198.51.100.1/24 dev near label near:1
  ip address add 203.0.113.1 peer 203.0.113.2 dev far
  ip address add 2001:db8::7/56 dev near nodad
  ip address add fe80::7/64 dev near nodad
  ip address add 192.0.2.200/30 broadcast 192.0.2.255 dev down
  ip tuntap add tunnel mode tun
  until ip link show far | grep -q 'state UP' && ip link show near | grep -q 'state UP' && ip link show lonely | grep -q 'state LOWERLAYERDOWN'; do :; done`;

async function inNamespace(script: string, ...args: string[]): Promise<string> {
  const command = ['--map-root-user', '--net', 'timeout', '50', 'sh', '-ec', `${NETWORK}\n${script}`, 'sh', ...args];
  const { code, stdout, stderr } = await start('unshare', command).finished;
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

test('in a network namespace, the interfaces are those that Qt 6 sees', { timeout: 300_000 }, async () => {
  const program = await buildQtProgram('interfaces', 6, [new URL('interfaces/main.cpp', import.meta.url)]);
  const output = await inNamespace('"$1"; echo ---; "$2" test/qt/interfaces/describe.js', program, process.execPath);
  const [qt, ours] = output.split('---\n');
  expect(qt).toContain('192.0.2.7/25/255.255.255.128/192.0.2.127');
  expect(ours).toBe(qt);
});

test('in a network namespace, the discovery example finds its service by broadcast', async () => {
  const output = await inNamespace('"$1" --import tsx examples/discovery.ts near', process.execPath);
  expect(output).toBe('asking 192.0.2.127 on near\nasking 198.51.100.255 on near\nboiler is at 192.0.2.7\n');
});
