import { QObject } from '../../../core/qobject.js';
import type { Connection } from '../../../core/signal.js';
import { QVariant, refusedAt, Writer } from '../../../datastream/wire.js';
import { messageOf, quoted, QxtRPCError } from '../../errors.js';
import { borrowFrameBuffer, returnFrameBuffer } from '../../frame-buffer.js';
import type { Limits } from '../../limits.js';
import type { Link } from '../../link.js';
import { announceClass, announceTypes } from '../types/announced-class.js';
import { isPlainlyNotified, type Member, type Property } from '../types/remote-class.js';
import { ChildKind, MODEL_CLASS, writeChild } from '../wire/children.js';
import { DIALECTS, type Dialect } from '../wire/dialect.js';
import { NONE, Packet, sendPackets, writeInvoke, writePacket } from '../wire/packets.js';
import type { Servant, Watcher } from './servant.js';

/** The host's end of one connection. */
export interface Client {
  readonly link: Link;
  readonly dialect: Dialect;
  /** The objects that it follows, child objects included, by the names that it knows them by. */
  readonly followed: Map<string, SharedObject>;
}

/** What a shared object needs from its host. */
export interface Sharer {
  readonly limits: Limits;
  report(error: QxtRPCError): void;
}

interface Follower {
  readonly client: Client;
  readonly name: string;
  readonly isDynamic: boolean;
}

/** An object that a host shares, with its child objects and the clients that follow it. */
export class SharedObject implements Watcher {
  readonly servant: Servant;
  readonly #sharer: Sharer;
  readonly #parent: SharedObject | null;
  readonly #followers = new Map<Client, Follower>();
  /** By the indices of their properties. */
  readonly #children = new Map<number, { readonly shared: SharedObject; readonly destroyed: Connection | null }>();
  #stopWatching: (() => void) | null = null;

  constructor(servant: Servant, sharer: Sharer, parent: SharedObject | null = null) {
    this.servant = servant;
    this.#sharer = sharer;
    this.#parent = parent;
  }

  get className(): string {
    return this.servant.remoteClass.definition.className;
  }

  /** Throws, and has done nothing, if a getter throws or gives a value of the wrong type. */
  start(): this {
    try {
      for (const property of this.servant.remoteClass.properties) {
        if (property.kind === 'value') this.#writeValue(new Writer(DIALECTS['2.0'].format), property, false);
        else this.#replaceChild(property);
      }
    } catch (error) {
      this.stop();
      throw error;
    }
    this.#stopWatching = this.servant.watch(this);
    return this;
  }

  stop(): void {
    this.#stopWatching?.();
    for (const client of this.#followers.keys()) this.unfollow(client);
    for (const index of this.#children.keys()) this.#dropChild(index);
  }

  /** Sends a client all values, and from now on their changes. Throws what a getter throws. */
  follow(client: Client, name: string, isDynamic: boolean): void {
    this.unfollow(client);
    try {
      sendPackets(this.#sharer.limits, client.link, client.dialect, (writer) => {
        writePacket(writer, isDynamic ? Packet.InitDynamic : Packet.Init, name, () => {
          if (isDynamic) announceClass(writer, this.servant.remoteClass);
          this.#writeValues(writer, { client, name, isDynamic });
        });
      });
    } catch (error) {
      this.unfollow(client);
      throw error;
    }
  }

  hasDynamicFollower(client: Client): boolean {
    return this.#followers.get(client)?.isDynamic === true;
  }

  unfollow(client: Client): void {
    const follower = this.#followers.get(client);
    if (follower) client.followed.delete(follower.name);
    this.#followers.delete(client);
    for (const { shared } of this.#children.values()) shared.unfollow(client);
  }

  propertyChanged(property: Property): void {
    this.#reporting(property.name, () => {
      if (property.kind !== 'value') return this.#childChanged(property);
      if (this.#followers.size === 0) return;
      const value = this.servant.read(property);
      this.#broadcast((writer, name, isDynamic) => {
        writeChange(writer, name, property, () => this.#writeGiven(writer, property, value, isDynamic));
        if (property.notify && isPlainlyNotified(property))
          writeInvoke(
            writer,
            name,
            property.notify,
            property.notify.codecs.map(() => value),
            NONE,
            property.index,
          );
      });
    });
  }

  signalEmitted(signal: Member, args: readonly unknown[]): void {
    this.#reporting(signal.name, () => this.#broadcast((writer, name) => writeInvoke(writer, name, signal, args)));
  }

