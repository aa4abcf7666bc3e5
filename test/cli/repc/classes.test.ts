import { join } from 'node:path';
import { QRemoteObjectReplica, QRemoteObjectSource } from 'qtnet';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compileRep } from '../../../src/cli/repc/compile.js';
import { RESERVED_MEMBERS, RESERVED_STATICS } from '../../../src/cli/repc/names.js';
import { randomRep } from '../../qt/rep-generator.js';
import { folderWith } from '../../support/folders.js';
import { ROOT } from '../../support/processes.js';
import { loadRep } from '../../support/rep.js';
import { own } from '../../support/scope.js';
import { AWKWARD_NAMES, hostOf, inClass, nodeOf, OVEN } from './support.js';

const USE = `
import { QRemoteObjectNode } from 'qtnet';
import { OvenReplica, OvenSimpleSource, UnitEnum, type OvenPhase, type Reading } from './oven.js';

export class Oven extends OvenSimpleSource {
  override add(a: number, b: number) { return a + b; }
  override async add_QString_QString(a: string, b: string) { return a + b; }
  override start() { this.setPhase(OvenSimpleSource.Heating); this.alarm.emit('hot', 2); }
  override convert(reading: Reading, _phase: OvenPhase) { return { ...reading, unit: UnitEnum.Fahrenheit }; }
}
const oven = new QRemoteObjectNode().acquire(OvenReplica);
export const values: [number, bigint, string, number | undefined] =
  [await oven.add(1, 2), oven.serial(), oven.state_(), oven.tray()?.level()];
export const joined: string[] = [await oven.add('a', 'b'), await oven.add_QString_QString('a', 'b')];
// @ts-expect-error
void oven.add(1, 'b');
oven.alarm.connect((text, level) => text.repeat(level));
// @ts-expect-error
oven.pushTarget('hot');
// @ts-expect-error
oven.setTarget(1);
// @ts-expect-error
void oven.convert(oven.last(), 1);
// @ts-expect-error
new Oven().setPhase(OvenSimpleSource.Idle);
// @ts-expect-error
export class Unfinished extends OvenSimpleSource {}
`;

const EVERY_TYPE =
  `QChar;QColor;QFont;QRectF;QTime;QJsonObject;QByteArrayList;QVariantHash;QSet<qint64>;QList<QList<qint64>>
  ;QPair<QByteArray,QDateTime>;QMultiMap<int,QString>;QList<QPair<int,int>>;Qt::Alignment;QFlags<Qt::Edge>;Money;QList<Money>`
    .split(/\s*;/)
    .map((type, index) => `PROP(${type} value${index})\nSLOT(${type} f(${type} a))`);

test('the output passes the strictest checks of TypeScript, which catch its misuse', () => {
  const random = [1, 2, 3, 4, 5, 6].map((seed) =>
    randomRep(seed, { qtMajor: 6, children: true, models: true, oddities: true }),
  );
  const files = [
    AWKWARD_NAMES,
    '',
    'POD Empty {}',
    inClass(''),
    inClass(`${EVERY_TYPE.join('\n')}\nCLASS a(B)`),
    ...random,
  ];
  const sources = {
    ...Object.fromEntries(files.map((text, index) => [`${index}.ts`, compileRep(text, 'a.rep')])),
    'oven.ts': compileRep(OVEN, 'oven.rep'),
    'use.ts': USE,
  };
  const folder = folderWith({ ...sources, 'package.json': '{"type":"module"}' });
  const program = ts.createProgram(
    Object.keys(sources).map((name) => join(folder, name)),
    {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
      paths: { qtnet: [join(ROOT, 'dist/index.d.ts')] },
      typeRoots: [join(ROOT, 'node_modules/@types')],
      types: ['node'],
      skipLibCheck: true,
      strict: true,
      erasableSyntaxOnly: true,
      exactOptionalPropertyTypes: true,
      noImplicitOverride: true,
      noUncheckedIndexedAccess: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      verbatimModuleSyntax: true,
    },
  );
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
});

function namesIn(object: object | null): string[] {
  return object
    ? [...Object.getOwnPropertyNames(object), ...namesIn(Object.getPrototypeOf(object) as object | null)]
    : [];
}

test.each([
  ['replica', QRemoteObjectReplica],
  ['source', QRemoteObjectSource],
] as const)('every name that a %s has is kept from the file', (role, Base) => {
  expect(RESERVED_MEMBERS[role]).toEqual(expect.arrayContaining(namesIn(own(new Base()))));
  expect(RESERVED_STATICS[role]).toEqual(expect.arrayContaining(namesIn(Base)));
});

/** For members that TypeScript does not know. */
function call(object: object, member: string, ...args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(object, member) as () => unknown, object, args);
}

test('members that had to be renamed reach each other', async () => {
  const { SampleReplica, SampleSimpleSource } = loadRep(AWKWARD_NAMES) as Record<string, typeof QRemoteObjectReplica>;
  const levels: unknown[] = [];
  class Sample extends (SampleSimpleSource as unknown as typeof QRemoteObjectSource) {
    then_ = (...terms: number[]) => Number(terms.join(''));
    setLevel = (level: number) => call(this, 'setLevel_', level);
    destroy_ = () => undefined;
    toString_ = () => ({ a: 1 });
  }
  const source = new Sample();
  const replica = nodeOf(hostOf(source)).acquire(SampleReplica ?? QRemoteObjectReplica);
  expect(await replica.waitForSourceAsync()).toBe(true);
  call(Reflect.get(replica, 'levelChanged') as object, 'connect', (level: unknown) => levels.push(level));

  const pod: unknown = Object.fromEntries([
    ['__proto__', 7],
    ['constructor', 1],
    ['new', new Map()],
  ]);
  call(replica, 'set__proto__', pod);
  call(replica, 'pushConstructor', 1);
  call(replica, 'pushState', { class: 'a' });
  call(replica, 'pushState_', 2);
  call(replica, 'pushObjectName', 3);
  call(replica, 'setLevel', 4);
  call(replica, 'destroy_');
  expect(await call(replica, 'then_', 1, 2, 3, 4)).toBe(1234);

  const getters = ['__proto___', 'constructor_', 'state__', 'state_', 'objectName_'];
  expect(getters.map((getter) => call(replica, getter))).toEqual([pod, 1, { class: 'a' }, 2, 3]);
  expect([levels, call(source, 'state'), replica.state()]).toEqual([[4], { class: 'a' }, QRemoteObjectReplica.Valid]);
  const keys = { name_: 0, Default_: 2, __proto___: 4, Valid_: 5, Valid__: 6 };
  expect(Object.fromEntries(Object.entries(SampleReplica ?? {}))).toMatchObject(keys);
});
