import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { defer } from './scope.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The environment without what npm tells its scripts of the checkout, which would make a nested npm install there. */
export function outsideNpm(): NodeJS.ProcessEnv {
  const isOutside = ([name]: [string, unknown]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(isOutside));
}

export interface Child {
  process: ChildProcessWithoutNullStreams;
  /** The next line of its standard output. Rejects, with its standard error, if there is none. */
  line(): Promise<string>;
  finished: Promise<{ code: number | null; stdout: string; stderr: string }>;
}

/** Starts a program in the project's root. It is killed when the test ends. */
export function start(command: string, args: string[], env: Record<string, string> = {}): Child {
  const child = spawn(command, args, { cwd: ROOT, env: { ...process.env, ...env } });
  let stdout = '';
  let stderr = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const finished = once(child, 'close').then(([code]) => ({ code: code as number | null, stdout, stderr }));
  defer(async () => {
    child.kill('SIGKILL');
    child.stdin.destroy();
    await finished;
  });
  async function line() {
    const next = await lines.next();
    if (next.done) throw new Error(`The child printed no further line: ${(await finished).stderr}`);
    return next.value;
  }
  return { process: child, line, finished };
}

/** Starts a script, given from the project's root. In it, `qtnet` is the built package. An example runs as built. */
export function startNode(script: string, args: (string | number)[] = [], nodeFlags: string[] = []): Child {
  const file = script.replace(/^(examples\/.*)\.ts$/, '.cache/$1.js');
  const loader = file.endsWith('.ts') ? ['--import', 'tsx'] : [];
  return start(process.execPath, [...loader, ...nodeFlags, file, ...args.map(String)]);
}

/** Runs a script to its end and gives its standard output. Rejects unless it exits with 0. */
export async function runNode(...what: Parameters<typeof startNode>): Promise<string> {
  const { code, stdout, stderr } = await startNode(...what).finished;
  if (code !== 0) throw new Error(`${what[0]} exited with ${String(code)}:\n${stdout}${stderr}`);
  return stdout;
}
