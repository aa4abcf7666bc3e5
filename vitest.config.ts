import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));
const testsIn = (...folders: string[]) => folders.map((folder) => `test/${folder}/**/*.test.ts`);

/** These need more than Node, and have an npm script each. */
const OUTSIDE_SUITES = ['qt', 'interop', 'package'];

export default defineConfig({
  resolve: { alias: { 'qtnet/datastream': source('datastream/index.ts'), qtnet: source('index.ts') } },
  test: {
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
    setupFiles: ['test/support/setup.ts'],
    projects: [
      { extends: true, test: { name: 'main', include: testsIn('.'), exclude: testsIn(...OUTSIDE_SUITES) } },
      {
        extends: true,
        test: {
          name: 'uv-poller',
          include: testsIn('traces', 'engine', 'network', 'faults'),
          env: { QTNET_POLLER: 'uv', QTNET_IO_URING: '0' },
        },
      },
      ...OUTSIDE_SUITES.map((name) => ({ extends: true as const, test: { name, include: testsIn(name) } })),
    ],
  },
});
