import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileRep } from '../../src/cli/repc/compile.js';
import { runNode, startNode } from '../support/processes.js';

const read = (name: string) => readFileSync(new URL(`../../examples/remote-objects/${name}`, import.meta.url), 'utf8');

test('examples/remote-objects/rep_oven.ts is what repc makes', () => {
  expect(read('rep_oven.ts')).toBe(compileRep(read('oven.rep'), 'oven.rep'));
});

test('examples/remote-objects/replica.ts uses the oven of host.ts', async () => {
  const url = await startNode('examples/remote-objects/host.ts', ['tcp://127.0.0.1:0']).line();
  const lines = (await runNode('examples/remote-objects/replica.ts', [url])).trim().split(/\r?\n/);
  expect(lines).toEqual(['40 + 2 = 42', 'target: 180', 'heating', 'ready', 'alarm: 180 degrees']);
});
