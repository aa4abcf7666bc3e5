// Replays the traces without a test runner, from the project's root.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { qInstallMessageHandler } from 'qtnet';
import { replay } from '../traces/replay.js';
import { readTraces, type Trace } from '../traces/trace.js';

/** Traces hold waits of 5 ms, which an emulator can use up in one call. */
const TRIES = 3;

async function holds(trace: Trace) {
  for (let tries = 1; tries <= TRIES; tries++) {
    const { steps } = await replay(trace);
    if (isDeepStrictEqual(steps, trace.steps)) return true;
    console.log(`try ${tries} of ${trace.name} gave`, steps.at(-1), 'for', trace.steps[steps.length - 1]);
  }
  return false;
}

// Traces misuse sockets on purpose.
qInstallMessageHandler(() => undefined);

const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
assert.ok(sharedObjects.includes(process.env.QTNET_EXPECTED_ADDON ?? ''), 'another addon was loaded');

const traces = ['named', 'random'].flatMap((name) => readTraces(`test/data/traces/${name}.jsonl`));
let failed = 0;
for (const trace of traces) if (!(await holds(trace))) failed++;
console.log(`${process.arch}: ${traces.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
