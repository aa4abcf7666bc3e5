// Installs qtnet in each way that a user can.
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { readmeExample } from '../support/readme.js';
import { install, NO_COMPILER, ROOT, run, runCode } from './commands.js';

const { scratch, tarball } = inject('packed');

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

describe.each([
  ['the tarball, with install scripts off and no compiler', () => inject('packed').project],
  ['a git URL', () => install(join(scratch, 'git'), [makeRepository()])],
])('installed from %s', (_name, makeProject) => {
  let project = '';
  beforeAll(() => void (project = makeProject()));

  test("the README's example runs by import", () => {
    expect(runCode(project, 'example.mjs', readmeExample.code)).toBe(readmeExample.output);
  });

  test('and by a require that cannot load ES modules', () => {
    const code = readmeExample.code.replace(/^import (.*) from 'qtnet'/m, "const $1 = require('qtnet')");
    expect(runCode(project, 'example.cjs', code, ['--no-experimental-require-module'])).toBe(readmeExample.output);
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
    const project = install(join(scratch, name), ['--ignore-scripts', tarball]);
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

test('a prebuilt addon that does not load is replaced by one built from source', () => {
  const project = install(join(scratch, 'damaged'), ['--ignore-scripts', tarball]);
  const prebuilds = join(project, 'node_modules/qtnet/prebuilds', `${process.platform}-${process.arch}`);
  for (const name of readdirSync(prebuilds)) writeFileSync(join(prebuilds, name), 'for another system');
  expect(() => runCode(project, 'example.mjs', readmeExample.code)).toThrow('npm rebuild qtnet');
  run(project, ['npm', 'rebuild', 'qtnet']);
  expect(runCode(project, 'example.mjs', readmeExample.code)).toBe(readmeExample.output);
});

test('with a prebuilt addon that loads, installing compiles nothing and saves bytecode for this Node', () => {
  const project = install(join(scratch, 'scripts'), ['--ignore-scripts', tarball]);
  const installed = join(project, 'node_modules/qtnet');
  rmSync(join(installed, 'dist/bytecode'), { recursive: true });
  run(project, ['npm', 'rebuild', 'qtnet']);
  expect(existsSync(join(installed, 'build'))).toBe(false);
  expect(readdirSync(join(installed, 'dist/bytecode'))).toEqual([`${process.versions.v8}-${process.arch}`]);
});

test('an install from git has run no cross compiler', () => {
  expect(readdirSync(join(scratch, 'git/node_modules/qtnet'))).not.toContain('prebuilds');
});
