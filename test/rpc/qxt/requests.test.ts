import { getEventListeners } from 'node:events';
import { Qt, QVariant, QxtDataStreamSignalSerializer, QxtRPCPeer } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { defer, own } from '../../support/scope.js';
import { errorsOf, framed, framings, join, pair, wired } from './peers.js';

const never = () => new Promise(() => undefined);

describe.each(framings)('a request in %s framing', (framing) => {
  test('resolves with what the slot returns, both ways', async () => {
    const { server, client, id } = await pair(framing);
    server.attachSlot('add(int,double)', (from, a, b) => ({ from, sum: a + b }));
    client.attachSlot('echo', (value) => Promise.resolve(value));
    client.attachSlot('later', () => 'queued', Qt.QueuedConnection);
    expect(await client.request('add(int,double)', 1, 2)).toEqual({ from: id, sum: 3 });
    for (const value of ['text', null, [1, [2]], 2n]) expect(await server.request(id, 'echo', value)).toEqual(value);
    expect(await server.request(id, 'echo')).toBeUndefined();
    expect(await server.request(id, 'later')).toBe('queued');
  });

  test('rejects on a throw, a rejection, a missing slot, wrong types and a result that cannot be sent', async () => {
    const { server, client, id } = await pair(framing);
    const errors = errorsOf(server);
    server.attachSlot('throws', () => JSON.parse('{') as unknown);
    server.attachSlot('rejects', () => Promise.reject(new Error('no luck')));
    server.attachSlot('symbol', () => Symbol());
    server.attachSlot('typed', own(new QxtRPCPeer()).connectedToServer);
    await expect(client.request('throws')).rejects.toMatchObject({ name: 'QxtRPCError', code: 'SlotFailed' });
    await expect(client.request('rejects')).rejects.toThrow("The request 'rejects' failed: no luck");
    await expect(client.request('symbol')).rejects.toThrow(/No Qt type/);
    await expect(client.request('typed', 1)).rejects.toMatchObject({ code: 'BadArguments' });
    await expect(client.request('qtnet.request')).rejects.toMatchObject({ code: 'NoSuchSlot' });
    await expect(server.request(id, 'missing')).rejects.toMatchObject({ code: 'NoSuchSlot', clientId: id });
    expect(errors.map(({ code }) => code)).toEqual(['SlotFailed', 'SlotFailed', 'SlotFailed', 'BadArguments']);
  });
});

