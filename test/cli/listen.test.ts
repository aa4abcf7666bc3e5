import { QDate, QxtDataStreamSignalSerializer, QxtLineSignalSerializer } from 'qtnet';
import { expect, test } from 'vitest';
import { eventually } from '../support/events.js';
import { connecting, listening } from '../support/sockets.js';
import { CONTROL_CODE, HOSTILE, jsonLines, listener, qtnet, rawFrame, UNREADABLE_MAP } from './support.js';

const lengths = new QxtDataStreamSignalSerializer();

test('listens on a free loopback port, and tells the dialect of each client', async () => {
  const { port, output, finished } = await listener(['--count', '2']);
  expect(output.stderr).toBe(`qtnet: Listening on 127.0.0.1:${port}\n`);
  connecting(port).write(lengths.serialize('f(QString,int)', ['hello', 3]));
  await eventually(() => output.stdout !== '');
  connecting(port).write(new QxtLineSignalSerializer(12).serialize('2g(QDate)', [new QDate(2024, 7, 1)]));
  const { code, stdout, stderr } = await finished;
  expect([code, stdout]).toEqual([0, '#1 f(QString,int) QString "hello", int 3\n#2 2g(QDate) QDate 2024-07-01\n']);
  expect(stderr).toContain('#1 Uses length framing, stream version 13 to 24 (Qt 5.0 and later)');
  expect(stderr).toContain('#2 Uses line framing, stream version 8 to 12');
});

test('listens on the address that it is given, and waits for a frame that trickles in', async () => {
  const { port, output, finished } = await listener(['[::1]:0', '--count', '1', '--json']);
  expect(output.stderr).toContain('[::1]:');
  const client = connecting(port, '::1');
  for (const byte of lengths.serialize(HOSTILE, [1n])) {
    client.write(Buffer.of(byte));
    await client.drained();
  }
  const { stdout } = await finished;
  expect(jsonLines(stdout)).toEqual([{ client: 1, name: HOSTILE, args: [{ type: 'qlonglong', value: '1' }] }]);
  expect(stdout).not.toMatch(CONTROL_CODE);
});

test('reports clients that speak something else, and goes on', async () => {
  const { port, output, finished } = await listener(['--count', '1', '--stream-version', '19']);
  connecting(port).write('GET / HTTP/1.1\r\n');
  connecting(port).write(new QxtDataStreamSignalSerializer(12).serialize('f', [new QDate(2024, 7, 1)]));
  await eventually(() => output.stderr.includes('bytes 474554') && output.stderr.includes('stream version 12'));
  connecting(port).write(lengths.serialize('ok'));
  expect((await finished).stdout).toBe('#3 ok\n');
});

test('ends when nobody reads its output', async () => {
  const { port, finished } = await listener([], 'EPIPE');
  connecting(port).write(lengths.serialize('f'));
  expect((await finished).code).toBe(0);
});

test('fails if the port is taken', async () => {
  const { code, stderr } = await qtnet(['listen', String(listening().serverPort())]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('already in use')]);
});

test.each([[[]], [['--stream-version', '19']]])(
  'names a type that it cannot read, and blames no version, with %j',
  async (options) => {
    const { port, finished } = await listener(['--count', '1', ...options]);
    connecting(port).write(Buffer.concat([rawFrame('f', UNREADABLE_MAP), lengths.serialize('ok')]));
    const { stdout, stderr } = await finished;
    expect(stdout).toBe('#1 ok\n');
    expect(stderr).toMatch(/Unknown type Gadget: describe it with --define \(at offset \d+, in \['z'\]\)\n/);
  },
);
