import { QObject, Qt, signal } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { collectGarbage, passes } from '../support/events.js';
import { catchUncaught } from '../support/scope.js';

class Sensor extends QObject {
  readonly reading = signal(this, 'reading(int)');
  readonly relayed = signal(this, 'relayed(int)');
}

describe('a signal', () => {
  test('calls its slots in the order of their connection, once for each', () => {
    const { reading } = new Sensor();
    const log: string[] = [];
    const first = (value: number) => log.push(`first ${value}`);
    reading.connect(first);
    reading.connect((value) => log.push(`second ${value}`));
    reading.connect(first);
    reading.emit(7);
    expect(log).toEqual(['first 7', 'second 7', 'first 7']);
  });

  test('skips a slot that was connected or disconnected during the emission', () => {
    const { reading } = new Sensor();
    const [late, removed, kept] = [vi.fn(), vi.fn(), vi.fn()];
    const self = reading.connect(() => {
      self.disconnect();
      next.disconnect();
      reading.connect(late);
    });
    const next = reading.connect(removed);
    reading.connect(kept);
    reading.emit(1);
    reading.emit(2);
    expect([late.mock.calls, removed.mock.calls, kept.mock.calls]).toEqual([[[2]], [], [[1], [2]]]);
  });

  test('disconnects by connection, slot, context or altogether, and says whether it did', () => {
    const { reading } = new Sensor();
    const context = new QObject();
    const [a, b] = [vi.fn(), vi.fn()];
    const connection = reading.connect(a);
    expect([connection.disconnect(), connection.disconnect(), connection.isConnected()]).toEqual([true, false, false]);
    reading.connect(a);
    reading.connect(context, a);
    reading.connect(context, b);
    expect([reading.disconnect(context, a), reading.disconnect(context, a)]).toEqual([true, false]);
    expect([reading.disconnect(context), reading.disconnect(b), reading.isConnected()]).toEqual([true, false, true]);
    expect([reading.disconnect(), reading.isConnected()]).toEqual([true, false]);
  });

  test('calls a slot with its context as this, and tells it the sender', () => {
    const sensor = new Sensor();
    class Receiver extends QObject {
      seen: unknown[] = [];
      onReading() {
        this.seen.push(this.sender(), new QObject().sender());
      }
    }
    const receiver = new Receiver();
    sensor.reading.connect(receiver, Reflect.get(receiver, 'onReading'));
    sensor.reading.emit(1);
    expect(receiver.seen[0]).toBe(sensor);
    expect([receiver.seen[1], receiver.sender()]).toEqual([null, null]);
  });

  test('can be the slot of another, until its owner is destroyed', () => {
    const [from, to] = [new Sensor(), new Sensor()];
    const slot = vi.fn();
    const connection = from.reading.connect(to.relayed);
    to.relayed.connect(slot);
    from.reading.emit(3);
    to.destroy();
    from.reading.emit(4);
    expect([slot.mock.calls, connection.isConnected()]).toEqual([[[3]], false]);
  });

  test('runs a queued slot later, unless its context is gone by then', async () => {
    const { reading } = new Sensor();
    const doomed = new QObject();
    const [slot, never] = [vi.fn(), vi.fn()];
    reading.connect(slot, Qt.QueuedConnection);
    reading.connect(doomed, never, Qt.QueuedConnection);
    reading.emit(1);
    reading.emit(2);
    doomed.destroy();
    expect(slot).not.toHaveBeenCalled();
    await passes();
    expect([slot.mock.calls, never.mock.calls]).toEqual([[[1], [2]], []]);
  });

  test('refuses a second unique connection, and fires a single-shot one once', () => {
    const { reading } = new Sensor();
    const unique = vi.fn();
    const single = vi.fn(() => reading.emit(2));
    expect([1, 2].map(() => reading.connect(unique, Qt.UniqueConnection).isConnected())).toEqual([true, false]);
    reading.connect(single, Qt.SingleShotConnection);
    reading.emit(1);
    expect([unique.mock.calls, single.mock.calls]).toEqual([[[1], [2]], [[1]]]);
  });

  test('hands a throw to uncaughtException and goes on', async () => {
    const caught = catchUncaught();
    const { reading } = new Sensor();
    const after = vi.fn();
    const error = new Error('from a slot');
    reading.connect(() => {
      throw error;
    });
    reading.connect(after);
    reading.emit(1);
    await passes();
    expect([caught, after.mock.calls]).toEqual([[error], [[1]]]);
  });

  test('refuses what is no slot or no connection type', () => {
    const { reading } = new Sensor();
    expect(() => reading.connect('slot' as never)).toThrow(TypeError);
    expect(() => reading.connect(() => undefined, 3)).toThrow(RangeError);
    expect(reading.isConnected()).toBe(false);
  });

  test('lets go of destroyed receivers although it is never emitted', async () => {
    const { reading } = new Sensor();
    const receivers = Array.from({ length: 1000 }, () => {
      const receiver = new QObject();
      reading.connect(receiver, () => undefined);
      receiver.destroy();
      return new WeakRef(receiver);
    });
    await collectGarbage();
    expect(receivers.filter((receiver) => receiver.deref()).length).toBeLessThan(20);
    expect(reading.isConnected()).toBe(false);
  });
});

describe('awaiting a signal', () => {
  test('gives the arguments of the next emission', async () => {
    const { reading } = new Sensor();
    const next = reading.nextEmission();
    reading.emit(1);
    reading.emit(2);
    expect(await next).toEqual([1]);
    expect(reading.isConnected()).toBe(false);
  });

  test('rejects on abort and when the sender is destroyed', async () => {
    const sensor = new Sensor();
    const controller = new AbortController();
    const aborted = sensor.reading.nextEmission({ signal: controller.signal });
    const orphaned = sensor.reading.nextEmission();
    controller.abort(new Error('enough'));
    await expect(aborted).rejects.toThrow('enough');
    sensor.destroy();
    await expect(orphaned).rejects.toThrow('destroyed before it emitted reading(int)');
  });

  test('for await misses no emission, and ends with the sender', async () => {
    const sensor = new Sensor();
    const seen = [];
    setImmediate(() => [1, 2, 3].forEach((value) => sensor.reading.emit(value)));
    for await (const [value] of sensor.reading) {
      seen.push(value);
      if (value === 1) sensor.reading.emit(4);
      if (value === 2) sensor.destroy();
    }
    expect(seen).toEqual([1, 2, 3, 4]);
  });

  test('leaving the loop disconnects', async () => {
    const { reading } = new Sensor();
    setImmediate(() => reading.emit(1));
    for await (const [value] of reading) if (value === 1) break;
    expect(reading.isConnected()).toBe(false);
  });
});
