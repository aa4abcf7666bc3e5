import fc from 'fast-check';
import { QDataStream, QDate, QDateTime, QTime, QVariant, type QTcpSocket } from 'qtnet';
import { beforeAll, describe as suite, expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { accepted, listening } from '../support/sockets.js';
import { buildQtProgram } from './build.js';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const COUNT = 300;

function contents(type: string, value: unknown): string {
  if (value instanceof Map) {
    const entries = [...(value as Map<unknown, QVariant>)];
    return entries
      .map(([key, item]) => `${describe(new QVariant(key))}=${describe(item)}`)
      .sort()
      .join();
  }
  if (Array.isArray(value)) return value.map((item) => describe(new QVariant(item))).join();
  if (Buffer.isBuffer(value)) return value.toString('hex');
  if (value instanceof QDate) return String(value.toJulianDay());
  if (value instanceof QTime) return String(value.msecsSinceStartOfDay());
  if (value instanceof QDateTime) return String(value.toMSecsSinceEpoch());
  if (type !== 'double' && typeof value !== 'object') return (value as string | number | bigint).toString();
  const numbers = typeof value === 'number' ? [value] : Object.values(value as Record<string, number>);
  return numbers.map((number) => number.toFixed(3)).join();
}

/** The same text as `describe` in datastream/main.cpp gives. */
function describe(variant: QVariant): string {
  const type = variant.typeName();
  return type === null ? 'invalid' : `${type}(${contents(type, variant.value())})`;
}

const as = (type: string, values: fc.Arbitrary<unknown>) => values.map((value) => new QVariant(value, type));
const int = fc.integer();
const small = fc.integer({ min: 0, max: 999 });
/** Exact in single precision too. */
const double = fc.integer({ min: -(2 ** 19), max: 2 ** 19 }).map((eighths) => eighths / 8);
const text = fc.string({ unit: 'grapheme' });

const { variant: anyVariant } = fc.letrec<{ variant: QVariant }>((tie) => {
  const mapOf = (keys: fc.Arbitrary<unknown>) =>
    fc.array(fc.tuple(keys, tie('variant')), { maxLength: 4 }).map((entries) => new Map(entries));
  return {
    variant: fc.oneof(
      { maxDepth: 3 },
      as('int', int),
      fc.constant(new QVariant()),
      as('bool', fc.boolean()),
      as('uint', fc.integer({ min: 0, max: 2 ** 32 - 1 })),
      as('qlonglong', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
      as('qulonglong', fc.bigInt(0n, 2n ** 64n - 1n)),
      as('double', double),
      as(
        'QChar',
        fc.nat(0xd000).map((code) => String.fromCharCode(code)),
      ),
      as('QString', text),
      as('QByteArray', fc.uint8Array()),
      as('QPoint', fc.record({ x: int, y: int })),
      as('QRect', fc.record({ x: small, y: small, width: small, height: small })),
      as('QSizeF', fc.record({ width: double, height: double })),
      as(
        'QDate',
        fc.nat(100_000).map((day) => QDate.fromJulianDay(2_400_000 + day)),
      ),
      as(
        'QTime',
        fc.nat(86_399_999).map((msecs) => QTime.fromMSecsSinceStartOfDay(msecs)),
      ),
      as(
        'QDateTime',
        int.map((number) => new Date(number * 999)),
      ),
      as('QUuid', fc.uuid()),
      as('QStringList', fc.array(text)),
      as('QList<int>', fc.array(int)),
      as('QVariantList', fc.array(tie('variant'), { maxLength: 4 })),
      as('QVariantMap', mapOf(text)),
      as('QVariantHash', mapOf(text)),
      as('QMap<int,QVariant>', mapOf(int)),
    ),
  };
});

async function nextRecord(socket: QTcpSocket, stream: QDataStream) {
  for (;;) {
    stream.startTransaction();
    const record = { variant: stream.read('QVariant'), description: stream.read('QString') };
    if (stream.commitTransaction()) return record;
    if (stream.status() !== QDataStream.ReadPastEnd) throw new Error(stream.errorString());
    if (!(await socket.waitForReadyReadAsync())) throw new Error(socket.errorString());
  }
}

suite.each([6, 5] as const)('QDataStream over TCP with Qt %i', (qtMajor) => {
  let program: string;
  beforeAll(async () => {
    program = await buildQtProgram('datastream', qtMajor, [new URL('datastream/main.cpp', import.meta.url)]);
  }, 300_000);

  const cases = [7, 8, 12, 13, 15, 17, 19, ...(qtMajor === 6 ? [20] : [])].flatMap((version) => [
    { version, order: 'big', precision: 'double' },
    { version, order: 'little', precision: 'single' },
  ]);

  test.each(cases)('both sides read what the other made: version $version, $order, $precision', async (settings) => {
    const { version, order, precision } = settings;
    const server = listening();
    const seed = SEED * 100 + version;
    const qt = start(program, [server.serverPort(), version, order, precision, seed, COUNT].map(String));
    const socket = await accepted(server);
    const stream = new QDataStream(socket);
    stream.setVersion(version);
    if (order === 'little') stream.setByteOrder(QDataStream.LittleEndian);
    if (precision === 'single') stream.setFloatingPointPrecision(QDataStream.SinglePrecision);

    const types = new Set<string | null>();
    for (let i = 0; i < COUNT; i++) {
      const { variant, description } = await nextRecord(socket, stream);
      expect(describe(variant)).toBe(description);
      types.add(variant.typeName());
    }
    expect(types.size).toBeGreaterThan(20);

    for (const ours of fc.sample(anyVariant, { seed, numRuns: COUNT })) {
      stream.write('QVariant', ours);
      const { variant, description } = await nextRecord(socket, stream);
      expect(description).toBe(describe(ours));
      expect(describe(variant)).toBe(description);
    }
    socket.disconnectFromHost();
    expect(await qt.finished).toMatchObject({ code: 0, stderr: '' });
  });
});
