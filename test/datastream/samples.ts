// Values that test/qt/values wrote and described, live or recorded.
import { inspect } from 'node:util';
import { QBitArray, QDate, QDateTime, QTime, QVariant } from 'qtnet/datastream';
import { expect } from 'vitest';
import { encode, over, readLines, type Settings } from './streams.js';

export interface Sample extends Settings {
  type: string;
  /** Whether it is the null variant of its type. */
  isDefault: boolean;
  /** The variant, and the value alone. */
  hex: string;
  bare: string;
  /** What Qt's getters gave after it had read the variant back. */
  value: unknown;
}

/** The recording has the size of the bare value, which is how the variant ends. */
export const recordedSamples = readLines<Omit<Sample, 'bare'> & { size: number }>('recorded/values.jsonl').map(
  (line): Sample => ({ ...line, bare: line.hex.slice(line.hex.length - 2 * line.size) }),
);

const REVIVERS: Record<string, (json: never) => unknown> = {
  $bigint: BigInt,
  $bytes: (hex: string) => Buffer.from(hex, 'hex'),
  $png: (hex: string) => Buffer.from(hex, 'hex'),
  $bits: (digits: string) => new QBitArray(digits),
  $date: (day: number | null) => (day === null ? new QDate() : QDate.fromJulianDay(day)),
  $time: (msecs: number) => QTime.fromMSecsSinceStartOfDay(msecs),
  $instant: (msecs: number | null) => QDateTime.fromDate(new Date(msecs ?? NaN)),
  $undefined: () => undefined,
  $map: (entries: unknown) => new Map(revive(entries) as []),
  $entries: revive,
  $variant: ([type, value]: [string | null, unknown]) => (type ? new QVariant(revive(value), type) : new QVariant()),
};

function tagOf(json: object): [string, never] {
  return (Object.entries(json)[0] ?? ['', null]) as [string, never];
}

/** Makes a value from Qt's description of it, with no help from its bytes. */
export function revive(json: unknown): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(revive);
  const [tag, content] = tagOf(json);
  const reviver = REVIVERS[tag];
  return reviver
    ? reviver(content)
    : Object.fromEntries(Object.entries(json).map(([key, item]) => [key, revive(item)]));
}

/** The fields that only some stream versions have. Qt's getters answer for them all the same. */
const VERSIONED = new Set(
  `styleName stretch absoluteLetterSpacing letterSpacing wordSpacing hintingPreference capitalization fallbackFamilies
  transform spread coordinateMode interpolationMode focalRadius cosmetic dashOffset bezierPoints
  noRole toolTipBase toolTipText placeholderText`.split(/\s+/),
);

/** Whether a value that was read has all that Qt's description has. */
function fits(value: unknown, json: unknown): boolean {
  if (typeof json !== 'object' || json === null) return value === json;
  if (Array.isArray(json)) {
    return Array.isArray(value) && value.length === json.length && json.every((item, i) => fits(value[i], item));
  }
  const [tag, content] = tagOf(json);
  if (tag === '$variant') {
    return value instanceof QVariant && value.value() !== undefined && fits(value.value(), (content as unknown[])[1]);
  }
  if (tag === '$map' || tag === '$entries') {
    const [entries, described] = [[...(value as Iterable<unknown>)], content as unknown[]];
    return entries.length === described.length && described.every((entry) => entries.some((own) => fits(own, entry)));
  }
  // Qt has encoded the image anew, so only the signature and the size are sure to be the same.
  if (tag === '$png') return Buffer.isBuffer(value) && (content as string).startsWith(value.toString('hex', 0, 24));
  if (tag in REVIVERS) {
    const expected = revive(json) as { equals?(other: unknown): boolean } | undefined;
    return expected?.equals?.(value) ?? value === expected;
  }
  if (typeof value !== 'object' || value === null) return false;
  // Qt 5 converts a colour to RGB with doubles and Qt 6 with floats, so now and then they round differently.
  if ('red' in json)
    return Object.entries(json).every(([key, item]) => Math.abs(Reflect.get(value, key) - Number(item)) <= 1);
  return Object.entries(json).every(([key, item]) =>
    key in value ? fits(Reflect.get(value, key), item) : VERSIONED.has(key),
  );
}

export function expectToFit(value: unknown, json: unknown, label: string): void {
  if (!fits(value, json))
    expect.fail(`${label}\nQt has ${JSON.stringify(json)}\nWe have ${inspect(value, { depth: null })}`);
}

/** Bare values of these types lose null strings, the order of keys or the spelling of a number. */
const INEXACT_WHEN_BARE = /^Q(String|ByteArray|Variant|Json|Cbor[VAM]|Reg(Exp|ular)|Multi|DateTime|TextFormat)/;

/** It is read to Qt's value, bare and as a variant, and written back as the same bytes. */
export function expectToSurvive(sample: Sample): void {
  const { type, hex, bare, value } = sample;
  const label = `${type} at version ${String(sample.version)}: ${hex.slice(0, 600)}`;
  const stream = over(hex + bare, sample);
  const variant = stream.read('QVariant');
  const alone = stream.read(type);
  expect([stream.errorString(), stream.atEnd()], label).toEqual(['', true]);
  expect(encode('QVariant', variant, sample).toString('hex'), label).toBe(hex);
  for (const read of [variant.value(type), alone]) expectToFit(read, value, label);
  expect(over(hex, sample).readJS('QVariant'), label).toEqual(variant.toJS());
  // Again, now that the program has had the value and might have changed it.
  expect(encode('QVariant', variant, sample).toString('hex'), label).toBe(hex);
  if (!INEXACT_WHEN_BARE.test(type)) expect(encode(type, alone, sample).toString('hex'), label).toBe(bare);
}
