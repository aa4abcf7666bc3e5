import { execFileSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QSocketNotifier } from 'qtnet';
import { expect, test, vi } from 'vitest';
import { addon } from '../../src/engine/native/addon.js';
import { eventually, passes } from '../support/events.js';
import { start, startNode } from '../support/processes.js';
import { RawSocket } from '../support/raw-socket.js';
import { defer, own, warnings } from '../support/scope.js';
import { connectedPair, raw } from '../support/sockets.js';

const { Read, Write, Exception } = QSocketNotifier;

function watch(descriptor: number, type: ReturnType<QSocketNotifier['type']>) {
  const notifier = own(new QSocketNotifier(descriptor, type));
  const activated = vi.fn();
  notifier.activated.connect(activated);
  return { notifier, activated, count: () => activated.mock.calls.length };
}

function rawPair() {
  const listener = raw(RawSocket.listening());
  const far = raw(RawSocket.connected(listener.port()));
  return { far, near: raw(listener.accept() ?? new RawSocket(-1)) };
}

test('Read is enabled at birth, and fires for as long as there are bytes', async () => {
  const { near, far } = rawPair();
  const { notifier, activated, count } = watch(near.fd, Read);
  await passes();
  expect([notifier.isEnabled(), notifier.isValid(), notifier.socket(), count()]).toEqual([true, true, near.fd, 0]);
  far.send('x');
  await eventually(() => count() >= 3);
  expect(activated).toHaveBeenLastCalledWith(near.fd, Read);
  near.receive();
  activated.mockClear();
  await passes();
  expect(count()).toBe(0);
});

test('several on one descriptor are independent', async () => {
  const { near, far } = rawPair();
  const [first, second, writer] = [watch(near.fd, Read), watch(near.fd, Read), watch(near.fd, Write)];
  await eventually(() => writer.count() > 0);
  expect(first.count()).toBe(0);
  writer.notifier.destroy();
  first.notifier.setEnabled(false);
  far.send('x');
  await eventually(() => second.count() > 1);
  expect(first.count()).toBe(0);
  first.notifier.setEnabled(true);
  await eventually(() => first.count() > 0);
});

test("one on a socket's descriptor does not disturb the socket", async () => {
  const { client, peer } = await connectedPair();
  const { notifier, count } = watch(client.socketDescriptor(), Write);
  await eventually(() => count() > 0);
  notifier.destroy();
  peer.write('x');
  expect(String(await client.readExactly(1))).toBe('x');
});

test('Exception fires for urgent data and not for ordinary data', async () => {
  const listener = raw(RawSocket.listening());
  const script =
    'import socket,sys; s=socket.create_connection(("127.0.0.1",int(sys.argv[1]))); s.send(b"a"); print(flush=True); input(); s.send(b"!",socket.MSG_OOB); input()';
  // Node cannot send urgent data. Python is there wherever the addon can be built.
  const sender = start('python3', ['-c', script, String(listener.port())]);
  await sender.line();
  const { fd } = raw(listener.accept() ?? new RawSocket(-1));
  const [urgent, ordinary] = [watch(fd, Exception), watch(fd, Read)];
  await eventually(() => ordinary.count() > 2);
  expect(urgent.count()).toBe(0);
  sender.process.stdin.write('\n');
  await eventually(() => urgent.count() > 0);
});

test('it watches a pipe', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'qtnet-'));
  defer(() => rmSync(folder, { recursive: true }));
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  const pipe = openSync(join(folder, 'pipe'), constants.O_RDWR);
  defer(() => closeSync(pipe));
  const { notifier } = watch(pipe, Read);
  writeSync(pipe, 'abc');
  await notifier.activated.nextEmission();
  expect([readSync(pipe, Buffer.alloc(8)), addon.isBlocking(pipe)]).toEqual([3, 1]);
});

test('it watches a Unix socket, and keeps the process alive meanwhile', async () => {
  const child = startNode('test/network/fixtures/stdin-notifier.js');
  expect(await child.line()).toBe('watching a socket');
  child.process.stdin.write('hello\n');
  expect([await child.line(), (await child.finished).code]).toEqual(['read hello', 0]);
});

test('it watches a terminal', async () => {
  const script = 'import pty,sys; pty.spawn(sys.argv[1:])';
  const child = start('python3', ['-c', script, process.execPath, 'test/network/fixtures/stdin-notifier.js']);
  expect(await child.line()).toBe('watching a terminal');
  child.process.stdin.write('hello\n');
  expect([await child.line(), await child.line()]).toEqual(['hello', 'read hello']);
});

test('a regular file or a closed descriptor disables it with a warning', async () => {
  const file = openSync(import.meta.filename, 'r');
  const onFile = watch(file, Read);
  closeSync(file);
  const onClosed = watch(file, Read);
  await passes();
  expect([onFile.notifier.isEnabled(), onClosed.notifier.isEnabled(), onFile.count(), onClosed.count()]).toEqual([
    false,
    false,
    0,
    0,
  ]);
  expect(warnings).toEqual([expect.stringContaining('always ready'), expect.stringContaining('not open')]);
});

test('a descriptor that is closed under it brings no events', async () => {
  const { near } = rawPair();
  const { count } = watch(near.fd, Write);
  closeSync(near.release());
  await passes();
  expect(count()).toBe(0);
});

test('without a descriptor it is invalid until it is given one', async () => {
  const { notifier, count } = watch(-1, Write);
  expect([notifier.isValid(), notifier.isEnabled(), notifier.type()]).toEqual([false, false, Write]);
  notifier.setSocket(rawPair().near.fd);
  notifier.setEnabled(true);
  await eventually(() => count() > 0);
  notifier.setEnabled(false);
});
