// A service that is watched through `callReceived` reads requests and results as QVariants. Any other takes a short cut.
import { QVariant, QxtDataStreamSignalSerializer } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { framed, wired } from './peers.js';

const ITEMS = ['a', new QVariant(7, 'uint'), { k: [null, 1.5] }];
const NAME = 'f(QString,uint,QVariantMap)';

/** The body, then each beginning of it, then the body with each byte changed. Its name stays. */
function* variations(body: Buffer): Generator<Buffer> {
  yield body;
  for (let at = 4 + body.readUInt32BE(); at < body.length; at++) {
    yield body.subarray(0, at);
    yield Buffer.from(body).fill((body.readUInt8(at) + 1) % 256, at, at + 1);
  }
}

describe.each([7, 12, 19, 22])('at stream version %i', (version) => {
  const serializer = new QxtDataStreamSignalSerializer(version);
  const bodyOf = (name: string, ...args: unknown[]) => serializer.serialize(name, args).subarray(4);

  async function outcomeOf(body: Buffer, isWatched: boolean) {
    const { service, wire, errors } = wired(serializer);
    if (isWatched) service.callReceived.connect(() => undefined);
    service.attachSlot(NAME, (...args) => args);
    const request = service.request('g').catch(String);
    wire.feed(framed('length', body));
    service.destroy();
    return { result: await request, answer: wire.written[1]?.toString('hex'), errors: errors.map(String) };
  }

  test('a request and a result arrive with their values', async () => {
    const values = ['a', 7, { k: [null, 1.5] }];
    const { answer } = await outcomeOf(bodyOf('qtnet.request', 5, NAME, ITEMS), false);
    expect(answer).toBe(serializer.serialize('qtnet.resolve', [5, [values]]).toString('hex'));
    expect((await outcomeOf(bodyOf('qtnet.resolve', 1, [ITEMS]), false)).result).toEqual(values);
  });

  test.each([
    ['request', bodyOf('qtnet.request', 5, NAME, ITEMS)],
    ['result', bodyOf('qtnet.resolve', 1, ITEMS)],
  ])('a damaged %s has the same outcome, watched or not', async (_what, body) => {
    for (const variation of variations(body)) {
      expect(await outcomeOf(variation, false), variation.toString('hex')).toEqual(await outcomeOf(variation, true));
    }
  });
});
