// Builds of the addon other than node-gyp's, from the sources that binding.gyp lists.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, cacheFolder, fail, ROOT, run } from './tools.js';

const [target] = JSON.parse(readFileSync(join(ROOT, 'binding.gyp'), 'utf8')).targets;
const [[, windows, posix]] = target.conditions;

export const SOURCES = {
  windows: [...target.sources, ...windows.sources],
  posix: [...target.sources, ...posix.sources],
};
export const WINDOWS_LIBRARIES = windows.libraries;

export function compilerFlags() {
  const headers = join(dirname(process.execPath), '..', 'include', 'node');
  if (!existsSync(join(headers, 'node_api.h'))) fail(`Node's headers are not in ${headers}`);
  return [...target.cflags, ...target.defines.map((name) => `-D${name}`), '-Werror', '-isystem', headers];
}

/** The names that a binary leaves to others. */
export function importedSymbols(nm, args) {
  const lines = run(nm, ['--undefined-only', '--format=posix', ...args]).split('\n');
  return lines.map((line) => line.split(/[ @]/)[0]).filter(Boolean);
}

/** Builds the addon for this machine into .cache/NAME. With `env`, qtnet loads that build. */
export function buildVariant(name, flags) {
  const file = join(cacheFolder(name, 'build', 'Release'), 'qtnet.node');
  console.error(`qtnet: building the ${name} addon`);
  run('gcc', [...compilerFlags(), ...flags, '-shared', '-fPIC', '-o', file, ...SOURCES.posix]);
  return { file, env: { QTNET_PREBUILD: cacheFolder(name), QTNET_EXPECTED_ADDON: file } };
}

/** Runs the socket tests, or those named on the command line, in some of vitest's projects. Gives the exit status. */
export function runSocketTests(projects, env, flags = []) {
  const named = process.argv.slice(2);
  const filters =
    named.length > 0 ? named : ['test/traces/', 'test/engine/', 'test/network/', 'test/faults/', 'test/tls/'];
  const options = [...projects.map((name) => `--project=${name}`), ...flags];
  // That test fails unless the workers have loaded QTNET_EXPECTED_ADDON.
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    ...options,
    ...filters,
    'test/engine/native/addon-loading.test.ts',
  ];
  return attempt(process.execPath, args, { env: { ...env, QTNET_ONE_ROUND: '' } });
}
