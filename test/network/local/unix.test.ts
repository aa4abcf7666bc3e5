// Names, files and descriptors of Unix sockets.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { QLocalServer, QLocalSocket, QTcpServer, QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { addon } from '../../../src/engine/native/addon.js';
import { eventually } from '../../support/events.js';
import { folderWith } from '../../support/folders.js';
import { acceptedLocally, connectingLocally, freshName, listeningLocally } from '../../support/local.js';
import { RawSocket } from '../../support/raw-socket.js';
import { defer, own, warnings } from '../../support/scope.js';
import { raw } from '../../support/sockets.js';

const { AbstractNamespaceOption, UserAccessOption } = QLocalServer;
const pathIn = (name: string) => join(folderWith({ file: 'precious' }), name);

function serverWith(options: number) {
  const server = own(new QLocalServer());
  server.setSocketOptions(options);
  return server;
}

function staleFile() {
  const path = pathIn('stale');
  RawSocket.listeningAt(path).close();
  return path;
}

test("a bare name is a file in TMPDIR's real path, or else in /tmp, whatever TMP says", () => {
  const folder = fs.realpathSync(folderWith({}));
  fs.symlinkSync(folder, join(folder, 'link'));
  defer(() => vi.unstubAllEnvs());
  vi.stubEnv('TMPDIR', `${folder}/link//`);
  expect(listeningLocally(new QLocalServer(), 'é').fullServerName()).toBe(`${folder}/é`);
  vi.stubEnv('TMPDIR', '');
  vi.stubEnv('TMP', folder);
  expect(listeningLocally().fullServerName()).toMatch(/^\/tmp\/qtnet-test/);
});

test('the longest path is the one that Qt can reach', () => {
  const pathOf = (length: number) => pathIn('').concat('/').padEnd(length, 'x');
  expect([106, 107].map((length) => serverWith(0).listen(pathOf(length)))).toEqual([true, false]);
});

test('a stale file refuses clients and servers until it is removed', () => {
  const [path, server] = [staleFile(), serverWith(0)];
  expect(connectingLocally(path).error()).toBe(QLocalSocket.ConnectionRefusedError);
  expect([server.listen(path), server.serverError()]).toEqual([false, QTcpSocket.AddressInUseError]);
  expect([QLocalServer.removeServer(path), server.listen(path)]).toEqual([true, true]);
  server.close();
  expect(fs.existsSync(path)).toBe(false);
});

test('with access options a server takes the place of another, whose close then leaves the file', () => {
  const [path, first, second] = [staleFile(), serverWith(UserAccessOption), serverWith(UserAccessOption)];
  expect([first.listen(path), second.listen(path)]).toEqual([true, true]);
  first.close();
  expect(connectingLocally(path).state()).toBe(QLocalSocket.ConnectedState);
});

test('a file that is no socket is never deleted', () => {
  const path = pathIn('file');
  expect([QLocalServer.removeServer(path), serverWith(UserAccessOption).listen(path)]).toEqual([false, false]);
  expect(fs.readFileSync(path, 'utf8')).toBe('precious');
});

test.for([
  [1, 0o700],
  [2, 0o070],
  [3, 0o770],
  [4, 0o007],
  [7, 0o777],
] as const)('the access options %i give the file its mode, whatever the umask', ([options, mode]) => {
  for (const mask of [0, 0o777]) {
    const path = pathIn('socket');
    const before = process.umask(mask);
    serverWith(options).listen(path);
    process.umask(before);
    expect(fs.statSync(path).mode & 0o777).toBe(mode);
  }
});

test('the mode is on the socket itself, from which the file gets it when it is made', () => {
  const server = listeningLocally(serverWith(UserAccessOption));
  expect(fs.fstatSync(server.socketDescriptor()).mode & 0o777).toBe(0o700);
});

