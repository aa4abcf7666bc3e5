// The project's tests as they are run on Windows and macOS, which have one poller.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import usual from '../../vitest.config.js';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  cacheDir: '.cache/vite',
  resolve: usual.resolve,
  test: {
    ...usual.test,
    setupFiles: [usual.test?.setupFiles ?? [], 'test/platforms/setup.ts'].flat(),
    projects: [
      // Traces hold waits of 5 ms, which a busy machine can use up in one call.
      { extends: true, test: { name: 'traces', include: ['test/traces/*.test.ts'], retry: 2 } },
      {
        extends: true,
        test: {
          name: 'others',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{traces,qt,interop,package,tooling}/**'],
        },
      },
    ],
  },
});
