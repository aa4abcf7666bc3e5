import { QRemoteObjectHost, QRemoteObjectNode, type Signal } from 'qtnet';
import type { QRemoteObjectReplica, QRemoteObjectSource } from 'qtnet';
import { loadRep } from '../../support/rep.js';
import { start } from '../../support/processes.js';
import { own } from '../../support/scope.js';
import type { QtMajor } from '../build.js';
import { buildWithRep } from './build.js';
import type { Interface } from './interfaces.js';

export const PATIENCE = { timeout: 30_000, interval: 5 };
export const VERSIONS = { 5: '1.3', 6: '2.0' } as const;

/** A generated source or replica, whose members are named by number. */
export class Members<T extends object> {
  constructor(readonly object: T) {}

  call(name: string, ...args: unknown[]): unknown {
    return Reflect.apply(Reflect.get(this.object, name) as () => unknown, this.object, args);
  }

  signal(name: string): Signal<unknown[]> {
    return Reflect.get(this.object, name) as Signal<unknown[]>;
  }
}

export const buildPeer = (qtMajor: QtMajor, { rep, headers }: Interface) =>
  buildWithRep('remote-peer', qtMajor, new URL('peer.cpp', import.meta.url), rep, headers);

/** Starts a Qt program that prints a line once it listens. */
export async function startListening(program: string, ...args: string[]) {
  const child = start(program, args);
  return { child, url: await child.line() };
}

export function nodeAt(url: string): QRemoteObjectNode {
  const node = own(new QRemoteObjectNode());
  node.connectToNode(url);
  return node;
}

export function hostFor(qtMajor: QtMajor, url = 'tcp://127.0.0.1:0'): QRemoteObjectHost {
  const host = own(new QRemoteObjectHost(url));
  host.setProtocolVersion(VERSIONS[qtMajor]);
  return host;
}

export function classesOf({ rep, samples }: Interface) {
  const generated = loadRep(rep);
  const ThingReplica = generated.ThingReplica as new () => QRemoteObjectReplica;
  const make = (name: string) => new Members(own(new (generated[name] as new () => QRemoteObjectSource)()));

  function makePart(level: number) {
    const part = make('PartSimpleSource');
    Object.assign(part.object, { twice: (number: number) => 2 * number });
    part.call('setLevel', level);
    return part;
  }

  /** `taken` has what its `took` slots were given. */
  function makeThing() {
    const thing = make('ThingSimpleSource');
    const taken = new Map<number, unknown>();
    const part = makePart(1);
    Object.assign(thing.object, { renewPart: () => undefined, add: (a: number, b: number) => a + b });
    for (const i of samples.keys()) {
      Object.assign(thing.object, {
        [`echo${i}`]: (value: unknown) => value,
        [`took${i}`]: (value: unknown) => taken.set(i, value),
      });
    }
    thing.call('setPart', part.object);
    return Object.assign(thing, { taken, part });
  }

  return { ThingReplica, makePart, makeThing };
}
