// Bundles a small package that has a library of each kind.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../../scripts/bundle/bundle.js';
import { folderWith } from '../support/folders.js';
import { runNode } from '../support/processes.js';

const library = (name: string, type: string, code: string) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', type, exports: './index.js' }),
  [`node_modules/${name}/index.js`]: `console.log('${name} loads'); ${code}`,
});

const UNLICENSED = {
  'package.json': JSON.stringify({ type: 'module', dependencies: { common: '1', modern: '1', required: '1' } }),
  ...library('common', 'commonjs', 'exports.one = 1;'),
  ...library('modern', 'module', 'export const two = 2;'),
  ...library('required', 'module', 'export const three = 3;'),
  'index.ts': `import { createRequire } from 'node:module';
    import common from 'common';
    import { two } from 'modern';
    export const use = () => [common.one, two, createRequire(import.meta.url)('required').three, 'old'].join();`,
  'program.js': "import { use } from './dist/index.js'; console.log('imported'); console.log(use());",
};

async function bundled(files: Record<string, string>) {
  const root = folderWith(files);
  await bundle(root, { entries: { index: 'index.ts' } });
  return root;
}

const LICENSED = {
  ...UNLICENSED,
  'node_modules/modern/LICENSE': 'Terms A',
  'node_modules/required/LICENSE.md': 'Terms B',
};

test('dependencies load at first use, even ES modules where require cannot load those', async () => {
  const program = join(await bundled(LICENSED), 'program.js');
  const output = await runNode(program, [], ['--no-experimental-require-module']);
  expect(output).toBe('imported\ncommon loads\nmodern loads\nrequired loads\n1,2,3,old\n');
});

test('what is copied brings its licence, and nothing is copied without one', async () => {
  const text = readFileSync(join(await bundled(LICENSED), 'dist/LICENSES.txt'), 'utf8');
  expect(text).toMatch(/packages\.\s+== modern 1\.0\.0\s+Terms A\s+== required 1\.0\.0\s+Terms B\n$/);
  await expect(bundled(UNLICENSED)).rejects.toThrow('modern is copied into the bundle, but has no licence file');
});

test('saved bytecode does not hide an edit of the same length', async () => {
  const root = await bundled(LICENSED);
  await runNode(join(root, 'dist/code-cache.cjs'));
  expect(await runNode(join(root, 'program.js'))).toContain('1,2,3,old');
  const part = join(root, 'dist/part-index.cjs');
  writeFileSync(part, readFileSync(part, 'utf8').replace('old', 'new'));
  expect(await runNode(join(root, 'program.js'))).toContain('1,2,3,new');
});
