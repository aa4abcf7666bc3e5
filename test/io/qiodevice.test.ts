import fc from 'fast-check';
import { QBuffer, QIODevice } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { passes } from '../support/events.js';
import { warnings } from '../support/scope.js';

/** A stream that gives back what was written to it. */
class Loop extends QIODevice {
  pending = Buffer.alloc(0);
  constructor(mode = QIODevice.ReadWrite) {
    super();
    this.open(mode);
  }
  override isSequential() {
    return true;
  }
  override bytesAvailable() {
    return super.bytesAvailable() + this.pending.length;
  }
  protected override readData(target: Buffer) {
    const count = this.pending.copy(target);
    this.pending = this.pending.subarray(count);
    return count;
  }
  protected override writeData(data: Buffer) {
    this.pending = Buffer.concat([this.pending, data]);
    return data.length;
  }
}

function opened(text: string, mode = QIODevice.ReadWrite) {
  const buffer = new QBuffer(text);
  buffer.open(mode);
  return buffer;
}

function loop(text: string, mode = QIODevice.ReadWrite) {
  const device = new Loop(mode);
  device.write(text);
  return device;
}

function unbufferedLoop(text: string, mode = QIODevice.ReadWrite) {
  return loop(text, mode | QIODevice.Unbuffered);
}

