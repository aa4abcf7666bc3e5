// What our end does in the recorded conversations with real Qt. Each gives what it has seen, and what it should have.
import { QRemoteObjectHost, QRemoteObjectNode, type QIODevice, type QRemoteObjectDynamicReplica } from 'qtnet';
import type { QtMajor } from '../../qt/build.js';
import { fullInterface } from '../../qt/remote-objects/interfaces.js';
import { classesOf, VERSIONS } from '../../qt/remote-objects/support.js';
import { eventually } from '../../support/events.js';
import { own } from '../../support/scope.js';

/** Which connection, who sent it, and the bytes in hex. */
export type Chunk = [connection: number, from: 'qt' | 'us', hex: string];

export type Recording = Record<'host' | 'static' | 'dynamic', Chunk[]>;

export const recordingFile = (qtMajor: QtMajor) =>
  new URL(`../../data/remote-objects/qt${qtMajor}.json`, import.meta.url);

const classes = new Map(([5, 6] as const).map((qtMajor) => [qtMajor, classesOf(fullInterface(qtMajor))]));

/** Sets each property of Qt's source, and has each type echoed and signalled. */
export async function asReplica(qtMajor: QtMajor, device: QIODevice) {
  const { samples } = fullInterface(qtMajor);
  const node = own(new QRemoteObjectNode());
  node.addClientSideConnection(device);
  const thing = own(node.acquireDynamic('Second'));
  await thing.waitForSourceAsync();
  const heard = samples.map(async (_, i) => (await thing.signal(`sent${i}`).nextEmission())[0]);
  const results = samples.map(async ({ type, values }, i) => {
    thing.setProperty(`value${i}`, values[0]);
    void thing.invoke(`took${i}(${type})`, values[0]);
    return thing.invoke(`echo${i}(${type})`, values[0]);
  });
  const seen = [
    await Promise.all(results),
    await Promise.all(heard),
    samples.map((_, i) => thing.property(`value${i}`)),
  ];
  const part = await (thing.property('part') as QRemoteObjectDynamicReplica).invoke('twice', 3);
  return { seen: [...seen, part], expected: [...seen.map(() => samples.map(({ values }) => values[0])), 7] };
}

/** Has Qt's replicas copy each property and signal of one source to another. */
export async function asHost(qtMajor: QtMajor, start: (host: QRemoteObjectHost) => void) {
  const { samples } = fullInterface(qtMajor);
  const { makeThing } = classes.get(qtMajor) ?? classesOf(fullInterface(qtMajor));
  const host = own(new QRemoteObjectHost());
  const [from, to] = [makeThing(), makeThing()];
  samples.forEach(({ values }, i) => from.call(`setValue${i}`, values[0]));
  from.part.call('setLevel', 4);
  host.setProtocolVersion(VERSIONS[qtMajor]);
  host.enableRemoting(from.object, 'From');
  host.enableRemoting(to.object, 'To');
  start(host);
  await eventually(() => to.part.call('level') === 4);
  samples.forEach(({ values }, i) => from.signal(`sent${i}`).emit(values[1]));
  await eventually(() => to.taken.size === samples.length);
  return {
    seen: samples.map((_, i) => [to.call(`value${i}`), to.taken.get(i)]),
    expected: samples.map(({ values }) => values),
  };
}
