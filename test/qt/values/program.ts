import { execFileSync } from 'node:child_process';
import { buildQtProgram, type QtMajor } from '../build.js';

/** Builds main.cpp, and gives a function that runs it and parses its lines. */
export async function valuesProgram(qtMajor: QtMajor) {
  const sources = ['main.cpp', 'makers.cpp', 'describe.cpp'].map((name) => new URL(name, import.meta.url));
  const program = await buildQtProgram('values', qtMajor, sources, ['Core', 'Gui', 'Network', 'Widgets']);
  const env = { ...process.env, QT_QPA_PLATFORM: 'offscreen', QT_HASH_SEED: '0' };
  return <Line>(args: (string | number)[], input: Buffer[] = []): Line[] => {
    const lines = input.map((bytes) => `${bytes.toString('hex')}\n`).join('');
    const output = execFileSync(program, args.map(String), { env, input: lines, maxBuffer: 2 ** 28, stdio: 'pipe' });
    return output
      .toString()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line) as Line);
  };
}
