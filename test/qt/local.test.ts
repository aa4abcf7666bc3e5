import { tmpdir } from 'node:os';
import { QDataStream, QLocalServer, type QLocalSocket } from 'qtnet';
import { beforeAll, describe, expect, test } from 'vitest';
import { acceptedLocally, connectingLocally, freshName, listeningLocally } from '../support/local.js';
import { start, type Child } from '../support/processes.js';
import { buildQtProgram } from './build.js';

async function exchange(socket: QLocalSocket, qt: Child) {
  const text = 'héllo '.repeat(200_000);
  const expected = new QDataStream().write('QString', text.toUpperCase()).toBuffer();
  new QDataStream(socket).write('QString', text);
  expect((await socket.readExactly(expected.length)).equals(expected)).toBe(true);
  expect(socket.peerCredentials()?.pid).toBe(qt.process.pid);
  socket.disconnectFromServer();
  expect((await qt.finished).code).toBe(0);
}

describe.each([6, 5] as const)('a local connection with a program on Qt %i', (qtMajor) => {
  let program: string;
  beforeAll(async () => {
    program = await buildQtProgram('local', qtMajor, [new URL('local/main.cpp', import.meta.url)]);
  }, 300_000);

  describe.each(['bare', 'path', ...(qtMajor === 6 ? ['abstract'] : [])])('under a name of the kind %s', (kind) => {
    const newName = () => `${kind === 'path' ? `${tmpdir()}/` : ''}${freshName()}-é`;
    const env = { LC_ALL: 'C.UTF-8' };

    test('whose QLocalServer we connect to', async () => {
      const name = newName();
      const qt = start(program, ['server', name, kind], env);
      const fullName = await qt.line();
      const socket = connectingLocally(name, Number(kind === 'abstract'));
      expect(socket.fullServerName()).toBe(fullName);
      await exchange(socket, qt);
    });

    test('whose QLocalSocket connects to us', async () => {
      const server = new QLocalServer();
      server.setSocketOptions(
        kind === 'abstract' ? QLocalServer.AbstractNamespaceOption : QLocalServer.UserAccessOption,
      );
      const qt = start(program, ['client', listeningLocally(server, newName()).serverName(), kind], env);
      expect(await qt.line()).toBe(server.fullServerName());
      await exchange(await acceptedLocally(server), qt);
    });
  });
});
