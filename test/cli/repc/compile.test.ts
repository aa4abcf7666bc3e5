import { describe, expect, test } from 'vitest';
import { compileRep } from '../../../src/cli/repc/compile.js';
import { loadRep } from '../../support/rep.js';
import { CONTROL_CODE, HOSTILE } from '../support.js';
import { inClass, interfaceOf, OVEN } from './support.js';

function warningsOf(text: string): string[] {
  const warnings: string[] = [];
  compileRep(text, 'a.rep', (warning) => warnings.push(warning));
  return warnings;
}

describe('the interface', () => {
  test("has the checksums that Qt 5.15's and Qt 6.4's repc give", () => {
    expect(interfaceOf(OVEN, 'Oven').signatures).toEqual({
      '1.3': '98240b93b051a172a2e9cf439551bdef4f7af97c',
      '2.0': 'cbdbb389417b63cfaf7be5c3857ac1bf2b7bf258',
    });
  });

  test.each([
    ['', {}],
    ['READPUSH', {}],
    ['READWRITE', { modifier: 'READWRITE' }],
    ['READONLY, CONSTANT', { modifier: 'CONSTANT' }],
    ['PERSISTED', { isPersisted: true }],
    ['= 1 PERSISTED, SOURCEONLYSETTER', { modifier: 'SOURCEONLYSETTER', isPersisted: true, defaultValue: 1 }],
  ])('has the modifiers %j', (words, expected) => {
    expect(interfaceOf(inClass(`PROP(int a ${words})`)).properties).toEqual([{ name: 'a', type: 'int', ...expected }]);
  });

  test('has the types that the class uses under their full names, each after those that it holds', () => {
    const { properties, enums, pods } = interfaceOf(`
      USE_ENUM(Qt::DateFormat)
      USE_ENUM(Lamp::Mode)
      ENUM class Color : quint8 {Red, Green = 0x10, Blue,}
      FLAG(Colors Color)
      POD Unused(int a)
      POD Outer(QList<Inner> all, QList<Outer> more)
      POD Inner {
        ENUM Side {Left = -1, Right}
        Side side, const QString &text
      }
      class EXPORTED Sample {
        PROP(QMap<QString, Outer > a)
        PROP(ColorEnum::Colors b)
        PROP(QList<OtherReplica::Mode> c)
        PROP(QPair<Lamp::Mode, Qt::DateFormat> d)
      }
      class Other { ENUM Mode {On} }`);
    const colors = { keys: { Red: 0, Green: 16, Blue: 17 }, type: 'uchar', isScoped: true };
    expect(properties?.map(({ type }) => type)).toEqual([
      'QMap<QString,Outer>',
      'ColorEnum::Colors',
      'QList<Other::Mode>',
      'QPair<Lamp::Mode,Qt::DateFormat>',
    ]);
    expect(enums).toEqual([
      { name: 'Inner::Side', keys: { Left: -1, Right: 0 } },
      { name: 'ColorEnum::Color', ...colors },
      { name: 'ColorEnum::Colors', ...colors, flagsOf: 'ColorEnum::Color' },
      { name: 'Other::Mode', keys: { On: 0 } },
      { name: 'Lamp::Mode', keys: {}, type: 'int' },
    ]);
    expect(pods?.map(({ name, fields }) => [name, ...fields.map(({ type }) => type)])).toEqual([
      ['Inner', 'Inner::Side', 'QString'],
      ['Outer', 'QList<Inner>', 'QList<Outer>'],
    ]);
  });

  test('names each overload after the first by its types', () => {
    const { methods } = interfaceOf(inClass('SLOT(f(int)) SLOT(f(void)) SLOT(f(QList<double>, const QString &b))'));
    expect(methods?.map(({ member }) => member)).toEqual([undefined, 'f_void', 'f_QList_double_QString']);
  });
});

