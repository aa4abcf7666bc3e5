import { closeSync } from 'node:fs';
import { QHostAddress, QIODevice, QTcpServer, QTcpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { catchUncaught, own } from '../support/scope.js';
import { accepted, connectedPair, listening, raw } from '../support/sockets.js';
import { acceptFrom, bystander, countOf, IS_POSIX, isUnconnected, labelsOf } from './harness.js';

const FAULT = new Error('From an override');
const MOMENTS = ['before', 'after'] as const;

/** Overrides a member so that it throws, before or after it has called the original. Gives the way to undo that. */
function breakMember(object: object, member: string, moment: (typeof MOMENTS)[number]): () => void {
  const members = object as Record<string, (...args: unknown[]) => unknown>;
  const original = members[member];
  members[member] = (...args) => {
    if (moment === 'after') original?.apply(object, args);
    throw FAULT;
  };
  return () => Reflect.deleteProperty(object, member);
}

describe.each(MOMENTS)('an override that throws %s calling the original', (moment) => {
  const writeAfterReset = (socket: QTcpSocket, far: RawSocket) => {
    far.reset();
    while (socket.write('x') > 0 && socket.flush());
  };
  const endings: [member: string, when: string, end: (socket: QTcpSocket, far: RawSocket) => unknown][] = [
    ['disconnectFromHost', 'the peer closes', (_socket, far) => far.close()],
    ['disconnectFromHost', 'the peer resets', (_socket, far) => far.reset()],
    [
      'disconnectFromHost',
      'the peer closes in a wait',
      (socket, far) => {
        far.close();
        socket.waitForDisconnected();
      },
    ],
    [
      'disconnectFromHost',
      'the last bytes have left',
      (socket) => {
        socket.write('x');
        QTcpSocket.prototype.disconnectFromHost.call(socket);
      },
    ],
    ['disconnectFromHost', 'a write fails', writeAfterReset],
    ['close', 'a write fails', writeAfterReset],
    ['abort', 'a write fails', writeAfterReset],
  ];

  test.each(endings)('%s: the connection still ends once when %s', async (member, _when, end) => {
    const uncaught = catchUncaught();
    const checkOthers = await bystander();
    const listener = raw(RawSocket.listening());
    const socket = own(new QTcpSocket());
    socket.connectToHost(QHostAddress.LocalHost, listener.port());
    expect(socket.waitForConnected()).toBe(true);
    const far = await acceptFrom(listener);
    const labels = labelsOf(socket);
    const mend = breakMember(socket, member, moment);
    try {
      end(socket, far);
      await eventually(() => isUnconnected(socket));
      await passes();
    } finally {
      mend();
    }

    expect(new Set(uncaught)).toEqual(new Set([FAULT]));
    expect(countOf(labels, 'disconnected')).toBe(1);
    far.close();
    listener.close();
    await checkOthers();
  });

  test.each(['waitForConnected', 'waitForConnectedAsync'] as const)(
    'disconnectFromHost: a close that was asked for while connecting still happens in %s',
    async (wait) => {
      const uncaught = catchUncaught();
      const socket = own(new QTcpSocket());
      const labels = labelsOf(socket);
      socket.connectToHost(QHostAddress.LocalHost, raw(RawSocket.listening()).port());
      socket.disconnectFromHost();
      breakMember(socket, 'disconnectFromHost', moment);
      expect(await socket[wait]()).toBe(true);
      await passes();
      expect([isUnconnected(socket), countOf(labels, 'disconnected'), uncaught]).toEqual([true, 1, [FAULT]]);
    },
  );

  const calls: [member: string, call: (socket: QTcpSocket) => unknown][] = [
    ['readData', (socket) => socket.readAll()],
    ['skipData', (socket) => socket.skip(1)],
    ['writeData', (socket) => socket.write('')],
    ['bytesAvailable', (socket) => socket.atEnd()],
    ['isSequential', (socket) => socket.write('')],
  ];

  test.each(calls)('%s: the caller gets the exception, and the connection goes on', async (member, call) => {
    const { client, peer } = await connectedPair();
    const mend = breakMember(client, member, moment);
    expect(() => call(client)).toThrow(FAULT);
    mend();
    client.write('ping');
    peer.write(await peer.readExactly(4));
    expect(String(await client.readExactly(4))).toBe('ping');
  });

  test.each([QIODevice.ReadWrite, QIODevice.ReadWrite | QIODevice.Unbuffered])(
    'readData: a promise is rejected, in open mode %i',
    async (mode) => {
      const socket = own(new QTcpSocket());
      socket.connectToHost(QHostAddress.LocalHost, raw(RawSocket.listening()).port(), mode);
      breakMember(socket, 'readData', moment);
      await expect(socket.readExactly(1)).rejects.toBe(FAULT);
    },
  );

  test.each(['abort', 'close', 'disconnectFromHost'])('%s: destroy still closes the socket', async (member) => {
    const uncaught = catchUncaught();
    const { client } = await connectedPair();
    const labels = labelsOf(client);
    breakMember(client, member, moment);
    client.destroy();
    await passes();
    expect([client.socketDescriptor(), labels.slice(-2), uncaught]).toEqual([
      -1,
      ['disconnected', 'destroyed'],
      [FAULT],
    ]);
  });

  test('close: a server that is destroyed still stops listening', async () => {
    const uncaught = catchUncaught();
    const checkOthers = await bystander();
    const server = listening();
    const client = raw(RawSocket.connected(server.serverPort()));
    await accepted(server);
    breakMember(server, 'close', moment);
    server.destroy();
    await passes();
    expect([server.isListening(), uncaught]).toEqual([false, [FAULT]]);
    client.close();
    await checkOthers();
  });

  test.runIf(IS_POSIX)('incomingConnection: the server goes on accepting', async () => {
    const uncaught = catchUncaught();
    class Server extends QTcpServer {
      protected override incomingConnection(descriptor: number) {
        if (moment === 'after') super.incomingConnection(descriptor);
        else closeSync(descriptor);
        throw FAULT;
      }
    }
    const server = listening(new Server());
    let announced = 0;
    server.newConnection.connect(() => announced++);
    for (let count = 0; count < 3; count++) raw(RawSocket.connected(server.serverPort()));
    await eventually(() => uncaught.length === 3);
    expect([announced, server.children().length]).toEqual([3, moment === 'after' ? 3 : 0]);
  });
});
