// Generated interfaces, compiled by Qt's repc and by ours, with real Qt at either end. REP_SEED chooses the random one.
import { QRemoteObjectReplica } from 'qtnet';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { start } from '../support/processes.js';
import { own, warnings } from '../support/scope.js';
import { enumContainers, fullInterface, randomInterface } from './remote-objects/interfaces.js';
import { buildPeer, classesOf, hostFor, Members, nodeAt, PATIENCE, startListening } from './remote-objects/support.js';

const SEED = Number(process.env.REP_SEED ?? 1);

const modes = ['static', 'dynamic'];
const cases = ([5, 6] as const).flatMap((qtMajor) => [
  { qtMajor, kind: 'every kind of type', declared: fullInterface(qtMajor), modes },
  { qtMajor, kind: 'containers of enums', declared: enumContainers(qtMajor), modes: ['static'] },
  { qtMajor, kind: 'random types', declared: randomInterface(qtMajor, SEED + qtMajor), modes },
]);

describe.each(cases)('Qt $qtMajor, $kind', ({ qtMajor, declared, modes }) => {
  const { samples } = declared;
  const { ThingReplica, makePart, makeThing } = classesOf(declared);
  const each = (valueOf: (index: number) => unknown) => samples.map(({ type }, i) => [type, valueOf(i)]);
  const expected = (which: 0 | 1) => each((i) => samples[i]?.values[which]);
  let peer = '';

  beforeAll(async () => void (peer = await buildPeer(qtMajor, declared)), 600_000);

  test("a generated replica follows Qt's source, and calls it", async () => {
    const { url } = await startListening(peer, 'host', 'tcp://127.0.0.1:0');
    const thing = new Members(own(nodeAt(url).acquire(ThingReplica, 'Second')));
    expect(await thing.object.waitForSourceAsync()).toBe(true);
    for (const which of [0, 1] as const) {
      const signals = samples.map((_, i) => thing.signal(`sent${i}`).nextEmission());
      samples.forEach(({ values }, i) => {
        thing.call(`pushValue${i}` in thing.object ? `pushValue${i}` : `setValue${i}`, values[which]);
        thing.call(`took${i}`, values[which]);
      });
      const results = await Promise.all(samples.map(({ values }, i) => thing.call(`echo${i}`, values[which])));
      const heard = await Promise.all(signals);
      expect(each((i) => results[i])).toEqual(expected(which));
      expect(each((i) => heard[i]?.[0])).toEqual(expected(which));
      expect(each((i) => thing.call(`value${i}`))).toEqual(expected(which));
    }
    expect([thing.call('serial'), thing.call('reading')]).toEqual(['S-1', 3]);
    expect([await thing.call('add', 40, 2), await thing.call('add', 'a', 'b', 'c')]).toEqual([42, 'abc']);
    expect(warnings).toEqual([]);
  });

  test("a dynamic replica follows Qt's source, and calls it", async () => {
    const { url } = await startListening(peer, 'host', 'tcp://127.0.0.1:0');
    const thing = own(nodeAt(url).acquireDynamic('First'));
    expect(await thing.waitForSourceAsync()).toBe(true);
    const signals = samples.map((_, i) => thing.signal(`sent${i}`).nextEmission());
    samples.forEach(({ type, values }, i) => {
      thing.setProperty(`value${i}`, values[0]);
      void thing.invoke(`took${i}(${type})`, values[0]);
    });
    const results = await Promise.all(
      samples.map(async ({ type, values }, i) => thing.invoke(`echo${i}(${type})`, values[0])),
    );
    const heard = await Promise.all(signals);
    expect(each((i) => results[i])).toEqual(expected(0));
    expect(each((i) => heard[i]?.[0])).toEqual(expected(0));
    expect(each((i) => thing.property(`value${i}`))).toEqual(expected(0));
    expect(thing.metaObject().enums).toContainEqual({ name: 'Thing::Phase', keys: { Idle: 0, Heating: 1, Done: 2 } });
    expect(warnings).toEqual([]);
  });

  test.each(['generated', 'dynamic'])("a %s replica follows the child object of Qt's source", async (kind) => {
    const { url } = await startListening(peer, 'host', 'tcp://127.0.0.1:0');
    const node = nodeAt(url);
    const thing = own(kind === 'dynamic' ? node.acquireDynamic('Second') : node.acquire(ThingReplica, 'Second'));
    const use = (replica: object, name: string, ...args: unknown[]) =>
      kind === 'generated'
        ? new Members(replica).call(name, ...args)
        : new Members(replica).call(args.length > 0 ? 'invoke' : 'property', name, ...args);
    await thing.waitForSourceAsync();
    const part = use(thing, 'part') as QRemoteObjectReplica;
    use(part, 'pushLevel', 5);
    expect([await use(part, 'twice', 10), use(part, 'level')]).toEqual([25, 5]);

    use(thing, 'renewPart', -1);
    await part.stateChanged.nextEmission();
    expect([part.state(), use(thing, 'part')]).toEqual([QRemoteObjectReplica.Suspect, null]);
    use(thing, 'renewPart', 9);
    await part.initialized.nextEmission();
    expect([use(thing, 'part'), use(part, 'level'), await use(part, 'twice', 1)]).toEqual([part, 9, 11]);
    expect(warnings).toEqual([]);
  });

  test.each(modes)("Qt's %s replica follows our source, and calls it", async (mode) => {
    const host = hostFor(qtMajor);
    const [from, to] = [makeThing(), makeThing()];
    samples.forEach(({ values }, i) => from.call(`setValue${i}`, values[0]));
    from.part.call('setLevel', 4);
    host.enableRemoting(from.object, 'From');
    host.enableRemoting(to.object, 'To');
    const child = start(peer, [mode, host.hostUrl()]);
    expect([await child.line(), await child.line()]).toEqual(['state 2', 'ready']);
    const copied = () => [each((i) => to.call(`value${i}`)), to.part.call('level')];
    await vi.waitFor(() => expect(copied()).toEqual([expected(0), 4]), PATIENCE);

    samples.forEach(({ values }, i) => {
      from.call(`setValue${i}`, values[1]);
      from.signal(`sent${i}`).emit(values[0]);
    });
    from.part.call('setLevel', 6);
    await vi.waitFor(() => expect(copied()).toEqual([expected(1), 6]), PATIENCE);
    await vi.waitFor(() => expect(each((i) => to.taken.get(i))).toEqual(expected(0)), PATIENCE);

    from.call('setPart', makePart(8).object);
    await vi.waitFor(() => expect(to.part.call('level')).toBe(8), PATIENCE);
    from.call('setPart', null);
    expect(await child.line()).toBe('no part');
    host.disableRemoting(from.object);
    expect(await child.line()).toBe('state 3');
    expect(warnings).toEqual([]);
  });
});
