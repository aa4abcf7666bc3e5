import { QBuffer, QIODevice, QStringConverter, QTextStream } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { runNode } from '../support/processes.js';
import { warnings } from '../support/scope.js';
import { connectedPair } from '../support/sockets.js';

const UNICODE = ['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'];
/** In the wide encodings, 上 and ਅ hold the byte of a line feed. */
const LINES = ['Grüße 😀', '', '上ਅ', 'a\rb', 'end'];

function opened(mode = QIODevice.WriteOnly, data: Buffer | string = '') {
  const buffer = new QBuffer(data);
  buffer.open(mode);
  return buffer;
}

function encoded(text: string, encoding: string, hasMark = true) {
  const buffer = opened();
  const stream = new QTextStream(buffer);
  stream.setEncoding(encoding);
  stream.setGenerateByteOrderMark(hasMark);
  stream.write(text).flush();
  return buffer.data();
}

function lines(stream: QTextStream, maxLength = 0) {
  const result = [];
  for (let line = stream.readLine(maxLength); line !== null; line = stream.readLine(maxLength)) result.push(line);
  return result;
}

async function overSocket() {
  const { client, peer } = await connectedPair();
  const send = (data: Buffer | string) => {
    client.write(data);
    client.flush();
    peer.waitForReadyRead();
  };
  return { client, peer, send, stream: new QTextStream(peer) };
}

describe('reading', () => {
  test('lines end as in Qt', () => {
    expect(lines(new QTextStream('a\r\nb\rc\n\nd\r'))).toEqual(['a', 'b\rc', '', 'd']);
    expect(lines(new QTextStream('abcde\r\nab\r\nabc\nz'), 3)).toEqual(['abc', 'de', '', 'ab', '', 'abc', '', 'z']);
  });

  test('read, readWord and readAll share one position', () => {
    const stream = new QTextStream('äöü  one\ttwo\r\n');
    expect([stream.read(2), stream.readWord(), stream.readWord()]).toEqual(['äö', 'ü', 'one']);
    expect([stream.atEnd(), stream.readAll(), stream.atEnd()]).toEqual([false, '\ttwo\r\n', true]);
    expect([stream.readWord(), stream.status()]).toEqual(['', QTextStream.ReadPastEnd]);
    expect([stream.seek(2), stream.read(1)]).toEqual([true, 'ö']);
  });

  test.each(UNICODE)('a mark chooses %s, and the bytes after a line stay in the device', (name) => {
    const buffer = opened(QIODevice.ReadOnly, Buffer.concat([encoded('上\n', name), Buffer.of(1, 2)]));
    const stream = new QTextStream(buffer);
    expect([stream.readLine(), QStringConverter.nameForEncoding(stream.encoding())]).toEqual(['上', name]);
    expect([...buffer.readAll()]).toEqual([1, 2]);
  });

  test('without detection only a mark of the set encoding counts', () => {
    const read = (hex: string, encoding: string) => {
      const stream = new QTextStream(Buffer.from(hex, 'hex'));
      stream.setEncoding(encoding);
      stream.setAutoDetectUnicode(false);
      return stream.readAll();
    };
    expect([read('fffe61', 'latin1'), read('efbbbf61', 'utf8'), read('feff0061', 'utf16')]).toEqual(['ÿþa', 'a', 'a']);
  });

  test('bad bytes and a cut last character become U+FFFD', () => {
    expect(new QTextStream(Buffer.from('61ff62c3', 'hex')).readAll()).toBe('a\ufffdb\ufffd');
    expect(new QTextStream(Buffer.from('fffe610062', 'hex')).readAll()).toBe('a\ufffd');
    expect(new QTextStream(Buffer.from('0000feff00110000', 'hex')).readAll()).toBe('\ufffd');
  });

  test('text mode drops carriage returns and not the bytes that look like them', () => {
    const buffer = opened(QIODevice.ReadOnly | QIODevice.Text, encoded('č\r\n', 'UTF-16LE'));
    expect(new QTextStream(buffer).readAll()).toBe('č\n');
  });

  test('a long line of line-feed bytes is read whole', () => {
    const line = '上'.repeat(300_000);
    expect(lines(new QTextStream(encoded(`${line}\nx`, 'UTF-16LE'))).map((each) => each.length)).toEqual([300_000, 1]);
  });
});

