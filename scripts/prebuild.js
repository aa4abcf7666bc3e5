// Fills prebuilds/ for the tarball. Linux x64 with micromamba builds for every system; any other machine for itself.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { HAS_MICROMAMBA } from './platforms/conda.js';
import { attempt, cacheFolder, fail, ROOT, run } from './platforms/tools.js';
import { CAN_RUN_ZIG, crossBuild, ZIG_TARGETS } from './platforms/zig.js';

const NO_CROSS_COMPILER = 3;
const prebuilds = join(ROOT, 'prebuilds');

/** prebuildify moves the addon out of build/, so it gets a copy of the sources to work in. */
function buildForThisMachine() {
  const copy = cacheFolder('prebuild');
  rmSync(copy, { recursive: true });
  for (const name of ['binding.gyp', 'native', 'package.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });

  const flags = ['--napi', '--strip', ...(process.platform === 'linux' ? ['--tag-libc'] : [])];
  const prebuildify = join(ROOT, 'node_modules/prebuildify/bin.js');
  run(process.execPath, [prebuildify, ...flags, '--target', process.versions.node, '--cwd', copy, '--out', ROOT]);
}

rmSync(prebuilds, { recursive: true, force: true });
if (CAN_RUN_ZIG && HAS_MICROMAMBA) {
  await Promise.all(Object.keys(ZIG_TARGETS).map((name) => crossBuild(name, prebuilds)));
} else {
  if (CAN_RUN_ZIG) console.error('qtnet: without micromamba, there is no addon for macOS or for other kinds of Linux');
  buildForThisMachine();
}

if (process.platform !== 'win32') {
  const status = attempt(process.execPath, ['scripts/build-windows.js', 'prebuilds/win32-x64/qtnet.node']);
  if (status !== 0 && status !== NO_CROSS_COMPILER) fail('the Windows addon could not be built');
}
