import { loadAddon } from './load-addon.js';

/** The most ranges that one `send` takes. */
export const MAX_RANGES = 16;
/** The most events in one batch, and the most changes in one `watchEach`. */
export const MAX_BATCH = 256;
/** The most transfers in one `receiveEach` or `sendEach`. */
export const MAX_TRANSFERS = 256;
/** The room that `receiveDatagrams` needs for each datagram. */
export const DATAGRAM_SLOT = 65536;

/**
 * The whole native boundary. A call gives a count, a descriptor or 0, or else a negated error number (see `Errno`).
 * It throws only for arguments of the wrong type or out of bounds. Flags are 0 or 1; text goes in as UTF-8 that ends
 * in NUL. Endpoints and datagram headers are the records of `records.ts`.
 */
export interface Addon {
  /** Option names and error numbers. One that this system lacks is missing. */
  readonly constants: Readonly<Record<string, number | undefined>>;

  /** A non-blocking socket that this thread owns: it is closed if the thread ends first. */
  socket(ipVersion: number, type: number): number;
  /** Makes this thread the owner of a socket. Gives its type. */
  adopt(fd: number): number;
  /** The same for a pipe or a FIFO, which can then stand for a stream socket. Gives 0. */
  adoptPipe(fd: number): number;
  disown(fd: number): number;
  /** Also stops watching it. */
  close(fd: number): number;
  setBlocking(fd: number, blocking: number): number;
  isBlocking(fd: number): number;

  /** Takes Qt's bind flags, or `SHARE_AS_SERVER`. */
  setBindMode(fd: number, mode: number): number;
  bind(fd: number, endpoint: Uint8Array): number;
  /** While connecting, a further call reports how that went. */
  connect(fd: number, endpoint: Uint8Array): number;
  listen(fd: number, backlog: number): number;
  /** Nobody owns the new descriptor, so that any thread can adopt it. */
  accept(fd: number, blocking: number): number;
  /** Never waits, even if a listener that `isShared` was made blocking. The new descriptor is non-blocking and this thread's. */
  acceptOwned(fd: number, peer: Uint8Array, isShared: number): number;
  shutdownWrites(fd: number): number;
  localEndpoint(fd: number, result: Uint8Array): number;
  peerEndpoint(fd: number, result: Uint8Array): number;

  /** Gives a connected local socket that this thread owns; EWOULDBLOCK if the backlog is full. Names are as in native/os.h. */
  connectLocal(name: Uint8Array): number;
  /** Gives a listening one. `access` is made of QLocalServer's access options. */
  listenLocal(name: Uint8Array, backlog: number, access: number): number;
  /** Gives the length of the name. */
  localName(fd: number, ofPeer: number, result: Uint8Array): number;
  /** Writes the pid, uid and gid as int32, each -1 if unknown. */
  peerCredentials(fd: number, result: Uint8Array): number;

  /** No transfer waits, except on a blocking socket of Windows. */
  receive(fd: number, target: Uint8Array, start: number, end: number): number;
  /** Sends ranges, each given as an array, a start and an end. */
  send(fd: number, ...ranges: (Uint8Array | number)[]): number;
  /** Lets the next two use io_uring, or failing that Linux's AIO, as far as the system allows. They work without too. */
  startBatching(mayUseRing: number, mayUseAio: number): number;
  /** Makes the receives of `transfer-batch.ts` on non-blocking sockets. EINVAL, and none is made, if one is out of bounds. */
  receiveEach(transfers: Uint8Array, memory: Uint8Array, count: number): number;
  sendEach(transfers: Uint8Array, memory: Uint8Array, count: number): number;
  /** For a datagram socket, the size of the next datagram. */
  bytesAvailable(fd: number): number;
  /** What was sent and has not reached the peer yet. An error where the system does not tell. */
  unacknowledgedBytes(fd: number): number;

