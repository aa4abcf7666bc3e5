// The PERSISTED properties of a generated replica.
import { qWarning } from '../../../core/messages.js';
import { messageOf, quoted } from '../../errors.js';
import type { QRemoteObjectPersistedStore } from '../interface-types.js';
import type { Property } from '../types/remote-class.js';
import type { Mirror } from './mirror.js';
import { Unreadable } from './snapshots.js';

function persisted({ declared, remoteClass }: Mirror): Property[] {
  return remoteClass?.properties.filter(({ index }) => declared?.properties?.[index]?.isPersisted) ?? [];
}

function keyOf({ declared }: Mirror): [className: string, signature: string] {
  return [declared?.className ?? '', declared?.signatures?.['2.0'] ?? ''];
}

export function restoreProperties(mirror: Mirror, store: QRemoteObjectPersistedStore | null): void {
  const properties = persisted(mirror);
  const saved = store && properties.length > 0 ? store.restoreProperties(...keyOf(mirror)) : [];
  for (const [i, { name, index, codec }] of properties.slice(0, saved.length).entries()) {
    try {
      mirror.values[index] = codec.normalize(saved[i], 0);
    } catch (error) {
      qWarning('QRemoteObjectNode', `The stored value of ${quoted(name)} is not used: ${messageOf(error)}`);
    }
  }
}

export function saveProperties(mirror: Mirror, store: QRemoteObjectPersistedStore | null): void {
  const properties = persisted(mirror);
  if (properties.length === 0 || properties.some(({ index }) => mirror.values[index] instanceof Unreadable)) return;
  store?.saveProperties(
    ...keyOf(mirror),
    properties.map(({ codec, index }) => codec.toJS(mirror.values[index])),
  );
}
