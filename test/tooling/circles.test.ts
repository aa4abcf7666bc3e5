import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { startNode } from '../support/processes.js';

function check(closingLine: string) {
  const files = { 'a.ts': "import './b.js';", 'b.ts': "export * from './c.js';", 'c.ts': closingLine };
  return startNode('scripts/check-circles.js', [folderWith(files)]).finished;
}

test.for(["import { type A } from './a.js';", "void import('./a.js');"])('%s closes a circle', async (line) => {
  const { code, stderr } = await check(line);
  expect([code, stderr]).toEqual([1, expect.stringContaining('a.ts -> b.ts -> c.ts -> a.ts')]);
});

test('an import of types does not', async () => {
  expect((await check("import type { A } from './a.js';")).code).toBe(0);
});
