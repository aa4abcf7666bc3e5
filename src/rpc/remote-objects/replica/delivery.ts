// Brings the open packet to the mirrors of the object that it names.
import type { Reader } from '../../../datastream/wire.js';
import { quoted } from '../../errors.js';
import { refuse } from '../../guarded-slots.js';
import type { Link } from '../../link.js';
import { ReplicaState } from '../constants.js';
import { isPlainlyNotified, type RemoteClass } from '../types/remote-class.js';
import { Packet, packet, readArguments } from '../wire/packets.js';
import type { Mirror, News } from './mirror.js';
import { Classes, Snapshot, Unreadable } from './snapshots.js';

/** Each mirror reads the packet for itself, since each has its own class and types. No slot runs until all have. */
export function deliver(link: Link, mirrors: readonly Mirror[]): void {
  const { type } = packet;
  const rewind = mirrors.length > 1 ? packet.mark() : null;
  const news: News = [];
  for (const mirror of mirrors) {
    rewind?.();
    const remoteClass = mirror.state === ReplicaState.Valid ? mirror.remoteClass : null;
    if (!mirror.line) continue;
    if (type === Packet.Init || type === Packet.InitDynamic)
      receiveInit(link, mirror, type === Packet.InitDynamic, news);
    else if (remoteClass && type === Packet.Invoke) receiveSignal(link, mirror, remoteClass, news);
    else if (remoteClass) receiveProperty(link, mirror, remoteClass, news);
  }
  for (const tell of news) tell();
}

function receiveInit(link: Link, mirror: Mirror, hasDefinition: boolean, news: News): void {
  // This one answers an earlier subscription, and the right one follows.
  if (mirror.parent || (mirror.isDynamic && !hasDefinition)) return;
  const classes = mirror.declared ? mirror.classes : new Classes();
  const read = (reader: Reader): Snapshot | null =>
    classes.readInit(reader, mirror.name, mirror.declared, hasDefinition);
  const snapshot = packet.limited(classes.scope, read, null);
  if (!snapshot?.values) packet.checkWhole();
  if (!snapshot) return;
  mirror.classes = classes;
  news.push(() => reportUnread(link, snapshot));
  mirror.catchUp(snapshot, news);
}

function reportUnread(link: Link, { name, values }: Snapshot): void {
  const unreadable = values?.find((value) => value instanceof Unreadable);
  if (!values) refuse(link, `${quoted(name)} has another number of properties than its replica`);
  if (unreadable) refuse(link, `The properties of ${quoted(name)} cannot all be read: ${unreadable.reason}`);
  for (const value of values ?? []) if (value instanceof Snapshot) reportUnread(link, value);
}

function receiveProperty(link: Link, mirror: Mirror, remoteClass: RemoteClass, news: News): void {
  const index = packet.int32();
  packet.checkWhole();
  const property = remoteClass.properties[index];
  if (!property) return void refuse(link, `${quoted(mirror.name)} has no property with the index ${index}`);
  const { classes, depth } = mirror;
  const value = packet.limited(
    classes.scope,
    (reader) => classes.readProperty(reader, remoteClass, property, depth),
    null,
  );
  // The old value is no longer true, even if the new one cannot be read.
  mirror.changeProperty(property, value, news);
  if (value instanceof Snapshot) news.push(() => reportUnread(link, value));
  if (value instanceof Unreadable) {
    news.push(() => refuse(link, `A change of ${quoted(mirror.name)} cannot be read: ${value.reason}`));
  }
}

function receiveSignal(link: Link, mirror: Mirror, { signals, properties }: RemoteClass, news: News): void {
  packet.int32();
  const index = packet.int32();
  const count = packet.uint32();
  packet.checkWhole();
  const signal = signals.all[index];
  if (!signal) return void refuse(link, `${quoted(mirror.name)} has no signal with the index ${index}`);
  // Qt's model adapter sends one too many with `resetModel`.
  const isShort = count < signal.codecs.length;
  const args = isShort ? [] : packet.limited(mirror.classes.scope, readArguments, signal.codecs);
  if (!isShort && !packet.failed()) return void news.push(() => mirror.emit(signal, args));
  // The signal of a child object leaves its argument out, and Qt 5 sends an invalid one for an unregistered enum.
  const property = properties.find((each) => each.notify === signal && isPlainlyNotified(each));
  const value = property && mirror.values[property.index];
  if (value instanceof Unreadable) return;
  if (property) news.push(() => mirror.emit(signal, [value]));
  else if (isShort) refuse(link, `${quoted(signal.name)} has ${signal.codecs.length} arguments, not ${count}`);
  else refuse(link, `The signal ${quoted(signal.name)} cannot be read: ${packet.errorString()}`);
}
