import { qCompress, QDataStream, QDate, QDateTime, QTime, QVariant, QxtDataStreamSignalSerializer } from 'qtnet';
import { expect, test } from 'vitest';
import { CONTROL_CODE, HOSTILE, jsonLines, qtnet, rawFrame, streamAt, UNREADABLE_MAP, vectors } from './support.js';

const frame = (name: string, args: unknown[], version = 19) =>
  new QxtDataStreamSignalSerializer(version).serialize(name, args);

test('reads every recorded frame without being told its framing or version', async () => {
  for (const { hex, fn, args, framing } of vectors<{ hex: string; fn: string; args: unknown[]; framing: string }>(
    'qxt',
  )) {
    const { code, stdout, stderr } = await qtnet(['decode', '--json'], Buffer.from(hex, 'hex'));
    expect({ code, calls: jsonLines(stdout) }, hex).toEqual({
      code: 0,
      calls: [{ offset: 0, size: hex.length / 2, name: fn, args }],
    });
    expect(stderr).toContain(`${framing} framing`);
  }
});

test('reads every recorded value to its last byte, and the variants without a type or version', async () => {
  type Vector = Record<'hex' | 'type', string> & { version: number; byteOrder?: string; precision?: string };
  await qtnet(['decode', '--define', 'Reading=id:qint32,label:QString,value:double']);
  for (const { hex, type, version, byteOrder = 'big', precision = 'double' } of vectors<Vector>('datastream')) {
    const typed = type === 'QVariant' ? [] : ['--types', type, '--stream-version', String(version)];
    const args = ['decode', '--json', '--byte-order', byteOrder, '--precision', precision, ...typed];
    const { code, stdout } = await qtnet(args, hex);
    expect({ code, values: jsonLines(stdout) }, hex).toMatchObject({ code: 0, values: [{ size: hex.length / 2 }] });
  }
});

test('prints typed values with their offsets', async () => {
  const bytes = streamAt(19)
    .write('QVariant', { on: true, raw: Buffer.from('hi') })
    .write('QVariant', [1.5, null]);
  expect((await qtnet(['decode'], bytes.toBuffer())).stdout).toBe(
    '@0 QVariant QVariantMap {"on": bool true, "raw": QByteArray <6869> ("hi")}\n' +
      '@44 QVariant QVariantList [double 1.5, invalid]\n',
  );
  expect((await qtnet(['decode'], frame('f(QString,int)', ['hi', 3]))).stdout).toBe(
    '@0 f(QString,int) QString "hi", int 3\n',
  );
});

test('--json loses nothing, and has one value a line', async () => {
  const values: [string, unknown, unknown][] = [
    ['quint64', 2n ** 64n - 1n, '18446744073709551615'],
    ['QList<double>', [NaN, -Infinity, -0, 0.1], ['NaN', '-Infinity', '-0', 0.1]],
    ['QByteArray', Buffer.from([0, 255]), '00ff'],
    ['QMap<int,QString>', new Map([[1, '\ud800\n']]), [[1, '\ud800\n']]],
    ['QString', null, null],
    ['QVariant', new QVariant(null, 'int'), { type: 'int', value: 0, null: true }],
    [
      'QDateTime',
      new QDateTime(new QDate(2024, 7, 1), new QTime(12, 0), 'Europe/Berlin'),
      '2024-07-01T12:00:00.000+02:00[Europe/Berlin]',
    ],
  ];
  const stream = streamAt(19);
  for (const [type, value] of values) stream.write(type, value);
  const { stdout } = await qtnet(
    ['decode', '--json', '--types', values.map(([type]) => type).join()],
    stream.toBuffer(),
  );
  expect(jsonLines(stdout)).toMatchObject(values.map(([type, , value]) => ({ type, value })));
});

test('--skip, --repeat and --define read a list of records after a header', async () => {
  const args = ['decode', '--skip', '2', '--repeat', '--define', 'Cell=x:qint8,on:bool', '--types', 'Cell'];
  expect(await qtnet(args, 'cafe ff01 0200')).toMatchObject({
    code: 0,
    stdout: '@2 Cell {x: -1, on: true}\n@4 Cell {x: 2, on: false}\n',
  });
});

test('prints what it could read, then where it stopped and why', async () => {
  const { code, stdout, stderr } = await qtnet(['decode', '--types', 'int,QString'], '0000002a 00000003 006100');
  expect([code, stdout]).toEqual([1, '@0 int 42\n']);
  expect(stderr).toMatch(/Stopped at offset 4 of 11: Cannot read a QString.*odd length/);
  expect((await qtnet(['decode', '--types', 'int'], '0000002aff')).stderr).toContain('offset 4 of 5: 1 byte left over');
});

