import {
  QObject,
  qRegisterMetaType,
  Qt,
  QVariant,
  QxtDataStreamSignalSerializer,
  signal,
  type QxtAbstractSignalSerializer,
} from 'qtnet';
import { describe, expect, test } from 'vitest';
import { passes } from '../../support/events.js';
import { warnings } from '../../support/scope.js';
import { callsTo, filled, pair, serializers, wired, type Wire } from './peers.js';

const serializer = new QxtDataStreamSignalSerializer();

class Sensor extends QObject {
  readonly reading = signal(this, 'reading(QString,double)');
}

/** What was written, as `name: type type`. */
function sent(wire: Wire, reader: QxtAbstractSignalSerializer = serializer): string[] {
  const calls = wire.written.splice(0).map((frame) => reader.deserialize(frame));
  return calls.map(({ name, args }) => `${name}: ${args.map((arg) => new QVariant(arg).typeName()).join(' ')}`);
}

describe('an attached signal', () => {
  test('is sent with the types of its signature, also when renamed', () => {
    const { service, wire } = wired();
    const sensor = new Sensor();
    service.attachSignal(sensor.reading);
    service.attachSignal(sensor.reading, 'sensor.changed');
    service.attachSignal(sensor.reading, '2label(const QString &)');
    sensor.reading.emit('boiler', 7);
    expect(sent(wire)).toEqual([
      'reading(QString,double): QString double',
      'sensor.changed: QString double',
      'label(QString): QString',
    ]);
    expect(() => service.attachSignal(sensor.reading, 'f(QString,double,int)')).toThrow(TypeError);
  });

  test.each(['detachObject', 'detachSignals'] as const)('is silent after %s', (detach) => {
    const { service, wire } = wired();
    const [gone, kept] = [new Sensor(), new Sensor()];
    service.attachSignal(gone.reading, 'gone');
    service.attachSignal(kept.reading, 'kept');
    service[detach](gone);
    gone.reading.emit('', 1);
    kept.reading.emit('', 1);
    expect(sent(wire)).toEqual(['kept: QString double']);
  });

  test('is detached by detachSender, and when either end is destroyed', () => {
    const { service, wire } = wired();
    const [first, second, third] = [new Sensor(), new Sensor(), new Sensor()];
    for (const sensor of [first, second, third]) service.attachSignal(sensor.reading);
    first.reading.connect(service, () => service.detachSender());
    second.destroy();
    for (const sensor of [first, first, second]) sensor.reading.emit('', 1);
    expect(sent(wire)).toHaveLength(1);
    expect(service.attachSignal(second.reading)).toBe(false);
    service.destroy();
    expect(third.reading.isConnected()).toBe(false);
  });
});

