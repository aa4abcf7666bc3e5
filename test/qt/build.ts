import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export type QtMajor = 5 | 6;

const run = promisify(execFile);
const cache = fileURLToPath(new URL('../../.cache/qt/', import.meta.url));
const compilerFlags = ['-std=c++17', '-O1', '-fPIC', '-Wall', '-Wextra'];
const debianPackages = { 5: 'qtbase5-dev', 6: 'qt6-base-dev' };

/**
 * Compiles a Qt program that needs no moc into .cache/qt, and gives the path of its binary.
 * It is built again only when the sources, the headers beside them, the flags or Qt's version have changed.
 *
 * @param sources the .cpp files, as paths or file URLs
 * @param modules Qt's modules without their prefix, such as `Network`
 */
export async function buildQtProgram(
  name: string,
  qtMajor: QtMajor,
  sources: readonly (string | URL)[],
  modules: readonly string[] = ['Core', 'Network'],
): Promise<string> {
  const files = sources.map((source) => (source instanceof URL ? fileURLToPath(source) : source));
  const qt = await findQt(qtMajor, modules);
  const flags = [...compilerFlags, ...qt.flags];
  const binary = join(cache, `${name}-qt${qtMajor}-${await fingerprint(files, [qt.version, ...flags])}`);
  if (existsSync(binary)) return binary;

  // Test files run side by side, so a binary gets its name only once it is whole.
  const unfinished = `${binary}.${randomUUID()}`;
  await mkdir(cache, { recursive: true });
  try {
    const { stderr: warnings } = await run('g++', ['-o', unfinished, ...files, ...flags]);
    process.stderr.write(warnings);
    await rename(unfinished, binary);
  } finally {
    await rm(unfinished, { force: true });
  }
  return binary;
}

async function findQt(qtMajor: QtMajor, modules: readonly string[]): Promise<{ version: string; flags: string[] }> {
  const libraries = modules.map((module) => `Qt${qtMajor}${module}`);
  try {
    const [version, flags] = await Promise.all([
      run('pkg-config', ['--modversion', ...libraries]),
      run('pkg-config', ['--cflags', '--libs', ...libraries]),
      run('g++', ['--version']),
    ]);
    return { version: version.stdout, flags: flags.stdout.trim().split(/\s+/) };
  } catch (cause) {
    const advice = `On Debian: apt-get install g++ pkg-config ${debianPackages[qtMajor]}`;
    throw new Error(`Cannot build against ${libraries.join(', ')}. ${advice}`, { cause });
  }
}

async function fingerprint(sources: readonly string[], settings: readonly string[]): Promise<string> {
  const hash = createHash('sha256').update(settings.join(' '));
  for (const source of sources) hash.update(await readFile(source));
  for (const folder of new Set(sources.map((source) => dirname(source)))) {
    const headers = (await readdir(folder)).filter((file) => file.endsWith('.h')).sort();
    for (const header of headers) hash.update(await readFile(join(folder, header)));
  }
  return hash.digest('hex').slice(0, 12);
}
