// The close that loses nothing.
//
// Once a descriptor is closed, the peer's next byte resets the connection, which drops what the kernel has not sent
// yet. So the descriptor stays open, out of sight: shut down for writing, and discarding its input.
import { now } from '../../core/event-loop.js';
import { qWarning } from '../../core/messages.js';
import { Watch, type WatchHandler } from '../dispatcher.js';
import { READABLE } from '../events.js';
import { Linger } from '../socket-engine.js';
import { addon } from './addon.js';
import { setAlarm } from './alarms.js';
import { Errno, isShortage } from './errno.js';
import { SO_LINGER, SOL_SOCKET } from './option-constants.js';
import { getOption } from './socket-options.js';

/** A peer that has everything is given up after it has been silent for so long. */
const QUIET_MSECS = 1000;
/** Any peer is given up after it has taken nothing for so long. */
const STALL_MSECS = 30_000;
const CHECK_MSECS = 250;
/** After this much, a peer's program may still be reading what its kernel has acknowledged. */
const LARGE_WRITE = 64 * 1024;
const MOST_LINGERING = 4096;
/** The rest of the process's descriptors is left to others, who cannot ask these to give way. */
const SHARE_OF_DESCRIPTORS = 1 / 4;
const READS_PER_PASS = 16;

/** A connection that was closed in order. */
export interface Closing {
  readonly fd: number;
  readonly linger: Linger;
  readonly sentCount: number;
  readonly isReferenced: boolean;
  /** What a local socket counts as unacknowledged is only unread: it lies in the peer's own queue already. */
  readonly isLocal: boolean;
}

/** Oldest first. */
const lingering = new Set<LingeringSocket>();
let isCheckDue = false;
let discarded: Buffer | undefined;

class LingeringSocket implements WatchHandler {
  readonly #watch: Watch;
  readonly #closing: Closing;
  /** Negative where the system does not tell. */
  #unacknowledged: number;
  #tookAt = now();
  #heardAt = this.#tookAt;

  constructor(closing: Closing, unacknowledged: number) {
    this.#closing = closing;
    this.#unacknowledged = unacknowledged;
    this.#watch = new Watch(closing.fd, this);
    this.#watch.setReferenced(closing.isReferenced);
    this.#watch.want(READABLE, true);
  }

  /** As of the last check. */
  get hasDelivered(): boolean {
    return this.#unacknowledged === 0 || this.#closing.isLocal;
  }

  onReady(): void {
    if (!this.#discardInput()) this.#close();
  }

  onWatchFailed(): void {
    // Each check reads too.
  }

  check(time: number): void {
    if (!this.#discardInput()) return this.#close();
    const unacknowledged = addon.unacknowledgedBytes(this.#watch.fd);
    if (unacknowledged < this.#unacknowledged) this.#tookAt = time;
    this.#unacknowledged = unacknowledged;
    if (time - this.#tookAt >= STALL_MSECS) return this.giveUp('the peer has stopped reading');
    if (!this.hasDelivered || time - Math.max(this.#tookAt, this.#heardAt) < QUIET_MSECS) return;
    if (this.#closing.linger === Linger.UntilPeerCloses) this.#watch.setReferenced(false);
    else this.#close();
  }

  /** The kernel still sends the rest, unless the peer writes. */
  giveUp(reason: string): void {
    const count = this.#discardInput() ? addon.unacknowledgedBytes(this.#watch.fd) : 0;
    // The FIN counts as a byte.
    if (count > 1 && !this.#closing.isLocal)
      qWarning('Socket', `The last bytes of a closed connection may be lost: ${reason}`);
    this.#close();
  }

  /** False once no more can come, which makes closing safe. */
  #discardInput(): boolean {
    discarded ??= Buffer.allocUnsafeSlow(64 * 1024);
    for (let reads = 0; reads < READS_PER_PASS; reads++) {
      const count = addon.receive(this.#watch.fd, discarded, 0, discarded.length);
      if (count <= 0) return count === Errno.EWOULDBLOCK || isShortage(count);
      this.#heardAt = now();
    }
    return true;
  }

  #close(): void {
    lingering.delete(this);
    this.#watch.abandon();
    addon.close(this.#watch.fd);
  }
}

function checkSoon(): void {
  if (isCheckDue || lingering.size === 0) return;
  isCheckDue = true;
  setAlarm(() => {
    isCheckDue = false;
    const time = now();
    for (const socket of lingering) socket.check(time);
    checkSoon();
  }, CHECK_MSECS);
}

/** Closes the lingering descriptor that has least to lose. False if there is none. */
function giveWay(): boolean {
  let chosen: LingeringSocket | undefined;
  for (const socket of lingering) {
    if (!chosen || socket.hasDelivered) chosen = socket;
    if (socket.hasDelivered) break;
  }
  chosen?.giveUp('its descriptor was needed');
  return chosen !== undefined;
}

/** Makes a call that needs a descriptor. If there is none left, lingering ones give way. */
export function withFreeDescriptor(open: () => number): number {
  for (;;) {
    const fd = open();
    if ((fd !== Errno.EMFILE && fd !== Errno.ENFILE) || !giveWay()) return fd;
  }
}

/** Takes over the descriptor. False if nothing is gained by that, and the caller closes it as usual. */
export function startLingering(closing: Closing): boolean {
  const { fd, linger, sentCount } = closing;
  if (sentCount === 0) return false;
  const unacknowledged = addon.unacknowledgedBytes(fd);
  if (unacknowledged <= 0 && sentCount < LARGE_WRITE && linger !== Linger.UntilPeerCloses) return false;
  // The blocking mode is the mark of a child process that has the socket as its standard input or output, and goes on using it.
  if (getOption(fd, 4, [SOL_SOCKET, SO_LINGER]) === 0 || addon.isBlocking(fd) !== 0) return false;
  if (addon.shutdownWrites(fd) < 0) return false;
  if (lingering.size >= Math.min(MOST_LINGERING, SHARE_OF_DESCRIPTORS * addon.descriptorLimit())) giveWay();
  lingering.add(new LingeringSocket(closing, unacknowledged));
  checkSoon();
  return true;
}
