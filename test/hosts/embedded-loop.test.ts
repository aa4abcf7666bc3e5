import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, start } from '../support/processes.js';

const folder = mkdtempSync(join(tmpdir(), 'qtnet-'));
const embedder = join(folder, 'embedder.node');

beforeAll(() => {
  const headers = [join(dirname(process.execPath), '../include/node'), '/usr/include/node'].map((path) => `-I${path}`);
  const flags = ['-Wall', '-Wextra', '-Werror', '-shared', '-fPIC', ...headers];
  execFileSync('cc', [...flags, '-o', embedder, 'test/hosts/fixtures/embedder.c'], { cwd: ROOT });
});
afterAll(() => rmSync(folder, { recursive: true }));

test.for(['epoll', 'uv'])('in a host that polls the loop itself, nothing stalls on the %s poller', async (poller) => {
  const args = ['--import', 'tsx', 'test/hosts/fixtures/embedded.ts', embedder];
  const child = start(process.execPath, args, { QTNET_POLLER: poller });
  expect(JSON.parse(await child.line())).toEqual({ failed: [] });
  expect([await child.line(), await child.line()]).toEqual(['echoed', 'wrote from outside the loop']);
});
