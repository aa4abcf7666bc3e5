import { inspect } from 'node:util';
import {
  QBuffer,
  QElapsedTimer,
  QEventLoop,
  QObject,
  QSocketNotifier,
  Qt,
  QTimer,
  signal,
  type QTimerEvent,
} from 'qtnet';
import { describe, expect, expectTypeOf, test, vi } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { start } from '../support/processes.js';
import { catchUncaught, defer, own, warnings } from '../support/scope.js';

function useFakeTimers() {
  vi.useFakeTimers();
  defer(() => vi.useRealTimers());
}

describe('QEventLoop', () => {
  test('gives the code of exit, and can run again', async () => {
    const loop = new QEventLoop();
    loop.exit(1);
    QTimer.singleShot(0, () => loop.exit(7));
    expect(await loop.exec()).toBe(7);
    const running = loop.exec();
    expect([loop.isRunning(), await loop.exec(), warnings.length]).toEqual([true, -1, 1]);
    loop.quit();
    expect([await running, loop.isRunning()]).toEqual([0, false]);
  });

  test('ends when it is destroyed', async () => {
    const loop = new QEventLoop();
    loop.deleteLater();
    expect(await loop.exec()).toBe(-1);
  });

  test('keeps the process alive while it runs, and no longer', async () => {
    const script = `import { QEventLoop } from 'qtnet';
      const loop = new QEventLoop();
      setTimeout(() => loop.exit(5), 20).unref();
      process.exitCode = await loop.exec();`;
    expect((await start(process.execPath, ['--input-type=module', '--eval', script]).finished).code).toBe(5);
  });
});

test('QElapsedTimer measures from its start', () => {
  const uptime = vi.spyOn(process, 'uptime').mockReturnValue(2);
  defer(() => uptime.mockRestore());
  const timer = new QElapsedTimer();
  expect([timer.isValid(), timer.elapsed(), timer.equals(new QElapsedTimer())]).toEqual([false, NaN, true]);
  timer.start();
  uptime.mockReturnValue(2.0625);
  expect([timer.elapsed(), timer.nsecsElapsed(), inspect(timer)]).toEqual([62, 62_500_000, 'QElapsedTimer(62 ms)']);
  expect([61, 62, -1].map((msecs) => timer.hasExpired(msecs))).toEqual([true, false, false]);
  expect([timer.restart(), timer.elapsed()]).toEqual([62, 0]);
  timer.invalidate();
  expect(timer.isValid()).toBe(false);
});

test('a QTimer tells the time that remains', () => {
  useFakeTimers();
  const timer = own(new QTimer());
  expect(timer.remainingTime()).toBe(-1);
  timer.start(100);
  vi.advanceTimersByTime(130);
  expect(timer.remainingTime()).toBe(70);
});

describe('startTimer', () => {
  class Ticking extends QObject {
    readonly ids: number[] = [];

    protected override timerEvent(event: QTimerEvent) {
      this.ids.push(event.timerId());
    }
  }

  test('calls timerEvent with its id until killTimer or destroy', () => {
    useFakeTimers();
    const object = new Ticking();
    const [quick, slow] = [object.startTimer(10), object.startTimer(25)];
    vi.advanceTimersByTime(25);
    object.killTimer(quick);
    vi.advanceTimersByTime(25);
    object.destroy();
    vi.advanceTimersByTime(100);
    expect(object.ids).toEqual([quick, quick, slow, slow]);
    object.killTimer(quick);
    expect([warnings.length, object.startTimer(1)]).toEqual([1, 0]);
  });

  test('with 0 fires at each turn of the loop', async () => {
    const object = own(new Ticking());
    const id = object.startTimer(0);
    await eventually(() => object.ids.length >= 3);
    object.killTimer(id);
    const count = object.ids.length;
    await passes();
    expect(object.ids).toHaveLength(count);
  });
});

test('children are found by class and name, the nearest first', () => {
  const named = <T extends QObject>(object: T, name: string) => (object.setObjectName(name), object);
  const root = new QObject();
  const branch = named(new QObject(root), 'branch');
  const deep = named(new QTimer(branch), 'timer 1');
  const near = named(new QTimer(root), 'timer 2');
  const names = (objects: (QObject | null)[]) => objects.map((object) => object?.objectName());

  expectTypeOf(root.findChild(QTimer)).toEqualTypeOf<QTimer | null>();
  expect(names([root.findChild(QTimer), root.findChild(QTimer, 'timer 1'), root.findChild('branch')])).toEqual(
    names([near, deep, branch]),
  );
  expect([root.findChild(QBuffer), root.findChild('timer 1', Qt.FindDirectChildrenOnly), root.findChild('')]).toEqual([
    null,
    null,
    null,
  ]);
  expect(names(root.findChildren())).toEqual(names([branch, deep, near]));
  expect(names(root.findChildren(/timer/g))).toEqual(names([deep, near]));
  expect(names(root.findChildren(QTimer, undefined, Qt.FindDirectChildrenOnly))).toEqual(names([near]));
  expect(() => root.findChild({} as never)).toThrow(TypeError);
});

