// System calls that block as their descriptor says, but wait in slices, so that a worker inside one can be terminated.
import { Deadline } from '../../core/deadline.js';
import { READABLE, WRITABLE } from '../../engine/events.js';
import { addon } from '../../engine/native/addon.js';
import { waitForEvents } from '../../engine/native/blocking-wait.js';
import { Errno } from '../../engine/native/errno.js';

const FOR_EVER = new Deadline(-1);

/** Whether a result only says that the call has to be made again later. */
export function isUnfinished(status: number): boolean {
  return status === Errno.EWOULDBLOCK || status === Errno.EINPROGRESS || status === Errno.EALREADY;
}

/** Before a receive or an accept: returns when that will not block. The call itself then meets any fault. */
export function awaitInput(fd: number): void {
  if (addon.isBlocking(fd) === 1) waitForEvents(fd, READABLE, FOR_EVER);
}

/** Makes a send or a connect. Readiness does not promise that these will not block, so the descriptor is non-blocking meanwhile. */
export function callWhenWritable(fd: number, call: () => number): number {
  if (addon.isBlocking(fd) !== 1) return call();
  for (;;) {
    addon.setBlocking(fd, 0);
    const status = call();
    addon.setBlocking(fd, 1);
    if (!isUnfinished(status)) return status;
    waitForEvents(fd, WRITABLE, FOR_EVER);
  }
}

/** Sends all of `data` if the descriptor blocks, else what fits. Gives the count, and the negated error number that ended it early or 0. */
export function sendAll(fd: number, data: Buffer): [count: number, status: number] {
  let sent = 0;
  do {
    const count = callWhenWritable(fd, () => addon.send(fd, data, sent, data.length));
    if (count < 0) return [sent, count];
    sent += count;
  } while (sent < data.length);
  return [sent, 0];
}
