// Finds the properties, signals and methods that a command line names. One that does not exist throws UsageError.
import { parseSignature } from '../../core/signature.js';
import { quoted } from '../../rpc/errors.js';
import type { QRemoteObjectDynamicReplica } from '../../rpc/remote-objects/index.js';
import type {
  RemoteMetaMethod,
  RemoteMetaObject,
  RemoteMetaProperty,
} from '../../rpc/remote-objects/interface-types.js';
import { kKnownMirror } from '../../rpc/remote-objects/replica/qremoteobjectreplica.js';
import { withPrefix } from '../../rpc/remote-objects/types/declared-class.js';
import type { RemoteClass } from '../../rpc/remote-objects/types/remote-class.js';
import { UsageError } from '../errors.js';

/** The object of the command line, or a descendant. */
export interface Place {
  readonly replica: QRemoteObjectDynamicReplica;
  readonly meta: RemoteMetaObject;
  /** What stands before the names of its members, such as `tray.`. */
  readonly prefix: string;
}

const MOST_CHOICES = 30;

export function choices(names: readonly string[]): string {
  const shown = [...new Set(names)]
    .slice(0, MOST_CHOICES + 1)
    .map((name, index) => (index < MOST_CHOICES ? quoted(name) : '…'));
  return shown.length === 0 ? 'It has none' : `It has ${shown.join(', ')}`;
}

export function placeOf(replica: QRemoteObjectDynamicReplica, prefix = ''): Place {
  return { replica, meta: replica.metaObject(), prefix };
}

/** Null if the property holds no object now. */
export function childOf({ replica, prefix }: Place, { name, kind }: RemoteMetaProperty): Place | null {
  const child = kind === 'object' ? (replica.property(name) as QRemoteObjectDynamicReplica | null) : null;
  return child && placeOf(child, `${prefix}${name}.`);
}

export function pushMethodOf(
  { methods }: RemoteMetaObject,
  { name }: RemoteMetaProperty,
): RemoteMetaMethod | undefined {
  return methods.find((each) => each.name === withPrefix('push', name) && each.parameters.length === 1);
}

function missing({ meta }: Place, kind: string, name: string, names: readonly string[]): UsageError {
  return new UsageError(`${quoted(meta.className)} has no ${kind} ${quoted(name)}. ${choices(names)}`);
}

/** Follows `child.child.member` to the object that has the member. */
export function locate(root: Place, path: string): [Place, member: string] {
  const [, name, rest] = /^([^.(]+)\.(.+)$/s.exec(path) ?? [];
  if (name === undefined || rest === undefined) return [root, path];
  const children = root.meta.properties.filter(({ kind }) => kind === 'object');
  const property = children.find((each) => each.name === name);
  if (!property)
    throw missing(
      root,
      'child object',
      name,
      children.map((each) => each.name),
    );
  const child = childOf(root, property);
  if (!child) throw new Error(`${quoted(root.prefix + name)} is null`);
  return locate(child, rest);
}

export function findProperty(place: Place, name: string): RemoteMetaProperty {
  const { properties } = place.meta;
  const property = properties.find((each) => each.name === name);
  if (!property)
    throw missing(
      place,
      'property',
      name,
      properties.map((each) => each.name),
    );
  return property;
}

/** The replica's own view of its class, which knows every spelling of a type and has the codecs. */
function classOf({ replica }: Place): RemoteClass {
  const { remoteClass } = replica[kKnownMirror]();
  if (!remoteClass) throw new Error('The host has not sent the class of this object');
  return remoteClass;
}

/** What the property would give if it had this value. Throws TypeError or RangeError if it cannot have it. */
export function asPropertyValue(place: Place, name: string, value: unknown): unknown {
  const { codec } = classOf(place).property(name);
  return codec.toJS(codec.normalize(value, 0));
}

/** All of a name, or the one with a signature. That may name the containers of PODs that Qt 6 hides. */
export function findOverloads(place: Place, kind: 'signal' | 'method', text: string): RemoteMetaMethod[] {
  const all = place.meta[`${kind}s`];
  const wanted = parseSignature(text)?.name ?? text;
  const named = all.filter(({ name }) => name === wanted);
  if (named.length === 0)
    throw missing(
      place,
      kind,
      text,
      all.map(({ name }) => name),
    );
  if (wanted === text) return named;
  try {
    const { index, codecs } = classOf(place)[`${kind}s`].find(text);
    const parameters = codecs.map(({ name }) => ({ name: '', type: name }));
    return all
      .slice(index, index + 1)
      .map((each) => (kind === 'signal' ? each : { ...each, parameters, signature: text }));
  } catch {
    throw missing(
      place,
      kind,
      text,
      named.map(({ signature }) => signature),
    );
  }
}
