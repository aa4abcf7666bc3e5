import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));
const files = (...patterns: string[]) => patterns.map((pattern) => `test/${pattern}.test.ts`);
const testsIn = (...folders: string[]) => files(...folders.map((folder) => `${folder}/**/*`));

/** These, like the package tests, are slow or need more than Node. `npm test` leaves them to other scripts. */
const OUTSIDE_SUITES = ['qt', 'interop', 'tooling'];

/** These start many processes, or repeat other tests in another setting. `npm run test:long` has them. */
const SLOW = files(
  'faults/exits',
  'faults/dying-peers',
  'faults/memory',
  'hosts/sandboxes',
  'tls/node-backend',
  'engine/proxy/tunnel',
);

/** `npm test` makes fewer rounds of these. The project `repeats` makes them all. */
const REPEATING = files('**/*fuzz', 'engine/native/addon-lifetimes');
const FEW_ROUNDS = { FUZZ_RUNS: process.env.FUZZ_RUNS ?? '600', QTNET_ONE_ROUND: process.env.QTNET_ONE_ROUND ?? '1' };

/** Repeats tests with the poller of macOS and Windows. */
const onUvPoller = (name: string, include: string[]) => ({
  extends: true as const,
  test: {
    name,
    include,
    env: { QTNET_POLLER: 'uv', QTNET_IO_URING: '0', QTNET_AIO: '0' },
  },
});

export default defineConfig({
  resolve: { alias: { 'qtnet/datastream': source('datastream/index.ts'), qtnet: source('index.ts') } },
  test: {
    // Tests spend part of their time waiting, which the extra worker uses.
    maxWorkers: availableParallelism() + 1,
    // Starting a process for each file took longer than most of the files.
    isolate: false,
    // Every child process would read these certificates as it starts.
    env: { NODE_EXTRA_CA_CERTS: '' },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    setupFiles: ['test/support/fresh-modules.ts', 'test/support/setup.ts'],
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: testsIn('.'),
          exclude: [...testsIn(...OUTSIDE_SUITES, 'package'), ...SLOW],
          env: FEW_ROUNDS,
        },
      },
      { extends: true, test: { name: 'slow', include: SLOW } },
      { extends: true, test: { name: 'repeats', include: REPEATING } },
      onUvPoller('uv-poller', testsIn('traces')),
      onUvPoller('uv-poller-long', testsIn('engine', 'network', 'faults')),
      {
        extends: true,
        test: {
          name: 'package',
          include: testsIn('package'),
          globalSetup: 'test/package/pack.ts',
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
      ...OUTSIDE_SUITES.map((name) => ({ extends: true as const, test: { name, include: testsIn(name) } })),
    ],
  },
});
