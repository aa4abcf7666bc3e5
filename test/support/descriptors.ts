import { fstatSync, readdirSync } from 'node:fs';

function listedSockets(): string[] {
  return readdirSync('/dev/fd').flatMap((name) => {
    try {
      const stats = fstatSync(Number(name));
      return stats.isSocket() ? [`descriptor ${name}, inode ${stats.ino}`] : [];
    } catch {
      return []; // the directory's own descriptor
    }
  });
}

/** Every socket that this process has open; on Windows, those that the addon made in this thread and that have a port. */
export const openSockets: () => string[] =
  process.platform === 'win32' ? (await import('../platforms/socket-handles.js')).socketHandles : listedSockets;
