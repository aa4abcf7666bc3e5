// A socket whose descriptor was asked for may have been given to a child process. Closing it must then leave the
// connection alone, as lingering does not. Node does not tell which descriptors a child gets, only that one was started.
import { subscribe } from 'node:diagnostics_channel';

let count = -1;

/** How many child processes this thread has started since the first call. */
export function childProcessCount(): number {
  if (count < 0) {
    count = 0;
    subscribe('child_process', () => count++);
  }
  return count;
}
