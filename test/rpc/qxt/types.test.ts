// Checked by `npm run typecheck`.
import { QObject, QVariant, QxtRPCPeer, signal } from 'qtnet';
import { expect, expectTypeOf, test } from 'vitest';
import { own } from '../../support/scope.js';

test('a wrong argument to call does not compile, and throws', async () => {
  const peer = own(new QxtRPCPeer());
  peer.call('hello(QString,uint)', 'boiler', 7);
  peer.call([], 'hello(const QString &, qint64)', 'boiler', new QVariant(7n));
  peer.call('anything', 1, 'goes');
  // @ts-expect-error a string is no uint
  expect(() => peer.call('hello(QString,uint)', 'boiler', '7')).toThrow(TypeError);
  // @ts-expect-error one is missing
  expect(() => peer.call('hello(QString,uint)', 'boiler')).toThrow(TypeError);
  // @ts-expect-error one too many
  expect(() => peer.call('hello()', 1)).toThrow(TypeError);
  // @ts-expect-error a number is no QString
  expect(() => peer.call(1, 'f(QString)', 1)).toThrow(TypeError);
  // @ts-expect-error a number is no QString
  expect(() => peer.callExcept(1, 'f(QString)', 1)).toThrow(TypeError);
  // @ts-expect-error a number is no QString
  expect(() => peer.callClient(1, 'f(QString)', 1)).toThrow(TypeError);
  // @ts-expect-error a number is no QString
  expect(() => peer.callClientList([1], 'f(QStringList)', [1])).toThrow(TypeError);
  // @ts-expect-error a number is no QString
  await expect(peer.request({ name: 'f(QString)', timeout: 1 }, 1)).rejects.toThrow(TypeError);
});

test("a slot's parameters follow from the signature, after the client id on a server", () => {
  const [client, server] = [own(new QxtRPCPeer()), own(new QxtRPCPeer<'server'>())];
  const owner = new QObject();
  client.attachSlot('setRate(int)', (...args) => expectTypeOf(args).toEqualTypeOf<[number]>());
  client.attachSlot('plain', (...args) => expectTypeOf(args).toEqualTypeOf<unknown[]>());
  client.attachSlot('plain', (text: string) => text);
  client.attachSlot('f(QString)', signal(owner, 'g(QString)'));
  server.attachSlot('f(QString)', owner, (...args) => expectTypeOf(args).toEqualTypeOf<[number, string]>());
  server.attachSlot('plain', (id) => expectTypeOf(id).toEqualTypeOf<number>());
  server.attachSlot('f(QString)', signal(owner, 'g(int,QString)'));
  server.attachVariantSlot('f', (...args) => expectTypeOf(args).toEqualTypeOf<[number, ...QVariant[]]>());
  // @ts-expect-error an int is no string
  client.attachSlot('f(int)', (text: string) => text);
  // @ts-expect-error a client's slot gets no id
  client.attachSlot('f(QString)', (id: number, text: string) => [id, text]);
  // @ts-expect-error the client id comes first
  server.attachSlot('f(QString)', (text: string) => text);
  // @ts-expect-error the client id comes first
  server.attachSlot('f(QString)', signal(owner, 'g(QString)'));
});
