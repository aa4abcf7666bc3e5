import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../rpc/errors.js';
import { asUnicode } from '../decode/input/encoding.js';
import { ExitCode, UsageError } from '../errors.js';
import { parseOwnOptions } from '../options.js';
import { readInput } from '../read-input.js';
import type { Terminal } from '../terminal.js';
import { compileRep } from './compile.js';

const OPTIONS = { check: { type: 'boolean' }, output: { type: 'string', short: 'o' } } as const;

/** A control code is left for the compiler, which says where it is. */
function textOf(bytes: Buffer, name: string, terminal: Terminal): string {
  const unicode = asUnicode(bytes);
  if (unicode === null && bytes.subarray(0, 4).includes(0)) {
    throw new Error(`${name} is no text in UTF-8, or in UTF-16 with a byte-order mark`);
  }
  const text = unicode ?? bytes.toString();
  if (text.includes('\ufffd') && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    terminal.note(
      `${name}:${line}: warning: This is not UTF-8, so comments lose some characters. Save the file as UTF-8`,
    );
  }
  return text;
}

/** Git may have given the file other line ends. */
async function holds(path: string, code: string): Promise<boolean> {
  const present = await readFile(path, 'utf8').catch(() => null);
  return present?.replaceAll('\r\n', '\n') === code;
}

async function save(path: string, code: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, code);
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${messageOf(error)}`, { cause: error });
  }
}

/** `qtnet repc`: turns a `.rep` file into TypeScript. */
export async function repc(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { values, positionals } = parseOwnOptions(args, OPTIONS);
  const { output = '-', check = false } = values;
  const [path, ...extra] = positionals;
  if (path === undefined || extra.length > 0) throw new UsageError('Expected one .rep file. The output goes after -o');
  if (check && output === '-') throw new UsageError('--check needs -o and the file to check');
  if (output !== '-' && (/\.rep$/i.test(output) || resolve(output) === resolve(path))) {
    throw new UsageError(`The output is TypeScript, and must not replace ${output}`);
  }

  const name = path === '-' ? 'stdin' : path;
  const text = textOf(await readInput(path, terminal), name, terminal);
  const read = (other: string): string | null =>
    existsSync(other) ? textOf(readFileSync(other), other, terminal) : null;
  const code = compileRep(text, name, (warning) => terminal.note(warning), read);
  if (output === '-') {
    terminal.printLines(code.trimEnd());
  } else if (!(await holds(output, code))) {
    if (check) throw new Error(`${output} is not what ${name} gives now. Run this again without --check`);
    await save(output, code);
  }
  return ExitCode.Success;
}
