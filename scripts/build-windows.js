// Cross-builds the win32-x64 addon with MinGW: node scripts/build-windows.js OUTPUT_FILE
// It needs neither the network nor node.exe. The exit status is 3 if there is no cross compiler.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { compilerFlags, importedSymbols, SOURCES, WINDOWS_LIBRARIES } from './platforms/addon.js';
import { fail, hasCommand, run } from './platforms/tools.js';

const [gcc, nm, dlltool] = ['gcc', 'nm', 'dlltool'].map((name) => `x86_64-w64-mingw32-${name}`);

if (process.argv.length !== 3) fail('usage: node scripts/build-windows.js OUTPUT_FILE', 2);
if (![gcc, nm, dlltool].every(hasCommand)) {
  fail(`cannot build for Windows without ${gcc} (in Debian: gcc-mingw-w64-x86-64-win32)`, 3);
}

const output = resolve(process.argv[2]);
const scratch = mkdtempSync(join(tmpdir(), 'qtnet-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const [object, definitions, library] = ['qtnet.o', 'node.def', 'libnode.a'].map((name) => join(scratch, name));

const sources = [...SOURCES.windows, 'native/windows/mingw_host.c'];
run(gcc, [...compilerFlags(), '-O2', '-DBUILDING_NODE_EXTENSION', '-r', '-nostdlib', '-o', object, ...sources]);

const fromNode = importedSymbols(nm, [object])
  .map((name) => name.replace(/^__imp_/, ''))
  .filter((name) => /^(napi|uv)_/.test(name));
writeFileSync(definitions, ['LIBRARY node.exe', 'EXPORTS', ...new Set(fromNode), ''].join('\n'));
run(dlltool, ['--input-def', definitions, '--output-delaylib', library], { cwd: scratch });

mkdirSync(dirname(output), { recursive: true });
const linkFlags = ['-shared', '-s', '-static-libgcc', '-Wl,--no-insert-timestamp'];
run(gcc, [...linkFlags, '-o', output, object, library, ...WINDOWS_LIBRARIES]);
