// Blocking waits. Qt runs its event loop inside them, which Node cannot, so they serve the thread's nodes by hand.
import { Deadline } from '../../core/deadline.js';
import { READABLE, WRITABLE } from '../../engine/events.js';
import { sleepUntil } from '../../engine/native/blocking-wait.js';
import { SocketState } from '../../engine/socket-types.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { kCore } from '../../network/socket/core.js';
import { isSocket } from '../devices.js';
import type { Link } from '../link.js';

/** Does what can be done without waiting. */
export type Pump = (deadline: Deadline) => void;

/** A reply from this thread or this machine usually comes within so many rounds, which are made without sleeping. */
const BUSY_ROUNDS = 64;
const INSTANT = 0;

/** What keeps sockets open is alive anyway, so holding it here keeps nothing from being collected. */
export const pumps = new Set<Pump>();

export function pumpDevice(device: QIODevice, deadline: Deadline): void {
  if (!isSocket(device)) return void device.waitForReadyRead(INSTANT);
  const core = device[kCore];
  // A wait that runs out of time would be reported as an error of the socket.
  const isReady = (events: number): boolean => (core.engine?.wait(events, new Deadline(INSTANT)) ?? 0) !== 0;
  if (core.isConnecting() && (!core.engine || isReady(WRITABLE))) device.waitForConnected(deadline.toMsecs());
  if (core.state !== SocketState.ConnectedState) return;
  device.flush();
  if (isReady(READABLE)) device.waitForReadyRead(INSTANT);
}

export function pumpLink(link: Link, deadline: Deadline): void {
  pumpDevice(link.device, deadline);
  link.readNow();
}

/** Serves every node of this thread until `isOver`, or until `msecs` have passed. */
export function pumpUntil(isOver: () => boolean, msecs: number): void {
  const deadline = new Deadline(msecs);
  for (let round = 0; !isOver() && deadline.allowsRound(); round++) {
    if (round >= BUSY_ROUNDS) sleepUntil(new Deadline(1));
    for (const pump of [...pumps]) pump(deadline);
  }
}
