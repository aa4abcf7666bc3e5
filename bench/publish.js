// Puts results into the docs. results.json keeps the latest of each workload, so that one can be run again alone.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { chart, headlineTable, table } from './report.js';
import { workloads } from './workloads/index.js';

const [RESULTS, PAGE, CHART, README] = [
  'results.json',
  '../docs/performance.md',
  '../docs/performance.svg',
  '../README.md',
].map((path) => join(import.meta.dirname, path));

/** The workloads of the README's table, and the peers that it names. */
const HEADLINES = {
  'echo-100': { against: ['node:net', 'Qt 6'] },
  'echo-5000': { against: ['node:net', 'Qt 6'] },
  'echo-1': { against: ['node:net', 'Qt 6'], note: 'uses more CPU' },
  'echo-large': { against: ['node:net', 'Qt 6'] },
  churn: { against: ['node:net', 'Qt 6'] },
  'for-await': { against: ['node:net'], note: 'by CPU time' },
  rpc: { against: ['birpc', 'socket.io'] },
};

async function writeFormatted(filepath, text) {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

/** Replaces what stands between <!-- marker --> and <!-- /marker --> in a page. */
async function fillIn(path, marker, text) {
  const [page, markers] = [readFileSync(path, 'utf8'), new RegExp(`(<!-- ${marker} -->)[^]*(<!-- /${marker} -->)`)];
  if (markers.test(page)) return writeFormatted(path, page.replace(markers, `$1\n\n${text}\n\n$2`));
  console.error(`${path} has no <!-- ${marker} --> and <!-- /${marker} -->, so that table is not written.`);
  process.exitCode = 1;
}

/** Says how the results were measured: once if that is the same for all. */
function settingsOf(results) {
  const settings = [...new Set(results.map(({ setting }) => setting))];
  if (settings.length === 1) return settings[0];
  const titlesWith = (setting) =>
    results.filter((each) => each.setting === setting).map(({ workload }) => workload.title);
  return settings.map((setting) => `- ${titlesWith(setting).join('; ')}: ${setting}`).join('\n');
}

/** Saves one workload's result, and rewrites all that shows it. */
export async function publish({ workload: { id, topic }, setting, rows }) {
  const saved = { ...JSON.parse(readFileSync(RESULTS, 'utf8')), [id]: { setting, rows } };
  const known = workloads.filter((workload) => workload.id in saved);
  await writeFormatted(RESULTS, JSON.stringify(Object.fromEntries(known.map((each) => [each.id, saved[each.id]]))));

  const results = known.map((workload) => ({ workload, ...saved[workload.id] }));
  await fillIn(PAGE, topic, table(results.filter(({ workload }) => workload.topic === topic)));
  await fillIn(PAGE, 'setting', settingsOf(results));
  if (id in HEADLINES) await fillIn(README, 'speed', headlineTable(results, HEADLINES));
  writeFileSync(CHART, chart(results));
}
