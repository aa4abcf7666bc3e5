// Cross-builds the addon for Linux and macOS with zig, which brings each system's headers along.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compilerFlags, SOURCES } from './addon.js';
import { needCondaPackage } from './conda.js';
import { cacheFolder, hasCommand, runAsync } from './tools.js';

/** It makes binaries that we ship, so micromamba refuses any build of it but the one with this hash. */
const ZIG = 'zig_impl_linux-64=0.15.2[sha256=4c0f1c18284dff9edd9216bff4bc6f88679d8657f4244d6cd8ea597452172d82]';

export const CAN_RUN_ZIG = process.platform === 'linux' && process.arch === 'x64';

/** Zig's name for the system of each file in prebuilds/. The glibc is the oldest that Node 20 runs on. */
export const ZIG_TARGETS = {
  'linux-x64/qtnet.glibc.node': 'x86_64-linux-gnu.2.28',
  'linux-x64/qtnet.musl.node': 'x86_64-linux-musl',
  'linux-arm64/qtnet.glibc.node': 'aarch64-linux-gnu.2.28',
  'linux-arm64/qtnet.musl.node': 'aarch64-linux-musl',
  'darwin-x64/qtnet.node': 'x86_64-macos.11.0',
  'darwin-arm64/qtnet.node': 'aarch64-macos.11.0',
};

const EXTRA_ARGUMENTS = {
  gnu: [],
  // musl's own CMSG_NXTHDR gives that warning.
  musl: ['-Wno-sign-compare'],
  // Node's own functions are found when it loads the addon.
  macos: ['-Wl,-undefined,dynamic_lookup'],
};

/** Zig's own linker for macOS exports symbols of its own. LLVM's does not. */
async function linkWithLld(zigFolder, compile, target, file) {
  const folder = cacheFolder('zig', target);
  const objects = SOURCES.posix.map((source) => join(folder, `${source.replaceAll('/', '-')}.o`));
  for (const [index, source] of SOURCES.posix.entries()) await compile('-c', '-o', objects[index], source);
  const system = [
    '-arch',
    target.startsWith('x86_64') ? 'x86_64' : 'arm64',
    '-platform_version',
    'macos',
    '11.0',
    '11.0',
  ];
  const libraries = [join(zigFolder, 'lib/zig/libc/darwin/libSystem.tbd'), '-undefined', 'dynamic_lookup'];
  await runAsync('lld', ['-flavor', 'darwin', '-bundle', '-S', ...system, '-o', file, ...objects, ...libraries]);
}

/** Builds one of `ZIG_TARGETS` into a prebuilds folder. */
export async function crossBuild(name, prebuilds) {
  const zigFolder = needCondaPackage('zig', ZIG);
  const [target, file] = [ZIG_TARGETS[name], join(prebuilds, name)];
  const [system] = /gnu|musl|macos/.exec(target);
  const zig = join(zigFolder, 'bin/x86_64-conda-linux-gnu-zig');
  const compile = (...args) => runAsync(zig, ['cc', '-target', target, ...compilerFlags(), '-O2', '-fPIC', ...args]);
  mkdirSync(dirname(file), { recursive: true });
  if (system === 'macos') {
    if (hasCommand('lld')) return linkWithLld(zigFolder, compile, target, file);
    console.error(`qtnet: without lld, ${name} exports more than its entry points`);
  }
  await compile('-s', '-shared', ...EXTRA_ARGUMENTS[system], '-o', file, ...SOURCES.posix);
}
