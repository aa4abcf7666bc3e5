import fs from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { QBuffer, QDataStream, QFile, QTextStream } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { collectGarbage, eventually } from '../support/events.js';
import { folderWith } from '../support/folders.js';
import { own, warnings } from '../support/scope.js';

const { ReadOnly, WriteOnly, ReadWrite, Append, Truncate, NewOnly, ExistingOnly } = QFile;

function fileWith(text: string | null, mode?: number) {
  const file = own(new QFile(join(folderWith(text === null ? {} : { name: text }), 'name')));
  if (mode !== undefined) expect(file.open(mode)).toBe(true);
  return file;
}

const contentOf = (file: QFile) => fs.readFileSync(file.fileName(), 'utf8');

test.for([
  [WriteOnly, 'X'],
  [ReadWrite, 'Xbc'],
  [ReadWrite | Truncate, 'X'],
  [Append, 'abcX'],
  [ReadWrite | ExistingOnly, 'Xbc'],
] as const)('writing in mode %i leaves %s', ([mode, content]) => {
  const file = fileWith('abc', mode);
  expect([file.write('X'), file.flush(), contentOf(file), file.size()]).toEqual([1, true, content, content.length]);
});

test('reading, writing and seeking share one position', () => {
  const file = fileWith('one\ntwo\nthree', ReadWrite);
  expect([String(file.readLine()), file.pos(), file.bytesAvailable()]).toEqual(['one\n', 4, 9]);
  file.write('TWO');
  expect([String(file.peek(2)), file.seek(0), String(file.readAll()), file.atEnd()]).toEqual([
    '\nt',
    true,
    'one\nTWO\nthree',
    true,
  ]);
  expect([file.resize(2), file.pos(), file.resize(3), contentOf(file)]).toEqual([true, 2, true, 'on\0']);
});

test('a failure gives false, a code and the reason', () => {
  const outcomeOf = (file: QFile, mode: number) =>
    [file.open(mode), QFile.FileError[file.error()], file.errorString()].join();
  expect(outcomeOf(fileWith(null), ReadOnly)).toBe('false,OpenError,No such file or directory');
  expect(outcomeOf(fileWith(null), WriteOnly | ExistingOnly)).toBe('false,OpenError,No such file or directory');
  expect(outcomeOf(fileWith('x'), NewOnly)).toBe('false,OpenError,File already exists');
  expect(outcomeOf(new QFile(folderWith({})), ReadOnly)).toBe('false,OpenError,file to open is a directory');
  expect(outcomeOf(new QFile(), ReadOnly)).toBe('false,OpenError,No file name specified');
  expect([fileWith('x', ReadOnly).open(ReadOnly), fileWith('x').open(0), warnings.length]).toEqual([false, false, 2]);

  const full = own(new QFile('/dev/full'));
  expect([full.open(WriteOnly), full.write('x'), full.error()]).toEqual([true, -1, QFile.ResourceError]);
});

test('a file can be asked about and removed without being open', () => {
  const file = fileWith('abc');
  expect([file.exists(), file.size(), file.handle(), file.resize(1), contentOf(file)]).toEqual([
    true,
    3,
    -1,
    true,
    'a',
  ]);
  expect([QFile.remove(file.fileName()), QFile.exists(file.fileName())]).toEqual([true, false]);
  expect([file.remove(), file.error(), file.size()]).toEqual([false, QFile.RemoveError, 0]);
});

test('values and text are read and written past 4 GiB, without loading the file', () => {
  const file = fileWith(null, ReadWrite);
  const far = 5 * 2 ** 30;
  file.seek(far);
  new QDataStream(file).write('QStringList', ['a', 'b']);
  file.write('line\n');
  file.seek(far);
  expect(new QDataStream(file).read('QStringList')).toEqual(['a', 'b']);
  expect([new QTextStream(file).readLine(), file.size()]).toEqual(['line', far + 21]);
});

test('skipping does not read', () => {
  const file = fileWith('abc', ReadWrite);
  file.resize(2 ** 36);
  expect([file.getChar(), file.skip(2 ** 35), file.pos(), file.skip(2 ** 36)]).toEqual([
    97,
    2 ** 35,
    2 ** 35 + 1,
    2 ** 35 - 1,
  ]);
});

test('a read that fails is not taken for the end', async () => {
  const file = own(new QFile('/proc/self/mem'));
  file.open(ReadOnly);
  await expect(buffer(file.toDuplex())).rejects.toMatchObject({ code: 'ReadError' });
});

test('a file without a size is read to its end', async () => {
  const file = own(new QFile('/proc/self/cmdline'));
  expect([file.open(ReadOnly), file.size(), file.atEnd()]).toEqual([true, 0, false]);
  expect(await buffer(file)).toEqual(fs.readFileSync('/proc/self/cmdline'));
});

test('a file that is forgotten while open is closed when it is collected', async () => {
  const name = fileWith('x').fileName();
  const fd = ((file) => (file.open(ReadOnly), file.handle()))(new QFile(name));
  // One look, since another thread closes it.
  const isOpen = () => fs.statSync(`/proc/self/fd/${fd}`, { throwIfNoEntry: false })?.ino === fs.statSync(name).ino;
  expect(isOpen()).toBe(true);
  await collectGarbage();
  await eventually(() => !isOpen());
});

test('an open device has a channel for each of its directions', () => {
  const counts = (file: QFile) => [file.readChannelCount(), file.writeChannelCount()];
  expect([counts(fileWith('')), counts(fileWith('', ReadOnly)), counts(fileWith('', ReadWrite))]).toEqual([
    [0, 0],
    [1, 0],
    [1, 1],
  ]);
});

describe('an override of readLineData', () => {
  const lines = (device: QBuffer) =>
    [device.readLine(), device.readLine(3), device.readLine(), device.readLine()].map(String);

  test('may build on the default', () => {
    class Shouting extends QBuffer {
      protected override readLineData(target: Buffer) {
        const count = super.readLineData(target);
        target.write(target.toString('latin1', 0, count).toUpperCase(), 'latin1');
        return count;
      }
    }
    const long = 'x'.repeat(40_000);
    const device = new Shouting(`one\ntwo${long}\n`);
    device.open(ReadOnly);
    expect(lines(device)).toEqual(['ONE\n', 'TW', `O${long.toUpperCase()}\n`, '']);
  });

  test('may go past the device, whose position then follows', () => {
    class Direct extends QBuffer {
      protected override readLineData(target: Buffer) {
        return this.data().copy(target, 0, this.pos(), this.data().indexOf('\n', this.pos()) + 1 || this.size());
      }
    }
    const device = new Direct('one\ntwo\n');
    device.open(ReadOnly);
    expect([lines(device), device.pos()]).toEqual([['one\n', 'tw', 'o\n', ''], 8]);
  });
});
