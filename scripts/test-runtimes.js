// Checks what qtnet does in Bun and in Deno: npm run test:runtimes
import { join } from 'node:path';
import { attempt, cacheFolder, needPackages, setUp } from './platforms/tools.js';

const { platform, arch } = process;

// The packages "bun" and "deno" only pick one of these in their install scripts.
const bun = `@oven/bun-${platform === 'win32' ? 'windows' : platform}-${arch === 'arm64' ? 'aarch64' : arch}`;
const deno = `@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`;

setUp();
const modules = needPackages(cacheFolder('runtimes'), { [bun]: '1.5.0', [deno]: '2.9.6' });
const env = { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0', DENO_NO_UPDATE_CHECK: '1' };
const script = 'test/platforms/other-runtimes.js';
const statuses = [
  attempt(join(modules, bun, 'bin', 'bun'), ['--no-install', script], { env }),
  attempt(join(modules, deno, 'deno'), ['run', '--allow-all', '--no-remote', '--no-lock', script], { env }),
];
process.exitCode = Math.max(...statuses);