describe('an attached slot', () => {
  test('runs in the order of attachment, twice if attached twice, with its receiver as this', () => {
    const { service, receive } = wired();
    const log: unknown[] = [];
    const receiver = new QObject();
    const slot = (value: number) => log.push(value);
    service.attachSlot('f(int)', slot);
    service.attachSlot('f(int)', receiver, function (this: unknown) {
      log.push(this === receiver);
    });
    service.attachSlot('f(int)', slot);
    expect(service.attachSlot('f(int)', slot, Qt.UniqueConnection)).toBe(false);
    receive('f(int)', 1);
    expect(log).toEqual([1, true, 1]);
  });

  test('can be queued, and is then skipped if its receiver is destroyed meanwhile', async () => {
    const { service, receive } = wired();
    const log: string[] = [];
    const doomed = new QObject();
    service.attachSlot('f(int)', new QObject(), (value) => log.push(`queued ${value}`), Qt.QueuedConnection);
    service.attachSlot('f(int)', doomed, () => log.push('doomed'), Qt.QueuedConnection);
    service.attachSlot('f(int)', (value) => log.push(`once ${value}`), Qt.SingleShotConnection);
    receive('f(int)', 1);
    receive('f(int)', 2);
    doomed.destroy();
    expect(log).toEqual(['once 1']);
    await passes();
    expect(log).toEqual(['once 1', 'queued 1', 'queued 2']);
  });

  test('can be a signal, whose signature fixes the types where the name does not', () => {
    const { service, receive, errors } = wired();
    const sensor = new Sensor();
    const heard: unknown[] = [];
    sensor.reading.connect((...args) => heard.push(args));
    service.attachSlot('a(QString,double)', sensor.reading);
    service.attachSlot('b', sensor.reading);
    receive('a(QString,double)', 'a', 0.5);
    receive('b', 'b', 1.5);
    receive('b', 'b', 'text');
    expect(heard).toEqual([
      ['a', 0.5],
      ['b', 1.5],
    ]);
    expect(errors).toMatchObject([{ code: 'BadArguments' }]);
  });

  test('is detached by receiver, by name, by itself and when its receiver is destroyed', () => {
    const { service, receive } = wired();
    const log: string[] = [];
    const [a, b, c] = [new QObject(), new QObject(), new QObject()];
    const bare = () => log.push('bare');
    for (const receiver of [a, b, c]) service.attachSlot('f()', receiver, () => log.push('receiver'));
    service.attachSlot('f()', bare);
    service.attachSlot('f()', () => log.push('kept'));
    service.attachSlot('g(uint)', bare);
    service.detachSlots(a);
    service.detachObject(b);
    c.destroy();
    service.detachSlots('2g(unsigned int)');
    receive('g(uint)', new QVariant(1, 'uint'));
    service.detachSlots(bare);
    receive('f()');
    expect(log).toEqual(['kept']);
    expect(a.destroyed.isConnected()).toBe(false);
  });

  test('does not run once an earlier slot of the same call has detached it', () => {
    const { service, receive } = wired();
    service.attachSlot('f', () => service.detachSlots('f'));
    const calls = callsTo(service, 'f');
    receive('f');
    expect(calls).toEqual([]);
  });

  test('gets plain values, or the variants on request', () => {
    const { service, receive } = wired();
    const plain = callsTo(service, 'f');
    const types: unknown[] = [];
    receive('f', { a: [1] });
    service.attachVariantSlot('f', (variant) => types.push(variant.typeName()));
    receive('f', { a: [2] });
    expect(plain).toEqual([[{ a: [1] }], [{ a: [2] }]]);
    expect(types).toEqual(['QVariantMap']);
  });

  test('is refused for a mistake, which changes nothing', () => {
    const { service } = wired();
    expect(() => service.attachSlot('f(Unheard)', () => 0)).toThrow(/qRegisterMetaType\('Unheard'/);
    expect(() => service.attachSlot('f', 7 as never)).toThrow(TypeError);
    expect(() => service.attachSlot('f', () => 0, 9)).toThrow(RangeError);
    expect(() => service.attachSlot('', () => 0)).toThrow(RangeError);
    expect(() => service.attachSlot('qtnet.request', () => 0)).toThrow(/reserved/);
  });
});

describe('names', () => {
  test('match after normalising and without the macro digit', () => {
    const { service, receive } = wired();
    const calls = callsTo(service, '1f( const QString & )');
    for (const name of ['f(QString)', '2f(QString)', '2f(QString const &)', 'g(QString)', 'f', '22f(QString)']) {
      receive(name, name);
    }
    expect(calls.flat()).toEqual(['f(QString)', '2f(QString)', '2f(QString const &)']);
    expect(warnings).toEqual([]);
  });

  test('of the same length are told apart by any character', () => {
    const { service, receive } = wired();
    const names = ['abc', 'xbc', 'axc', 'abx', '2abc'];
    const calls = names.map((name) => callsTo(service, name));
    for (const name of [...names, 'ybc']) receive(name, name);
    expect(calls).toEqual(names.map((name) => [[name]]));
  });

  test('go out normalised, with the digit in line framing only', () => {
    for (const [framing, digit] of [
      ['length', ''],
      ['line', '2'],
    ] as const) {
      const reader = new serializers[framing]();
      const { service, wire } = wired(reader);
      service.call('f( const QString & )', '');
      service.call('2f(unsigned)', 1);
      service.call('set  level');
      expect(sent(wire, reader)).toEqual([`${digit}f(QString): QString`, `${digit}f(uint): uint`, 'set  level: ']);
    }
  });

  test('are all seen by callReceived, with their variants and their client', async () => {
    const { server, client, id } = await pair();
    const seen: unknown[] = [];
    server.callReceived.connect((name, args, from) => seen.push([name, args.map((arg) => arg.typeName()), from]));
    client.callVerbatim('2any( int )', [new QVariant(1, 'ushort')]);
    expect(await filled(seen)).toEqual([['2any( int )', ['ushort'], id]]);
  });
});

describe('a signature', () => {
  test('refuses to send other values', () => {
    const { service, wire } = wired();
    const call = (name: string, ...args: unknown[]) => service.call(name, ...args);
    expect(() => call('f(int)', 'text')).toThrow(/argument 1 of 'f\(int\)'/);
    expect(() => call('f(quint8)', 300)).toThrow(RangeError);
    for (const args of [[], [1, 2], [null], [undefined], [new QVariant(0.5)]]) {
      expect(() => call('f(int)', ...args)).toThrow(TypeError);
    }
    call('f(int,QString)', new QVariant(1), null);
    expect(sent(wire)).toEqual(['f(int,QString): int QString']);
  });

  test('rejects a call with other types, and converts nothing', () => {
    const { service, receive, errors } = wired();
    const calls = callsTo(service, 'f(double)');
    for (const args of [[1], ['1'], [null], []]) receive('f(double)', ...args);
    receive('f(double)', 0.5);
    expect(calls).toEqual([[0.5]]);
    expect(errors.map(({ message }) => message.replace(/.*came with /, ''))).toEqual([
      '(int)',
      '(QString)',
      '(invalid)',
      '()',
    ]);
  });

  test('matches a typedef with the same type on the wire', () => {
    const { service, receive } = wired();
    const name = 'f(qint64,quint32,qreal,QMap<QString,QVariant>,QVector<int>,QList<QVariant>)';
    const calls = callsTo(service, name);
    receive(name, 1n, new QVariant(2, 'uint'), 0.5, { a: 1 }, new QVariant([3], 'QList<qint32>'), [4]);
    expect(calls).toEqual([[1n, 2, 0.5, { a: 1 }, [3], [4]]]);
  });

  test('takes anything for a QVariant, and sends it nested as a C++ slot needs it', () => {
    const { service, receive, wire } = wired();
    const calls = callsTo(service, 'f(QVariant)');
    receive('f(QVariant)', 1);
    service.call('f(QVariant)', 'text');
    service.call('f(QVariant)', null);
    wire.feed(Buffer.concat(wire.written));
    expect(calls).toEqual([[1], ['text'], [null]]);
    expect(sent(wire)[0]).toBe('f(QVariant): QVariant');
  });

  test('may name a user type', () => {
    qRegisterMetaType('Tag', { id: 'qint32', label: 'QString' });
    const { service, wire } = wired();
    const calls = callsTo(service, 'f(Tag)');
    service.call('f(Tag)', { id: 1, label: 'a' });
    wire.feed(Buffer.concat(wire.written));
    expect(calls).toEqual([[{ id: 1, label: 'a' }]]);
  });

  test('follows a user type that is registered anew', () => {
    qRegisterMetaType('Key', 'int');
    const { service, wire } = wired();
    const calls = callsTo(service, 'f(Key)');
    for (const [type, value] of Object.entries({ int: 7, QString: 'seven' })) {
      qRegisterMetaType('Key', type);
      service.call('f(Key)', new QVariant(value, 'Key'));
      wire.feed(Buffer.concat(wire.written.splice(0)));
    }
    expect(calls).toEqual([[7], ['seven']]);
  });

  test('drops extra arguments on a client and refuses them on a server', async () => {
    const { server, client } = await pair();
    const [onServer, onClient] = [callsTo(server, 'f(int)'), callsTo(client, 'f(int)')];
    server.callVerbatim('f(int)', [1, 2]);
    client.callVerbatim('f(int)', [1, 2]);
    await filled(warnings);
    expect([onServer, await filled(onClient)]).toEqual([[], [[1]]]);
  });
});
