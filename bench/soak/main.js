// Holds many connections on loopback, then replaces them at random, with checksummed traffic on each. It fails if a
// byte is lost or reordered, or if descriptors or memory do not return to their baseline.
import { deepEqual } from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Client, counts } from './client.js';
import { dice } from './traffic.js';
import { usage } from './usage.js';

/** How many connections are being opened or used at any moment. */
const LANES = 100;
/** Connections before the baseline is taken, so that it includes compiled code and the pools. */
const WARM_UP = 5000;
/**
 * What may stay above the baseline. The pools keep a bounded number of idle blocks, and the allocator some freed
 * pages. At the default size, the heap's allowance comes to less than 9 bytes for each connection.
 */
const ALLOWANCE = { descriptors: 0, heapMiB: 4, buffersMiB: 16, residentMiB: 128 };

function readOptions(defaults) {
  const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }]));
  const entries = Object.entries({ ...defaults, ...parseArgs({ options }).values }).map(([name, text]) => {
    if (!/^[1-9]\d*$/.test(text)) throw new RangeError(`--${name} must be a positive integer, not ${text}`);
    return [name, Number(text)];
  });
  return Object.fromEntries(entries);
}

function fail(reason) {
  console.error(`FAILED: ${reason}`, counts);
  process.exit(1);
}

const { held, churn, seed, seconds } = readOptions({ held: 10_000, churn: 500_000, seed: 1, seconds: 900 });
setTimeout(() => fail(`not done after ${seconds} seconds`), 1000 * seconds).unref();
setFlagsFromString('--expose-gc');
globalThis.gc = runInNewContext('gc');

// Each side has a process of its own, so that neither needs many more descriptors than there are connections.
const server = fork(join(import.meta.dirname, 'server.js'), { execArgv: ['--expose-gc'] });
server.on('exit', (code) => code !== 0 && fail('the server has died'));
const [ports] = await once(server, 'message');
const roll = dice(seed);
/** The connections that no lane is using. */
const idle = [];

async function repeat(times, step) {
  const lane = async () => {
    while (times-- > 0) await step();
  };
  await Promise.all(Array.from({ length: Math.min(LANES, held) }, lane));
}

function takeAtRandom() {
  const index = roll(idle.length);
  [idle[index], idle[idle.length - 1]] = [idle.at(-1), idle[index]];
  return idle.pop();
}

async function openOne() {
  const client = new Client(ports[roll(ports.length)], roll);
  await client.exchange();
  idle.push(client);
}

async function closeOne() {
  const client = takeAtRandom();
  await client.exchange();
  await client.leave();
}

async function replaceOne() {
  await closeOne();
  await openOne();
}

/** Prints and gives the usage of both sides, once the server has seen all that the clients have done. */
async function checkpoint(label) {
  let answer;
  for (let tries = 0; tries < 20 && answer?.counts.closed !== counts.closed; tries++) {
    server.send('report');
    [answer] = await once(server, 'message');
  }
  deepEqual(answer.counts, counts, 'The server and the clients disagree about what has passed between them');
  const sides = { clients: await usage(), server: answer.usage };
  for (const [side, figures] of Object.entries(sides)) {
    const cells = Object.entries(figures).map(([name, value]) => `${name} ${Number(value.toFixed(1))}`.padEnd(18));
    console.log(label.padEnd(9), side.padEnd(8), ...cells);
  }
  return sides;
}

await repeat(WARM_UP, () => openOne().then(closeOne));
const baseline = await checkpoint('baseline');
await repeat(held, openOne);
await checkpoint('held');
await repeat(churn, replaceOne);
await checkpoint('churned');
await repeat(held, closeOne);
const end = await checkpoint('closed');
server.disconnect();

if (counts.closed !== counts.opened) fail('not every connection has emitted disconnected exactly once');
for (const side of Object.keys(end)) {
  for (const [name, allowance] of Object.entries(ALLOWANCE)) {
    const excess = end[side][name] - baseline[side][name];
    if (excess > allowance) fail(`${name} of the ${side} is ${excess.toFixed(1)} above the baseline`);
  }
}
console.log(`Passed: ${counts.opened} connections, ${counts.messages} messages, ${counts.bytes} bytes each way`);
