// Interfaces for peer.cpp. For each of their types they have a property, a signal and two slots.
import { QDate, QDateTime } from 'qtnet';
import type { QtMajor } from '../build.js';

export interface Sample {
  readonly type: string;
  /** Two values that differ from each other, the first also from the default. */
  readonly values: readonly [unknown, unknown];
}

export interface Interface {
  readonly rep: string;
  /** The C++ that peer.cpp includes. */
  readonly headers: Record<string, string>;
  readonly samples: readonly Sample[];
}

const sample = (type: string, first: unknown, second: unknown): Sample => ({ type, values: [first, second] });
const spot = (x: number, label: string) => ({ x, label });
const stroke = (color: number, x: number) => ({ color, from: spot(x, 'from'), widths: [x, 0.5] });

const PLAIN = [
  sample('bool', true, false),
  sample('int', -(2 ** 31), 7),
  sample('quint16', 65_535, 1),
  sample('qint64', -(2n ** 62n) - 1n, 5n),
  sample('float', 1.5, -0.25),
  sample('double', 0.1, 1e300),
  sample('QString', 'héllo 𝄞', ''),
  sample('QByteArray', Buffer.from([0, 255]), Buffer.from('b')),
  sample('QDate', new QDate(2001, 2, 3), new QDate(1999, 12, 31)),
  sample('QDateTime', QDateTime.fromDate(new Date(1e12)), QDateTime.fromDate(new Date(5))),
  sample('QPoint', { x: 1, y: -2 }, { x: 0, y: 3 }),
];
const PODS = [sample('Spot', spot(1, 'a'), spot(-2, '')), sample('Stroke', stroke(2, 3), stroke(1, 4))];
const OTHERS = [
  sample('Mark', { color: 1, tag: { text: 'a' } }, { color: 2, tag: { text: 'b' } }),
  sample('QStringList', ['a', ''], []),
  sample('QVariant', 'text', [1, { a: true }]),
  sample('QVariantMap', { a: [1, 'b'] }, { c: 0.5 }),
  sample('Phase', 2, 1),
  sample('Wide', 70_000, -3),
  sample('ColorEnum::Color', 2, 1),
];
const QT6_ONLY = [sample('Small', 200, 1), sample('Options', 5, 2)];

const listOf = (template: string, { type, values }: Sample) => sample(`${template}<${type}>`, [...values], [values[1]]);
const byName = (template: string, { type, values: [a, b] }: Sample) =>
  sample(`${template}<QString,${type}>`, { a, b }, { c: b });
const byNumber = (template: string, { type, values: [a, b] }: Sample) =>
  sample(`${template}<int,${type}>`, new Map([[-1, a]]), new Map([[2, b]]));

function textOf(samples: readonly Sample[], qtMajor: QtMajor, isPushed: (index: number) => boolean): Interface {
  const hasQt6Types = samples.some((each) => QT6_ONLY.includes(each));
  const members = samples.map(({ type }, i) =>
    [
      `PROP(${type} value${i} ${isPushed(i) ? 'READPUSH' : 'READWRITE'})`,
      `SIGNAL(sent${i}(${type} value))`,
      `SLOT(${type} echo${i}(${type} value))`,
      `SLOT(void took${i}(${type} value))`,
    ].join('\n'),
  );
  const rep = `#include <QtCore>
ENUM Color {Red, Green, Blue}
POD Spot(int x, QString label)
POD Stroke(ColorEnum::Color color, Spot from, QList<double> widths)
POD Tag(QString text)
POD Mark(ColorEnum::Color color, Tag tag)
class Part {
PROP(int level)
SLOT(int twice(int number))
}
class Thing {
ENUM Phase {Idle, Heating, Done}
ENUM Wide {Low = -3, High = 70000}
${hasQt6Types ? 'ENUM class Small : quint8 {One = 1, Many = 200}\nENUM Option {A = 1, B = 2, C = 4}\nFLAG(Options Option)' : ''}
${members.join('\n')}
PROP(QString serial="S-1" CONSTANT)
PROP(int reading=3 READONLY)
CLASS part(Part)
SLOT(void renewPart(int level))
SLOT(int add(int a, int b))
SLOT(QString add(QString a, QString b, QString c))
}
`;
  const echoes = samples.map(
    ({ type }, i) =>
      `${type} echo${i}(${type} value) override { return value; }\n` +
      `void took${i}(${type} value) override { emit sent${i}(value); }\n`,
  );
  const pods = qtMajor === 5 ? ['ColorEnum::Color', 'Spot', 'Stroke'] : [];
  const types = [...pods, 'QList<double>', ...samples.map(({ type }) => type).filter((type) => type.includes('<'))];
  const containers = types.map((type) => {
    const isNeeded = /Spot|Stroke/.test(type) ? 'mode != "dynamic"' : 'true';
    const call = (inCpp: string) => `registerContainer<${inCpp}>("${type}", ${isNeeded});\n`;
    const inClass = (side: string) => call(type.replace('Phase', `Thing${side}::Phase`));
    return type.includes('Phase') ? `if (mode == "host") ${inClass('Source')}else ${inClass('Replica')}` : call(type);
  });
  // Qt's host looks a result's type up by the name in the header, and sends no value if it finds none.
  if (hasQt6Types) containers.push('registerContainer<ThingSource::Options>("Options", mode == "host");\n');
  return { rep, headers: { 'echoes.h': echoes.join(''), 'containers.h': containers.join('') }, samples };
}

/** One of each kind of type that the repc of `oldest` knows. */
export function fullInterface(oldest: QtMajor, qtMajor = oldest): Interface {
  const [pod, nested] = PODS as [Sample, Sample];
  const containers = [
    listOf('QList', sample('int', 1, 2)),
    listOf('QList', pod),
    byName('QMap', nested),
    byNumber('QHash', pod),
  ];
  return textOf(
    [...PLAIN, ...PODS, ...OTHERS, ...(oldest === 6 ? QT6_ONLY : []), ...containers],
    qtMajor,
    (i) => i % 2 === 0,
  );
}

/** No dynamic replica of Qt can read these, whoever sends them. */
export function enumContainers(qtMajor: QtMajor): Interface {
  const [color, phase] = [sample('ColorEnum::Color', 2, 1), sample('Phase', 2, 1)];
  const byColor = sample('QMap<ColorEnum::Color,Spot>', new Map([[1, spot(1, 'a')]]), new Map([[2, spot(2, 'b')]]));
  return textOf(
    [listOf('QList', color), listOf('QVector', phase), byName('QMap', phase), byColor, ...PODS],
    qtMajor,
    (i) => i % 2 === 1,
  );
}

/** The same seed gives the same interface. */
export function randomInterface(qtMajor: QtMajor, seed: number): Interface {
  let state = seed;
  const below = (limit: number) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 12) % limit;
  const pick = <T>(items: readonly T[]) => items[below(items.length)] as T;
  const item = () => pick(pick([PLAIN, PODS]));
  const makers = [
    () => pick([...PLAIN, ...PODS, ...OTHERS, ...(qtMajor === 6 ? QT6_ONLY : [])]),
    () => listOf(pick(['QList', 'QVector']), item()),
    () => pick([byName, byNumber])(pick(['QMap', 'QHash']), item()),
  ];
  // Qt does not tell a dynamic replica of a POD that is only used in containers.
  const samples = [...Array.from({ length: 12 }, () => pick(makers)()), ...PODS];
  return textOf(samples, qtMajor, () => below(2) === 0);
}
