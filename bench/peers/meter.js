// How a load written in JavaScript reports, in the words of native/echo-load.c.
import { setTimeout } from 'node:timers/promises';

/** Every 16th operation is timed, so that the clock costs little. */
export const isSampled = (number) => number % 16 === 0;

export class Meter {
  count = 0;
  latencies = [];

  async run(warmUp, seconds) {
    await setTimeout(1000 * warmUp);
    console.log('start');
    const start = performance.now();
    this.count = this.latencies.length = 0;
    await setTimeout(1000 * seconds);
    const { count } = this;
    const elapsed = (performance.now() - start) / 1000;
    console.log('end');
    const sorted = Float64Array.from(this.latencies).sort();
    const percentile = (share) => 1000 * sorted[Math.floor(share * sorted.length)];
    console.log(JSON.stringify({ count, seconds: elapsed, p50: percentile(0.5), p99: percentile(0.99) }));
    process.exit(0);
  }
}
