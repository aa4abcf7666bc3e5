// Checks what qtnet does in Bun and in Deno: npm run test:runtimes
import { needBun, needDeno, QUIET } from './platforms/runtimes.js';
import { attempt, setUp } from './platforms/tools.js';

setUp();
const script = 'test/platforms/other-runtimes.js';
const statuses = [
  attempt(needBun(), ['--no-install', script], { env: QUIET }),
  attempt(needDeno(), ['run', '--allow-all', '--no-remote', '--no-lock', script], { env: QUIET }),
];
process.exitCode = Math.max(...statuses);
