// `npm run typecheck` checks the types here; running the file checks the values.
import { QDataStream, QObject, qRegisterMetaType, QVariant, signal } from 'qtnet';
import type { ArgumentsOf, InputsOf, QDateTime, QtDefinition, Signal, ValueOf } from 'qtnet';
import { expect, expectTypeOf, it } from 'vitest';

const probeFields = { serial: 'quint64', extra: 'QVariantMap' } as const;

declare module 'qtnet' {
  interface QtTypes {
    Probe: QtDefinition<typeof probeFields>;
  }
}

declare module 'qtnet/datastream' {
  interface QtTypes {
    Level: 1 | 2;
  }
}

it('infers what is read from the type name, in any spelling', () => {
  expectTypeOf<ValueOf<'quint16'>>().toEqualTypeOf<number>();
  expectTypeOf<ValueOf<'unsigned  long long'>>().toEqualTypeOf<bigint>();
  expectTypeOf<ValueOf<' const QString & '>>().toEqualTypeOf<string>();
  expectTypeOf<ValueOf<'const char *'>>().toEqualTypeOf<string>();
  expectTypeOf<ValueOf<'QList<QDateTime> const&'>>().toEqualTypeOf<QDateTime[]>();
  expectTypeOf<ValueOf<'QVector<QList<int> >'>>().toEqualTypeOf<number[][]>();
  expectTypeOf<ValueOf<'QVariantMap'>>().toEqualTypeOf<Map<string, QVariant>>();
  expectTypeOf<ValueOf<'QMap<QPair<int, bool>, std::pair<QSet<QChar>,QByteArray>>'>>().toEqualTypeOf<
    Map<[number, boolean], [Set<string>, Buffer]>
  >();
  expectTypeOf<ValueOf<string>>().toBeUnknown();
  expectTypeOf<ValueOf<'Unheard'>>().toBeUnknown();
});

it('infers arguments from a signature', () => {
  expectTypeOf<ArgumentsOf<'f( )'>>().toEqualTypeOf<[]>();
  expectTypeOf<ArgumentsOf<'2f(const QMap<QString, int> &, qint64)'>>().toEqualTypeOf<
    [Record<string, number>, bigint]
  >();
  expectTypeOf<InputsOf<'f(QString,qint64)'>>().toEqualTypeOf<[string | null, bigint | number]>();
  expectTypeOf<ArgumentsOf<'plain name'>>().toEqualTypeOf<unknown[]>();
  expectTypeOf<ArgumentsOf<string>>().toEqualTypeOf<unknown[]>();
});

it('accepts more for writing than it reads', () => {
  const stream = new QDataStream()
    .write('qint64', 1)
    .write('QByteArray', new Uint8Array(1))
    .write('QDateTime', new Date(0))
    .write('QStringList', ['a', null] as const)
    .write('QVector<float>', new Float32Array(1))
    .write('QMap<QString,int>', { a: 1 });
  expect(stream.status()).toBe(QDataStream.Ok);
});

it('neither compiles nor runs a wrong argument to write', () => {
  const stream = new QDataStream();
  // @ts-expect-error A string is no int.
  expect(() => stream.write('int', '1')).toThrow(TypeError);
  // @ts-expect-error The items are checked too.
  expect(() => stream.write('QList<QString>', [1])).toThrow(TypeError);
  // @ts-expect-error Only string keys can come from an object.
  expect(() => stream.write('QMap<int,int>', { 1: 1 })).toThrow(TypeError);
  // @ts-expect-error A field is missing.
  expect(() => stream.write('QPoint', { x: 1 })).toThrow(TypeError);
  // @ts-expect-error The value of a variant must fit its type.
  expect(() => new QVariant('1', 'uint')).toThrow(TypeError);
});

it('knows the types that are added by augmentation', () => {
  qRegisterMetaType('Probe', probeFields);
  qRegisterMetaType('Level', 'int');
  const out = new QDataStream().write('QList<Probe>', [{ serial: 1, extra: {} }]);
  const probes = new QDataStream(out.toBuffer()).read('QList<Probe>');
  expectTypeOf(probes).toEqualTypeOf<{ serial: bigint; extra: Map<string, QVariant> }[]>();
  expectTypeOf<ValueOf<'Level'>>().toEqualTypeOf<1 | 2>();
  expect(probes).toEqual([{ serial: 1n, extra: new Map() }]);
  // @ts-expect-error A field has the wrong type.
  expect(() => out.write('Probe', { serial: '1', extra: {} })).toThrow(TypeError);
});

it('types a signal by its signature', () => {
  class Sensor extends QObject {
    readonly reading = signal(this, 'reading(const QString &, double)');
  }
  const { reading } = new Sensor();
  expectTypeOf(reading).toEqualTypeOf<Signal<[string, number]>>();
  // @ts-expect-error The arguments are swapped.
  reading.emit(1, 'a');
  // @ts-expect-error An argument is missing.
  reading.emit('a');
  expect(reading.signature).toBe('reading(QString,double)');
  expect(() => signal(new QObject(), 'reading')).toThrow(TypeError);
});

it('types the values of Qt Gui, multi-maps, enums and the names that keep null', () => {
  expectTypeOf<ValueOf<'QFont'>['family']>().toEqualTypeOf<string>();
  expectTypeOf<ValueOf<'QPixmap'>>().toEqualTypeOf<Buffer | null>();
  expectTypeOf<ValueOf<'QTextFormat'>['properties']>().toEqualTypeOf<Map<number, QVariant>>();
  expectTypeOf<ValueOf<'QMultiMap<int,QString?>'>>().toEqualTypeOf<[number, string | null][]>();
  expectTypeOf<ArgumentsOf<'f(QAbstractSocket::SocketError,QFlags<Own::Flag>,Qt::Alignment)'>>().toEqualTypeOf<
    [number, number, number]
  >();
  const stream = new QDataStream().write('QPen', { width: 2, brush: { color: { red: 1, green: 2, blue: 3 } } });
  stream.write('QPen', new QDataStream(stream.toBuffer()).read('QPen'));
  // @ts-expect-error The field is misspelt.
  expect(() => stream.write('QFont', { pointsize: 3 })).toThrow(/no field pointsize, only family/);
});

it('emits a safe integer as the bigint that the slots are due', () => {
  const moved = signal(new QObject(), 'moved(qint64,QMap<QString,QList<quint64>>,Late,int)');
  qRegisterMetaType('Late', { at: 'QPair<int,qint64>', more: 'QList<Late>' });
  const got: unknown[] = [];
  moved.connect((offset, ...others) => {
    expectTypeOf(offset).toEqualTypeOf<bigint>();
    got.push(offset, ...others);
  });
  moved.emit(5, { a: [1, 2n] }, { at: [1, 2], more: [{ at: [3, 4], more: [] }] }, 6);
  expect(got).toEqual([5n, { a: [1n, 2n] }, { at: [1, 2n], more: [{ at: [3, 4n], more: [] }] }, 6]);
  expect(() => moved.emit(0.5, {}, null, 0)).toThrow(/safe integer, not 0.5 \(at argument 1 of moved/);
  // @ts-expect-error A bigint is no int.
  moved.emit(5n, {}, null, 6n);
});
