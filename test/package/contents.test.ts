// What the tarball holds.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { brokenLinks } from '../../scripts/docs/links.js';
import { ROOT, run, TOOLS } from './commands.js';

const { project, tarball } = inject('packed');
const installed = join(project, 'node_modules/qtnet');
const filesIn = (folder: string, ending: string) =>
  readdirSync(join(installed, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

test('publint has no complaint', () => {
  expect(run(ROOT, ['npx', '--no-install', 'publint', '--strict', tarball])).toContain('All good');
});

test('nor has attw', () => {
  expect(run(ROOT, [join(TOOLS, 'node_modules/.bin/attw'), tarball])).toContain('No problems found');
});

test('the types compile for ES2020, and both formats see the same classes', () => {
  writeFileSync(
    join(project, 'made.cts'),
    "import { QBuffer } from 'qtnet/datastream'; export const made = new QBuffer();",
  );
  const taker =
    "import type { QIODevice } from 'qtnet'; import { made } from './made.cjs'; export const it: QIODevice = made;";
  writeFileSync(join(project, 'taken.mts'), taker);
  const flags = ['--noEmit', '--strict', '--target', 'es2020', '--lib', 'es2020', '--module', 'node16'];
  expect(run(project, [join(ROOT, 'node_modules/.bin/tsc'), ...flags, 'taken.mts'])).toBe('');
});

test.for(['.d.ts.map', '.cjs.map'])('each %s leads to source that is installed', (ending) => {
  const sources = filesIn('dist', ending).flatMap((map) => {
    const { sources } = JSON.parse(readFileSync(join(installed, map), 'utf8')) as { sources: string[] };
    return sources.filter((source) => !source.includes('node_modules')).map((source) => join(dirname(map), source));
  });
  expect(sources).toContain('src/network/qtcpsocket.ts');
  expect(sources.filter((source) => !existsSync(join(installed, source)))).toEqual([]);
});

test('the docs have no dead link', () => {
  const pages = filesIn('.', '.md');
  expect(pages).toContain('docs/tcp.md');
  expect(brokenLinks(installed, pages)).toEqual([]);
});

test('copied code comes with its licence', () => {
  expect(readFileSync(join(installed, 'dist/LICENSES.txt'), 'utf8')).toMatch(/== ipaddr\.js .*Copyright/s);
});

/** The format of each prebuild, as LLVM names it. */
const PREBUILDS = {
  'darwin-arm64/qtnet.node': 'mach-o arm64',
  'darwin-x64/qtnet.node': 'mach-o 64-bit x86-64',
  'linux-arm64/qtnet.glibc.node': 'elf64-littleaarch64',
  'linux-arm64/qtnet.musl.node': 'elf64-littleaarch64',
  'linux-x64/qtnet.glibc.node': 'elf64-x86-64',
  'linux-x64/qtnet.musl.node': 'elf64-x86-64',
  'win32-x64/qtnet.node': 'coff-x86-64',
};
const inspect = (name: string, ...command: string[]) => run(join(installed, 'prebuilds'), [...command, name]);

function exportsOf(name: string) {
  if (name.startsWith('win32')) return inspect(name, 'llvm-readobj', '--coff-exports').match(/(?<=Name: )\S+/g);
  if (name.startsWith('darwin'))
    return inspect(name, 'llvm-objdump', '--macho', '--exports-trie').match(/(?<=^0x\w+ +_)\S+/gm);
  return inspect(name, 'llvm-nm', '--dynamic', '--defined-only').match(/\S+$/gm);
}

test('there is a prebuild for each system', () => {
  expect(
    filesIn('prebuilds', '')
      .filter((name) => name.includes('.'))
      .sort(),
  ).toEqual(Object.keys(PREBUILDS).map((name) => `prebuilds/${name}`));
});

test.for(Object.entries(PREBUILDS))('%s is for its processor, and exports only its entry points', ([name, format]) => {
  expect(inspect(name, 'llvm-objdump', '--section-headers')).toContain(`file format ${format}`);
  expect(exportsOf(name)?.sort()).toEqual(['napi_register_module_v1', 'node_api_module_get_api_version_v1']);
});

test.for(['x64', 'arm64'])('Linux %s needs glibc 2.28 at most, or none with musl', (arch) => {
  const versionsFor = (libc: string) =>
    inspect(`linux-${arch}/qtnet.${libc}.node`, 'llvm-objdump', '--private-headers').match(/(?<=GLIBC_2\.)\d+/g);
  expect(Math.max(...(versionsFor('glibc') ?? ['none']).map(Number))).toBeLessThanOrEqual(28);
  expect(versionsFor('musl')).toBeNull();
});
