import { kReader } from '../../../core/internal.js';
import { swapSlotGuard, type SlotGuard } from '../../../core/signal.js';
import { readVariant, type Reader, type Writer } from '../../../datastream/wire.js';
import { printable, quoted } from '../../errors.js';
import { fail, failureCode } from '../../guarded-slots.js';
import type { Limits } from '../../limits.js';
import type { Link } from '../../link.js';
import { PendingCalls } from '../../pending-calls.js';
import { ReplicaState } from '../constants.js';
import type { RemoteObjectInfo, RemoteProtocolVersion } from '../interface-types.js';
import type { Member } from '../types/remote-class.js';
import { DIALECTS, type Dialect } from '../wire/dialect.js';
import { malformed, Packet, packet, sendPackets, writeInvoke, writePacket, type Invocable } from '../wire/packets.js';
import { readList, readText } from '../wire/streams.js';
import { deliver } from './delivery.js';
import type { Line, Mirror, ResultReader } from './mirror.js';

const MOST_OBJECTS = 65_536;
const LONGEST_INFO = 4096;
const LONGEST_GREETING = 256;

interface Asked {
  readonly mirror: Mirror;
  readonly method: Member;
  readonly onResult: ResultReader | undefined;
}

/** What a session tells its node. */
export interface SessionListener {
  onObjectsChanged(session: Session, added: readonly string[], removed: readonly string[]): void;
  onProtocolMismatch(session: Session, reason: string): void;
}

/** The replica's end of one connection to a host. */
export class Session implements Line {
  /** What the host offers. */
  readonly objects = new Map<string, RemoteObjectInfo>();
  readonly link: Link;
  readonly #limits: Limits;
  readonly #listener: SessionListener;
  /** Null until the host has greeted. */
  #dialect: Dialect | null = null;
  readonly #routes = new Map<string, readonly Mirror[]>();
  readonly #calls = new PendingCalls<Asked>(null);
  readonly #guard: SlotGuard;
  #objectName = '';

  constructor(link: Link, limits: Limits, listener: SessionListener) {
    this.link = link;
    this.#limits = limits;
    this.#listener = listener;
    this.#guard = (error) => fail(link, this.#objectName, error);
  }

  get version(): RemoteProtocolVersion {
    return this.#dialect?.version ?? '2.0';
  }

