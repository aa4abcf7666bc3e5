// The blocking waits of a connected socket. They emit signals as the event loop would, for this socket alone.
import type { Deadline } from '../../core/deadline.js';
import { qWarning } from '../../core/messages.js';
import { READABLE, WRITABLE } from '../../engine/events.js';
import { Failures } from '../../engine/failures.js';
import { sleepUntil } from '../../engine/native/blocking-wait.js';
import { SocketError, SocketState } from '../../engine/socket-types.js';
import type { SocketCore } from './core.js';

const { UnconnectedState, ConnectedState, BoundState, ClosingState } = SocketState;

/** Waits on a socket's engine. Bytes that there is no room for end one wait, but are not waited for again. */
class Waiter {
  #wasReadable = false;

  constructor(
    readonly core: SocketCore,
    readonly deadline: Deadline,
  ) {}

  get isStalled(): boolean {
    return this.#wasReadable && this.core.buffers.isSaturated();
  }

  /** Gives the events that are ready; 0 at the deadline, and on a failure, which closes the socket. */
  next(wantsRead: boolean, reportsTimeout = true): number {
    const { core } = this;
    const { engine } = core;
    const events = (wantsRead && !this.isStalled ? READABLE : 0) | (core.buffers.unsent.size > 0 ? WRITABLE : 0);
    const ready = engine?.wait(events, this.deadline) ?? -1;
    if (ready > 0) {
      this.#wasReadable ||= (ready & READABLE) !== 0;
      return ready;
    }
    if (!engine || (ready === 0 && !reportsTimeout)) return 0;
    core.report(ready === 0 ? Failures.waitTimedOut : engine.failure);
    if (core.error !== SocketError.SocketTimeoutError) core.endThrough('close');
    return 0;
  }
}

function finishConnecting(core: SocketCore, deadline: Deadline): boolean {
  return !core.isConnecting() || core.socket.waitForConnected(deadline.toMsecs());
}

/** False, with Qt's warning, for a socket that has no connection to wait on. */
export function isWaitAllowed(core: SocketCore, caller: string): boolean {
  if (core.state === UnconnectedState) qWarning(caller, 'Not allowed in UnconnectedState');
  return core.state !== UnconnectedState;
}

export function waitForReadyRead(core: SocketCore, deadline: Deadline): boolean {
  if (!finishConnecting(core, deadline)) return false;
  const waiter = new Waiter(core, deadline);
  do {
    if (!core.isIn(ConnectedState) && !core.isIn(BoundState)) return false;
    if (waiter.isStalled && core.buffers.unsent.size === 0) {
      sleepUntil(deadline);
      return false;
    }
    const ready = waiter.next(true, !waiter.isStalled);
    if (ready === 0) return false;
    if (ready & READABLE && core.buffers.receive()) return true;
    if (ready & WRITABLE) core.buffers.send();
  } while (!deadline.isInstant() && deadline.allowsRound());
  return false;
}

export function waitForBytesWritten(core: SocketCore, deadline: Deadline): boolean {
  if (!isWaitAllowed(core, 'QAbstractSocket.waitForBytesWritten') || core.buffers.unsent.size === 0) return false;
  if (!finishConnecting(core, deadline)) return false;
  const waiter = new Waiter(core, deadline);
  do {
    const ready = waiter.next(core.buffers.room() > 0);
    if (ready === 0) return false;
    if (ready & READABLE) core.buffers.receive();
    if (ready & WRITABLE && core.buffers.send()) return true;
  } while (core.isIn(ConnectedState) && !timeOutBusyWait(core, deadline));
  return false;
}

export function waitForDisconnected(core: SocketCore, deadline: Deadline): boolean {
  if (!isWaitAllowed(core, 'QAbstractSocket.waitForDisconnected') || !finishConnecting(core, deadline)) return false;
  const waiter = new Waiter(core, deadline);
  for (let mayDiscard = true; !core.isIn(UnconnectedState);) {
    const discards = mayDiscard && core.isIn(ClosingState) && core.buffers.unsent.size > 0;
    const ready = waiter.next(discards || core.isIn(ConnectedState));
    if (ready === 0) return false;
    if (ready & READABLE && discards) mayDiscard = core.buffers.discardInput();
    else if (ready & READABLE) core.buffers.receive();
    if (ready & WRITABLE) core.buffers.send();
    if (!core.isIn(UnconnectedState) && timeOutBusyWait(core, deadline)) return false;
  }
  return true;
}

/** A peer that never stops sending must not hold a wait past its time. */
function timeOutBusyWait(core: SocketCore, deadline: Deadline): boolean {
  if (deadline.allowsRound()) return false;
  core.report(Failures.waitTimedOut);
  return true;
}
