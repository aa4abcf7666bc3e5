// Runs once before the package tests: packs qtnet and installs it outside the checkout. Needs the npm registry.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { install, NO_COMPILER, ROOT, run, TOOLS } from './commands.js';

const TOOL_VERSIONS = [
  'jest@30.5.2',
  'jest-environment-jsdom@30.5.2',
  '@arethetypeswrong/cli@0.18.5',
  'esbuild@0.28.2',
  'rollup@4.71.1',
  'webpack@5.114.1',
  'webpack-cli@7.3.3',
  'pnpm@10.34.10',
];

declare module 'vitest' {
  interface ProvidedContext {
    /** `project` has the tarball installed, with install scripts off and no compiler. */
    packed: { scratch: string; tarball: string; project: string };
  }
}

export default function pack(tests: TestProject) {
  const scratch = mkdtempSync(join(tmpdir(), 'qtnet-package-'));
  run(ROOT, [
    'npm',
    'install',
    '--prefix',
    TOOLS,
    '--ignore-scripts',
    '--no-audit',
    '--prefer-offline',
    ...TOOL_VERSIONS,
  ]);
  run(ROOT, ['npm', 'pack', '--pack-destination', scratch]);
  const tarball = join(scratch, readdirSync(scratch).find((name) => name.endsWith('.tgz')) ?? '');
  const project = install(join(scratch, 'tarball'), ['--ignore-scripts', tarball], NO_COMPILER);
  tests.provide('packed', { scratch, tarball, project });
  return () => rmSync(scratch, { recursive: true });
}
