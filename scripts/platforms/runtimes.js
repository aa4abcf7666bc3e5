// Bun and Deno, which are installed under .cache/ when first needed. Their packages "bun" and "deno" only pick one of
// the packages below in an install script.
import { join } from 'node:path';
import { cacheFolder, needPackages } from './tools.js';

const { platform, arch } = process;

export const BUN_VERSION = '1.5.0';
const DENO_VERSION = '2.9.6';

/** Keeps both from calling home. */
export const QUIET = { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0', DENO_NO_UPDATE_CHECK: '1' };

function install(name, version) {
  return join(needPackages(cacheFolder('runtimes'), { [name]: version }), name);
}

/** The path of the executable. */
export function needBun() {
  const name = `@oven/bun-${platform === 'win32' ? 'windows' : platform}-${arch === 'arm64' ? 'aarch64' : arch}`;
  return join(install(name, BUN_VERSION), 'bin', 'bun');
}

/** The path of the executable. */
export function needDeno() {
  return join(install(`@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`, DENO_VERSION), 'deno');
}
