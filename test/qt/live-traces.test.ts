import dns from 'node:dns';
import { isDeepStrictEqual } from 'node:util';
import { expect, test, vi } from 'vitest';
import { defer } from '../support/scope.js';
import { replay } from '../traces/replay.js';
import type { Trace } from '../traces/trace.js';
import { losesLastBytes, qtDefects } from './qt-defects.js';
import { recordTraces } from './record.js';
import { generateScenarios, LOCAL_SUBJECTS, NETWORK_SUBJECTS } from './scenarios.js';

const seed = Number(process.env.TRACE_SEED ?? 1);
const count = Number(process.env.TRACE_COUNT ?? 600);

/** The recorder has Qt finish a lookup before it looks at any socket. The same here keeps the two from racing. */
function answerLookupsAtOnce() {
  const answer = (_name: string, _options: unknown, done: (error: null, addresses: unknown) => void) =>
    queueMicrotask(() => done(null, [{ address: '127.0.0.1', family: 4 }]));
  const spy = vi.spyOn(dns, 'lookup').mockImplementation(answer as typeof dns.lookup);
  defer(() => spy.mockRestore());
}

/** The name of the defect of Qt's that explains a difference, or null if there is no difference. */
async function compare(trace: Trace): Promise<string | null> {
  // A wait of 3 ms can run out on a busy machine, so an unexplained difference has to show twice.
  for (let tries = 2; ; tries--) {
    const { steps, calls } = await replay(trace, 100);
    if (isDeepStrictEqual(steps, trace.steps)) return null;
    const defect = Object.keys(qtDefects).find((name) => qtDefects[name]?.(calls));
    if (defect) return defect;
    // A replay stops at its first difference.
    const last = steps.length - 1;
    if (losesLastBytes(trace.steps[last], steps[last])) return 'it loses the last bytes if it closes with input unread';
    if (tries === 1) expect(steps, trace.name).toEqual(trace.steps);
  }
}

/** The share that has to be the same in every step. Qt's defects touch more of the local scenarios. */
const kinds = [
  ['network', NETWORK_SUBJECTS, 0.8],
  ['local', LOCAL_SUBJECTS, 0.65],
] as const;

test.for(kinds)(
  `does as Qt 6 does in ${count} %s scenarios of seed ${seed}`,
  { timeout: 300 * count },
  async ([, subjects, share]) => {
    const { traces, leftOut } = await recordTraces(generateScenarios(seed, count, subjects), 6);
    answerLookupsAtOnce();
    const tally = new Map<string, number>();
    for (const trace of traces) {
      const defect = await compare(trace);
      const outcome = defect === null ? 'the same in every step' : `the same until a defect of Qt's: ${defect}`;
      tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
    }
    console.log(
      Object.fromEntries([...tally, ['left out: Qt crashes, hangs or has no one outcome', leftOut.length] as const]),
    );
    expect(tally.get('the same in every step')).toBeGreaterThan(share * count);
  },
);
