// npm run bench -- [WORKLOAD…] [--rounds N] [--seconds S] [--write]
// Needs Linux, two cores, a C compiler and OpenSSL's headers. Bun is installed under .cache/ when first needed.
// With --write it rewrites each table of docs/performance.md whose workloads have all run, and after a full run the chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, release } from 'node:os';
import { parseArgs } from 'node:util';
import { BUN_VERSION } from '../scripts/platforms/runtimes.js';
import { Program, qtVersion } from './programs.js';
import { chart, summarize, table, targetTable } from './report.js';
import { workloads } from './workloads/index.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '1' },
    write: { type: 'boolean', default: false },
  },
});
const [rounds, seconds, qt] = [Number(values.rounds), Number(values.seconds), qtVersion()];
const ids = workloads.map(({ id }) => id);
if (!positionals.every((id) => ids.includes(id)) || !(rounds >= 1 && seconds > 0)) {
  console.error(`Usage: npm run bench -- [${ids.join('|')}]… [--rounds N] [--seconds S] [--write]`);
  process.exit(2);
}
if (!qt) console.error('Qt 6 is not installed (qt6-base-dev on Debian), so its rows are left out.');

/** The peers take turns, and each round starts with the next, so that drift in the machine's speed hits all alike. */
async function run(workload) {
  const peers = workload.peers.filter(({ name }) => qt || !name.startsWith('Qt 6'));
  const samples = new Map(peers.map((peer) => [peer, []]));
  console.error(workload.title);
  for (let round = 0; round < rounds; round++) {
    for (const peer of peers.map((_, turn) => peers[(round + turn) % peers.length])) {
      samples.get(peer).push(await peer.measure({ warmUp: seconds, seconds }).finally(Program.stopAll));
    }
  }
  return { workload, rows: summarize(samples) };
}

const results = [];
for (const workload of workloads) {
  if (positionals.length === 0 || positionals.includes(workload.id)) results.push(await run(workload));
}

const hasRun = (name) => results.some(({ rows }) => rows.some((row) => row.name === name));
const software = [
  `Linux ${parseFloat(release())}`,
  `Node ${process.versions.node}`,
  ...(qt ? [`Qt ${qt}`] : []),
  ...(hasRun('Bun') ? [`Bun ${BUN_VERSION}`] : []),
];
const setting = `${rounds} rounds of ${seconds} s on ${cpus().length} cores (${cpus()[0].model}), ${software.join(', ')}.`;
const byTopic = (topic) => results.filter(({ workload }) => workload.topic === topic);
const topics = [...new Set(results.map(({ workload }) => workload.topic))];
console.log([setting, ...topics.map((topic) => table(byTopic(topic))), targetTable(results)].join('\n\n'));

const page = new URL('../docs/performance.md', import.meta.url);

/** Replaces what stands between <!-- marker --> and <!-- /marker --> in the page. */
function write(marker, text) {
  const [before, markers] = [readFileSync(page, 'utf8'), new RegExp(`(<!-- ${marker} -->)[^]*(<!-- /${marker} -->)`)];
  if (markers.test(before)) writeFileSync(page, before.replace(markers, `$1\n\n${text}\n\n$2`));
  else console.error(`docs/performance.md has no <!-- ${marker} -->, so that table is not written.`);
}

if (values.write) {
  const isWhole = (topic) => byTopic(topic).length === workloads.filter((each) => each.topic === topic).length;
  for (const topic of topics.filter(isWhole)) write(topic, `${table(byTopic(topic))}\n\n<sub>${setting}</sub>`);
  if (results.length === workloads.length) writeFileSync(new URL('performance.svg', page), chart(results));
}
