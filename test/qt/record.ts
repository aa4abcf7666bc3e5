import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildQtProgram, type QtMajor } from './build.js';
import type { Call, Scenario } from './scenarios.js';

/** What Qt did in a scenario, in the format of test/data/traces. */
export interface Trace extends Scenario {
  steps: { do: Call; result?: boolean | number | string; events?: string[]; after: string }[];
  qt: string[];
}

/** A way of running Qt that may change a trace only by settling something that Qt leaves to chance. */
export interface Mode {
  name: string;
  options: string[];
  environment: Record<string, string>;
}

type Outcome = Trace | { name: string; failure: string };

/** Overwrites freed memory, so that a use after free crashes or shows instead of passing for behaviour. */
const poisonedHeap = { GLIBC_TUNABLES: 'glibc.malloc.tcache_count=0:glibc.malloc.perturb=165' };

export const modes: readonly Mode[] = [
  { name: "Qt's own dispatcher", options: [], environment: { QT_NO_GLIB: '1' } },
  { name: "GLib's dispatcher", options: [], environment: { QT_NO_GLIB: '' } },
  { name: 'writes sent first', options: ['--writes-first'], environment: { QT_NO_GLIB: '1' } },
  {
    name: 'early lookups and a poisoned heap',
    options: ['--early-lookups'],
    environment: { QT_NO_GLIB: '1', ...poisonedHeap },
  },
];

const sources = ['main', 'recording', 'subjects', 'local-subjects', 'peer', 'determinism'].map(
  (name) => new URL(`recorder/${name}.cpp`, import.meta.url),
);

/** Builds the recorder if it is stale, and gives its path. */
export function buildRecorder(qtMajor: QtMajor): Promise<string> {
  return buildQtProgram('recorder', qtMajor, sources);
}

/** Runs the recorder in one mode, and gives its line of JSON for each scenario. */
export async function runRecorder(recorder: string, scenarios: readonly Scenario[], mode: Mode): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), 'qtnet-'));
  const env = { ...process.env, ...mode.environment, TMPDIR: folder };
  const running = promisify(execFile)(recorder, mode.options, { env, maxBuffer: Infinity });
  // A recorder that stops reading says why through its exit status.
  running.child.stdin?.on('error', () => undefined);
  running.child.stdin?.end(scenarios.map((scenario) => `${JSON.stringify(scenario)}\n`).join(''));
  return (await running.finally(() => rm(folder, { recursive: true }))).stdout.split('\n').slice(0, -1);
}

/**
 * Plays scenarios against real Qt in every mode. Those with one outcome give a trace, in the order given;
 * those in which Qt crashes or hangs, or on which the modes disagree, are left out.
 */
export async function recordTraces(
  scenarios: readonly Scenario[],
  qtMajor: QtMajor,
): Promise<{ traces: Trace[]; leftOut: { name: string; reason: string }[] }> {
  const recorder = await buildRecorder(qtMajor);
  const runs = await Promise.all(modes.map((mode) => runRecorder(recorder, scenarios, mode)));
  const traces: Trace[] = [];
  const leftOut: { name: string; reason: string }[] = [];
  for (const [index, { name }] of scenarios.entries()) {
    const lines = runs.map((run) => run[index] ?? '');
    const outcomes = lines.map((line) => JSON.parse(line) as Outcome);
    const failed = outcomes.find((outcome) => 'failure' in outcome);
    const dissenter = modes.find((_, mode) => lines[mode] !== lines[0]);
    if (failed) leftOut.push({ name, reason: `Qt ${failed.failure}` });
    else if (dissenter) leftOut.push({ name, reason: `differs with ${dissenter.name}` });
    else traces.push(outcomes[0] as Trace);
  }
  return { traces, leftOut };
}
