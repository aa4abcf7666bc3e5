import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { QtMajor } from './build.js';

const PROGRAMS = { 5: '/usr/lib/qt5/bin/repc', 6: '/usr/lib/qt6/libexec/repc' };

/** The header that Qt's own repc makes of a file. Throws if it refuses. */
export function runQtRepc(qtMajor: QtMajor, text: string): string {
  const program = PROGRAMS[qtMajor];
  if (!existsSync(program)) {
    throw new Error(
      `There is no ${program}. On Debian: apt-get install libqt5remoteobjects5-bin qt6-remoteobjects-dev`,
    );
  }
  const { status, stdout, stderr } = spawnSync(program, ['-i', 'rep', '-o', 'replica'], {
    input: text,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`The repc of Qt ${qtMajor} says ${stderr} of\n${text}`);
  return stdout;
}
