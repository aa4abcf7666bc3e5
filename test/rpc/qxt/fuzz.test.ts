// Mutated frames, fed in random pieces. FUZZ_RUNS and FUZZ_SEED choose how many and which.
import { QVariant, QxtRPCService, type QxtRPCError } from 'qtnet';
import { expect, test } from 'vitest';
import { passes } from '../../support/events.js';
import { dice, mutate } from '../../support/mutations.js';
import { own } from '../../support/scope.js';
import { framed, framings, serializers, Wire } from './peers.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 10_000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const CALLS: [string, unknown[]][] = [
  ['typed(QString,int)', ['text\n\\n', 10]],
  ['2typed(const QString &, int)', ['', -1]],
  ['any', []],
  ['any', [true, 0.5, 1n, Buffer.from('\\\n'), null, new Date(0), { a: [1, { b: 'c' }] }, ['x']]],
  ['any', [new QVariant(new Map([[1, [2]]]), 'QMap<int,QVector<int>>'), new QVariant({ x: 1, y: 2 }, 'QPoint')]],
  ['qtnet.request', [1, 'typed(QString,int)', ['a', 1]]],
  ['qtnet.resolve', [1, [null]]],
  ['qtnet.reject', [1, 'SlotFailed', 'why']],
];

test.each(framings)(
  'mutated %s frames are delivered as the serializer reads them, or refused',
  { timeout: 60_000 + RUNS },
  async (framing) => {
    const below = dice(SEED);
    const versions = [12, 19, 20].map((version) => ({
      serializer: new serializers[framing](version),
      bodies: CALLS.map((call) => new serializers.length(version).serialize(...call).subarray(4)),
    }));
    const service = own(new QxtRPCService());
    let calls: unknown[][] = [];
    let errors: QxtRPCError[] = [];
    const outcomes = new Set<string>();
    service.errorOccurred.connect((error) => errors.push(error));
    service.attachSlot('any', (...args) => calls.push(args));
    service.attachSlot('typed(QString,int)', (...args) => {
      if (args.map((arg) => typeof arg).join() !== 'string,number') throw new Error('Wrong types got through');
    });

    for (let run = 0; run < RUNS; run++) {
      const { serializer, bodies } = versions[run % versions.length] ?? expect.unreachable();
      const body = bodies[below(bodies.length)] ?? expect.unreachable();
      const input = below(4) === 0 ? mutate(framed(framing, body), below) : framed(framing, mutate(body, below));
      const before = Buffer.from(input);
      const wire = new Wire();
      [calls, errors] = [[], []];
      service.setSerializer(serializer);
      service.setDevice(wire);
      for (let at = 0; at < input.length;) wire.feed(input.subarray(at, (at += 1 + below(input.length))));

      const context = `run ${run}: ${before.toString('hex')}`;
      const first = serializer.deserialize(input);
      if (!input.equals(before)) expect.fail(`The input was changed in ${context}`);
      // An error has a cause only if something threw that was not meant to.
      for (const { cause, message } of errors) if (cause !== undefined) expect.fail(`${message} in ${context}`);
      if (first.size === input.length) {
        const isAny = first.name.trim() === 'any';
        const expected = isAny && !first.rejection ? [first.args.map((arg) => arg.toJS())] : [];
        if (isAny || calls.length > 0) expect(calls, context).toEqual(expected);
      }
      outcomes.add(errors[0]?.code ?? (calls.length > 0 ? 'delivered' : 'silent'));
      if (run % 1000 === 0) await passes(1);
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['delivered', 'BadArguments', 'MalformedFrame']));
  },
);
