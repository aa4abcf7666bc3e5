import { qRegisterMetaType, QDataStream, QVariant } from 'qtnet/datastream';
import { describe, expect, it } from 'vitest';
import { BudgetExceeded, endBudget, startBudget } from '../../src/datastream/wire.js';
import { expectToFit, expectToSurvive, recordedSamples, revive } from './samples.js';
import { drip, encode, over } from './streams.js';

const hexOf = (...what: Parameters<typeof encode>) => encode(...what).toString('hex');
const PNG = over(recordedSamples.find(({ type }) => type === 'QImage')?.bare ?? '').read('QImage') ?? Buffer.alloc(0);

describe('recordings of Qt', () => {
  it('are read to the values that Qt gives, and written back as the same bytes', () => {
    expect(new Set(recordedSamples.map(({ type }) => type)).size).toBeGreaterThan(77);
    for (const sample of recordedSamples) expectToSurvive(sample);
  });

  it('are made anew from those values', () => {
    for (const sample of recordedSamples) {
      const made = new QVariant(revive(sample.value), sample.type);
      expectToFit(
        over(encode('QVariant', made, sample), sample)
          .read('QVariant')
          .value(),
        sample.value,
        sample.type,
      );
    }
  });

  it('are read whole when they arrive in pieces', () => {
    for (const sample of recordedSamples) {
      const bytes = Buffer.from(sample.hex, 'hex');
      const read = drip(bytes, Math.ceil(bytes.length / 9), (stream) => stream.read('QVariant'), sample);
      expect(read.map((variant) => hexOf('QVariant', variant, sample))).toEqual([sample.hex]);
    }
  });
});

describe('QFont', () => {
  const SANS = '0000000800530061006e0073';
  const QT_6 = `${SANS}ffffffff4026000000000000ffffffff0500010190100000010000000000000000000000000001${SANS}`;

  it.each([
    [7, `${SANS}4026000000000000ffffffff0501003210`],
    [19, `${SANS}ffffffff4026000000000000ffffffff0500010032100000010000000000000000000000000000`],
    [20, QT_6],
  ])('needs only a family and a size to be what Qt writes at version %i', (version, hex) => {
    expect(hexOf('QFont', { family: 'Sans', pointSize: 11 }, { version })).toBe(hex);
    expect(hexOf('QFont', over(hex, { version }).read('QFont'))).toBe(QT_6);
  });

  it('has the features and axes that Qt 6.11 wrote', () => {
    const hex = `${QT_6}000000016b65726e000000010000000177676874407c280000000000`;
    const given = { family: 'Sans', pointSize: 11, features: { kern: 1 }, variableAxes: { wght: 450.5 } };
    expect(hexOf('QFont', given, { version: 22 })).toBe(hex);
    expect(over(hex, { version: 22 }).read('QFont').variableAxes).toEqual(new Map([['wght', 450.5]]));
  });

  it('keeps every weight of Qt 5', () => {
    const hexes = Array.from(
      { length: 100 },
      (_, weight) => `${SANS}4026000000000000ffffffff050100${weight.toString(16).padStart(2, '0')}10`,
    );
    expect(hexes.map((hex) => hexOf('QFont', over(hex, { version: 7 }).read('QFont'), { version: 7 }))).toEqual(hexes);
  });
});

describe('images', () => {
  it('end where their last chunk does, in either byte order', () => {
    const bytes = encode('QPair<QPixmap,int>', [PNG, 7], { byteOrder: 'little' });
    expect(over(bytes, { byteOrder: 'little' }).read('QPair<QPixmap,int>')).toEqual([PNG, 7]);
  });

  it.each([[Buffer.from('GIF89a and more')], [PNG.subarray(0, -1)], [Buffer.concat([PNG, PNG])]])(
    'must be one whole PNG',
    (bytes) => {
      expect(() => encode('QImage', bytes)).toThrow(/must be one whole PNG/);
    },
  );

  it('are walked once, however many chunks come in however many pieces', () => {
    // Starting over at each of the 60,000 attempts would take two billion steps.
    const chunks = Buffer.alloc(60_000 * 12, Buffer.from('000000007445587400000000', 'hex'));
    const png = Buffer.concat([PNG.subarray(0, -12), chunks, PNG.subarray(-12)]);
    const [read] = drip(encode('QImage', png), 12, (stream) => stream.read('QImage'));
    expect(read?.equals(png)).toBe(true);
  });
});

describe('QIcon', () => {
  it('reads a theme icon, and names an engine that it does not know', () => {
    const withEngine = (engine: string) => over(encode('QPair<QString,QString>', [engine, 'edit-copy']));
    expect(withEngine('QIconLoaderEngine').read('QIcon')).toEqual({ engine: 'QIconLoaderEngine', name: 'edit-copy' });
    const stream = withEngine('Fancy');
    expect([stream.read('QIcon'), stream.errorString()]).toEqual([null, expect.stringContaining("engine 'Fancy'")]);
  });

  it.each([
    [9, '00000006007300760067 00000002abcd 00000000'],
    [20, '00000006007300760067 00000000 00000001 00000001 00000001 00000002abcd 00000000'],
  ])('reads an SVG icon at version %i', (version, hex) => {
    const icon = over(hex, { version }).read('QIcon');
    expect(icon).toMatchObject({ engine: 'svg', isCompressed: 1, buffers: new Map([[1, Buffer.of(0xab, 0xcd)]]) });
    expect(hexOf('QIcon', icon, { version })).toBe(hex.replaceAll(' ', ''));
  });
});