describe('a request', () => {
  test('is matched with its own answer, in any order', async () => {
    const { server, client } = await pair();
    const waiting: (() => void)[] = [];
    server.attachSlot('f(int)', (_id, value) => {
      const answer = new Promise((resolve) => waiting.unshift(() => resolve(value)));
      if (waiting.length === 3) for (const release of waiting) release();
      return answer;
    });
    expect(await Promise.all([1, 2, 3].map((value) => client.request('f(int)', value)))).toEqual([1, 2, 3]);
  });

  test('gives each slot its own values, and has the result of the last', async () => {
    const { server, client } = await pair();
    server.attachSlot('f(QStringList)', (_id, list) => list.push('changed'));
    server.attachSlot('f(QStringList)', (_id, list) => list);
    expect(await client.request('f(QStringList)', ['sent'])).toEqual(['sent']);
  });

  test('cannot be answered by another client', async () => {
    const { server, client, id } = await pair();
    const other = (await join(server)).client;
    server.attachSlot('sync', () => 0);
    client.attachSlot('f', async () => {
      other.call('qtnet.resolve', 1, ['forged']);
      await other.request('sync');
      return 'genuine';
    });
    expect(await server.request(id, 'f')).toBe('genuine');
  });

  test('times out after 30 seconds, or as it is told', async () => {
    const { service } = wired();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    defer(() => vi.useRealTimers());
    const log: string[] = [];
    const watch = (request: Promise<unknown>) => void request.catch((error: unknown) => log.push(String(error)));
    watch(service.request('default'));
    watch(service.request({ name: 'own', timeout: 5 }));
    watch(service.request({ name: 'patient', timeout: -1 }));
    service.setRequestTimeout(70);
    watch(service.request('set'));
    await vi.runAllTimersAsync();
    expect(log.map((line) => /'(\w+)'.* (\d+) ms/.exec(line)?.slice(1).join())).toEqual([
      'own,5',
      'set,70',
      'default,30000',
    ]);
  });

  test('rejects on abort, and leaves no listener behind', async () => {
    const { service, wire, receive } = wired();
    const controller = new AbortController();
    const { signal } = controller;
    const answered = service.request({ name: 'f', signal });
    receive('qtnet.resolve', 1, []);
    await answered;
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    const request = service.request({ name: 'f', signal });
    controller.abort(new Error('enough'));
    await expect(request).rejects.toThrow('enough');
    await expect(service.request({ name: 'f', signal })).rejects.toThrow('enough');
    expect(wire.written).toHaveLength(2);
  });

  test('rejects on a disconnect, and without a connection', async () => {
    const { server, client, id } = await pair();
    server.attachSlot('f', never);
    client.attachSlot('f', never);
    await expect(server.request('f')).rejects.toThrow(/names the client first/);
    const requests = Promise.allSettled([client.request('f'), server.request(id, 'f')]);
    client.disconnectServer();
    const disconnected = { reason: { code: 'Disconnected' } };
    expect(await requests).toMatchObject([disconnected, disconnected]);
    await expect(client.request('f')).rejects.toMatchObject({ code: 'Disconnected' });
    await expect(server.request(id, 'f')).rejects.toMatchObject({ code: 'Disconnected' });
  });

  test('rejects a wrong argument without sending', async () => {
    const { service, wire } = wired();
    await expect(service.request('f(quint8)', 300)).rejects.toThrow(RangeError);
    await expect(service.request({ name: 'f', timeout: -2 })).rejects.toThrow(RangeError);
    await expect(service.request('f', Symbol())).rejects.toThrow(/at argument 1 of 'f'/);
    await expect(service.request({ name: 'f(quint8)', signal: AbortSignal.abort() }, 300)).rejects.toThrow(RangeError);
    await expect(service.request(7, 'f(quint8)', 300)).rejects.toThrow(RangeError);
    expect(wire.written).toEqual([]);
  });

  test('travels as ordinary calls under plain names', async () => {
    const serializer = new QxtDataStreamSignalSerializer();
    const { service, wire, receive } = wired();
    const [first, second] = [service.request('2f(const uint &)', 7), service.request('g')];
    expect(wire.written[0]).toEqual(serializer.serialize('qtnet.request', [1, 'f(uint)', [new QVariant(7, 'uint')]]));
    receive('qtnet.resolve', 1, ['yes']);
    receive('qtnet.reject', 2, 'Whatever');
    expect(await first).toBe('yes');
    await expect(second).rejects.toMatchObject({ code: 'SlotFailed' });
  });

  test('rejects at once if its answer cannot be read', async () => {
    const { service, wire } = wired();
    const request = service.request('f');
    const name = Buffer.from('qtnet.resolve', 'utf16le').swap16().toString('hex');
    wire.feed(framed('length', `0000001a ${name} 02 00000002 00 00000001 00000009 00 00000001 00000063 00`));
    await expect(request).rejects.toThrow(/type id 99/);
  });

  test('is refused when too many of its connection are waiting', () => {
    const serializer = new QxtDataStreamSignalSerializer();
    const { service, wire } = wired();
    service.attachSlot('f', never);
    wire.feed(Buffer.concat(Array<Buffer>(65_537).fill(serializer.serialize('qtnet.request', [1, 'f', []]))));
    expect(wire.written.map((frame) => serializer.deserialize(frame).args[1]?.value())).toEqual(['TooManyRequests']);
  });
});
