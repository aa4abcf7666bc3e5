// Runs the test suite on the later releases of Node, with the same addon: node scripts/test-node-versions.js [MAJOR…]
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { attempt, cacheFolder, fail, run, setUp } from './platforms/tools.js';

const majors = process.argv.length > 2 ? process.argv.slice(2) : ['22', '24'];

setUp();
for (const major of majors) {
  const folder = cacheFolder(`node-${major}`);
  const bin = join(folder, 'node_modules/node/bin');
  if (!existsSync(join(bin, 'node'))) run('npm', ['install', '--prefix', folder, `node@${major}`]);
  const env = { PATH: bin + delimiter + process.env.PATH };
  const version = run('node', ['--version'], { env }).trim();
  if (!version.startsWith(`v${major}.`)) fail(`wanted Node ${major}, but got ${version}`);
  console.log(`qtnet: testing on Node ${version}`);
  // Each release has its own libuv, so every test of that poller runs too.
  if (attempt('npm', ['test', '--', '--project=slow', '--project=uv-poller-long'], { env }) !== 0)
    fail(`the tests failed on Node ${version}`);
}
