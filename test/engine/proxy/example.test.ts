import { expect, test } from 'vitest';
import { runNode } from '../../support/processes.js';

test('the example logs in to its proxy and gets its echo', async () => {
  expect(await runNode('examples/proxy.ts')).toBe('The proxy wants a login for "office"\nHello through the proxy\n');
});
