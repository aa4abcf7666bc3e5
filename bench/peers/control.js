// How a server talks to the benchmark: it prints its port, then answers each line of input with a line of JSON.
import { createInterface } from 'node:readline';

export function announce(port, count = () => 0) {
  console.log(port);
  createInterface(process.stdin).on('line', (question) => {
    if (question === 'memory') for (let round = 0; round < 3; round++) globalThis.gc();
    console.log(JSON.stringify({ count: count(), time: performance.now() / 1000, ...process.memoryUsage() }));
  });
}
