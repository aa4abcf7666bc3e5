// Installs qtnet outside the checkout, as a user would. Needs the npm registry.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { ROOT } from '../support/processes.js';
import { readmeExample } from '../support/readme.js';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

const scratch = mkdtempSync(join(tmpdir(), 'qtnet-package-'));
const NO_COMPILER = { CC: 'false', CXX: 'false' };
let tarball = '';

function run(cwd: string, [command = '', ...args]: string[], env = {}) {
  // npm tells its scripts where the checkout is, and a nested npm would install there.
  const outside = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...Object.fromEntries(outside), ...env },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

function install(name: string, args: string[], env = {}) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, ['npm', 'install', ...args], env);
  return project;
}

function runCode(project: string, file: string, code: string) {
  writeFileSync(join(project, file), code);
  return run(project, [process.execPath, file]);
}

/** A repository of the working tree as it stands, committed or not. */
function makeRepository() {
  const repository = join(scratch, 'repository');
  const files = run(ROOT, ['git', 'ls-files', '--cached', '--others', '--exclude-standard']).trim().split('\n');
  for (const file of files.filter((name) => existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(repository, file));
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@localhost'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Snapshot']]) run(repository, [...git, ...args]);
  return `git+${pathToFileURL(repository).href}`;
}

beforeAll(() => {
  run(ROOT, ['npm', 'pack', '--pack-destination', scratch]);
  tarball = join(scratch, readdirSync(scratch).find((name) => name.endsWith('.tgz')) ?? '');
});

afterAll(() => rmSync(scratch, { recursive: true }));

describe.each([
  [
    'the tarball, with install scripts off and no compiler',
    () => install('tarball', ['--ignore-scripts', tarball], NO_COMPILER),
  ],
  ['a git URL', () => install('git', [makeRepository()])],
])('installed from %s', (_name, makeProject) => {
  let project = '';
  beforeAll(() => void (project = makeProject()));

  test("the README's example runs by import", () => {
    expect(runCode(project, 'example.mjs', readmeExample.code)).toBe(readmeExample.output);
  });

  test('and by require', () => {
    const code = readmeExample.code.replace(/^import (.*) from 'qtnet'/m, "const $1 = require('qtnet')");
    expect(runCode(project, 'example.cjs', code)).toBe(readmeExample.output);
  });

  test('and under tsc --strict, which checks our declarations too', () => {
    writeFileSync(join(project, 'typed.mts'), readmeExample.code);
    run(project, [
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      'typed.mts',
    ]);
    expect(run(project, [process.execPath, 'typed.mjs'])).toBe(readmeExample.output);
  });

  test('the command is there', () => {
    expect(run(project, ['npx', '--no-install', 'qtnet', '--help'])).toContain('decode');
  });
});

describe('where no prebuilt addon fits', () => {
  function rebuildWithoutPrebuilds(name: string, env = {}) {
    const project = install(name, ['--ignore-scripts', tarball]);
    rmSync(join(project, 'node_modules/qtnet/prebuilds'), { recursive: true });
    run(project, ['npm', 'rebuild', 'qtnet'], env);
    return project;
  }

  test('it builds from source', () => {
    expect(runCode(rebuildWithoutPrebuilds('source'), 'example.mjs', readmeExample.code)).toBe(readmeExample.output);
  });

  test('without a compiler the error says what to do, and qtnet/datastream works', () => {
    const project = rebuildWithoutPrebuilds('neither', NO_COMPILER);
    expect(() => runCode(project, 'example.mjs', readmeExample.code)).toThrow('npm rebuild qtnet');
    const code =
      "console.log(new (require('qtnet/datastream').QDataStream)().write('qint16', 258).toBuffer().toString('hex'))";
    expect(runCode(project, 'pure.cjs', code)).toBe('0102\n');
  });
});

test('publint has no complaint', () => {
  expect(run(ROOT, ['npx', '--no-install', 'publint', '--strict', tarball])).toContain('All good');
});

test('the tarball has the Windows addon exactly when it can be cross-built', () => {
  const hasCrossCompiler = spawnSync('x86_64-w64-mingw32-gcc', ['--version']).status === 0;
  expect(run(scratch, ['tar', '-tzf', tarball]).includes('prebuilds/win32-x64/qtnet.node')).toBe(hasCrossCompiler);
});
