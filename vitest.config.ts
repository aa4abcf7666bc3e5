import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: { alias: { 'qtnet/datastream': source('datastream/index.ts'), qtnet: source('index.ts') } },
  test: { include: ['test/**/*.test.ts'], testTimeout: 60_000 },
});