  /** Receives as many datagrams as there are slots and headers for, without waiting for a second. Gives their count. */
  receiveDatagrams(fd: number, slots: Uint8Array, headers: Uint8Array): number;
  sendDatagram(fd: number, data: Uint8Array, header: Uint8Array): number;
  /** Asks for the destination and hop limit of incoming datagrams. */
  requestDatagramDetails(fd: number, ipVersion: number): number;
  setMembership(fd: number, group: Uint8Array, interfaceIndex: number, join: number): number;

  /** Gives the length of the value. */
  getOption(fd: number, level: number, name: number, result: Uint8Array): number;
  setOption(fd: number, level: number, name: number, value: Uint8Array): number;
  /** Writes an int32. SO_LINGER is its seconds, or -1 when off. */
  getNumberOption(fd: number, level: number, name: number, result: Uint8Array): number;
  setNumberOption(fd: number, level: number, name: number, value: number): number;

  /** Called once. `onBatch` finds `count` pairs of descriptor and events in `batch`. Throws if the host lacks libuv. */
  startPoller(batch: Int32Array, onBatch: (count: number) => void, portable: boolean): number;
  /** 0 if the descriptor is open and is not a file that is always ready. */
  checkPollable(fd: number): number;
  /** Replaces the events that are wanted of a descriptor. Readiness is level-triggered. */
  watch(fd: number, events: number): number;
  /** `watch` for pairs of descriptor and events, in int32. Each result takes the place of the events. */
  watchEach(changes: Uint8Array, count: number): number;
  /** Whether the poller keeps the event loop running. */
  keepAlive(alive: number): number;
  /** Has `onBatch` called with 0 before the loop next sleeps. */
  schedulePass(): number;
  /** The same after so long, in place of any earlier alarm. That does not keep the loop running. */
  setAlarm(msecs: number): number;
  /** Has the event loop poll without sleeping for so long. That does not keep it running. */
  stayAwake(microseconds: number): number;
  /** Blocks. Gives the events that are ready, or 0 at the timeout. The only call that may give EINTR. */
  wait(fd: number, events: number, msecs: number): number;
  /** Blocks. A signal may end it early. */
  sleep(msecs: number): number;
  /** How many descriptors the process may have. */
  descriptorLimit(): number;

  /** Blocks. Gives the number of endpoints; -1 if there is no such host, -2 if the resolver failed. */
  lookup(name: Uint8Array, results: Uint8Array): number;
  /** Blocks. Gives the length of the name, or -1. */
  reverseLookup(endpoint: Uint8Array, result: Uint8Array): number;
  errorText(error: number, result: Uint8Array): number;
  /** An error on a system that has no call for it. */
  domainName(result: Uint8Array): number;
  /** Writes the records of `interfaces.ts`. Gives how many there are, which may be more than fit. */
  listInterfaces(records: Uint8Array): number;
  interfaceName(index: number, result: Uint8Array): number;
  /** 0 if there is none. */
  interfaceIndex(name: Uint8Array): number;
}

/** A copy, because V8 keeps the exports in a hash table, and would look up each call anew. */
const load = (): Addon => ({ ...(loadAddon() as Addon) });

/** These imitate libuv, and crash when sockets are watched through it. The calls that block do not need it. */
const imitator = ['Bun', 'Deno'].find((runtime) => runtime.toLowerCase() in process.versions);

function withoutPoller(calls: Addon, runtime: string): Addon {
  return {
    ...calls,
    startPoller() {
      throw new Error(
        `qtnet's sockets need Node.js: they are watched through libuv, which ${runtime} does not offer to addons in full. ` +
          `"qtnet/datastream" works in ${runtime}.`,
      );
    },
  };
}

export const addon: Addon = imitator ? withoutPoller(load(), imitator) : load();

/** One of the addon's constants, or -1 if this system lacks it. */
export function constant(name: string): number {
  return addon.constants[name] ?? -1;
}

/** Text as the addon takes it. */
export function cString(text: string): Buffer {
  return Buffer.from(`${text}\0`);
}
