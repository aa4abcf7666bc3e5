import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, startNode } from '../support/processes.js';
import { defer } from '../support/scope.js';
import { qtnet } from './support.js';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as {
  version: string;
  bin: { qtnet: string };
};
const BIN = manifest.bin.qtnet;

test.each([
  ['--help', 'COMMAND'],
  ['listen -h', 'listen'],
  ['call --bad --help', 'call'],
  ['help decode', 'decode'],
])('qtnet %s prints its usage', async (line, topic) => {
  const { code, stdout } = await qtnet(line.split(' '));
  expect([code, stdout]).toEqual([0, expect.stringMatching(`^Usage: qtnet ${topic}`)]);
});

test('--version prints that of the package', async () => {
  expect(await qtnet(['--version'])).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' });
});

test.each([
  ['', 'Expected listen, call, decode, objects or repc'],
  ['toString', "not 'toString'"],
  ['decode --bad', "Unknown option '--bad'"],
  ['decode --version 12', '--stream-version'],
  ['decode --stream-version 6', 'from 7 to 24'],
  ['decode --framing lines', 'length or line'],
  ['decode --types int,', '--types'],
  ['decode --define Foo', '--define'],
  ['decode a b', 'one file'],
  ['listen 65536', 'from 0 to 65535'],
  ['listen bad..name:0', 'an IP address or localhost'],
  ['call ::1:0 f', '[::1]:4000'],
  ['call', 'Expected HOST:PORT'],
])('qtnet %s is a usage error', async (line, reason) => {
  const { code, stdout, stderr } = await qtnet(line.split(' ').filter(Boolean));
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(reason)]);
});

test('the program has a shebang', () => {
  expect(readFileSync(join(ROOT, BIN), 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test('decode and --help work without the addon, which listen needs', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'qtnet-'));
  defer(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'sample.bin');
  writeFileSync(file, Buffer.from('00000002000000002a', 'hex'));
  const withoutAddon = (...args: string[]) => startNode(BIN, args, ['--no-addons']).finished;
  expect(await withoutAddon('decode', file)).toMatchObject({ code: 0, stdout: '@0 QVariant int 42\n' });
  expect((await withoutAddon('call', '--help')).code).toBe(0);
  expect((await withoutAddon('listen')).code).toBe(1);
});

test('a reader that leaves early is no failure', async () => {
  const child = startNode(BIN, ['decode', '--types', 'bool', '--repeat']);
  child.process.stdin.end(Buffer.alloc(50_000));
  expect(await child.line()).toBe('@0 bool false');
  child.process.stdout.destroy();
  const { code, stderr } = await child.finished;
  expect(code).toBe(0);
  expect(stderr).not.toContain('EPIPE');
});

test('listen prints the call of another process, and ends cleanly on SIGINT', async () => {
  const child = startNode(BIN, ['listen', 0]);
  const [announcement] = (await once(child.process.stderr, 'data')) as [string];
  const where = announcement.trim().split(' ').at(-1) ?? '';
  expect((await startNode(BIN, ['call', where, 'f(QString,int)', 'hello', 3, '--wait', 0]).finished).code).toBe(0);
  expect(await child.line()).toBe('#1 f(QString,int) QString "hello", int 3');
  child.process.kill('SIGINT');
  expect((await child.finished).code).toBe(0);
});
