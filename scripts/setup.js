// Brings a checkout up to date: dependencies, the addon and dist/. Each step is skipped when it is current.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

function lastChange(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const entries = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...entries.map((entry) => lastChange(join(path, entry))));
}

function isStale(output, inputs) {
  return inputs.some((input) => lastChange(input) > lastChange(output));
}

/** Output is shown only on failure, so that what follows the set-up stands alone. */
function run(label, command) {
  console.error(`qtnet: ${label}`);
  try {
    execSync(command, {
      stdio: 'pipe',
      env: { ...process.env, PATH: resolve('node_modules/.bin') + delimiter + process.env.PATH },
    });
  } catch (error) {
    console.error(`${error.stdout}${error.stderr}\nqtnet: "${command}" failed`);
    process.exit(1);
  }
}

if (!existsSync('node_modules/rolldown')) {
  run('installing dependencies', 'npm ci --include=dev --ignore-scripts');
}
if (isStale('build/Release/qtnet.node', ['native', 'binding.gyp'])) {
  run('building the addon', 'npm exec --call "node-gyp rebuild --jobs max"');
}
const COMPILERS = ['scripts/bundle', 'scripts/compile.js', 'scripts/declarations.js', 'scripts/docs/hover.js'];
const SOURCES = ['src', 'examples', 'tsconfig.json', 'package.json', ...COMPILERS];
if (['dist/index.js', 'dist/index.d.ts', '.cache/internal'].some((output) => isStale(output, SOURCES))) {
  run('compiling', 'node scripts/compile.js');
}
if (!existsSync(`dist/bytecode/${process.versions.v8}-${process.arch}`)) {
  run('saving bytecode', `"${process.execPath}" dist/code-cache.cjs`);
}