test('goes on after a frame with a bad argument, and stops at one that is cut off', async () => {
  const good = frame('f', [1]);
  const bad = Buffer.from(good).fill(0x77, 11, 15);
  const { code, stdout, stderr } = await qtnet(['decode'], Buffer.concat([bad, good, good.subarray(0, 9)]));
  expect([code, stdout]).toEqual([1, `@${good.length} f int 1\n`]);
  expect(stderr).toMatch(/Skipped the frame at offset 0.*\n.*ends 9 bytes into a frame/);
  expect((await qtnet(['decode'], bad)).stderr).toContain('length framing, but no one stream version');
});

test('finds the version, and names it when another was given', async () => {
  for (const bytes of [
    streamAt(12)
      .write('QVariant', new QDate(2024, 7, 1))
      .toBuffer(),
    frame('f', [new QDate(2024, 7, 1)], 12),
  ]) {
    const found = await qtnet(['decode'], bytes);
    const given = await qtnet(['decode', '--stream-version', '5.15'], bytes);
    expect([found.code, given.code]).toEqual([0, 1]);
    expect(found.stdout).toContain('QDate 2024-07-01');
    for (const { stderr } of [found, given]) expect(stderr).toContain('stream version 8 to 12 (Qt 4.2 to 4.9)');
  }
});

test('names the byte order and the precision that would fit', async () => {
  const stream = streamAt(19);
  stream.setByteOrder(QDataStream.LittleEndian);
  stream.setFloatingPointPrecision(QDataStream.SinglePrecision);
  const bytes = stream.write('QVariant', 1.5).toBuffer();
  const options = '--byte-order little --precision single';
  expect((await qtnet(['decode'], bytes)).stderr).toContain(`would fit ${options} at stream version 12 to 24`);
  expect((await qtnet(['decode', ...options.split(' ')], bytes)).stdout).toBe('@0 QVariant double 1.5\n');
});

test('warns if two versions fit and give different values', async () => {
  const time = new QDateTime(new QDate(2024, 7, 1), new QTime(12, 0), 'utc');
  for (const bytes of [streamAt(19).write('QVariant', time).toBuffer(), frame('f', [time])]) {
    expect((await qtnet(['decode'], bytes)).stderr).toMatch(/14 \(Qt 5.* fits and gives other values/);
  }
});

test('points to --types for bytes that carry none, and to --define for a user type', async () => {
  const plain = await qtnet(['decode'], '7fffffff');
  expect([plain.code, plain.stderr]).toEqual([1, expect.stringContaining('name them with --types')]);
  const user = await qtnet(['decode'], '00000400 00 00000004 466f6f00 01');
  expect(user.stderr).toContain('Unknown type Foo: describe it with --define (at offset 5)');
});

test.each([[[]], [['--json']]])('lets no control code out of names, keys, values or errors with %j', async (form) => {
  const typeName = streamAt(19).write('uint', 1024).write('bool', false).write('char*', 'T\x9b\u202e').toBuffer();
  const results = await Promise.all([
    qtnet(['decode', ...form], frame(HOSTILE, [{ [HOSTILE]: HOSTILE }, new QVariant({ [HOSTILE]: 1 }, 'QJsonObject')])),
    qtnet(['decode', ...form], typeName),
    qtnet(['decode', ...form], '00 zz\u202ezz'),
    qtnet(['decode', ...form, HOSTILE]),
  ]);
  for (const { stdout, stderr } of results) {
    expect(stdout + stderr).toContain('\\u202e');
    expect(stdout + stderr).not.toMatch(CONTROL_CODE);
  }
  expect(results[0].stdout.split('\n')).toHaveLength(2);
});

test('fails for empty input, and for output that cannot be written', async () => {
  expect(await qtnet(['decode'], ' \n')).toMatchObject({ code: 1, stderr: 'qtnet: The input holds no bytes\n' });
  expect((await qtnet(['decode', '--types', 'bool'], '01', 'ENOSPC')).code).toBe(1);
});

test.each([
  ['as a variant', Buffer.from(UNREADABLE_MAP, 'hex')],
  ['in a frame', rawFrame('f', UNREADABLE_MAP)],
  ['in a frame without filler', rawFrame('f', UNREADABLE_MAP, 0)],
])('names a type that it cannot read %s, and prints no value', async (_, bytes) => {
  const { code, stdout, stderr } = await qtnet(['decode'], bytes);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/Unknown type Gadget: describe it with --define \(at offset \d+, in \['z'\]\)\n/);
  expect((await qtnet(['decode', '--types', 'QVariant'], UNREADABLE_MAP)).stdout).toBe('');
});

test('takes no version for a frame unless it explains what follows the arguments', async () => {
  const bytes = rawFrame('f', '0000000200000000070102', 0);
  const { code, stdout, stderr } = await qtnet(['decode'], bytes);
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining('2 bytes after the arguments')]);
  expect((await qtnet(['decode', '--stream-version', '19'], bytes)).stdout).toBe('@0 f int 7\n');
});

