import { QVariant, QxtDataStreamSignalSerializer } from 'qtnet';
import { expect, test } from 'vitest';
import { methodNamed } from '../../../src/rpc/qxt/method.js';
import { callsTo, wired } from './peers.js';

test('a question mark in a signature gives its slot null, and is no part of the name', () => {
  const { service, wire } = wired();
  const withNulls = callsTo(service, 'f(const QString? &, QList<QByteArray?>)');
  const without = callsTo(service, 'f(QString,QList<QByteArray>)');
  const args = [new QVariant(null, 'QString'), new QVariant([null], 'QList<QByteArray?>')];
  wire.feed(new QxtDataStreamSignalSerializer().serialize('f(QString,QList<QByteArray>)', args));
  expect([withNulls, without]).toEqual([[[null, [null]]], [['', [Buffer.alloc(0)]]]]);
  expect(methodNamed('f(QString?)').name).toBe('f(QString)');
});
