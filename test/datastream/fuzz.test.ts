// Seeded mutation tests. FUZZ_RUNS sets the number of cases of each, and FUZZ_SEED the seed.
import { inspect } from 'node:util';
import { fromSettingsText, qCompress, QDataStream, qUncompress, toSettingsText } from 'qtnet/datastream';
import { expect, it } from 'vitest';
import { normalizeSignature } from '../../src/core/signature.js';
import { metaType } from '../../src/datastream/wire.js';
import { recordedSamples } from './samples.js';
import { encode, over } from './streams.js';
import { vectors } from './vectors.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 20_000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const timeout = 60_000 + RUNS;

function randomSource(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)] as T };
}
type Random = ReturnType<typeof randomSource>;

const samples = recordedSamples.map((sample) => ({ ...sample, name: sample.type }));
const variants = samples.map((sample) => ({ ...sample, type: 'QVariant' }));
const CORPORA = [vectors, variants, samples.map((sample) => ({ ...sample, hex: sample.bare }))];

const WORDS = ['00000000', 'ffffffff', 'fffffffe', '7fffffff', '80000000', '00000009', '00000029', '00010000'];

function mutate(bytes: Buffer, { below, pick }: Random) {
  const at = below(bytes.length + 1);
  const splice = (removed: number, added: Buffer) =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  return pick([
    () => splice(1, Buffer.of(below(256))),
    () => splice(1, Buffer.of((bytes[at] ?? 0) ^ (1 << below(8)))),
    () => splice(4, Buffer.from(pick(WORDS), 'hex')),
    () => splice(below(8), Buffer.alloc(0)),
    () => splice(below(8), Buffer.from(pick(vectors).hex, 'hex')),
  ])();
}

/** What is wrong with the decoding of these bytes, if anything. */
function faultIn(type: string, bytes: Buffer, settings: { version: number }, shouldPrint: boolean) {
  const stream = over(bytes, settings);
  const value = stream.read(type);
  const plainStream = over(bytes, settings);
  plainStream.readJS(type);
  if (shouldPrint) inspect(value);
  if (plainStream.errorString() !== stream.errorString()) return 'readJS fails differently';
  if (stream.status() !== QDataStream.Ok)
    return /at offset \d+/.test(stream.errorString()) ? null : 'no offset is named';
  const written = encode(type, value, settings);
  // Only a size in its 64-bit form, which Qt never uses for a small one, comes back shorter.
  const mustBeExact =
    type === 'QVariant' && !(settings.version >= 22 && /fffffffe|feffffff/.test(bytes.toString('hex')));
  if (mustBeExact && !written.equals(bytes.subarray(0, stream.device()?.pos()))) return 'a variant changes its bytes';
  const again = over(written, settings);
  const rewritten = encode(type, again.read(type), settings);
  return again.status() === QDataStream.Ok && rewritten.equals(written) ? null : 'what was read does not write back';
}

it('decodes mutated records without throwing, to values that write back', { timeout }, () => {
  const random = randomSource(SEED);
  const faults = [];
  for (let run = 0; run < RUNS && faults.length < 5; run++) {
    const vector = random.pick(random.pick<{ name: string; type: string; hex: string; version?: number }[]>(CORPORA));
    let bytes = Buffer.from(vector.hex, 'hex');
    for (let count = random.below(3); count >= 0; count--) bytes = mutate(bytes, random);
    const version = random.below(8) === 0 ? 7 + random.below(18) : (vector.version ?? 20);
    let fault: unknown;
    try {
      fault = faultIn(vector.type, bytes, { ...vector, version }, run % 16 === 0);
    } catch (error) {
      fault = error;
    }
    if (fault) faults.push({ fault, from: vector.name, version, hex: bytes.toString('hex') });
  }
  expect(faults).toEqual([]);
});

it('reads mutated settings to values that write back, or refuses them with a SyntaxError', { timeout }, () => {
  const random = randomSource(SEED);
  const texts = variants
    .filter(({ version }) => version === 7)
    .map((line) => toSettingsText(over(line.hex, line).read('QVariant')));
  const faults = [];
  let read = 0;
  for (let run = 0; run < RUNS / 10 && faults.length < 5; run++) {
    const text = mutate(Buffer.from(random.pick(texts)), random).toString();
    try {
      const written = toSettingsText(fromSettingsText(text));
      if (toSettingsText(fromSettingsText(written)) !== written) faults.push(text);
      read++;
    } catch (error) {
      if (!(error instanceof SyntaxError)) faults.push({ text, error });
    }
  }
  expect(faults).toEqual([]);
  expect(read).toBeGreaterThan(RUNS / 100);
});

it('uncompresses mutated data to the original or to nothing', { timeout }, () => {
  const random = randomSource(SEED);
  const original = Buffer.from('abc'.repeat(100));
  const compressed = qCompress(original);
  const results = new Set<string>();
  for (let run = 0; run < RUNS / 40; run++) results.add(qUncompress(mutate(compressed, random), 300).toString());
  expect([...results].sort()).toEqual(['', original.toString()]);
});

const NAMES = [...new Set([...vectors, ...samples].map((vector) => vector.type))];
const PIECES = ['<', '>', ',', ' ', '&', '*', '::', 'const ', ' const', 'unsigned ', '\0', 'é', '__proto__', ...NAMES];

it('resolves a mutated type name or refuses it with a TypeError', { timeout }, () => {
  const { below, pick } = randomSource(SEED);
  const faults = [];
  let resolved = 0;
  for (let run = 0; run < RUNS && faults.length < 5; run++) {
    let text = pick(NAMES);
    for (let count = below(3); count >= 0; count--) {
      const at = below(text.length + 1);
      text = text.slice(0, at) + (below(4) === 0 ? '' : pick(PIECES)) + text.slice(at + below(3));
    }
    const signature = normalizeSignature(`f(${text})`);
    try {
      const { name, codec } = metaType(text);
      resolved++;
      const spellings = [name, codec.name, signature.slice(2, -1)];
      if (spellings.some((other) => metaType(other).codec.name !== codec.name)) faults.push(text);
    } catch (error) {
      if (!(error instanceof TypeError) || !/no C\+\+ type|Unknown type|takes/.test(error.message)) faults.push(text);
    }
  }
  expect(faults).toEqual([]);
  expect(resolved).toBeGreaterThan(RUNS / 100);
});

it.each(['QList<', '<', '>', ' ', 'a ', 'const ', ','])('handles a megabyte of %j in a name', (piece) => {
  const text = `${piece.repeat(2 ** 20 / piece.length)}!`;
  expect(() => metaType(text)).toThrow(TypeError);
  expect(normalizeSignature(`f(${text})`)).toMatch(/!\)$/);
});
