import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Where qtnet is installed, and its version. Throws if this code has been copied into someone else's bundle. */
export function findPackage(): { folder: string; version: string } {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  const file = join(folder, 'package.json');
  const { name, version } = JSON.parse(readFileSync(file, 'utf8')) as { name?: string; version: string };
  if (name !== 'qtnet') throw new Error(`${file} is not qtnet's`);
  return { folder, version };
}
