// Runs the test suite on the later releases of Node, with the same addon: node scripts/test-node-versions.js [MAJOR…]
import { delimiter, join } from 'node:path';
import { needCondaPackage } from './platforms/conda.js';
import { attempt, fail, run, setUp } from './platforms/tools.js';

const majors = process.argv.length > 2 ? process.argv.slice(2) : ['22', '24'];

setUp();
for (const major of majors) {
  const bin = join(needCondaPackage(`node-${major}`, `nodejs=${major}`), 'bin');
  const env = { PATH: bin + delimiter + process.env.PATH };
  const version = run('node', ['--version'], { env }).trim();
  if (!version.startsWith(`v${major}.`)) fail(`wanted Node ${major}, but got ${version}`);
  console.log(`qtnet: testing on Node ${version}`);
  // Each release has its own libuv, so every test of that poller runs too.
  if (attempt('npm', ['test', '--', '--project=slow', '--project=uv-poller-long'], { env }) !== 0)
    fail(`the tests failed on Node ${version}`);
}
