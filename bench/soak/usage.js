import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const MIB = 1024 * 1024;

/** What this process holds after a full collection, and the CPU time that it has used. */
export async function usage() {
  for (let round = 0; round < 3; round++) await setTimeout(50, gc());
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  const { user, system } = process.cpuUsage();
  return {
    descriptors: readdirSync('/dev/fd').length,
    heapMiB: heapUsed / MIB,
    buffersMiB: arrayBuffers / MIB,
    residentMiB: rss / MIB,
    cpuSeconds: (user + system) / 1e6,
  };
}
