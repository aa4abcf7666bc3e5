// npm run bench -- [WORKLOAD…] [--rounds N] [--seconds S] [--write]
// Needs Linux, two cores, a C compiler and OpenSSL's headers. Bun is installed under .cache/ when first needed.
// With --write each workload goes into the docs as soon as it has run. The others keep their figures.
import { cpus, release } from 'node:os';
import { parseArgs } from 'node:util';
import { BUN_VERSION } from '../scripts/platforms/runtimes.js';
import { Program, qtVersion } from './programs.js';
import { publish } from './publish.js';
import { summarize, table, targetTable } from './report.js';
import { workloads } from './workloads/index.js';

const WARM_UP_SECONDS = 1;
/** A program that takes so much longer than it should is taken to hang. */
const GRACE_SECONDS = 30;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '0.5' },
    write: { type: 'boolean', default: false },
    help: { type: 'boolean', default: false },
  },
});
const [rounds, seconds, qt] = [Number(values.rounds), Number(values.seconds), qtVersion()];
const ids = workloads.map(({ id }) => id);
const isUsable = positionals.every((id) => ids.includes(id)) && Number.isInteger(rounds) && rounds >= 1 && seconds > 0;
if (values.help || !isUsable) {
  console.error(`Usage: npm run bench -- [${ids.join('|')}]… [--rounds N] [--seconds S] [--write]`);
  process.exit(values.help ? 0 : 2);
}
if (!qt) console.error('Qt 6 is not installed (qt6-base-dev on Debian), so its rows are left out.');

const software = [
  `Linux ${parseFloat(release())}`,
  `Node ${process.versions.node}`,
  ...(qt ? [`Qt ${qt}`] : []),
  `Bun ${BUN_VERSION}`,
];
const setting = `${rounds} rounds of ${seconds} s on ${cpus().length} cores (${cpus()[0].model}), ${software.join(', ')}.`;

/** Null if the peer fails. */
async function sample(peer, times) {
  const watchdog = setTimeout(Program.killAll, 1000 * (times.warmUp + times.seconds + GRACE_SECONDS));
  try {
    const result = await peer.measure(times);
    if (!(result.value > 0 && result.value < Infinity)) throw new Error('Nothing was completed in the measured time');
    return result;
  } catch (error) {
    console.error(`  ${peer.name} failed: ${error.message}`);
    return null;
  } finally {
    clearTimeout(watchdog);
    await Program.stopAll();
  }
}

/**
 * The peers take turns, and each round starts with the next, so that drift in the machine's speed hits all alike.
 * A peer that fails twice in a row is left out.
 */
async function run(workload) {
  const peers = workload.peers.filter(({ name }) => qt || !name.startsWith('Qt 6'));
  const samples = new Map(peers.map((peer) => [peer, []]));
  const times = { warmUp: workload.warmUp ?? WARM_UP_SECONDS, seconds: seconds * (workload.timeFactor ?? 1) };
  for (let round = 0; round < rounds; round++) {
    for (const peer of peers.map((_, turn) => peers[(round + turn) % peers.length])) {
      const result = samples.has(peer) && ((await sample(peer, times)) ?? (await sample(peer, times)));
      if (result) samples.get(peer).push(result);
      else samples.delete(peer);
    }
  }
  return { workload, setting, rows: summarize(workload, samples), isComplete: samples.size === peers.length };
}

console.log(setting);
const results = [];
for (const workload of workloads.filter(({ id }) => positionals.length === 0 || positionals.includes(id))) {
  const result = await run(workload);
  results.push(result);
  if (result.rows.length > 0) console.log(`\n${table([result])}`);
  if (values.write && result.isComplete) await publish(result);
}
console.log(`\n${targetTable(results)}`);

const failed = results.filter(({ isComplete }) => !isComplete).map(({ workload }) => workload.id);
if (failed.length > 0) {
  console.error(
    `\nNot all programs ran. Try again: npm run bench -- ${failed.join(' ')}${values.write ? ' --write' : ''}`,
  );
  process.exitCode = 1;
}
