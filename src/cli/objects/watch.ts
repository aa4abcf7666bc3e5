import type { RemoteMetaMethod } from '../../rpc/remote-objects/interface-types.js';
import { nameText } from '../notation.js';
import { childOf, findOverloads, locate, type Place } from './members.js';
import { valueJson, valueText } from './values.js';
import type { Context } from './visit.js';

/** Prints the signals that `paths` name, or all, until it is told to stop. */
export async function watch(root: Place, { visit, terminal, json, count }: Context, paths: string[]): Promise<void> {
  let remaining = count;
  let stop = (): void => undefined;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const followed = new Set<unknown>();

  function follow({ replica, meta, prefix }: Place, { name, signature, parameters }: RemoteMetaMethod): void {
    const signal = replica.signal(signature);
    if (followed.has(signal)) return;
    followed.add(signal);
    signal.connect((...args) => {
      if (remaining-- <= 0) return;
      const texts = (): string =>
        args.map((arg, index) => valueText(arg, parameters[index]?.type ?? '', meta)).join(', ');
      if (json) terminal.print(JSON.stringify({ name: prefix + name, signature, args: args.map(valueJson) }));
      else terminal.print(`${nameText(prefix + name)} ${texts()}`.trimEnd());
      if (remaining === 0) stop();
    });
  }

  function followAll(place: Place): void {
    if (followed.has(place.replica)) return;
    followed.add(place.replica);
    for (const signal of place.meta.signals) follow(place, signal);
    for (const property of place.meta.properties.filter(({ kind }) => kind === 'object')) {
      const followChild = (): void => {
        const child = childOf(place, property);
        if (child) followAll(child);
      };
      followChild();
      if (property.notifySignal !== null) place.replica.signal(property.notifySignal).connect(followChild);
    }
  }

  if (paths.length === 0) followAll(root);
  for (const [place, text] of paths.map((path) => locate(root, path))) {
    const notifySignal = place.meta.properties.find(({ name }) => name === text)?.notifySignal;
    for (const signal of findOverloads(place, 'signal', notifySignal ?? text)) follow(place, signal);
  }
  const undo = terminal.onStop(stop);
  terminal.note('Watching');
  await visit.whileConnected(stopped).finally(undo);
}