describe('CBOR', () => {
  const wrap = (hex: string) => encode('QByteArray', Buffer.from(hex, 'hex'));

  it.each([
    ['f6', null],
    ['f7', undefined],
    ['3b7fffffffffffffff', -(2n ** 63n)],
    ['fb3ff8000000000000', 1.5],
    ['c1f863', { cborTag: 1, value: { cborSimpleType: 99 } }],
    [
      'a2616201014100',
      new Map<unknown, unknown>([
        ['b', 1],
        [1, Buffer.of(0)],
      ]),
    ],
  ])('reads and writes %s', (hex, value) => {
    expect(over(wrap(hex)).read('QCborValue')).toEqual(value);
    expect(encode('QVariant', new QVariant(value, 'QCborValue')).subarray(5)).toEqual(wrap(hex));
  });

  it('reads items of no stated length, and gives objects for maps with text keys', () => {
    expect(over(wrap('bf7f61616162ff9f01ffff')).readJS('QCborMap')).toEqual({ ab: [1] });
  });

  it.each([
    '',
    '82 01',
    '01 01',
    'ff',
    '81 ff',
    'bf 01 ff',
    '61 ff',
    '9b 7fffffffffffffff',
    `${'81'.repeat(300)}00`,
    `${'c1'.repeat(300)}00`,
  ])('refuses %s', (hex) => {
    const stream = over(wrap(hex.replaceAll(' ', '')));
    expect([stream.read('QCborValue'), stream.status()]).toEqual([undefined, QDataStream.ReadCorruptData]);
  });

  it('refuses a value that holds itself', () => {
    const loop: unknown[] = [];
    loop.push(loop);
    expect(() => encode('QCborArray', loop)).toThrow(/nested more than 256/);
  });

  it('counts against the time that a call may take', () => {
    const stream = over(wrap(`${'81'.repeat(250)}9f${'00'.repeat(2_000_000)}ff`));
    startBudget(0);
    expect(() => stream.read('QCborValue')).toThrow(BudgetExceeded);
    endBudget();
  });
});

it.each([
  ['QCborArray', Array.from({ length: 1000 }, () => new Map())],
  ['QRegion', Array.from({ length: 1000 }, () => ({ x: 0, y: 0, width: 1, height: 1 }))],
  ['QList<QBrush>', Array.from({ length: 100 }, () => ({ gradient: {} }))],
  ['QIcon', { entries: Array.from({ length: 1000 }, () => ({})) }],
  ['QMultiHash<bool,bool>', Array.from({ length: 1000 }, () => [true, true])],
])('keeps a %s within the allocation limit', (type, value) => {
  const stream = over(encode(type, value));
  stream.setAllocationLimit(100_000);
  stream.read(type);
  expect(stream.status()).toBe(QDataStream.SizeLimitExceeded);
});

it('limits the nesting of text formats', () => {
  const stream = over('0000100e 00 00000001 00000001 00000001'.repeat(200));
  stream.read('QVariant');
  expect(stream.errorString()).toContain('nested more than 256');
});

it.each([
  ['QKeySequence', [1, 2, 3, 4, 5], /up to 4 keys/],
  ['QMatrix4x4', [1], /16 numbers/],
  ['QPen', { capStyle: 1 }, /bits outside 0x30 \(at \.capStyle\)/],
  ['QPalette', { active: { base: { style: 'solid' } } }, /\(at \.active\.base\.style\)/],
  ['QSizePolicy', { controlType: 3 }, /power of two/],
  ['QFont', { features: { k: 1 } }, /four letters/],
  ['QIcon', { engine: 'Fancy' }, /engine of a QIcon is one of/],
])('refuses a wrong %s', (type, value, message) => {
  expect(() => encode(type, value, { version: 24 })).toThrow(message);
});

it('keeps every entry of a multi-map, in the order of the wire', () => {
  const hex = '00000003000000090000000200630000000700000002006100000007000000020062';
  const entries = over(hex, { version: 18 }).read('QMultiMap<int,QString>');
  expect(entries.join(' ')).toBe('9,c 7,a 7,b');
  expect(hexOf('QMultiMap<int,QString>', entries, { version: 18 })).toBe(hex);
});

describe('enums and flags', () => {
  const nameAt = (version: number, type: string) =>
    over(encode('QVariant', new QVariant(undefined, type), { version }), { version })
      .read('QVariant')
      .typeName();

  it('are numbers', () => {
    const stream = over('ffffffff 80000001 00000003');
    const read = [
      stream.read('QAbstractSocket::SocketError'),
      stream.read('QFlags<Own::Flag>'),
      stream.read('QLocalSocket::LocalSocketState'),
    ];
    expect(read).toEqual([-1, 0x80000001, 3]);
    expect(hexOf('Qt::WindowFlags', (1 << 31) | 1)).toBe('80000001');
  });

  it('go by the name that each Qt has for them', () => {
    expect([nameAt(19, 'Qt::Alignment'), nameAt(20, 'Qt::Alignment')]).toEqual([
      'Qt::Alignment',
      'QFlags<Qt::AlignmentFlag>',
    ]);
    expect(nameAt(20, 'QList<QTcpSocket::SocketState>')).toBe('QList<QAbstractSocket::SocketState>');
  });

  it('are not guessed from a name', () => {
    expect(() => encode('QTextEdit::ExtraSelection', 1)).toThrow(/Unknown type .* 'int'\) for an enum/);
    qRegisterMetaType('Qt::Key', 'quint8');
    expect(hexOf('Qt::Key', 1)).toBe('01');
  });
});
