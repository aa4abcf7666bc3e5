import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { QObject, Qt, QVariant, QxtAbstractSignalSerializer, signal } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { callsTo, framed, framings, serializers, wired, type FramingName } from './peers.js';

interface Typed {
  type: string;
  value: unknown;
}

interface Vector {
  name: string;
  framing: FramingName;
  version: number;
  how: string;
  fn: string;
  args: Typed[];
  hex: string;
}

function toVariant({ type, value }: Typed): QVariant {
  if (type.endsWith('longlong')) return new QVariant(BigInt(value as string), type);
  if (type === 'QByteArray') return new QVariant(Buffer.from(value as string, 'hex'));
  if (type === 'QVariantList') return new QVariant((value as Typed[]).map(toVariant));
  if (type !== 'QVariantMap') return new QVariant(value, type);
  return new QVariant(new Map((value as [string, Typed][]).map(([key, item]) => [key, toVariant(item)])));
}

const vectors = readFileSync(new URL('../../data/vectors/qxt.jsonl', import.meta.url), 'utf8')
  .trimEnd()
  .split('\n')
  .map((line) => JSON.parse(line) as Vector)
  .map((vector) => {
    const variants = vector.args.map(toVariant);
    const lacksFiller = vector.framing === 'line' && variants.length >= 8;
    return {
      ...vector,
      variants,
      values: variants.map((variant) => variant.toJS()),
      frame: Buffer.from(vector.hex, 'hex'),
      ourHex: lacksFiller ? `${vector.hex.slice(0, -2)}000a` : vector.hex,
      serializer: new serializers[vector.framing](vector.version),
      /** The name as the C++ caller wrote it. */
      written: vector.name.slice(vector.name.indexOf(': ') + 2).replace(/^SIGNAL\((.*)\)$/, '2$1'),
    };
  });

describe('the frames recorded from libqxt', () => {
  test.each(vectors)('$name is written byte for byte and read back', ({ serializer, fn, variants, frame, ourHex }) => {
    expect(serializer.serialize(fn, variants).toString('hex')).toBe(ourHex);
    expect(serializer.canDeserialize(frame.subarray(0, -1))).toBe(false);
    expect(serializer.canDeserialize(frame)).toBe(true);
    expect(serializer.deserialize(Buffer.concat([frame, frame]))).toEqual({
      size: frame.length,
      name: fn,
      args: variants,
    });
    const { service, wire } = wired(serializer);
    service.callVerbatim(fn, variants);
    expect(wire.written.map((bytes) => bytes.toString('hex'))).toEqual([ourHex]);
  });

  test.each(vectors)('$name reaches its slot, split at every offset', ({ serializer, written, frame, values }) => {
    const { service, wire, errors } = wired(serializer);
    const calls = callsTo(service, written);
    for (let cut = 0; cut < frame.length; cut++) {
      wire.feed(frame.subarray(0, cut));
      expect(calls).toHaveLength(0);
      wire.feed(frame.subarray(cut));
      expect(calls.splice(0)).toEqual([values]);
    }
    expect(errors).toEqual([]);
  });

  test.each(framings.flatMap((framing) => [12, 19].map((version) => ({ framing, version }))))(
    'all of $framing framing at version $version arrive when joined',
    ({ framing, version }) => {
      const group = vectors.filter((vector) => vector.framing === framing && vector.version === version);
      const { service, wire } = wired(new serializers[framing](version));
      const calls: unknown[][] = [];
      const slot = (...args: unknown[]) => calls.push(args);
      for (const { fn } of group) service.attachSlot(fn, slot, Qt.UniqueConnection);
      wire.feed(Buffer.concat(group.map(({ frame }) => frame)));
      expect(group.length).toBeGreaterThan(20);
      expect(calls).toEqual(group.map(({ values }) => values));
    },
  );

  test.each(vectors.filter(({ how }) => how === 'attachSignal'))('$name is what the signal sends', (vector) => {
    const { service, wire } = wired(vector.serializer);
    const source = signal(new QObject(), vector.written.slice(1));
    service.attachSignal(source);
    source.emit(...vector.variants.map((variant) => variant.value()));
    expect(wire.written.map((bytes) => bytes.toString('hex'))).toEqual([vector.ourHex]);
  });

  test.each(vectors.filter(({ name }) => name.includes('client macro')))('$name is what call sends', (vector) => {
    const { service, wire } = wired(vector.serializer);
    service.call(vector.written, ...vector.variants.map((variant) => variant.value()));
    expect(wire.written.map((bytes) => bytes.toString('hex'))).toEqual([vector.ourHex]);
  });
});

describe.each(framings)('%s framing', (framing) => {
  const serializer = new serializers[framing]();

  test('gives back any call', () => {
    const leaf = fc.oneof(fc.integer(), fc.double(), fc.string({ unit: 'binary' }), fc.boolean(), fc.constant(null));
    const bytes = fc.array(fc.constantFrom(0x5c, 0x6e, 0x0a, 0)).map((items) => Buffer.from(items));
    const args = fc.array(fc.oneof(leaf, bytes, fc.array(leaf)), { maxLength: 8 });
    const property = fc.property(fc.string({ unit: 'binary', minLength: 1 }), args, (name, values) => {
      const call = serializer.deserialize(serializer.serialize(name, values));
      expect([call.name, call.args.map((variant) => variant.toJS())]).toEqual([name, values]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('refuses more arguments than it allows', () => {
    const most = Array<number>(framing === 'line' ? 9 : 8).fill(1);
    const { service, wire } = wired(serializer);
    expect(() => service.call('f', ...most, 1)).toThrow(RangeError);
    expect(() => serializer.serialize('f', [...most, 1])).toThrow(RangeError);
    expect(() => service.attachSignal(signal(service, `f(${'int,'.repeat(most.length)}int)`))).toThrow(RangeError);
    expect(wire.written).toEqual([]);
    service.call('f', ...most);
    expect(wire.written).toHaveLength(1);
  });

  test.each(['', '00000000 00', 'ffffffff 00', '00000010 0066'])('steps over the no-op "%s"', (body) => {
    const { service, wire, receive } = wired(serializer);
    const calls = callsTo(service, 'f');
    expect(QxtAbstractSignalSerializer.isNoOp(serializer.deserialize(framed(framing, body)))).toBe(true);
    wire.feed(framed(framing, body));
    receive('f', 1);
    expect(calls).toEqual([[1]]);
  });

  test.each(['00000000 01 00000002 00 00000001', '00000003 006600 00'])('closes on the protocol error "%s"', (body) => {
    const { service, wire, errors } = wired(serializer);
    const calls = callsTo(service, 'f');
    expect(QxtAbstractSignalSerializer.isProtocolError(serializer.deserialize(framed(framing, body)))).toBe(true);
    wire.feed(Buffer.concat([serializer.serialize('f', [1]), framed(framing, body), serializer.serialize('f', [2])]));
    expect(calls).toEqual([[1]]);
    expect(errors).toMatchObject([{ code: 'MalformedFrame' }]);
    expect([wire.isOpen(), service.isClient()]).toEqual([false, false]);
  });

  test.each(['', '00000002 00 00000009', 'ffffff'])('ignores "%s" after the counted arguments', (rest) => {
    const { service, wire } = wired(serializer);
    const calls = callsTo(service, 'f');
    wire.feed(framed(framing, `00000002 0066 01 00000002 00 00000007 ${rest}`));
    expect(calls).toEqual([[7]]);
  });

  test('refuses an unknown stream version', () => {
    expect(() => new serializers[framing](6)).toThrow(RangeError);
    expect(serializer.version()).toBe(19);
  });
});
