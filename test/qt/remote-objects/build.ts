import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildQtProgram, type QtMajor } from '../build.js';

const run = promisify(execFile);
const TOOLS = { 5: '/usr/lib/qt5/bin', 6: '/usr/lib/qt6/libexec' };

/**
 * Compiles a Qt program that includes `rep.h` and `moc_rep.h`, which Qt's repc and moc make of `rep`.
 *
 * @param headers further files that it includes, by their names. `moc_rep.h` also has their meta-objects
 */
export async function buildWithRep(
  name: string,
  qtMajor: QtMajor,
  source: URL,
  rep: string,
  headers: Record<string, string> = {},
): Promise<string> {
  const cwd = await mkdtemp(join(tmpdir(), 'qtnet-rep-'));
  const files = { ...headers, 'main.cpp': await readFile(source), 'interface.rep': rep };
  try {
    for (const [file, text] of Object.entries(files)) await writeFile(join(cwd, file), text);
    const { stdout: includes } = await run('pkg-config', ['--cflags-only-I', `Qt${qtMajor}RemoteObjects`]);
    await run(join(TOOLS[qtMajor], 'repc'), ['-i', 'rep', '-o', 'merged', 'interface.rep', 'rep.h'], { cwd });
    const moc = (file: string) => run(join(TOOLS[qtMajor], 'moc'), [...includes.trim().split(/\s+/), file], { cwd });
    const withMetaObjects = Object.keys(headers).filter((file) => /Q_OBJECT|Q_GADGET/.test(headers[file] ?? ''));
    const outputs = await Promise.all([...withMetaObjects, 'rep.h'].map(moc));
    await writeFile(join(cwd, 'moc_rep.h'), outputs.map(({ stdout }) => stdout).join(''));
    return await buildQtProgram(name, qtMajor, [join(cwd, 'main.cpp')], ['Core', 'Gui', 'Network', 'RemoteObjects']);
  } finally {
    await rm(cwd, { recursive: true });
  }
}
