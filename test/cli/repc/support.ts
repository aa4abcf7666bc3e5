import { readFileSync } from 'node:fs';
import * as qtnet from 'qtnet';
import type { RemoteInterface } from '../../../src/rpc/remote-objects/interface-types.js';
import { loadRep } from '../../support/rep.js';
import { own } from '../../support/scope.js';

export const OVEN = readFileSync(new URL('../../data/rep/oven.rep', import.meta.url), 'utf8');

export const inClass = (members: string) => `class Sample {\n${members}\n}`;

export function interfaceOf(text: string, className = 'Sample', warn?: (message: string) => void): RemoteInterface {
  return (loadRep(text, warn)[`${className}Replica`] as { remoteInterface: RemoteInterface }).remoteInterface;
}

type SourceClass = (new () => qtnet.QRemoteObjectSource) & { remoteInterface: RemoteInterface };

const modules = new Map<string, Record<string, unknown>>();

/** The simple source of a file's last class, or of the one that is named, with slots that do nothing. */
export function idleSourceOf(text: string, name = ''): { source: qtnet.QRemoteObjectSource; className: string } {
  const module = modules.get(text) ?? loadRep(text);
  modules.set(text, module);
  const Source = Object.entries(module).findLast(([key]) => key.endsWith(`${name}SimpleSource`))?.[1] as SourceClass;
  const { className, methods = [] } = Source.remoteInterface;
  const slots = Object.fromEntries(methods.map((method) => [method.member ?? method.name, () => undefined]));
  return { source: Object.assign(new Source(), slots), className };
}

/** A host on the loopback interface that offers the source. */
export function hostOf(source: qtnet.QObject, version: qtnet.RemoteProtocolVersion = '2.0'): qtnet.QRemoteObjectHost {
  const host = own(new qtnet.QRemoteObjectHost('tcp://127.0.0.1:0'));
  host.setProtocolVersion(version);
  host.enableRemoting(own(source));
  return host;
}

export function nodeOf(host: qtnet.QRemoteObjectHost): qtnet.QRemoteObjectNode {
  const node = own(new qtnet.QRemoteObjectNode());
  node.connectToNode(host.hostUrl());
  return node;
}

/** Names that mean something to JavaScript or to the library, in every place where a name can stand. */
export const AWKWARD_NAMES = `
ENUM Map {__proto__, constructor, Map}
POD Promise(int __proto__, Map constructor, QMap<int,QString> new)
POD string(QString class)
POD SampleReplica(int a)
class Sample {
  ENUM prototype {name, length, Default, remoteInterface, __proto__, Valid_, Valid}
  PROP(int constructor)
  PROP(Promise __proto__ READWRITE)
  PROP(string state)
  PROP(int state_)
  PROP(int parent READONLY)
  PROP(int objectName)
  PROP(int level READONLY)
  SIGNAL(destroyed(int this, int function, int))
  SIGNAL(ring())
  SIGNAL(ring(int times))
  SLOT(void setLevel(int level))
  SLOT(int then(int arguments, int await, int a, int a))
  SLOT(void destroy())
  SLOT(SampleReplica toString())
}`;
