// Seeded mutation tests. FUZZ_RUNS sets the number of mutated files, and FUZZ_SEED the seed.
import { equal, match, ok, throws } from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'vitest';
import { compileRep } from '../../../src/cli/repc/compile.js';
import { RepError } from '../../../src/cli/repc/source.js';
import { randomRep } from '../../qt/rep-generator.js';
import { loadRep } from '../../support/rep.js';
import { CONTROL_CODE } from '../support.js';
import { AWKWARD_NAMES, OVEN } from './support.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TIMEOUT = 60_000 + 20 * RUNS;
/** Running the output takes far longer than making it. */
const RUN_ONE_IN = 10;

const PIECES = [
  ...'( ) { } < > , ; = :: & * - | << " \' \\ # // /* */ ` ${ 0 0x 1e999 ="a" ={1,2} const unsigned void'.split(' '),
  ...'class POD ENUM FLAG USE_ENUM PROP SLOT SIGNAL CLASS MODEL CONSTANT __proto__ constructor QList'.split(' '),
  ...[' ', '\n', '\r', '\0', '\u2028', '\ud800', '// */ throw 1 /*\n', '="\'+x+\'"'],
];

const files = fc.oneof(
  fc.constantFrom(OVEN, AWKWARD_NAMES),
  fc.nat().map((seed) => randomRep(seed, { qtMajor: 6, children: true, models: true, oddities: true })),
);
/** Each replaces up to two words or marks, with a piece or with another part of the file. */
const edits = fc.array(
  fc.tuple(fc.noBias(fc.nat()), fc.nat(2), fc.oneof(fc.constantFrom('', ...PIECES), fc.noBias(fc.nat()))),
  {
    minLength: 1,
    maxLength: 3,
  },
);
const mutated = fc.tuple(files, edits).map(([text, list]) => {
  const parts = text.match(/\w+|\s+|./gs) ?? [''];
  for (const [at, count, piece] of list) {
    parts.splice(at % parts.length, count, typeof piece === 'string' ? piece : (parts[piece % parts.length] ?? ''));
  }
  return parts.join('');
});

test(
  'a mutated file is refused at a place in it, or gives a module that loads',
  () => {
    let compiled = 0;
    const check = (text: string): void => {
      try {
        equal(CONTROL_CODE.exec(compileRep(text, 'a.rep')), null);
      } catch (error) {
        if (!(error instanceof RepError)) throw error;
        match(error.message, /^a\.rep:[1-9]\d*:[1-9]\d*: \S/);
        ok(Number(error.message.split(':')[1]) <= text.split(/[\r\n]/).length);
        return;
      }
      if (compiled++ % RUN_ONE_IN === 0) loadRep(text);
    };
    fc.assert(fc.property(mutated, check), { numRuns: RUNS, seed: SEED });
    ok(compiled > RUNS / 50, `Only ${compiled} files compiled`);
  },
  TIMEOUT,
);

test.each([
  ['nested templates', `POD A(${'QList<'.repeat(20_000)}int${'>'.repeat(20_000)} a)`],
  ['nested braces', `class A { PROP(QVariantList a = ${'{'.repeat(20_000)}${'}'.repeat(20_000)}) } !`],
  ['open comments', '/* '.repeat(20_000)],
])('%s without end are refused, and overflow no stack', (_, text) => {
  throws(() => compileRep(text, 'a.rep'), RepError);
});
