// Follows a page of the manual as a reader would. docs/testing.md says what each kind of code block means.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { outsideNpm, ROOT } from './processes.js';
import { defer } from './scope.js';

export interface Snippet {
  language: string;
  code: string;
  /** The heading that it stands under. */
  section: string;
  /** The `text` block that follows it. */
  output?: string;
}

/** The code blocks of a page, which is given from the project's root. */
export function snippetsOf(page: string): Snippet[] {
  const source = readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
  const snippets: Snippet[] = [];
  let section = '';
  for (const [, heading, language = '', code = ''] of source.matchAll(/^#+ ([^\n]*)|^```(\w*)\n(.*?)^```/gms)) {
    const last = snippets.at(-1);
    if (heading) section = heading;
    else if (language !== 'text') snippets.push({ language, code, section });
    else if (last && last.output === undefined) last.output = code;
    else throw new Error(`${page} shows output that nothing prints:\n${code}`);
  }
  return snippets;
}

/** A reader's terminal. It remembers its folder from one snippet to the next. */
export class Terminal {
  readonly #env: NodeJS.ProcessEnv;

  constructor(
    public folder: string,
    env: NodeJS.ProcessEnv = {},
  ) {
    this.#env = { ...outsideNpm(), ...env };
  }

  /** Saves or runs a snippet. Fails unless that succeeds, and prints what the page shows. */
  async follow({ language, code, output }: Snippet): Promise<void> {
    if (language === 'sh' && code.includes('# leave this running')) return this.start(code, output);
    if (language === 'sh') return this.run(code, output);
    const name = /^\/\/ (\S+)\n/.exec(code)?.[1];
    if (language !== 'js' || !name) throw new Error(`Cannot follow this ${language} block:\n${code}`);
    writeFileSync(join(this.folder, name), code);
    if (output !== undefined) await this.run(`timeout --foreground 60 node ${name}\n`, output);
  }

  /** Runs shell commands to their end. With `output`, they must print exactly that, and no warning. */
  async run(commands: string, output?: string): Promise<void> {
    const shell = this.#spawn(`${commands}\nprintf '\\0%s' "$PWD"`);
    const [stdout, stderr] = await Promise.all([text(shell.stdout), text(shell.stderr), once(shell, 'close')]);
    expect(shell.exitCode, `${commands}${stdout}${stderr}`).toBe(0);
    const [printed, folder = this.folder] = stdout.split('\0');
    if (output !== undefined) expect({ commands, printed, stderr }).toEqual({ commands, printed: output, stderr: '' });
    this.folder = folder;
  }

  /** Starts a program that runs until the test ends, and waits for its first output. */
  async start(command: string, output?: string): Promise<void> {
    const program = this.#spawn(`exec ${command}`);
    const printed = await Promise.race([once(program.stdout, 'data'), text(program.stderr)]);
    expect(String(printed)).toBe(output);
  }

  #spawn(commands: string) {
    const shell = spawn('sh', ['-ec', commands], {
      cwd: this.folder,
      env: this.#env,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
    });
    const closed = once(shell, 'close');
    defer(async () => {
      // Its own process group, so that whatever it has started ends too.
      if (shell.pid && shell.exitCode === null && shell.signalCode === null) process.kill(-shell.pid, 'SIGKILL');
      await closed;
    });
    return shell;
  }
}
