import type { Deadline } from '../../../core/deadline.js';
import type { QObject } from '../../../core/qobject.js';
import { swapSlotGuard, type SlotGuard } from '../../../core/signal.js';
import type { Writer } from '../../../datastream/wire.js';
import type { QIODevice } from '../../../io/qiodevice.js';
import { ClientList } from '../../connections/client-list.js';
import { kForget, QxtAbstractConnectionManager } from '../../connections/qxtabstractconnectionmanager.js';
import { closeDevice, retireDevice } from '../../devices.js';
import { quoted, type QxtRPCError } from '../../errors.js';
import { fail } from '../../guarded-slots.js';
import type { Limits } from '../../limits.js';
import type { Link, LinkHost } from '../../link.js';
import type { Listening } from '../address.js';
import { pumpLink, pumps } from '../pump.js';
import { DIALECTS } from '../wire/dialect.js';
import { malformed, Packet, packet, sendPackets, writePacket } from '../wire/packets.js';
import { writeList, writeText } from '../wire/streams.js';
import { Invocation } from './invocation.js';
import type { Servant } from './servant.js';
import { SharedObject, type Client, type Sharer } from './shared-object.js';

/** The clients from a host's URL together with those that the program has added. */
class AllClients extends QxtAbstractConnectionManager {
  /** The program's devices, which are not ours to destroy. */
  readonly lent = new WeakSet<QIODevice>();

  isAcceptingConnections(): boolean {
    return true;
  }

  protected override removeConnection(device: QIODevice): void {
    if (this.lent.has(device)) closeDevice(device);
    else retireDevice(device);
  }
}

/** A host's clients, and the objects that it shares with them. */
export class HostSide implements LinkHost, Sharer {
  /** For the clients that connect from now on. */
  dialect = DIALECTS['2.0'];
  readonly objects = new Map<string, SharedObject>();
  readonly limits: Limits;
  readonly report: (error: QxtRPCError) => void;
  readonly #manager: AllClients;
  readonly #links = new ClientList(this, { connected: (id) => this.#greet(id), disconnected: () => undefined });
  readonly #clients = new Map<Link, Client & { readonly guard: SlotGuard }>();
  #listening: Listening | null = null;
  #objectName = '';

  constructor(host: QObject, limits: Limits, report: (error: QxtRPCError) => void) {
    this.limits = limits;
    this.report = report;
    this.#manager = new AllClients(host);
    this.#links.setManager(this.#manager);
  }

  acceptFrom(listening: Listening): void {
    const { manager } = listening;
    this.#listening = listening;
    pumps.add(this.#pump);
    manager.newConnection.connect((device, id) => {
      manager[kForget](id);
      this.#manager.addConnection(device, id);
    });
  }

  addDevice(device: QIODevice): void {
    this.#manager.lent.add(device);
    this.#manager.addConnection(device);
  }

  /** Throws, and has done nothing, if a value cannot be read. The name must be free. */
  share(name: string, servant: Servant): void {
    this.objects.set(name, new SharedObject(servant, this).start());
    for (const client of this.#clients.values()) this.#sendObjectList(client, [name]);
    this.limits.dropSlowLinks();
  }

  withdraw(name: string): void {
    this.objects.get(name)?.stop();
    if (!this.objects.delete(name)) return;
    for (const client of this.#clients.values()) this.#send(client, (to) => writePacket(to, Packet.RemoveObject, name));
    this.limits.dropSlowLinks();
  }

  close(): void {
    for (const shared of this.objects.values()) shared.stop();
    this.objects.clear();
    this.#manager.destroy();
    this.#listening?.manager.destroy();
    pumps.delete(this.#pump);
  }

  receiveFrame(link: Link): boolean {
    const client = this.#clients.get(link);
    if (!client || !packet.open(link, client.dialect, this.limits.frames.maxFrameSize)) return false;
    this.#objectName = packet.name;
    const outer = swapSlotGuard(client.guard);
    try {
      this.#dispatch(client);
    } finally {
      swapSlotGuard(outer);
    }
    return true;
  }

  endFrames(): void {
    packet.reset();
  }

  onLinkEnded(link: Link): void {
    const client = this.#clients.get(link);
    this.#clients.delete(link);
    if (this.#clients.size === 0 && !this.#listening) pumps.delete(this.#pump);
    if (!client) return;
    for (const shared of client.followed.values()) shared.unfollow(client);
    for (const { servant } of this.objects.values()) servant.onCallerLost?.(link);
  }

  readonly #pump = (deadline: Deadline): void => {
    this.#listening?.acceptNow();
    for (const link of [...this.#clients.keys()]) pumpLink(link, deadline);
  };

  #greet(clientId: number): void {
    const link = this.#links.links.get(clientId);
    if (!link) return;
    const guard: SlotGuard = (error) => fail(link, this.#objectName, error);
    const client = { link, dialect: this.dialect, followed: new Map(), guard };
    this.#clients.set(link, client);
    pumps.add(this.#pump);
    this.#send(client, (writer) => writePacket(writer, Packet.Handshake, client.dialect.greeting));
    this.#sendObjectList(client, [...this.objects.keys()]);
    this.limits.dropSlowLinks();
  }

  #send({ link, dialect }: Client, write: (writer: Writer) => void): void {
    sendPackets(this.limits, link, dialect, write);
  }

  #sendObjectList(client: Client, names: readonly string[]): void {
    this.#send(client, (writer) => {
      const writeObject = (name: string): void => {
        const shared = this.objects.get(name);
        writer.string(name);
        writer.string(shared?.className || null);
        writeText(writer, shared?.servant.signature(client.dialect.version) || null);
      };
      writePacket(writer, Packet.ObjectList, null, () => writeList(writer, names, writeObject));
    });
  }

  #dispatch(client: Client): void {
    const { name } = packet;
    switch (packet.type) {
      case Packet.Invoke:
        return new Invocation(this.limits, client).run(client.followed.get(name) ?? this.objects.get(name));
      case Packet.AddObject:
        this.#follow(client, name);
        break;
      case Packet.RemoveObject:
        return this.objects.get(name)?.unfollow(client);
      case Packet.Ping:
        this.#send(client, (writer) => writePacket(writer, Packet.Pong, name));
        break;
      case Packet.Handshake:
        return;
      default:
        throw malformed(`A replica sends no packets of type ${packet.type}`);
    }
    this.limits.dropSlowLinks();
  }

  #follow(client: Client, name: string): void {
    const isDynamic = packet.bool();
    packet.checkWhole();
    const shared = this.objects.get(name);
    if (!shared && !client.followed.has(name)) client.link.report('NoSuchSlot', `There is no object ${quoted(name)}`);
    try {
      shared?.follow(client, name, isDynamic);
    } catch (error) {
      fail(client.link, name, error);
    }
  }
}