test('an abstract name has no file, and is reached only with the option', async () => {
  const name = `/${freshName()}`;
  const server = listeningLocally(serverWith(AbstractNamespaceOption), name);
  expect(fs.readFileSync('/proc/net/unix', 'utf8')).toContain(` @${name}\n`);
  expect(connectingLocally(name).error()).toBe(QLocalSocket.ServerNotFoundError);
  expect(connectingLocally(name, QLocalSocket.AbstractNamespaceOption).fullServerName()).toBe(name);
  const peer = await acceptedLocally(server);
  expect([peer.serverName(), peer.socketOptions(), warnings]).toEqual([name, QLocalSocket.AbstractNamespaceOption, []]);
});

test('access options on an abstract name get a warning, for they protect nothing', () => {
  listeningLocally(serverWith(AbstractNamespaceOption | UserAccessOption));
  expect(warnings).toEqual([expect.stringContaining('peerCredentials')]);
});

test('a server and a socket take over descriptors, and learn their names', async () => {
  const path = pathIn('adopted');
  const [server, client] = [serverWith(0), own(new QLocalSocket())];
  expect(server.listen(RawSocket.listeningAt(path).release())).toBe(true);
  expect(client.setSocketDescriptor(RawSocket.connectedTo(path).release())).toBe(true);
  client.write('x');
  const peer = await acceptedLocally(server);
  expect(String(await peer.readExactly(1))).toBe('x');
  for (const one of [server, client, peer]) expect([one.serverName(), one.fullServerName()]).toEqual(['adopted', path]);
});

describe.for([QTcpSocket, QLocalSocket])('on a FIFO, a %o', (Socket) => {
  function fifo() {
    const path = pathIn('fifo');
    execFileSync('mkfifo', [path]);
    const [reader, writer] = [own(new Socket()), own(new Socket())];
    const { O_RDONLY, O_WRONLY, O_NONBLOCK } = fs.constants;
    expect(reader.setSocketDescriptor(fs.openSync(path, O_RDONLY | O_NONBLOCK))).toBe(true);
    expect(writer.setSocketDescriptor(fs.openSync(path, O_WRONLY))).toBe(true);
    return { reader, writer };
  }

  test('carries more than it holds, to the end, even after a child has made it blocking', async () => {
    const pairs = [fifo(), fifo()];
    for (const { writer } of pairs) {
      addon.setBlocking(writer.socketDescriptor(), 1);
      writer.write(Buffer.alloc(1e6, 7));
      writer.close();
    }
    await Promise.all(pairs.map(({ reader }) => reader.disconnected.nextEmission()));
    for (const { reader } of pairs) expect(reader.readAll().equals(Buffer.alloc(1e6, 7))).toBe(true);
  });

  test('has blocking waits', () => {
    const { reader, writer } = fifo();
    writer.write(Buffer.alloc(128));
    expect([writer.waitForBytesWritten(), reader.waitForReadyRead(), reader.bytesAvailable()]).toEqual([
      true,
      true,
      128,
    ]);
  });
});

test('a server takes no FIFO, and a socket no file', () => {
  const path = pathIn('fifo');
  execFileSync('mkfifo', [path]);
  const [pipe, file] = [fs.openSync(path, 'r+'), fs.openSync(pathIn('file'), 'r')];
  defer(() => [pipe, file].map((fd) => fs.closeSync(fd)));
  expect([own(new QTcpServer()).setSocketDescriptor(pipe), own(new QTcpSocket()).setSocketDescriptor(file)]).toEqual([
    false,
    false,
  ]);
});

test('bytes that a busy server has not read yet do not hold a closed client for long, and are not lost', async () => {
  const path = pathIn('busy');
  const listener = raw(RawSocket.listeningAt(path));
  const client = connectingLocally(path);
  client.write('hello');
  client.flush();
  const fd = client.socketDescriptor();
  client.close();
  await eventually(() => addon.checkPollable(fd) < 0, 10_000);
  expect([raw(listener.accept() as RawSocket).receive(), warnings]).toEqual(['hello<end>', []]);
});
