import dns from 'node:dns';
import { QAbstractSocket, QHostAddress, QHostInfo, QIODevice, QObject, Qt, QTcpServer, QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { openSockets } from '../../support/descriptors.js';
import { defer, own } from '../../support/scope.js';
import {
  accepted,
  connecting,
  listening,
  logSignals,
  portFreeOnBothProtocols,
  refusingPort,
  silentPort,
} from '../../support/sockets.js';

/** Has every name resolve to these addresses, with no query. */
function resolveTo(...addresses: string[]) {
  const answer = (_name: string, _options: unknown, done: (error: null, found: unknown) => void) =>
    setImmediate(
      done,
      null,
      addresses.map((address) => ({ address })),
    );
  const spy = vi.spyOn(dns, 'lookup').mockImplementation(answer as unknown as typeof dns.lookup);
  defer(() => spy.mockRestore());
  return spy;
}

describe('connectToHost', () => {
  test('falls back to the second address without a word', async () => {
    resolveTo('::1', '127.0.0.1');
    const socket = connecting(listening().serverPort(), 'localhost');
    const log = logSignals(socket);
    await socket.connected.nextEmission();
    expect(log).toEqual(['stateChanged(ConnectingState)', 'hostFound', 'stateChanged(ConnectedState)', 'connected']);
    expect([socket.peerName(), socket.peerAddress().toString()]).toEqual(['localhost', '127.0.0.1']);
  });

  test('reports one error when every address fails, and holds no descriptor then', async () => {
    resolveTo('::1', '127.0.0.1');
    const port = refusingPort();
    const before = openSockets();
    const socket = connecting(port, 'localhost');
    const log = logSignals(socket);
    await socket.errorOccurred.nextEmission();
    expect(log.slice(2)).toEqual(['stateChanged(UnconnectedState)', 'errorOccurred(ConnectionRefusedError)']);
    expect(openSockets()).toEqual(before);
  });

  test('tries only the addresses of the protocol that is asked for', async () => {
    resolveTo('127.0.0.1', '::1');
    const server = listening(new QTcpServer(), '::1');
    const socket = own(new QTcpSocket());
    socket.connectToHost('localhost', server.serverPort(), QIODevice.ReadWrite, QAbstractSocket.IPv4Protocol);
    expect(await socket.errorOccurred.nextEmission()).toEqual([QAbstractSocket.ConnectionRefusedError]);
    socket.connectToHost('localhost', server.serverPort(), QIODevice.ReadWrite, QAbstractSocket.IPv6Protocol);
    expect((await accepted(server)).peerAddress().toString()).toBe('::1');
  });

  test('finds no host if no address is of that protocol', () => {
    const socket = own(new QTcpSocket());
    socket.connectToHost('127.0.0.1', 1, QIODevice.ReadWrite, QAbstractSocket.IPv6Protocol);
    expect(socket.error()).toBe(QAbstractSocket.HostNotFoundError);
  });

  test('gives an address 30 seconds', () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    defer(() => vi.useRealTimers());
    const socket = connecting(silentPort());
    const log = logSignals(socket);
    vi.advanceTimersByTime(29_999);
    expect(log).toEqual([]);
    vi.advanceTimersByTime(1);
    expect([log, socket.errorString()]).toEqual([
      ['stateChanged(UnconnectedState)', 'errorOccurred(SocketTimeoutError)'],
      'Connection timed out',
    ]);
  });

  test('goes on to the next address after a timeout', async () => {
    const port = silentPort(portFreeOnBothProtocols());
    const server = own(new QTcpServer());
    expect(server.listen('::1', port)).toBe(true);
    resolveTo('127.0.0.1', '::1');
    const socket = own(new QTcpSocket());
    socket.setConnectTimeout(200);
    socket.connectToHost('localhost', port);
    expect((await accepted(server)).peerAddress().toString()).toBe('::1');
  });

  test('makes no connection after an abort from hostFound', () => {
    const server = listening();
    const socket = own(new QTcpSocket());
    socket.hostFound.connect(() => socket.abort());
    socket.connectToHost('127.0.0.1', server.serverPort());
    expect([socket.state(), server.waitForNewConnection(0)]).toEqual([QAbstractSocket.UnconnectedState, false]);
  });

  test.for(['127.0.0.1', 'bad..name'])('goes where a slot sends it in place of %s', async (first) => {
    resolveTo('::1');
    const server = listening(new QTcpServer(), '::1');
    const socket = own(new QTcpSocket());
    socket.stateChanged.connect(() => {
      socket.abort();
      socket.connectToHost('localhost', server.serverPort());
    }, Qt.SingleShotConnection);
    socket.connectToHost(first, refusingPort());
    expect([await socket.waitForConnectedAsync(), socket.peerAddress().toString()]).toEqual([true, '::1']);
  });

  test('works after an abort in the slot that hears of a remote close', async () => {
    const server = listening();
    const socket = connecting(server.serverPort());
    socket.errorOccurred.connect(() => {
      socket.abort();
      socket.connectToHost('127.0.0.1', server.serverPort());
    });
    (await accepted(server)).close();
    (await accepted(server)).write('again');
    expect(String(await socket.readExactly(5))).toBe('again');
  });
});

describe('QHostInfo', () => {
  const lookUp = (name: string) => new Promise<QHostInfo>((resolve) => QHostInfo.lookupHost(name, resolve));

  test('finds localhost, with and without blocking', async () => {
    for (const info of [await lookUp('localhost'), QHostInfo.fromName('localhost')]) {
      expect([info.error(), info.hostName()]).toEqual([QHostInfo.NoError, 'localhost']);
      expect(info.addresses().map(String)).toContain('127.0.0.1');
    }
  });

  test('gives an address a name', async () => {
    const [later, now] = [await lookUp('127.0.0.1'), QHostInfo.fromName('127.0.0.1')];
    expect([later.hostName(), later.addresses()[0]?.isEqual(QHostAddress.LocalHost)]).toEqual([now.hostName(), true]);
    expect(now.hostName()).not.toBe('');
  });

  test.for([
    ['', 'No host name given'],
    ['bad..name', 'Invalid hostname'],
    ['localhost\0.example', 'Invalid hostname'],
    ['local host', 'Invalid hostname'],
    ['localhost/path', 'Invalid hostname'],
    ['x'.repeat(64), 'Invalid hostname'],
  ] as const)('fails on %j without a query', async ([name, text]) => {
    const resolver = resolveTo('127.0.0.1');
    const info = await lookUp(name);
    expect([info.error(), info.errorString(), info.addresses(), resolver.mock.calls]).toEqual([
      QHostInfo.HostNotFound,
      text,
      [],
      [],
    ]);
  });

  test('asks for an international name in Punycode, and lists an address once', async () => {
    const resolver = resolveTo('127.0.0.1', '127.0.0.1');
    expect((await lookUp('bücher.invalid')).addresses().map(String)).toEqual(['127.0.0.1']);
    expect(resolver.mock.calls[0]?.[0]).toBe('xn--bcher-kva.invalid');
  });

  test('does not call the slot of an aborted lookup or a destroyed context', async () => {
    resolveTo('127.0.0.1');
    const context = new QObject();
    const never = vi.fn();
    const aborted = QHostInfo.lookupHost('localhost', never);
    QHostInfo.lookupHost('localhost', context, never);
    QHostInfo.abortHostLookup(aborted);
    context.destroy();
    expect((await lookUp('localhost')).lookupId()).toBe(aborted + 2);
    expect(never).not.toHaveBeenCalled();
  });
});
