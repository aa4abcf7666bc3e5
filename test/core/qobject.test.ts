import { qInstallMessageHandler, QObject, QTimer, QBuffer, signal } from 'qtnet';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { passes } from '../support/events.js';
import { own, warnings } from '../support/scope.js';

function named(name: string, parent: QObject | null = null) {
  const object = new QObject(parent);
  object.setObjectName(name);
  return object;
}

describe('QObject', () => {
  test('keeps its children in order, whichever of them leave and return', () => {
    const parent = new QObject();
    const all = Array.from('abcde', (name) => named(name));
    let expected: string[] = [];
    for (const name of 'abcdecaebdabedcbcadea') {
      const isChild = expected.includes(name);
      all.find((child) => child.objectName() === name)?.setParent(isChild ? null : parent);
      expected = isChild ? expected.filter((other) => other !== name) : [...expected, name];
      expect(parent.children().map((child) => child.objectName())).toEqual(expected);
    }
  });

  test('keeps its children in order, and gives them up to a new parent', () => {
    const [parent, other] = [named('parent'), named('other')];
    const children = ['a', 'b', 'c'].map((name) => named(name, parent));
    children[1]?.setParent(other);
    expect(parent.children().map((child) => child.objectName())).toEqual(['a', 'c']);
    expect(children[1]?.parent()).toBe(other);
  });

  test('refuses a parent that is no object or is its own descendant', () => {
    const parent = new QObject();
    expect(() => parent.setParent(new QObject(parent))).toThrow(RangeError);
    expect(() => new QObject({} as never)).toThrow(TypeError);
    expect(parent.parent()).toBeNull();
  });

  test('is destroyed once, before its children, even with its signals blocked', () => {
    const root = named('root');
    const parent = named('parent', root);
    const log: string[] = [];
    for (const object of [parent, named('child', parent)]) {
      object.destroyed.connect((which) => {
        log.push(which.objectName());
        parent.destroy();
      });
    }
    parent.blockSignals(true);
    parent.destroy();
    expect([log, root.children()]).toEqual([['parent', 'child'], []]);
  });

  test('is silent while blocked, and from the slot that destroys it on', () => {
    const object = new QObject();
    const ping = signal(object, 'ping()');
    const [first, second] = [vi.fn(() => object.destroy()), vi.fn()];
    ping.connect(first);
    ping.connect(second);
    expect([object.blockSignals(true), object.signalsBlocked()]).toEqual([false, true]);
    ping.emit();
    object.blockSignals(false);
    ping.emit();
    ping.emit();
    expect([first.mock.calls.length, second.mock.calls.length]).toEqual([1, 0]);
  });

  test('deleteLater waits for the event loop', async () => {
    const object = new QObject();
    const destroyed = vi.fn();
    object.destroyed.connect(destroyed);
    object.deleteLater();
    object.deleteLater();
    await Promise.resolve();
    expect(destroyed).not.toHaveBeenCalled();
    await passes();
    expect(destroyed).toHaveBeenCalledOnce();
  });

  test('using ends an object and a connection', () => {
    const [destroyed, dropped] = [vi.fn(), vi.fn()];
    {
      using object = new QObject();
      object.destroyed.connect(destroyed);
      using connection = object.destroyed.connect(dropped);
      expect(connection.isConnected()).toBe(true);
    }
    expect([destroyed.mock.calls.length, dropped.mock.calls.length]).toEqual([1, 0]);
  });
});

describe('QTimer', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] }));
  afterEach(() => void vi.useRealTimers());

  function started(msecs: number) {
    const timer = own(new QTimer());
    const timeout = vi.fn();
    timer.timeout.connect(timeout);
    timer.start(msecs);
    return { timer, fired: () => timeout.mock.calls.length };
  }

  test('repeats until it is stopped or destroyed', () => {
    const [a, b] = [started(10), started(10)];
    vi.advanceTimersByTime(35);
    a.timer.stop();
    b.timer.destroy();
    vi.advanceTimersByTime(100);
    expect([a.fired(), b.fired(), a.timer.isActive(), b.timer.isActive()]).toEqual([3, 3, false, false]);
  });

  test('starts over when its interval is set', () => {
    const { timer, fired } = started(10);
    vi.advanceTimersByTime(9);
    timer.setInterval(20);
    vi.advanceTimersByTime(19);
    expect([fired(), timer.interval()]).toEqual([0, 20]);
    vi.advanceTimersByTime(1);
    expect(fired()).toBe(1);
  });

  test('a single shot is inactive when it fires', () => {
    const { timer, fired } = started(10);
    const active: boolean[] = [];
    timer.setSingleShot(true);
    timer.timeout.connect(() => active.push(timer.isActive()));
    vi.advanceTimersByTime(50);
    expect([fired(), active, timer.isSingleShot()]).toEqual([1, [false], true]);
  });

  test('an interval of 0 fires at each pass of the loop', async () => {
    const { fired } = started(0);
    await passes(3);
    expect(fired()).toBe(3);
  });

  test('singleShot is cancelled with its context', () => {
    const context = new QObject();
    const [slot, never] = [vi.fn(), vi.fn()];
    QTimer.singleShot(5, slot);
    QTimer.singleShot(500, context, never);
    context.destroy();
    vi.advanceTimersByTime(20);
    expect([slot.mock.calls.length, never.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0, 0]);
  });

  test('refuses a negative interval', () => {
    expect(() => new QTimer().start(-1)).toThrow(RangeError);
  });
});

describe('warnings', () => {
  test('of one kind are held back after a few', () => {
    const closed = new QBuffer();
    for (let count = 0; count < 1000; count++) closed.write('x');
    closed.read(1);
    expect(warnings).toHaveLength(21);
    expect(warnings.slice(-2)).toEqual([
      expect.stringContaining('held back'),
      'QIODevice.read: The device is not open',
    ]);
  });

  test('are process warnings unless a handler is installed', () => {
    const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    expect(qInstallMessageHandler(null)).toBeTypeOf('function');
    new QBuffer().write('x');
    expect(emitWarning.mock.calls).toEqual([['QIODevice.write: The device is not open', 'QtWarning']]);
    emitWarning.mockRestore();
  });
});