  /** Asks for a root object. One subscription serves all its mirrors, so a further one renews it. */
  subscribe(mirror: Mirror): void {
    const { name } = mirror;
    const isRenewal = this.#routes.has(name);
    this.addRoute(mirror);
    this.#send((writer) => {
      // Qt would send everything twice.
      if (isRenewal) writePacket(writer, Packet.RemoveObject, name);
      const isDynamic = this.#routes.get(name)?.some((each) => each.isDynamic);
      writePacket(writer, Packet.AddObject, name, () => writer.int8(Number(isDynamic)));
    });
  }

  addRoute(mirror: Mirror): void {
    mirror.line = this;
    this.#routes.set(mirror.name, [...(this.#routes.get(mirror.name) ?? []), mirror]);
  }

  removeRoute(mirror: Mirror): void {
    const { name } = mirror;
    const others = this.#routes.get(name)?.filter((each) => each !== mirror) ?? [];
    if (others.length > 0) this.#routes.set(name, others);
    else this.#routes.delete(name);
    this.#calls.abandon(`The source of ${quoted(name)} is lost`, (asked) => asked.mirror === mirror);
    if (others.length === 0 && this.objects.has(name)) this.#send((to) => writePacket(to, Packet.RemoveObject, name));
  }

  send(mirror: Mirror, invocable: Invocable, args: readonly unknown[]): void {
    this.#send((writer) => writeInvoke(writer, mirror.name, invocable, args));
  }

  ask(mirror: Mirror, method: Member, args: readonly unknown[], onResult?: ResultReader): Promise<unknown> {
    const call = this.#calls.add(method.name, this.#limits.requestTimeout, { mirror, method, onResult });
    const { promise } = call;
    try {
      this.#send((writer) => writeInvoke(writer, mirror.name, method, args, call.id));
    } catch (error) {
      call.fail(error);
    }
    return promise;
  }

  ping(): void {
    const [name = ''] = this.#routes.keys();
    this.#send((writer) => writePacket(writer, Packet.Ping, name));
  }

  /** As `LinkHost.receiveFrame`. */
  receive(): boolean {
    if (!this.#dialect) return this.#receiveGreeting();
    if (!packet.open(this.link, this.#dialect, this.#limits.frames.maxFrameSize)) return false;
    this.#objectName = packet.name;
    const outer = swapSlotGuard(this.#guard);
    try {
      this.#dispatch();
    } finally {
      swapSlotGuard(outer);
    }
    return true;
  }

  /** Withdraws objects, as the end of the connection does with all. */
  withdraw(names: readonly string[]): void {
    const known = names.filter((name) => this.objects.delete(name));
    const news: (() => void)[] = [];
    for (const name of known)
      for (const mirror of this.#routes.get(name) ?? []) mirror.leave(ReplicaState.Suspect, news);
    // First, so that a slot which waits for the source finds it on another host.
    if (known.length > 0) this.#listener.onObjectsChanged(this, [], known);
    for (const tell of news) tell();
  }

  #send(write: (writer: Writer) => void): void {
    if (this.#dialect) sendPackets(this.#limits, this.link, this.#dialect, write);
    this.#limits.dropSlowLinks();
  }

  /** The byte order of its size tells which version a greeting must be. */
  #receiveGreeting(): boolean {
    const { bytes, start, size } = this.link.device[kReader];
    if (size < 4) return false;
    const dialect = DIALECTS[bytes[start] === 0 ? '1.3' : '2.0'];
    let reason = 'It does not greet as Qt Remote Objects does from Qt 5.12 on';
    try {
      if (!packet.open(this.link, dialect, LONGEST_GREETING)) return false;
      if (packet.type === Packet.Handshake) reason = `It speaks ${quoted(packet.name)}, not QtRO 1.3 or QtRO 2.0`;
      if (packet.type === Packet.Handshake && packet.name === dialect.greeting) this.#dialect = dialect;
    } catch {
      // Whatever is wrong with the first packet, it is no greeting.
    }
    if (!this.#dialect) this.#listener.onProtocolMismatch(this, reason);
    return this.#dialect !== null;
  }

  #dispatch(): void {
    switch (packet.type) {
      case Packet.InvokeReply:
        return this.#receiveReply();
      case Packet.Invoke:
      case Packet.PropertyChange:
      case Packet.Init:
      case Packet.InitDynamic:
        return deliver(this.link, this.#routes.get(packet.name) ?? []);
      case Packet.ObjectList:
        return this.#receiveObjectList();
      case Packet.RemoveObject:
        return this.withdraw([packet.name]);
      case Packet.Pong:
      case Packet.Handshake:
        return;
      default:
        throw malformed(`A host sends no packets of type ${packet.type}`);
    }
  }

  #receiveObjectList(): void {
    const listed = packet.limited(null, readObjectList, null);
    packet.checkWhole();
    const added = listed.filter((info) => !this.objects.has(info.name) && this.objects.set(info.name, info));
    if (this.objects.size > MOST_OBJECTS) throw malformed(`The host offers more than ${MOST_OBJECTS} objects`);
    const names = added.map(({ name }) => name);
    this.#listener.onObjectsChanged(this, names, []);
  }

  #receiveReply(): void {
    const serial = packet.int32();
    packet.checkWhole();
    // An answer that comes after its timeout is of no use to anybody.
    const call = this.#calls.find(Math.abs(serial));
    if (!call) return;
    if (serial < 0) {
      const [code, reason] = packet.limited(null, readFailure, null);
      return call.reject(failureCode(code), typeof reason === 'string' ? reason : 'The source gives no reason');
    }
    const { mirror, method, onResult } = call.context;
    const result = packet.limited(mirror.classes.scope, readResult, method);
    if (!packet.failed()) return call.resolve(onResult ? onResult(result) : method.result?.toJS(result));
    const reason = `The result of ${quoted(method.name)} cannot be read: ${printable(packet.errorString())}`;
    call.reject('BadArguments', reason);
    this.link.report('BadArguments', reason);
  }
}

function readResult(reader: Reader, { result }: Member): unknown {
  return result?.read(reader);
}

function readFailure(reader: Reader): unknown[] {
  reader.plain = true;
  try {
    const parts = readVariant(reader);
    return Array.isArray(parts) ? parts : [];
  } finally {
    reader.plain = false;
  }
}

function readObjectList(reader: Reader): RemoteObjectInfo[] {
  return readList(reader, () => {
    const { pos } = reader;
    const info = { name: reader.string() ?? '', typeName: reader.string() ?? '', signature: readText(reader) };
    if (reader.pos - pos > LONGEST_INFO) reader.corrupt(`The names of an object are over ${LONGEST_INFO} bytes`);
    return info;
  });
}