describe.each([
  ['a random-access device', opened],
  ['a sequential device', loop],
  ['an unbuffered sequential device', unbufferedLoop],
])('%s', (_name, make) => {
  test('reads, peeks and skips', () => {
    const device = make('abcdefgh');
    expect([device.peek(3), device.read(2), device.skip(3), device.bytesAvailable()].map(String)).toEqual([
      'abc',
      'ab',
      '3',
      '3',
    ]);
    const target = new Uint8Array(8);
    expect([device.readInto(target), target[0], device.atEnd(), device.read(1).length]).toEqual([3, 0x66, true, 0]);
  });

  test('reads lines, with a limit that counts a closing NUL as Qt does', () => {
    const device = make('one\r\nlonger\nrest');
    const lines = [device.readLine(), device.readLine(4), device.readLine(), device.readLine(), device.readLine()];
    expect(lines.map(String)).toEqual(['one\r\n', 'lon', 'ger\n', 'rest', '']);
  });

  test('drops carriage returns in text mode', () => {
    const device = make('a\r\nb\r\r\nc\r\n', QIODevice.ReadWrite | QIODevice.Text);
    expect([device.readLine(), device.peek(2), device.read(2)].map(String)).toEqual(['a\n', 'b\n', 'b\n']);
    device.setTextModeEnabled(false);
    expect(String(device.readAll())).toBe('c\r\n');
  });

  test('gets and ungets bytes, without touching what it gave out', () => {
    const device = make('ab\u00ff');
    const first = device.read(1);
    device.ungetChar('x');
    device.ungetChar(0x79);
    expect([device.getChar(), String(device.readAll()), device.getChar(), String(first)]).toEqual([
      0x79,
      'xb\u00ff',
      -1,
      'a',
    ]);
  });

  test('rolls a transaction back even if the caller changed what it read', () => {
    const device = make('abcdef');
    device.read(1);
    device.startTransaction();
    device.read(3).fill(0);
    device.rollbackTransaction();
    device.startTransaction();
    expect(String(device.read(2))).toBe('bc');
    device.commitTransaction();
    expect([String(device.readAll()), device.isTransactionStarted(), warnings]).toEqual(['def', false, []]);
  });

  test('agrees with a plain model under any series of reads', () => {
    const operation = fc.tuple(
      fc.constantFrom('read', 'peek', 'skip', 'line', 'char', 'start', 'commit', 'rollback'),
      fc.nat(30_000),
    );
    const text = Array.from({ length: 20_000 }, (_, index) => `${index}${index % 500 ? ' ' : '\n'}`).join('');
    const property = fc.property(fc.array(operation, { maxLength: 30 }), (operations) => {
      const device = make(text);
      const kept: [Buffer, string][] = [];
      let [at, mark] = [0, -1];
      for (const [name, size] of operations) {
        const advance = (count: number) => text.slice(at, (at = Math.min(text.length, at + count)));
        if (name === 'read') kept.push([device.read(size), advance(size)]);
        if (name === 'peek') kept.push([device.peek(size), text.slice(at, at + size)]);
        if (name === 'skip') expect(device.skip(size)).toBe(advance(size).length);
        if (name === 'line') kept.push([device.readLine(), advance((text.indexOf('\n', at) + 1 || text.length) - at)]);
        if (name === 'char') expect(device.getChar()).toBe(advance(1).codePointAt(0) ?? -1);
        if (name === 'start' && mark < 0) {
          device.startTransaction();
          mark = at;
        } else if ((name === 'commit' || name === 'rollback') && mark >= 0) {
          device[`${name}Transaction`]();
          [at, mark] = [name === 'commit' ? at : mark, -1];
        }
        expect(device.bytesAvailable()).toBe(text.length - at);
      }
      for (const [bytes, expected] of kept) expect(String(bytes)).toBe(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('QIODevice', () => {
  test('warns and fails when used against its mode', () => {
    expect([
      opened('a', QIODevice.ReadOnly).write('b'),
      opened('a', QIODevice.WriteOnly).readInto(new Uint8Array(1)),
    ]).toEqual([-1, -1]);
    expect(new Loop().seek(0)).toBe(false);
    expect(warnings).toEqual([
      'QIODevice.write: The device is read-only',
      'QIODevice.read: The device is write-only',
      'QIODevice.seek: A sequential device cannot seek',
    ]);
  });

  test("throws for a programmer's mistake, and changes nothing", () => {
    const device = opened('abc');
    expect(() => device.read(-1)).toThrow(RangeError);
    expect(() => device.write(5 as never)).toThrow(TypeError);
    expect(() => device.putChar(300)).toThrow(RangeError);
    expect(() => device.open(1000)).toThrow(RangeError);
    expect([device.pos(), String(device.data())]).toEqual([0, 'abc']);
  });

  test('survives a slot that always closes it in aboutToClose', () => {
    const device = loop('');
    const close = vi.fn(() => device.close());
    device.aboutToClose.connect(close);
    device.close();
    expect([close.mock.calls.length, device.isOpen()]).toEqual([4, false]);
  });

  test('can still be read in aboutToClose', () => {
    const device = loop('last');
    const seen: string[] = [];
    device.aboutToClose.connect(() => seen.push(String(device.readAll())));
    device.close();
    device.close();
    expect([seen, device.isOpen()]).toEqual([['last'], false]);
  });
});

describe('QBuffer', () => {
  test('writes where it stands, even after looking ahead', () => {
    const buffer = opened('one\ntwo\n');
    expect([buffer.canReadLine(), String(buffer.readLine()), buffer.pos()]).toEqual([true, 'one\n', 4]);
    buffer.putChar('T');
    expect([String(buffer.readAll()), String(buffer.data()), buffer.canReadLine()]).toEqual([
      'wo\n',
      'one\nTwo\n',
      false,
    ]);
  });

  test('fills a gap with zeros when writable, and refuses it otherwise', () => {
    const buffer = opened('a');
    expect([buffer.seek(3), buffer.write('b'), String(buffer.data())]).toEqual([true, 1, 'a\0\0b']);
    expect(opened('a', QIODevice.ReadOnly).seek(3)).toBe(false);
  });

  test.for([
    [QIODevice.WriteOnly, 'Xbc'],
    [QIODevice.Append, 'abcX'],
    [QIODevice.Truncate, 'X'],
  ] as const)('opened with mode %i ends as %s', ([mode, expected]) => {
    const buffer = opened('abc', mode);
    buffer.write('X');
    expect(String(buffer.data())).toBe(expected);
  });

  test('shares no memory with its caller, and takes new data only when closed', () => {
    const source = Buffer.from('abc');
    const buffer = new QBuffer();
    buffer.setData(source);
    source.fill(0);
    buffer.data().fill(0);
    buffer.open(QIODevice.ReadOnly);
    buffer.setData('other');
    expect([String(buffer.readAll()), warnings]).toEqual(['abc', ['QBuffer.setData: The buffer is open']]);
  });

  test('announces the writes of one pass together', async () => {
    const buffer = opened('');
    const [written, ready] = [vi.fn(), vi.fn()];
    buffer.bytesWritten.connect(written);
    buffer.readyRead.connect(ready);
    buffer.write('ab');
    buffer.write('c');
    await passes();
    expect([written.mock.calls, ready.mock.calls]).toEqual([[[3]], [[]]]);
  });
});
