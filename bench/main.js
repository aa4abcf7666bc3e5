// npm run bench -- [WORKLOAD…] [--rounds N] [--seconds S] [--write]
// Needs Linux, two cores, a C compiler and OpenSSL's headers.
// With --write it rewrites each table in docs/ whose workloads have all run, and the chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, release } from 'node:os';
import { parseArgs } from 'node:util';
import { Program, qtVersion } from './programs.js';
import { chart, summarize, table } from './report.js';
import { workloads } from './workloads.js';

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
  return { workload, rows: summarize({ ...workload, peers }, samples) };
}

const results = [];
for (const workload of workloads) {
  if (positionals.length === 0 || positionals.includes(workload.id)) results.push(await run(workload));
}

const software = [`Linux ${parseFloat(release())}`, `Node ${process.versions.node}`, ...(qt ? [`Qt ${qt}`] : [])];
const setting = `${rounds} rounds of ${seconds} s on ${cpus().length} cores (${cpus()[0].model}), ${software.join(', ')}.`;
const report = (shown) => `${setting}\n\n${table(shown)}`;
console.log(report(results));

/** Rewrites a table of the page, if all of its workloads have run, and gives their results. */
function write(marker, belongs) {
  const shown = results.filter(({ workload }) => belongs(workload));
  if (shown.length < workloads.filter(belongs).length) return null;
  const markers = new RegExp(`(<!-- ${marker} -->\n\n)[^]*(\n<!-- /${marker} -->)`);
  writeFileSync(page, readFileSync(page, 'utf8').replace(markers, `$1${report(shown)}\n$2`));
  return shown;
}

const page = new URL('../docs/performance.md', import.meta.url);
if (values.write) {
  const isTls = ({ id }) => id.startsWith('tls-');
  write('tls', isTls);
  const others = write('bench', (workload) => !isTls(workload));
  if (others) writeFileSync(new URL('performance.svg', page), chart(others));
}
