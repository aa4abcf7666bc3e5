// Runs every fuzz test at length. FUZZ_RUNS and FUZZ_SEED choose the cases; further arguments go to vitest.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const env = { ...process.env, FUZZ_RUNS: process.env.FUZZ_RUNS || '1000000' };

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, env, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

run('scripts/setup.js');
run(
  'node_modules/vitest/vitest.mjs',
  'run',
  '--project=repeats',
  '--testTimeout=0',
  'fuzz.test.ts',
  ...process.argv.slice(2),
);
