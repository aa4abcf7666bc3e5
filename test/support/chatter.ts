import type { Duplex } from 'node:stream';
import { setImmediate } from 'node:timers';

/** Reads slowly, and answers each piece with a byte. Gives the number of bytes that came before the stream closed. */
export function receiveChattily(stream: Duplex): Promise<number> {
  let count = 0;
  stream.on('error', () => undefined);
  stream.on('data', (data: Buffer) => {
    count += data.length;
    stream.pause().write('a');
    setImmediate(() => stream.resume());
  });
  return new Promise((resolve) => stream.on('close', () => resolve(count)));
}
