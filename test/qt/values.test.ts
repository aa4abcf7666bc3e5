import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { fromSettingsText, qCompress, qUncompress, QVariant, toSettingsText } from 'qtnet/datastream';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectToSurvive, revive, type Sample } from '../datastream/samples.js';
import { encode, over } from '../datastream/streams.js';
import { defer } from '../support/scope.js';
import { valuesProgram } from './values/program.js';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const ROUNDS = 8;
/** Above 20 for a run against the libraries of a later Qt 6. */
const NEWEST_OF_QT_6 = Number(process.env.QT_STREAM_VERSION ?? 20);

describe.each([6, 5] as const)('values of every type with Qt %i', (qtMajor) => {
  const newest = qtMajor === 6 ? NEWEST_OF_QT_6 : 19;
  let qt: Awaited<ReturnType<typeof valuesProgram>>;
  beforeAll(async () => {
    qt = await valuesProgram(qtMajor);
  }, 600_000);

  test('the samples cover each built-in type that has stream operators', () => {
    const [types] = qt<{ names: string[]; version: number }>(['types']);
    const covered = qt<Sample>(['write', newest, 'usual', SEED, 0]).map(({ type }) => type);
    expect(types?.version).toBe(newest);
    // A QVariant cannot be made to hold another directly, and qfloat16 is built in only from Qt 6.5.
    expect(types?.names.filter((name) => !covered.includes(name) && name !== 'qfloat16')).toEqual(['QVariant']);
  });

  const cases = Array.from({ length: newest - 6 }, (_, i) =>
    ['usual', 'other'].map((form) => ({ version: 7 + i, form })),
  );

  test.each(cases.flat())('are read, written back and made anew: version $version, $form form', ({ version, form }) => {
    const settings = { version, ...(form === 'other' && { byteOrder: 'little', precision: 'single' }) };
    const samples = qt<Sample>(['write', version, form, SEED * 100 + version, ROUNDS]);
    for (const sample of samples) expectToSurvive({ ...sample, ...settings });

    const made = samples.map(({ type, value }) => encode('QVariant', new QVariant(revive(value), type), settings));
    const answers = qt<Pick<Sample, 'value'>>(['read', version, form], made);
    for (const [i, { type, value }] of samples.entries()) expect(answers[i]?.value, type).toEqual(value);
  });

  test("a value that is left out is that of Qt's default constructor", () => {
    const differing = qt<Sample>(['write', newest, 'usual', SEED, 0])
      .filter(
        ({ type, bare }) =>
          !encode('QVariant', new QVariant(undefined, type), { version: newest }).toString('hex').endsWith(bare),
      )
      .map(({ type }) => type);
    // Ours has an empty pattern for the null one, and no address of a function. A font and a palette follow the theme,
    // and Qt 5 marks the width of a pen as never set.
    const known = ['QRegularExpression', 'QEasingCurve', 'QFont', 'QPalette', ...(qtMajor === 5 ? ['QPen'] : [])];
    expect(differing.filter((type) => !known.includes(type))).toEqual([]);
  });

  test('settings are spelt and read as QSettings does', () => {
    const folder = mkdtempSync(join(tmpdir(), 'qtnet-'));
    defer(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'values.ini');
    const values = qt<{ stored: string; loaded: string }>(['settings', file, SEED, 3 * ROUNDS]);
    const lines = [...readFileSync(file, 'utf8').matchAll(/^(\d+)=(.*)$/gm)];
    expect(lines).toHaveLength(values.length);
    for (const [line, key, text = ''] of lines) {
      const variantOf = (hex = '') => over(hex, { version: newest }).read('QVariant');
      const [stored, loaded] = [variantOf(values[Number(key)]?.stored), variantOf(values[Number(key)]?.loaded)];
      const read = fromSettingsText(text);
      if (text.includes('@Variant(') || text.includes('@DateTime(')) {
        // The order of keys and the null strings in these bytes follow the library that wrote them.
        expect.soft(toSettingsText(read, qtMajor), line).toBe(text);
        expect.soft(() => read.value(loaded.typeName() ?? ''), line).not.toThrow();
        expect.soft(fromSettingsText(toSettingsText(stored, qtMajor)).equals(read), line).toBe(true);
      } else {
        expect.soft(toSettingsText(stored, qtMajor), line).toBe(text);
        expect.soft(read.toJS(), line).toEqual(loaded.toJS());
      }
    }
  });

  test('each side uncompresses what the other compressed', () => {
    const originals = fc
      .sample(fc.uint8Array({ max: 3, size: 'large' }), { seed: SEED, numRuns: 50 })
      .map((bytes) => Buffer.from(bytes));
    originals.push(Buffer.alloc(0));
    const compressed = qt<{ compressed: string }>(['compress'], originals);
    expect(compressed.map((line) => qUncompress(Buffer.from(line.compressed, 'hex')))).toEqual(originals);
    const uncompressed = qt<{ uncompressed: string }>(
      ['compress'],
      originals.map((bytes) => qCompress(bytes)),
    );
    expect(uncompressed.map((line) => Buffer.from(line.uncompressed, 'hex'))).toEqual(originals);
  });
});
