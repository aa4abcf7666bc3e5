import { QAbstractSocket, QTcpServer, QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { startNode } from '../../support/processes.js';
import { own } from '../../support/scope.js';
import { connectedPair, connecting, listening, logSignals, refusingPort, silentPort } from '../../support/sockets.js';

type Wait = 'waitForConnected' | 'waitForReadyRead' | 'waitForBytesWritten' | 'waitForDisconnected';

/** Each test runs with the blocking waits and with their twins, and expects the same of both. */
describe.each([
  {
    kind: 'blocking',
    wait: (socket: QTcpSocket, name: Wait, msecs: number) => Promise.resolve(socket[name](msecs)),
    accept: (server: QTcpServer, msecs: number) => Promise.resolve(server.waitForNewConnection(msecs)),
  },
  {
    kind: 'async',
    wait: (socket: QTcpSocket, name: Wait, msecs: number) => socket[`${name}Async`](msecs),
    accept: (server: QTcpServer, msecs: number) => server.waitForNewConnectionAsync(msecs),
  },
])('$kind waits', ({ wait, accept }) => {
  test('carry a conversation with another process, for as long as it takes', async () => {
    const port = Number(await startNode('test/network/fixtures/line-server.js').line());
    const socket = connecting(port, 'localhost');
    expect(await wait(socket, 'waitForConnected', -1)).toBe(true);
    socket.write('hello\n');
    expect([await wait(socket, 'waitForBytesWritten', -1), await wait(socket, 'waitForReadyRead', -1)]).toEqual([
      true,
      true,
    ]);
    socket.write('bye\n');
    expect([await wait(socket, 'waitForDisconnected', -1), String(socket.readAll())]).toEqual([true, 'HELLO\nBYE\n']);
  });

  test('accept a client of another process', async () => {
    const server = listening();
    startNode('test/network/fixtures/late-client.js', [server.serverPort()]);
    expect(await accept(server, -1)).toBe(true);
    const socket = server.nextPendingConnection() ?? new QTcpSocket();
    expect([await wait(socket, 'waitForDisconnected', -1), String(socket.readAll())]).toEqual([true, 'hello']);
  });

  test('give up a connection attempt at the timeout', async () => {
    const socket = connecting(silentPort());
    const log = logSignals(socket);
    expect(await wait(socket, 'waitForConnected', 20)).toBe(false);
    expect(log).toEqual(['stateChanged(UnconnectedState)']);
    expect([socket.error(), socket.errorString()]).toEqual([
      QAbstractSocket.SocketTimeoutError,
      'Socket operation timed out',
    ]);
  });

  test.for(['waitForConnected', 'waitForReadyRead', 'waitForBytesWritten', 'waitForDisconnected'] as const)(
    '%s is false when the connection is refused, and on a new socket',
    async (name) => {
      const socket = connecting(refusingPort());
      socket.write('x');
      expect([await wait(socket, name, -1), socket.error()]).toEqual([false, QAbstractSocket.ConnectionRefusedError]);
      expect(await wait(own(new QTcpSocket()), name, -1)).toBe(false);
    },
  );

  test.for(['waitForReadyRead', 'waitForDisconnected'] as const)(
    '%s times out, and the connection lives on',
    async (name) => {
      const { client } = await connectedPair();
      const log = logSignals(client);
      expect([await wait(client, name, 10), log]).toEqual([false, ['errorOccurred(SocketTimeoutError)']]);
    },
  );

  test('waitForDisconnected times out behind a full read buffer', async () => {
    const { client, peer } = await connectedPair();
    client.setReadBufferSize(1);
    peer.write('abc');
    peer.flush();
    expect([await wait(client, 'waitForDisconnected', 10), client.error()]).toEqual([
      false,
      QAbstractSocket.SocketTimeoutError,
    ]);
  });

  test('waitForReadyRead is false when the peer closes, and waitForBytesWritten with nothing to write', async () => {
    const { client, peer } = await connectedPair();
    expect(await wait(client, 'waitForBytesWritten', -1)).toBe(false);
    peer.close();
    expect([await wait(client, 'waitForReadyRead', -1), client.error()]).toEqual([
      false,
      QAbstractSocket.RemoteHostClosedError,
    ]);
  });

  test('waitForNewConnection times out, and is false on a closed server', async () => {
    const server = listening();
    expect([await accept(server, 10), server.serverError()]).toEqual([false, QAbstractSocket.SocketTimeoutError]);
    server.close();
    expect(await accept(server, -1)).toBe(false);
  });
});

test('a blocking wait lets nothing else run, and says whether it timed out', () => {
  const other = vi.fn();
  const result = { timedOut: false };
  setImmediate(other);
  expect([listening().waitForNewConnection(10, result), result.timedOut, other.mock.calls]).toEqual([false, true, []]);
});

describe('an async wait', () => {
  test('rejects on abort, and leaves the socket as it was', async () => {
    const { client } = await connectedPair();
    const controller = new AbortController();
    const waiting = client.waitForReadyReadAsync(-1, { signal: controller.signal });
    controller.abort(new Error('enough'));
    await expect(waiting).rejects.toThrow('enough');
    await expect(client.waitForDisconnectedAsync(-1, { signal: controller.signal })).rejects.toThrow('enough');
    expect([client.error(), client.readyRead.isConnected()]).toEqual([QAbstractSocket.UnknownSocketError, false]);
  });

  test('ends when its object is destroyed or closed', async () => {
    const { server, client } = await connectedPair();
    const waits = [client.waitForReadyReadAsync(-1), server.waitForNewConnectionAsync(-1)];
    client.destroy();
    server.close();
    expect(await Promise.all(waits)).toEqual([false, false]);
  });

  test('rejects a timeout that is no time', async () => {
    await expect(own(new QTcpSocket()).waitForConnectedAsync(-5)).rejects.toThrow(RangeError);
  });
});
