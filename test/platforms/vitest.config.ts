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
    projects: undefined,
    include: ['test/**/*.test.ts'],
    exclude: ['test/{qt,interop,package}/**'],
    setupFiles: [usual.test?.setupFiles ?? [], 'test/platforms/setup.ts'].flat(),
  },
});
