import { readFileSync } from 'node:fs';
import { QDataStream } from 'qtnet';
import { run } from '../../src/cli/run.js';
import { Terminal } from '../../src/cli/terminal.js';
import { eventually } from '../support/events.js';
import { defer } from '../support/scope.js';

/** What must never reach a terminal, apart from the newline that ends a line. */
export const CONTROL_CODE = /[^\P{Cc}\n]|\p{Bidi_Control}/u;
export const HOSTILE = 'a\x1b[2J\x07\x7f\x9b\u202e\u2066\r\nz';

/** Runs the command in this process. `outputError` is the code with which each write to standard output fails. */
export function launch(args: string[], input: string | Buffer = '', outputError?: string) {
  const output = { stdout: '', stderr: '' };
  const terminal = new Terminal({
    isInteractive: false,
    read: () => Promise.resolve(Buffer.from(input)),
    write(fd, text) {
      if (fd === 1 && outputError) throw Object.assign(new Error(outputError), { code: outputError });
      output[fd === 1 ? 'stdout' : 'stderr'] += text;
    },
  });
  const finished = run(args, terminal).then((code): typeof output & { code: number } => ({ code, ...output }));
  return { output, finished };
}

export function qtnet(...what: Parameters<typeof launch>) {
  return launch(...what).finished;
}

/** `qtnet listen`, once it has a port. The test must make it end. */
export async function listener(args: string[], outputError?: string) {
  const { output, finished } = launch(['listen', ...args], '', outputError);
  defer(() => finished);
  await eventually(() => output.stderr !== '');
  return { output, finished, port: Number(/:(\d+)\n/.exec(output.stderr)?.[1]) };
}

export function jsonLines(text: string): unknown[] {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line): unknown => JSON.parse(line));
}

export function vectors<Vector>(name: string): Vector[] {
  return jsonLines(readFileSync(new URL(`../data/vectors/${name}.jsonl`, import.meta.url), 'utf8')) as Vector[];
}

export function streamAt(version: number): QDataStream {
  const stream = new QDataStream();
  stream.setVersion(version);
  return stream;
}

/** QVariantMap {"a": 1, "z": a Gadget}, at version 19. At version 7 it starts as an empty map does. */
export const UNREADABLE_MAP =
  '00000008000000000200000002006100000002000000000100000002007a000004000000000007476164676574000102';

/** A frame with one argument, which is given in hex, and Qt 5's filler. */
export function rawFrame(name: string, argument: string, fillers = 6): Buffer {
  const rest = Buffer.from(`01${argument}${'0000000001'.repeat(fillers)}`, 'hex');
  const frame = Buffer.concat([Buffer.alloc(4), new QDataStream().write('QString', name).toBuffer(), rest]);
  frame.writeUInt32LE(frame.length - 4);
  return frame;
}
