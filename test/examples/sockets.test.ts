import { expect, test } from 'vitest';
import { runNode } from '../support/processes.js';

test.for([
  [
    'echo.ts',
    ['HostLookupState', 'ConnectingState', 'ConnectedState', 'echo: hello', 'ClosingState', 'UnconnectedState'],
  ],
  ['udp.ts', ['127.0.0.1 says HELLO']],
  ['promises.ts', ['A LINE', 'FOUR', 'THE REST']],
  ['threaded-server.js', ['worker 1 got one', 'worker 2 got two', 'worker 1 got three']],
  ['reuse-port.js', ['answered by: first, second']],
] as const)('examples/%s runs', async ([name, lines]) => {
  expect((await runNode(`examples/${name}`)).trim().split(/\r?\n/)).toEqual(lines);
});
