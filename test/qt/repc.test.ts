// REP_FILES sets the number of random files for each comparison.
import { describe, expect, test } from 'vitest';
import { compileRep } from '../../src/cli/repc/compile.js';
import type { QtMajor } from './build.js';
import { randomRep } from './rep-generator.js';
import { runQtRepc } from './repc-programs.js';

const FILES = Number(process.env.REP_FILES ?? 200);
const OUR_SIGNATURE = { 5: /'1\.3': '(\w+)'/g, 6: /'2\.0': '(\w+)'/g };

function matches(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), ([, ...groups]) => groups.join(' '));
}

function expectSame(qtMajor: QtMajor, text: string): void {
  const ours = compileRep(text, 'sample.rep');
  const theirs = runQtRepc(qtMajor, text);
  const signatures = matches(theirs, /REMOTEOBJECT_SIGNATURE, "(\w+)"/g);
  expect(signatures).not.toEqual([]);
  expect(matches(ours, OUR_SIGNATURE[qtMajor]), text).toEqual(signatures);
  expect(matches(ours, /^export class (\w+Replica) /gm), text).toEqual(matches(theirs, /^class (\w+Replica) /gm));
  const keys = matches(theirs, /^ {8}(\w+) = (-?\d+),$/gm);
  expect(matches(ours, /^ {2}(\w+): (-?\d+),$/gm).sort(), text).toEqual(keys.sort());
}

const inClass = (members: string) => `class Sample {\n${members}\n}\n`;

describe.each([6, 5] as const)('the repc of Qt %i gives the same signatures, classes and enum values', (qtMajor) => {
  test.each(qtMajor === 6 ? ([5, 6] as const) : ([5] as const))(
    'for random files in the language of Qt %i',
    (language) => {
      for (let seed = 0; seed < FILES; seed++) {
        expectSame(
          qtMajor,
          randomRep(seed, { qtMajor: language, children: true, models: true, oddities: seed % 2 === 1 }),
        );
      }
    },
    FILES * 1000,
  );

  test.each([
    inClass(''),
    inClass('SLOT(void f(int a, // first\n QMap<int,\n int> b))'),
    inClass('SLOT(void f(int a /* first */, int b))'),
    inClass('SLOT(void f(QList<int> a,\n QMap<int,\n int> b))').replaceAll('\n', '\r\n'),
    inClass('SLOT(void f(void))\nSLOT( int  g ( int ) )\nSLOT(unsigned long long h())\nSLOT(const QString i())'),
    inClass('SLOT(void f(unsigned char a, long long b, int c = 3, char *d))'),
    inClass('PROP(int a READONLY, CONSTANT)\nPROP(int b = 1 PERSISTED)\nPROP(QObject* c)'),
    inClass('ENUM Big {A = 0x80000000, B, C = 010, D = -2147483648, E = 2147483647, F}\nPROP(Big a)'),
    inClass('CLASS elsewhere(Other)\nMODEL rows(z, a,B)'),
    `USE_ENUM(Qt::DateFormat)\n${inClass('PROP(Qt::DateFormat a)\nPROP(QList<Qt::DateFormat> b)\nPROP(QMap<Qt::Key, int> c)')}`,
    `POD Empty()\nPOD Point(int x, const QString &y);\n${inClass('PROP(Point a)\nPROP(::Point b)\nPROP(Empty c)')}`,
    `#pragma once\n#HEADER namespace a {\n#FOOTER }\n#if 0\n${inClass('PROP(int a)')}#endif\n`,
    `class First {\nENUM Mode {A}\n}\n${inClass('PROP(Mode a)\nPROP(FirstReplica::Mode b)\nPROP(First::Mode c)')}`,
  ])('for %j', (text) => expectSame(qtMajor, text));
});