test('shows a bare QString as no variant, and names the type that fits', async () => {
  const bytes = streamAt(19).write('QString', 'Twenty letters of it').toBuffer();
  const { code, stdout, stderr } = await qtnet(['decode'], bytes);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toContain('All the bytes would fit --types QString');
});

test('prints the variants before a fault only once it is told their type and version', async () => {
  const bytes = Buffer.concat([streamAt(19).write('QVariant', 5).toBuffer(), Buffer.of(0xff)]);
  const options = '--types QVariant --repeat --stream-version 19';
  const { stdout, stderr } = await qtnet(['decode'], bytes);
  expect([stdout, stderr]).toEqual(['', expect.stringContaining(`To see it, add ${options}`)]);
  expect((await qtnet(['decode', ...options.split(' ')], bytes)).stdout).toBe('@0 QVariant int 5\n');
});

test('tells the version from a font', async () => {
  const { stdout, stderr } = await qtnet(['decode'], frame('f', [new QVariant({ family: 'Sans' }, 'QFont')], 17));
  expect(stdout).toContain('QFont {family: "Sans", styleName: "", pointSize: 12,');
  expect(stderr).toContain('stream version 17 to 18 (Qt 5.6 to 5.12)');
});

test('says so if a map has a key twice', async () => {
  const bytes = streamAt(19)
    .write('QMultiMap<int,bool>', [
      [1, true],
      [1, false],
    ])
    .toBuffer();
  expect((await qtnet(['decode', '--types', 'QMap<int,bool>'], bytes)).stderr).toContain('Left out 1 value');
});

test('reads what is inside qCompress data', async () => {
  const variant = await qtnet(['decode'], qCompress(streamAt(19).write('QVariant', 'hi').toBuffer()));
  expect(variant).toMatchObject({ code: 0, stdout: '@0 QVariant QString "hi"\n' });
  expect(variant.stderr).toContain('qCompress data of 13 bytes');
  expect((await qtnet(['decode', '--types', 'short'], qCompress('\0\x07'))).stdout).toBe('@0 short 7\n');
  expect((await qtnet(['decode'], qCompress('hi'))).stdout).toBe('@0 bytes <6869> ("hi")\n');
  expect(await qtnet(['decode'], Buffer.concat([qCompress('hi'), Buffer.of(1)]))).toMatchObject({
    code: 1,
    stdout: '',
  });
});

test.each([
  [String.raw`@Variant(\0\0\0\x12\0\0\0\x2\0\x43)`, 'QLocale "C"\n'],
  [String.raw`"@ByteArray(a,\0)"`, 'QByteArray <612c00>\n'],
  ['size = @Size(640 480)\r\n', 'size = QSize {width: 640, height: 480}\n'],
  ['\ufeffrecent=a, "b,c"', 'recent = QStringList ["a", "b,c"]\n'],
  ['a=反苛篮救反苛', 'a = QString "反苛篮救反苛"\n'],
  ['title="a, b"', 'title = QString "a, b"\n'],
  [
    '; note\n[General]\na=1\n\n[Main%20Window]\ndock\\on=true',
    'a = QString "1"\nMain Window/dock/on = QString "true"\n',
  ],
])('reads the settings %j', async (text, stdout) => {
  expect(await qtnet(['decode'], text)).toMatchObject({ code: 0, stdout });
});

test('reads the bytes in a setting by their types, and reports a bad setting with its line', async () => {
  expect((await qtnet(['decode', '--types', 'short'], String.raw`state=@ByteArray(\0\a)`)).stdout).toBe('@0 short 7\n');
  const { code, stdout, stderr } = await qtnet(
    ['decode', '--json'],
    'a=@Variant(\\0\\0\\0\\x2\\0)\nb=@Invalid()\nc=@Size(1',
  );
  expect([code, jsonLines(stdout)]).toEqual([1, [{ key: 'b', type: 'QVariant', value: { type: null, value: null } }]]);
  expect(stderr).toMatch(/Line 1: @Variant\(…\) cannot be read: The data ends early.*\n.*Line 3: .*parenthesis/);
});

test.each([
  ['QStirng', 'QString'],
  ['qvariantmap', 'QVariantMap'],
  ['QLsit<int>', 'QList'],
  ['QList<quit32>', 'quint32'],
  ['Qt::Aligment', 'Qt::Alignment'],
])('offers the nearest name for %s', async (type, nearest) => {
  const { code, stderr } = await qtnet(['decode', '--types', type], '00');
  expect([code, stderr]).toEqual([2, expect.stringContaining(`(did you mean ${nearest}?)`)]);
});

test('does not guess the code page of a setting', async () => {
  const { code, stdout, stderr } = await qtnet(['decode'], Buffer.from('a=\xc1\xe8\nb=1', 'latin1'));
  expect([code, stdout, stderr]).toEqual([
    1,
    'b = QString "1"\n',
    expect.stringContaining('Line 1: The text is not UTF-8'),
  ]);
});
