// Checks what qtnet does in Bun: npm run test:bun
import { join } from 'node:path';
import { attempt, cacheFolder, needPackages, setUp } from './platforms/tools.js';

const BUN_VERSION = '1.5.0';

// The package "bun" only picks one of these in its install script.
const system = process.platform === 'win32' ? 'windows' : process.platform;
const binaries = `@oven/bun-${system}-${process.arch === 'arm64' ? 'aarch64' : process.arch}`;

setUp();
const modules = needPackages(cacheFolder('bun'), { [binaries]: BUN_VERSION });
process.exitCode = attempt(join(modules, binaries, 'bin', 'bun'), ['--no-install', 'test/platforms/bun.js'], {
  env: { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0' },
});