  #reporting(name: string, send: () => void): void {
    try {
      send();
    } catch (cause) {
      const message = `Replicas of ${quoted(this.className)} were not told of ${quoted(name)}: ${messageOf(cause)}`;
      this.#sharer.report(new QxtRPCError('BadArguments', message, { cause }));
    }
    this.#sharer.limits.dropSlowLinks();
  }

  /** Encodes once for each run of followers that get the same bytes. */
  #broadcast(write: (writer: Writer, name: string, isDynamic: boolean) => void): void {
    const buffer = borrowFrameBuffer();
    let encoded: { readonly name: string; readonly isDynamic: boolean; readonly frame: Buffer } | undefined;
    try {
      for (const { client, name, isDynamic } of this.#followers.values()) {
        if (encoded?.name !== name || encoded.isDynamic !== isDynamic || buffer.format !== client.dialect.format) {
          buffer.reset();
          buffer.format = client.dialect.format;
          write(buffer, name, isDynamic);
          encoded = { name, isDynamic, frame: buffer.frame() };
        }
        if (client.link.isOpen) this.#sharer.limits.write(client.link, encoded.frame);
      }
    } finally {
      returnFrameBuffer(buffer);
    }
  }

  #childChanged(property: Property): void {
    try {
      this.#replaceChild(property);
    } finally {
      // One that cannot be shared is null, or replicas would go on trusting the one before.
      this.#sendChild(property);
    }
  }

  #sendChild(property: Property): void {
    const notify = property.notify && { ...property.notify, codecs: [] };
    for (const follower of this.#followers.values()) {
      const { client, name } = follower;
      sendPackets(this.#sharer.limits, client.link, client.dialect, (writer) => {
        writeChange(writer, name, property, () => this.#writeChild(writer, property, follower));
        if (notify) writeInvoke(writer, name, notify, [], NONE, property.index);
      });
    }
  }

  #replaceChild(property: Property): void {
    this.#dropChild(property.index);
    const servant = this.servant.read(property) as Servant | null;
    if (!servant) return;
    const { subject } = servant;
    if (this.#descendsFrom(subject)) throw new RangeError(`${quoted(property.name)} holds an object that holds it`);
    const shared = new SharedObject(servant, this.#sharer, this).start();
    const destroyed =
      subject instanceof QObject ? subject.destroyed.connect(() => this.propertyChanged(property)) : null;
    this.#children.set(property.index, { shared, destroyed });
  }

  #descendsFrom(subject: object): boolean {
    return this.servant.subject === subject || (this.#parent !== null && this.#parent.#descendsFrom(subject));
  }

  #dropChild(index: number): void {
    const child = this.#children.get(index);
    this.#children.delete(index);
    child?.destroyed?.disconnect();
    child?.shared.stop();
  }

  /** The client follows the object from here on. */
  #writeValues(writer: Writer, follower: Follower): void {
    const { properties } = this.servant.remoteClass;
    follower.client.followed.set(follower.name, this);
    this.#followers.set(follower.client, follower);
    writer.int32(properties.length);
    for (const property of properties) {
      if (property.kind === 'value') this.#writeValue(writer, property, follower.isDynamic);
      else this.#writeChild(writer, property, follower);
    }
  }

  #writeValue(writer: Writer, property: Property, isDynamic: boolean): void {
    const value = this.servant.read(property);
    try {
      this.#writeGiven(writer, property, value, isDynamic);
    } catch (error) {
      throw refusedAt(`the property ${quoted(property.name)}`, error);
    }
  }

  #writeGiven(writer: Writer, { codec }: Property, value: unknown, isDynamic: boolean): void {
    const types = isDynamic && value instanceof QVariant && this.servant.typesFor?.(value as QVariant);
    if (!types) return codec.write(writer, value);
    writeChild(writer, {
      name: '',
      typeName: value.typeName() ?? '',
      kind: ChildKind.Pod,
      definition: () => announceTypes(writer, this.servant.remoteClass, types),
      values: () => codec.write(writer, value),
    });
  }

  #writeChild(writer: Writer, property: Property, { client, isDynamic }: Follower): void {
    const child = this.#children.get(property.index)?.shared;
    const isModel = property.kind === 'model';
    const name = this.#childName(property, client);
    writeChild(writer, {
      name,
      typeName: isModel ? MODEL_CLASS : (child?.className ?? property.codec.name.slice(0, -1)),
      kind: isModel ? ChildKind.Model : ChildKind.Object,
      definition: child && isDynamic && !isModel ? () => announceClass(writer, child.servant.remoteClass) : null,
      values: child ? () => child.#writeValues(writer, { client, name, isDynamic }) : null,
    });
  }

  /** A generated replica of Qt expects one name, which all instances of the class share. A client's further ones get others. */
  #childName({ name, kind }: Property, { dialect, followed }: Client): string {
    const parts = [kind === 'model' ? 'Model' : 'Class', ...(dialect.version === '2.0' ? [this.className] : []), name];
    const usual = parts.join('::');
    let free = usual;
    for (let count = 2; followed.has(free); count++) free = `${usual}#${count}`;
    return free;
  }
}

function writeChange(writer: Writer, name: string, { index }: Property, writeValue: () => void): void {
  writePacket(writer, Packet.PropertyChange, name, () => {
    writer.int32(index);
    writeValue();
  });
}