test('dynamic properties hold any value, apart from the members', () => {
  const object = new QObject();
  expect([
    object.setProperty('__proto__', 0),
    object.setProperty('destroy', 'x'),
    object.setProperty('objectName', 'o'),
  ]).toEqual([false, false, true]);
  expect(['__proto__', 'destroy', 'objectName', 'parent'].map((name) => object.property(name))).toEqual([
    0,
    'x',
    'o',
    null,
  ]);
  object.setProperty('__proto__', null);
  expect(object.dynamicPropertyNames()).toEqual(['destroy']);
});

test('a notifier can be made from its type alone', () => {
  const parent = own(new QObject());
  const notifier = new QSocketNotifier(QSocketNotifier.Write, parent);
  expect([notifier.isValid(), notifier.isEnabled(), notifier.socket(), notifier.type()]).toEqual([false, false, -1, 1]);
  expect(notifier.parent()).toBe(parent);
});

describe('a signature from a header', () => {
  test.for([
    ['f(const QString &from, int n)', 'f(QString,int)'],
    ['void f(unsigned count, unsigned long, long long big, unsigned int);', 'f(uint,ulong,long long,uint)'],
    ['SIGNAL(f(int))', 'f(int)'],
    ['SLOT( f( ) )', 'f()'],
    [
      'virtual void f(QMap<QString, int> map, QObject *o, const Foo, Foo const, ns::Foo x) const override;',
      'f(QMap<QString,int>,QObject*,Foo,Foo,ns::Foo)',
    ],
    [
      'f(int n = -1, const QString &s = "a,b", QPoint p = QPoint(1, 2), QList<int> l = {1, 2})',
      'f(int,QString,QPoint,QList<int>)',
    ],
    ['Q_SCRIPTABLE int add(int a, int /* unused */ = 0) noexcept; // sums (two)', 'add(int,int)'],
    ["virtual QList<int> *f(int x = 1 << 3, int y = 16 >> 2, char c = ',') = 0;", 'f(int,int,char)'],
    [
      'Reading f(QString s = "a\\"b,c",\r\n QMap<int, int> m = QMap<int, int>(), QPrivateSignal) final;',
      'f(QString,QMap<int,int>)',
    ],
    ['set value(int)', 'set value(int)'],
    ['SIGNAL(int)', 'SIGNAL(int)'],
    ['voided(struct Foo)', 'voided(Foo)'],
  ] as const)('%s is %s', ([text, normalized]) => {
    expect(signal(new QObject(), text).signature).toBe(normalized);
  });

  test('gives the types of its parameters', () => {
    const owner = new QObject();
    type Slot = (text: string, count: number, list: number[], flag: boolean) => void;
    const pasted = signal(owner, 'void f(const QString &from, unsigned n, QList<int> list, const bool on = true);');
    expectTypeOf<Parameters<typeof pasted.emit>>().toEqualTypeOf<Parameters<Slot>>();
    const wrapped = signal(owner, 'SIGNAL(f(QString,unsigned int,QList<int>,bool))');
    expectTypeOf<Parameters<typeof wrapped.emit>>().toEqualTypeOf<Parameters<Slot>>();
    const busy = signal(
      owner,
      'virtual int f(QString s = "a, b", uint n = 1 << 3,\r\n QList<int> l = {1, 2}, bool /* on */, QPrivateSignal) = 0; // f()',
    );
    expectTypeOf<Parameters<typeof busy.emit>>().toEqualTypeOf<Parameters<Slot>>();
    expect(busy.signature).toBe(pasted.signature);
    expect(wrapped.signature).toBe(pasted.signature);
  });
});

describe('a method that was connected without its object', () => {
  class Counter {
    count = 0;
    #secret = 0;

    plain() {
      this.count++;
    }

    hidden() {
      return this.#secret++;
    }

    async later() {
      await Promise.resolve();
      this.count++;
    }
  }

  const emitTo = (slot: () => unknown) => {
    const source = signal(new QObject(), 'f()');
    source.connect(slot);
    source.emit();
  };

  test.for(['plain', 'hidden'] as const)('fails with the remedy (%s)', async (name) => {
    const uncaught = catchUncaught();
    emitTo(Reflect.get(new Counter(), name));
    await eventually(() => uncaught.length > 0);
    expect((uncaught[0] as Error).stack).toContain(`connect(this, this.${name})`);
  });

  test('fails with the remedy when it is one of ours', async () => {
    const uncaught = catchUncaught();
    emitTo(Reflect.get(new QObject(), 'deleteLater'));
    await eventually(() => uncaught.length > 0);
    expect((uncaught[0] as Error).message).toContain('connect(this, this.deleteLater)');
  });

  test('fails with the remedy when it is async', async () => {
    const script = `import { QObject, signal } from 'qtnet';
      const source = signal(new QObject(), 'f()');
      source.connect(new (${Counter.toString()})().later);
      source.emit();`;
    const { stderr } = await start(process.execPath, ['--input-type=module', '--eval', script]).finished;
    expect(stderr).toContain('connect(this, this.later)');
  });

  test('is not blamed for the null of an arrow function', async () => {
    const uncaught = catchUncaught();
    emitTo(() => (null as unknown as Counter).count);
    await eventually(() => uncaught.length > 0);
    expect((uncaught[0] as Error).message).not.toContain('connect(');
  });
});
