// Builds and starts the benchmark's programs. A server runs on one core and its load on the other.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { needBun, QUIET } from '../scripts/platforms/runtimes.js';

export const BUILT = join(import.meta.dirname, '../.cache/bench');
export const SERVER_CORE = 0;
export const LOAD_CORE = 1;

/** Where a server of local sockets listens. */
export const socketPath = join(tmpdir(), `qtnet-bench-${process.pid}`);

export function qtConfig(...flags) {
  return execFileSync('pkg-config', [...flags, 'Qt6Network'], { encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Null if Qt 6 is not installed. */
export function qtVersion() {
  try {
    return qtConfig('--modversion');
  } catch {
    return null;
  }
}

const SOURCES = join(import.meta.dirname, 'native');
/** Of any source, since the programs share headers. */
const lastChange = Math.max(...readdirSync(SOURCES).map((file) => statSync(join(SOURCES, file)).mtimeMs));

/** The command that runs a C or C++ program of native/, which is built if it is stale. */
export function native(file, ...libraries) {
  const [source, binary] = [join(SOURCES, file), join(BUILT, file.replace(/\..*/, ''))];
  if (lastChange > (statSync(binary, { throwIfNoEntry: false })?.mtimeMs ?? 0)) {
    const isQt = file.endsWith('.cpp');
    const qtFlags = isQt ? ['-std=c++17', '-fPIC', ...qtConfig('--cflags', '--libs').split(/\s+/)] : [];
    mkdirSync(BUILT, { recursive: true });
    execFileSync(isQt ? 'c++' : 'cc', ['-O2', '-Wall', '-Wextra', '-o', binary, source, ...qtFlags, ...libraries], {
      stdio: 'inherit',
    });
  }
  return [binary];
}

/** The path of a file with a P-256 key and its self-signed certificate, which is made if there is none. */
export function identityFile() {
  const path = join(BUILT, 'identity.pem');
  if (!statSync(path, { throwIfNoEntry: false })) {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=localhost';
    mkdirSync(BUILT, { recursive: true });
    writeFileSync(path, execFileSync('openssl', request.split(' '), { stdio: 'pipe' }));
  }
  return path;
}

/** The command that runs a script of peers/. */
export function script(file, ...args) {
  return [process.execPath, '--expose-gc', join(import.meta.dirname, 'peers', file), ...args];
}

/** The same in Bun, which is installed if need be. */
export function bunScript(file) {
  return withEnvironment(QUIET, [needBun(), '--no-install', join(import.meta.dirname, 'peers', file)]);
}

export function withEnvironment(variables, command) {
  return ['env', ...Object.entries(variables).map((pair) => pair.join('=')), ...command];
}

export class Program {
  static #running = new Set();
  #child;
  #lines;
  #closed;

  constructor(core, command) {
    this.#child = spawn('taskset', ['--cpu-list', core, ...command].map(String), {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.#lines = createInterface(this.#child.stdout)[Symbol.asyncIterator]();
    this.#closed = once(this.#child, 'close');
    Program.#running.add(this);
  }

  /** Whoever is waiting for a line then gets an error. */
  static killAll() {
    for (const program of Program.#running) program.#child.kill('SIGKILL');
  }

  /** The newest first, so that a load does not outlive its server. */
  static async stopAll() {
    for (const program of [...Program.#running].reverse()) {
      program.#child.kill('SIGKILL');
      await program.#closed;
    }
    Program.#running.clear();
    rmSync(socketPath, { force: true });
  }

  async line() {
    const { value, done } = await this.#lines.next();
    if (done) throw new Error(`${this.#child.spawnargs.join(' ')} ended early`);
    return value;
  }

  /** Puts a question to a server written in JavaScript. */
  async ask(question) {
    this.#child.stdin.write(`${question}\n`);
    return JSON.parse(await this.line());
  }

  /** User and system time of all its threads, in microseconds. */
  cpuTime() {
    const tasks = `/proc/${this.#child.pid}/task`;
    const nanoseconds = readdirSync(tasks).map((task) => parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8')));
    return nanoseconds.reduce((sum, time) => sum + time) / 1000;
  }
}
