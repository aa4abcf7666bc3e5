import { writeSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { isatty } from 'node:tty';
import type { Streams } from './terminal.js';

const RETRY_MSECS = 5;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Blocks while a pipe is full. `process.stdout` would queue instead, as much as a peer cares to send. */
function write(fd: 1 | 2, text: string): void {
  if (isatty(fd)) return void (fd === 1 ? process.stdout : process.stderr).write(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(sleeper, 0, 0, RETRY_MSECS);
    }
  }
}

/** Those of this process. */
export const standardStreams: Streams = {
  isInteractive: isatty(0),
  read: () => buffer(process.stdin),
  write,
};
