// Node for Windows, under Wine. Everything lives in .cache/, and nothing touches another Wine prefix.
import { closeSync, existsSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needCondaPackage } from './conda.js';
import { attempt, cacheFolder, fail, needCommands, needPackages, run, versionOf } from './tools.js';

const NODE_VERSION = '20.20.0';
const GCC = 'x86_64-w64-mingw32-gcc';

export const FOLDER = cacheFolder('windows');
const PREFIX = join(FOLDER, 'prefix');
const MODULES = join(FOLDER, 'node_modules');

const WINE_ENV = {
  WINEPREFIX: PREFIX,
  WINEDEBUG: process.env.WINEDEBUG ?? '-all',
  // Without these, Wine offers to download Mono and Gecko, and writes to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  DISPLAY: '',
};

/** Runs its arguments, then ends the prefix's server, which owns the sockets and so must share their namespace. */
const THEN_END_SERVER = '"$@"; status=$?; wineserver --kill; wineserver --wait; exit $status';

export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** The start of a command line that has nothing but loopback, where this machine lets us make a namespace. */
function isolation() {
  const unshare = ['unshare', '--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];
  return attempt(unshare[0], [...unshare.slice(1), 'true'], { stdio: 'ignore' }) === 0 ? unshare : [];
}

/** Gives the exit status. The output goes to the file `log`, since node.exe cannot use a pipe of the host's. */
function wine(args, log, env = {}) {
  const [command, ...rest] = [...isolation(), 'sh', '-c', THEN_END_SERVER, 'sh', 'timeout', '30m', 'wine', ...args];
  const output = openSync(log, 'w');
  const status = attempt(command, rest, { stdio: ['ignore', output, output], env: { ...WINE_ENV, ...env } });
  closeSync(output);
  return status;
}

/** The test tools import ProcessPrng, which Wine 8 lacks. This library forwards it to its forerunner, RtlGenRandom. */
function addProcessPrng(library) {
  const definitions = join(FOLDER, 'prng.def');
  writeFileSync(definitions, 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng=advapi32.SystemFunction036\n');
  run(GCC, ['-shared', '-nostdlib', '-Wl,--entry=0', '-o', library, definitions]);
}

/** Installs whatever is missing. */
export function prepareWine() {
  needCommands([GCC], ['gcc-mingw-w64-x86-64-win32']);
  needCommands(['wine', 'wineserver'], ['wine', 'wine64', 'iproute2']);
  needPackages(FOLDER, {
    // The native halves of vitest and tsx.
    '@rolldown/binding-win32-x64-msvc': versionOf('rolldown'),
    '@esbuild/win32-x64': versionOf('esbuild'),
  });
  const library = join(PREFIX, 'drive_c/windows/system32/bcryptprimitives.dll');
  const [log, marker] = [join(FOLDER, 'winecfg.log'), join(PREFIX, 'prepared')];
  if (existsSync(marker)) return;
  if (wine(['winecfg', '-v', 'win10'], log) !== 0) fail(`Wine could not make its prefix: see ${log}`);
  if (!existsSync(library)) addProcessPrng(library);
  writeFileSync(marker, '');
}

/** Runs node.exe in the project's root, and gives its exit status. */
export function runWindowsNode(args, log, env) {
  const folder = needCondaPackage('node-windows', `nodejs=${NODE_VERSION}`, ['--platform', 'win-64', '--no-deps']);
  const node = join(folder, 'node.exe');
  return wine([node, ...args], log, { NODE_PATH: windowsPath(MODULES), NO_COLOR: '1', QTNET_UNDER_WINE: '1', ...env });
}