describe('a default value', () => {
  const declarations = 'ENUM Color {Red = 1, Blue = 4}\nFLAG(Colors Color)\nPOD Pin(int id, QString label)\n';
  const defaultOf = (property: string, warn?: (message: string) => void) =>
    interfaceOf(declarations + inClass(`ENUM class Mode {Off, On}\nPROP(${property})`), 'Sample', warn).properties?.[0]
      ?.defaultValue;

  test.each([
    ['bool a = true', true],
    ['bool a = 0', false],
    ['int a = -0x10', -16],
    ['int a = 010', 8],
    ["int a = 1'000u", 1000],
    ['int a = 2.9', 2],
    ['int a = 10-2-3*7/2', -2],
    ['int a = 1<<4|0b1', 17],
    ['uint a = -1', 0xffffffff],
    ["char a = 'A'", 65],
    ['quint64 a = 18446744073709551615ULL', 2n ** 64n - 1n],
    ['double a = 1/2', 0],
    ['qreal a = -1.5e-3', -0.0015],
    ['double a = -0.0', -0],
    ['float a = .1f', Math.fround(0.1)],
    ['QString a = "a READONLY) // \\"b\\"" READONLY', 'a READONLY) // "b"'],
    ['QString a = "\\303\\xa4\\u20ac\\n" "€"', 'ä€\n€'],
    ['QString a = "\'); throw 1; (\'\\\\"', "'); throw 1; ('\\"],
    ['QByteArray a = "\\xff\\0b"', Buffer.of(0xff)],
    ["QChar a = 'x'", 'x'],
    ['QUrl a = "tcp://localhost:1"', 'tcp://localhost:1'],
    ['QVariant a = true', true],
    ['QStringList a = {"a", "b,c"}', ['a', 'b,c']],
    ['QPointF a = 1.5,2', { x: 1.5, y: 2 }],
    [
      'QList<Pin> a = {{1,"a"},{2,"b"}}',
      [
        { id: 1, label: 'a' },
        { id: 2, label: 'b' },
      ],
    ],
    ['Mode a = Mode::On', 1],
    ['ColorEnum::Colors a = ColorEnum::Red|ColorEnum::Blue', 5],
    ['int a = ColorEnum::Blue', 4],
    ['QDate a = {}', undefined],
  ])('is worked out for %s', (property, value) => {
    expect(defaultOf(property, (warning) => expect.unreachable(warning))).toEqual(value);
  });

  test.each([
    'int a = LIMIT',
    'int a = 1/0',
    'int a = "1"',
    'QString a = process.argv',
    'QColor a = Qt::red',
    'Pin a = 1',
  ])('is left out, with a warning, for %s', (property) => {
    const warnings: string[] = [];
    expect(defaultOf(property, (warning) => warnings.push(warning))).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/^sample.rep:6:\d+: warning: Cannot work out/)]);
  });
});

