// The installed package under each kind of loader.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { describe, expect, inject, test } from 'vitest';
import { ROOT, run, runCode, TOOLS } from './commands.js';

const { project } = inject('packed');
const NO_REQUIRE_OF_MODULES = ['--no-experimental-require-module'];

describe.each([
  ['with saved bytecode', NO_REQUIRE_OF_MODULES],
  ['from source', [...NO_REQUIRE_OF_MODULES, '--enable-source-maps']],
])('%s', (_how, flags) => {
  test('import, require and qtnet/datastream share one copy of each export, under its own name', () => {
    const code = `import assert from 'node:assert/strict';
      import { createRequire } from 'node:module';
      import * as datastream from 'qtnet/datastream';
      import * as all from 'qtnet';
      import * as forBundlers from './node_modules/qtnet/dist/index.js';
      const require = createRequire(import.meta.url);
      assert.deepEqual(Object.keys(forBundlers), Object.keys(all));
      assert.deepEqual(Object.keys(all), Object.keys(require('qtnet')).sort());
      assert.deepEqual(Object.keys(datastream), Object.keys(require('qtnet/datastream')).sort());
      for (const entry of [datastream, forBundlers, require('qtnet'), require('qtnet/datastream')]) {
        for (const [name, value] of Object.entries(entry)) {
          assert.equal(value, all[name], name);
          if (typeof value === 'function') assert.equal(value.name, name);
        }
      }
      console.log(JSON.stringify(Object.keys(all)));`;
    expect(JSON.parse(runCode(project, 'copies.mjs', code, flags))).toContain('QTcpSocket');
  });
});

test('the exports are those of the source', async () => {
  const code = "console.log(JSON.stringify(Object.keys(require('qtnet'))))";
  const names = JSON.parse(runCode(project, 'names.cjs', code)) as string[];
  expect(names.sort()).toEqual(Object.keys(await import('qtnet')).sort());
});

test('importing uses the saved bytecode, and loads no TLS, HTTP, zlib, streams, Intl or large library', () => {
  const code = `const vm = require('node:vm');
    const rejected = [];
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); rejected.push(this.cachedDataRejected); }
    };
    Object.defineProperty(globalThis, 'Intl', { get() { throw new Error('Intl was used'); } });
    import('qtnet').then(() => console.log(JSON.stringify({
      rejected: [...new Set(rejected)],
      builtIn: process.moduleLoadList.filter((name) => /^NativeModule (tls|crypto|https?|zlib|dns|stream|v8)$/.test(name)),
      libraries: Object.keys(require.cache).filter((file) => /library-|node_modules.(?!qtnet)/.test(file)),
    })));`;
  expect(JSON.parse(runCode(project, 'lazy.cjs', code))).toEqual({ rejected: [false], builtIn: [], libraries: [] });
});

test('a stack trace reaches the source', () => {
  const code =
    "try { new (require('qtnet').QTcpSocket)().connectToHost('localhost', -1); } catch (error) { console.log(error.stack); }";
  const stack = runCode(project, 'stack.cjs', code, ['--enable-source-maps']);
  const [, file = '', line] = /connectToHost \((.*node_modules\/qtnet\/src\/.*\.ts):(\d+)/.exec(stack) ?? [];
  expect(run(project, ['sed', '-n', `${line}p`, file])).toMatch(/port/i);
});

test.for(['node', 'jsdom'])('stock Jest, in its %s environment', (environment) => {
  copyFileSync(join(ROOT, 'test/package/fixtures/jest.cjs'), join(project, 'qtnet.test.js'));
  const output = run(project, [join(TOOLS, 'node_modules/.bin/jest'), '--json', `--env=${environment}`]);
  expect(JSON.parse(output)).toMatchObject({ numPassedTests: 12, numTotalTests: 12 });
});

describe.each([
  ['cjs', []],
  ['esm', []],
  // As Bun's bundler does.
  ['esm', ['node-addons']],
] as const)("in a user's %s bundle with the conditions %j", (format, conditions) => {
  async function runBundled(code: string, external: string[] = []) {
    const [input, file] = [
      join(project, `${format}-source.mjs`),
      join(project, format === 'cjs' ? 'out.cjs' : 'out.mjs'),
    ];
    writeFileSync(input, code);
    const resolve = { conditionNames: ['node', ...conditions] };
    await build({ cwd: project, input, external, resolve, platform: 'node', output: { file, format } });
    return run(project, [process.execPath, file]);
  }
  const USES_SOCKETS = "import { QTcpSocket } from 'qtnet'; console.log(String(new QTcpSocket().isValid()));";

  test('the error says to mark qtnet as external, and that helps', async () => {
    await expect(runBundled(USES_SOCKETS)).rejects.toThrow(/^Error: qtnet cannot find .* Mark "qtnet" as external/m);
    expect(await runBundled(USES_SOCKETS, ['qtnet'])).toBe('false\n');
  });

  test('qtnet/datastream works', async () => {
    const code = `import { QDataStream } from 'qtnet/datastream';
      console.log(new QDataStream().write('qint16', 258).toBuffer().toString('hex'));`;
    expect(await runBundled(code)).toBe('0102\n');
  });
});
