import type { Deadline } from '../../core/deadline.js';
import { addon } from './addon.js';
import { Errno } from './errno.js';

/** A thread cannot be terminated inside a native call, so none lasts longer than this. */
const SLICE_MSECS = 100;

export function sleepUntil(deadline: Deadline): void {
  while (!deadline.hasExpired()) addon.sleep(Math.min(deadline.remaining(), SLICE_MSECS));
}

/** Blocks until some of `events` are ready and gives them; 0 at the deadline, or a negated error number. */
export function waitForEvents(fd: number, events: number, deadline: Deadline): number {
  if (events === 0) {
    sleepUntil(deadline);
    return 0;
  }
  do {
    const ready = addon.wait(fd, events, Math.min(deadline.remaining(), SLICE_MSECS));
    if (ready !== 0 && ready !== Errno.EINTR) return ready;
  } while (!deadline.hasExpired());
  return 0;
}
