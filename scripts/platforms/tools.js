// Running and installing the tools that the platform scripts need.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

export const ROOT = join(import.meta.dirname, '..', '..');

export function fail(message, status = 1) {
  console.error(`qtnet: ${message}`);
  process.exit(status);
}

/** A folder under .cache/, which is made if need be. */
export function cacheFolder(...names) {
  const folder = join(ROOT, '.cache', ...names);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Runs a command in the project's root, on our standard streams, and gives its exit status. */
export function attempt(command, args, { env, ...options } = {}) {
  const all = { cwd: ROOT, stdio: 'inherit', env: { ...process.env, ...env }, ...options };
  const { status, signal, error } = spawnSync(command, args, all);
  if (status === null) console.error(`qtnet: ${error?.message ?? `${command} was ended by ${signal}`}`);
  return status ?? 1;
}

/** Gives the standard output of a command. If it fails, so does the script. */
export function run(command, args, { env, ...options } = {}) {
  const all = { cwd: ROOT, encoding: 'utf8', maxBuffer: Infinity, env: { ...process.env, ...env }, ...options };
  const { status, stdout, stderr, error } = spawnSync(command, args, all);
  if (status !== 0) fail(`"${command} ${args.join(' ')}" failed\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

/** As `run`, for commands that run side by side. */
export async function runAsync(command, args) {
  const running = promisify(execFile)(command, args, { cwd: ROOT, maxBuffer: Infinity });
  return (await running.catch((error) => fail(error.message + error.stdout))).stdout;
}

export function hasCommand(name) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/** Installs Debian packages unless all of `commands` are there. */
export function needCommands(commands, packages) {
  if (commands.every(hasCommand)) return;
  if (process.getuid?.() !== 0 || !hasCommand('apt-get')) fail(`install these first: ${packages.join(' ')}`);
  console.error(`qtnet: installing ${packages.join(' ')}`);
  run('apt-get', ['update']);
  run('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], {
    env: { DEBIAN_FRONTEND: 'noninteractive' },
  });
}

/** The version of a package in a node_modules folder, if it is there. */
export function versionOf(name, modules = join(ROOT, 'node_modules')) {
  const manifest = join(modules, name, 'package.json');
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')).version.replace(/^v/, '') : undefined;
}

/** Installs npm packages, even those of another system, under `folder`. Gives its node_modules. */
export function needPackages(folder, versions) {
  const modules = join(folder, 'node_modules');
  const wanted = Object.entries(versions);
  if (wanted.some(([name, version]) => versionOf(name, modules) !== version)) {
    const specs = wanted.map(([name, version]) => `${name}@${version}`);
    console.error(`qtnet: installing ${specs.join(' ')}`);
    run('npm', ['install', '--prefix', folder, '--force', '--ignore-scripts', '--no-audit', '--no-fund', ...specs]);
  }
  return modules;
}

/** Installs a package without dependencies under `folder`. npm refuses it unless it has that hash. Gives its folder. */
export function needPinnedPackage(folder, { name, version, integrity }) {
  const modules = join(folder, 'node_modules');
  if (versionOf(name, modules) !== version) {
    const manifest = { dependencies: { [name]: version } };
    const packages = { '': manifest, [`node_modules/${name}`]: { version, integrity } };
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    writeFileSync(join(folder, 'package-lock.json'), JSON.stringify({ lockfileVersion: 3, packages }));
    console.error(`qtnet: installing ${name}@${version}`);
    run('npm', ['ci', '--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund']);
  }
  return join(modules, name);
}

/** Brings the dependencies, the usual addon and dist/ up to date. */
export function setUp() {
  if (attempt(process.execPath, ['scripts/setup.js']) !== 0) process.exit(1);
}
