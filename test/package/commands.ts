import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outsideNpm, ROOT } from '../support/processes.js';

export { ROOT };
/** Where Jest, attw, pnpm and the bundlers are installed. They are large, and nothing else needs them. */
export const TOOLS = join(ROOT, '.cache/package-tools');
export const NO_COMPILER = { CC: 'false', CXX: 'false' };

/** Gives the standard output. Throws, with all of the output, unless the command succeeds. */
export function run(cwd: string, [command = '', ...args]: string[], env = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...outsideNpm(), ...env },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Makes a user's project, and runs `npm install` in it. */
export function install(project: string, args: string[], env = {}) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, ['npm', 'install', '--no-audit', '--prefer-offline', ...args], env);
  return project;
}

export function runCode(project: string, file: string, code: string, nodeFlags: string[] = []) {
  writeFileSync(join(project, file), code);
  return run(project, [process.execPath, ...nodeFlags, file]);
}