describe('at packet boundaries', () => {
  const text = LINES.map((line) => `${line}\r\n`).join('');

  test.each(UNICODE)('%s survives arriving byte by byte', async (name) => {
    const [byLine, byText] = [await overSocket(), await overSocket()];
    const got = [];
    let all = '';
    for (const byte of encoded(text, name)) {
      byLine.send(Buffer.of(byte));
      while (byLine.stream.canReadLine()) got.push(byLine.stream.readLine());
      byText.send(Buffer.of(byte));
      all += byText.stream.readAll();
    }
    expect([got, all]).toEqual([LINES, text]);
  });

  test.each(UNICODE)("the socket's canReadLine gives whole lines of %s, wherever the cut is", async (name) => {
    const { peer, send } = await overSocket();
    const bytes = encoded(text, name);
    for (let cut = 1; cut < bytes.length; cut++) {
      const stream = new QTextStream(peer);
      const got = [];
      for (const piece of [bytes.subarray(0, cut), bytes.subarray(cut)]) {
        send(piece);
        while (peer.canReadLine()) got.push(stream.readLine());
      }
      while (!stream.atEnd()) got.push(stream.readLine());
      expect(got.filter((line) => line !== null)).toEqual(LINES);
    }
  });

  test('a CR waits for its LF, and is kept if none follows', async () => {
    const { send, stream } = await overSocket();
    const after = (data: string) => {
      send(data);
      return [lines(stream), stream.atEnd()];
    };
    expect(after('one\r')).toEqual([['one'], true]);
    expect(after('\ntwo\r')).toEqual([['two'], true]);
    expect(after('x\n\r')).toEqual([['\rx'], true]);
    expect(after('\n')).toEqual([[''], true]);
  });
});

describe('writing', () => {
  test.each([
    ['utf-8', 'efbbbf', '61e282ac'],
    ['Utf16', 'fffe', '6100ac20'],
    ['UTF-16BE', 'feff', '006120ac'],
    ['utf32', 'fffe0000', '61000000ac200000'],
    ['UTF-32BE', '0000feff', '00000061000020ac'],
    [' ISO 8859-1 ', '', '613f'],
  ])('%s gives the bytes that Qt gives', (name, mark, hex) => {
    expect(encoded('a€', name, false).toString('hex')).toBe(hex);
    expect(encoded('a€', name).toString('hex')).toBe(mark + hex);
  });

  test('numbers are written as in Qt', () => {
    const buffer = opened();
    new QTextStream(buffer).write(1 / 3, ' ', 1e-5, ' ', 1234567.5, ' ', 12345678, ' ', 5n, ' ', -Infinity).flush();
    expect(buffer.data().toString()).toBe('0.333333 1e-05 1.23457e+06 12345678 5 -inf');
  });

  test('text is flushed when the code awaits and when the device closes, with one mark', async () => {
    const buffer = opened();
    const stream = new QTextStream(buffer);
    stream.setGenerateByteOrderMark(true);
    stream.write('a');
    expect(buffer.size()).toBe(0);
    await Promise.resolve();
    expect(buffer.size()).toBe(4);
    stream.write('b');
    buffer.close();
    expect(buffer.data().toString()).toBe('\ufeffab');
  });

  test('a device that refuses sets WriteFailed', () => {
    const stream = new QTextStream('read only');
    stream.write('x').flush();
    expect(stream.status()).toBe(QTextStream.WriteFailed);
  });
});

test('mistakes throw or warn', () => {
  const stream = new QTextStream();
  expect(() => stream.setEncoding('klingon')).toThrow(/Unknown encoding 'klingon'; use one of UTF-8/);
  expect(() => stream.write(null as never)).toThrow(TypeError);
  expect([stream.readLine(), warnings]).toEqual([null, ['QTextStream: No device']]);
});

test('the example runs', async () => {
  expect(await runNode('examples/text-stream.ts')).toBe('Grüße (UTF-16BE)\n21.5 °C (UTF-16BE)\n');
});
