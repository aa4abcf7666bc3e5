import { expect, test } from 'vitest';
import { freshName } from '../support/local.js';
import { runNode, startNode } from '../support/processes.js';

test.for([
  [
    'echo.ts',
    ['HostLookupState', 'ConnectingState', 'ConnectedState', 'echo: hello', 'ClosingState', 'UnconnectedState'],
  ],
  ['udp.ts', ['127.0.0.1 says HELLO']],
  ['discovery.ts', ['asking 127.255.255.255 on lo', 'boiler is at 127.0.0.1']],
  ['promises.ts', ['A LINE', 'FOUR', 'THE REST']],
  ['threaded-server.js', ['worker 1 got one', 'worker 2 got two', 'worker 1 got three']],
  ['reuse-port.js', ['answered by: first, second']],
] as const)('examples/%s runs', async ([name, lines]) => {
  expect((await runNode(`examples/${name}`)).trim().split(/\r?\n/)).toEqual(lines);
});

test('examples/single-instance.ts hands its arguments to the first of its kind', async () => {
  const name = freshName();
  const first = startNode('examples/single-instance.ts', [name]);
  expect(await first.line()).toBe('first');
  expect(await runNode('examples/single-instance.ts', [name, 'a.txt', 'quit'])).toBe('already running\n');
  expect([await first.line(), (await first.finished).code]).toEqual(['asked to open: a.txt quit', 0]);
});
