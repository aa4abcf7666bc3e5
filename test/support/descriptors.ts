import { fstatSync, readdirSync } from 'node:fs';

/** Every socket that this process has open. Windows cannot list them, so there it is empty. */
export function openSockets(): string[] {
  if (process.platform === 'win32') return [];
  return readdirSync('/dev/fd').flatMap((name) => {
    try {
      const stats = fstatSync(Number(name));
      return stats.isSocket() ? [`descriptor ${name}, inode ${stats.ino}`] : [];
    } catch {
      return []; // the directory's own descriptor
    }
  });
}