describe('comments', () => {
  test('go with what they stand above or behind', () => {
    const code = compileRep(
      `/* Licence. */

       /**
        * A pin.
        * Two lines.
        */
       POD Pin(int id, // From 1.
               QString label)
       class Sample { // A sample.
         ENUM Mode {
           //! Dark.
           Off,
           On ///< Lit.
         }
         PROP(int a) // In volts.
         // Sets it.
         SLOT(void set(int level, // 0 to 9.
                       bool now))
         // More to come.
       }
       // The end.`,
      'a.rep',
    ).replace(/\s+/g, ' ');
    for (const part of [
      '/* * Licence. */ import',
      '/** * A pin. * Two lines. */ export interface Pin { /** From 1. */ id: number; label',
      '/** Dark. */ Off: 0, /** Lit. */ On: 1',
      '/** * A sample. * More to come. */ export class SampleReplica',
      '/** In volts. */ a(): number',
      '/** * Sets it. * @param level 0 to 9. */ abstract set(',
      '/* * The end. */',
    ]) {
      expect(code).toContain(part);
    }
  });

  test.each(['*/ throw 1; /*', '/ throw 1; /* **/', 'a\u2028throw 1', HOSTILE.replace(/[\r\n]/g, '')])(
    'stay comments: %j',
    (text) => {
      const file = `// ${text}\n\n// ${text}\n// ${text}\n${inClass(`SLOT(f(int a // ${text}\n)) // ${text}`)}`;
      expect(Object.keys(loadRep(file)).sort()).toEqual(['SampleReplica', 'SampleSimpleSource', 'SampleSource']);
      expect(compileRep(file, `${text}.rep`)).not.toMatch(CONTROL_CODE);
    },
  );

  test('give no orders to a compiler or a bundler', () => {
    const code = compileRep(
      `// @@ts-nocheck @jsx h @internal\n// //# sourceMappingURL=a @see b\n${inClass('')}`,
      'a.rep',
    );
    expect(code).toContain(' * ts-nocheck jsx h internal\n * // sourceMappingURL=a @see b\n');
  });
});

test.each([
  ['PROP(int a)', '1:1', 'Expected class, POD, ENUM, FLAG or USE_ENUM'],
  ['class Sample {', '1:15', 'not the end of the file'],
  ['class Sample : Base {}', '1:14', "Expected '{'"],
  ['\ufeffclass A {\r\n  POD B(int c)\r\n}', '2:3', 'Expected PROP, SIGNAL'],
  ['/* open', '1:1', 'no end'],
  ['POD A(ENUM B {C})', '1:7', 'in braces'],
  ['POD A(int)', '1:7', 'no name'],
  ['POD A(int a; int b)', '1:12', "Expected ',' or ')'"],
  ['POD A(B b)\nPOD B(A a)', '2:7', 'A can hold itself only inside a container'],
  ['POD A(int a)\nENUM A {B}', '2:6', 'A is declared twice'],
  ['ENUM A {}', '1:9', 'the name of the key'],
  ['ENUM A {B = C}', '1:13', 'integer'],
  ['ENUM A {B, B}', '1:12', 'B is declared twice'],
  ['ENUM A : float {B}', '1:10', 'an integer type'],
  ['FLAG(As A)', '1:9', 'no ENUM A'],
  [inClass('PROP(int größe)'), '2:12', "Unexpected character 'ö'"],
  [inClass('PROP(unsigned int a)'), '2:6', 'one word'],
  [inClass('PROP(int a READ)'), '2:12', 'Expected READPUSH'],
  [inClass('PROP(int a = 1 READ)'), '2:16', 'Expected READPUSH'],
  [inClass('PROP(int a READONLY, READWRITE)'), '2:12', 'READWRITE does not go with READONLY'],
  [inClass('PROP(int a = )'), '2:14', 'Expected a value'],
  [inClass('PROP(QString a = "b)'), '2:18', 'not closed'],
  [inClass('PROP(QPoint a = QPoint(1,2))'), '2:23', 'no parentheses'],
  [inClass('PROP(QList<int a)'), '2:17', "Expected '>'"],
  [inClass('PROP(QMap<int> a)'), '2:6', 'QMap takes two types'],
  [inClass('PROP(void a)'), '2:6', 'cannot be void'],
  [inClass('PROP(int a)\nPROP(bool a)'), '3:11', 'a is declared twice'],
  [inClass('PROP(int a)\nSIGNAL(aChanged(int))'), '3:8', 'aChanged(int) is declared twice'],
  [inClass('SIGNAL(void f())'), '2:8', 'no return type'],
  [inClass('SLOT(void f(int a)'), '3:1', "Expected ')'"],
  [inClass('MODEL rows()'), '2:12', 'Expected'],
])('%j is refused at %s', (text, position, reason) => {
  expect(() => compileRep(text, 'a.rep')).toThrow(`a.rep:${position}: `);
  expect(() => compileRep(text, 'a.rep')).toThrow(reason);
});

test.each([
  [inClass('PROP(Money a)\nPROP(QList<Money> b)'), 'a.rep:2:6: warning: Money is not declared'],
  [inClass('CLASS tray(Tray)'), 'a.rep:2:12: warning: The class Tray is not in this file'],
  [inClass('SLOT(f(unsigned char c))'), "a.rep:2:8: warning: Qt's repc reads 'unsigned char' as 'unsigned'"],
  [inClass('SLOT(f(int a = 1))'), 'a.rep:2:16: warning: A default value has no effect'],
  [`#include "rep_b_source.h"\n${inClass('')}`, 'a.rep:1:1: warning: There is no b.rep'],
  ['ENUM A {B = 0x80000000}', "a.rep:1:13: warning: Qt's repc reads '0x80000000' as 0"],
  [`POD A()\n${inClass('')}`, 'a.rep:1:5: warning: The POD A has no fields'],
])('%j compiles with a warning', (text, warning) => {
  expect(warningsOf(text)).toEqual([expect.stringContaining(warning)]);
});
