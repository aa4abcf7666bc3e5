// From the name of a local server to its address, as Qt has it, and back.
import { realpathSync } from 'node:fs';
import { checkString } from '../../core/checks.js';
import type { LocalAddress } from '../../engine/native/local.js';

export const USES_NAMED_PIPES = process.platform === 'win32';
export const HAS_ABSTRACT_NAMESPACE = process.platform === 'linux' || process.platform === 'android';

const PIPE_PREFIX = '\\\\.\\pipe\\';

/** The system would cut a path short at a NUL, and so reach another server. */
export function checkServerName(name: string): void {
  checkString('name', name);
  if (name.includes('\0')) throw new RangeError('A server name cannot hold NUL: set AbstractNamespaceOption instead');
}

/** `QDir::tempPath()`. Unlike `os.tmpdir()`, it heeds neither TMP nor TEMP. */
function temporaryFolder(): string {
  const folder = process.env.TMPDIR || '/tmp';
  try {
    return realpathSync(folder);
  } catch {
    return folder;
  }
}

export function addressOf(name: string, wantsAbstract: boolean): LocalAddress {
  if (USES_NAMED_PIPES) return { path: name.startsWith(PIPE_PREFIX) ? name : PIPE_PREFIX + name, isAbstract: false };
  const isAbstract = wantsAbstract && HAS_ABSTRACT_NAMESPACE;
  return { path: isAbstract || name.startsWith('/') ? name : `${temporaryFolder()}/${name}`, isAbstract };
}

export function nameOf({ path, isAbstract }: LocalAddress): string {
  return isAbstract ? path : path.slice(path.lastIndexOf('/') + 1);
}
