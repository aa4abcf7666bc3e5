import { QLocalServer, QLocalSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { addon } from '../../src/engine/native/addon.js';
import { Errno } from '../../src/engine/native/errno.js';
import { collectGarbage, eventually, passes } from '../support/events.js';
import { acceptedLocally, connectingLocally, freshName, listeningLocally, localLabelsOf } from '../support/local.js';
import { localPair, onEachLocalSignal } from '../support/local.js';
import { start } from '../support/processes.js';
import { catchUncaught, defer, own, warnings } from '../support/scope.js';
import { countOf, TOO_MUCH } from './harness.js';

const FAULT = new Error('From a slot');
const ACTIONS = ['destroy', 'deleteLater', 'abort', 'close', 'disconnectFromServer', 'throw'] as const;
const isUnconnected = (socket: QLocalSocket) => socket.state() === QLocalSocket.UnconnectedState;

function fail(): never {
  throw FAULT;
}

describe.for([
  [
    'whose peer answers and closes',
    'ConnectingState ConnectedState connected bytesWritten readyRead PeerClosedError ClosingState UnconnectedState readChannelFinished disconnected aboutToClose',
  ],
  ['whose server is not there', 'ConnectingState ServerNotFoundError UnconnectedState'],
] as const)('a QLocalSocket %s', ([story, signals]) => {
  const cases = signals.split(' ').flatMap((at) => ACTIONS.map((action) => ({ at, action })));

  test.for(cases)('stays consistent after $action in $at', async ({ at, action }) => {
    const uncaught = catchUncaught();
    const server = listeningLocally();
    server.newConnection.connect(() => {
      const peer = server.nextPendingConnection();
      peer?.readyRead.connect(() => {
        peer.write('pong');
        peer.close();
      });
    });
    const socket = own(new QLocalSocket());
    const labels = localLabelsOf(socket);
    let hasActed = false;
    onEachLocalSignal(socket, (label) => {
      if (label !== at || hasActed) return;
      hasActed = true;
      if (action === 'throw') fail();
      socket[action]();
    });
    socket.connectToServer(story.includes('not there') ? freshName() : server.serverName());
    if (!isUnconnected(socket)) socket.write('ping');
    await eventually(() => isUnconnected(socket));
    socket.close();
    await passes();

    expect([hasActed, uncaught]).toEqual([true, action === 'throw' ? [FAULT] : []]);
    expect([socket.socketDescriptor(), socket.bytesToWrite(), socket.isOpen()]).toEqual([-1, 0, false]);
    const isSilenced = action === 'destroy' && ['UnconnectedState', 'readChannelFinished'].includes(at);
    expect(countOf(labels, 'disconnected')).toBe(labels.includes('ConnectedState') && !isSilenced ? 1 : 0);
  });
});

test.for(['destroy', 'close', 'throw'] as const)(
  'a QLocalServer stays consistent after %s in newConnection',
  async (action) => {
    const uncaught = catchUncaught();
    const server = listeningLocally();
    server.newConnection.connect(() => (action === 'throw' ? fail() : server[action]()));
    const clients = [connectingLocally(server.serverName()), connectingLocally(server.serverName())];
    if (action === 'throw') await eventually(() => uncaught.length === 2);
    else await eventually(() => clients.every(isUnconnected));
    expect([server.isListening(), server.hasPendingConnections()]).toEqual([action === 'throw', action === 'throw']);
  },
);

test('a peer that is killed gives one error and one disconnect, and promises settle', async () => {
  const server = listeningLocally();
  const child = start(process.execPath, [
    '--eval',
    'net.connect(process.argv[1]); setInterval(() => {}, 1e6)',
    server.fullServerName(),
  ]);
  const socket = await acceptedLocally(server);
  expect(socket.peerCredentials()?.pid).toBe(child.process.pid);
  const labels = localLabelsOf(socket);
  socket.write(TOO_MUCH);
  const waits = Promise.allSettled([socket.drained(), socket.readExactly(1)]);
  child.process.kill('SIGKILL');
  expect((await waits).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect([countOf(labels, 'PeerClosedError'), countOf(labels, 'disconnected')]).toEqual([1, 1]);
});

test('a server that has run out of descriptors warns once, and tries again by itself', async () => {
  const server = listeningLocally();
  const accept = vi.spyOn(addon, 'acceptOwned').mockReturnValueOnce(Errno.EMFILE).mockReturnValueOnce(Errno.EMFILE);
  defer(() => accept.mockRestore());
  connectingLocally(server.serverName());
  await acceptedLocally(server);
  expect([accept.mock.calls.length, warnings]).toEqual([3, ['QLocalServer: Cannot accept for now: Out of resources']]);
});

test('a closed socket is collected although its server lives on', async () => {
  const server = await localPair().then((pair) => {
    pair.peer.abort();
    return pair.server;
  });
  await collectGarbage();
  expect(server.children()).toEqual([]);
});

test('a destroyed socket or server refuses to open', () => {
  const [socket, server] = [new QLocalSocket(), new QLocalServer()];
  socket.destroy();
  server.destroy();
  socket.connectToServer(listeningLocally().serverName());
  expect([socket.isOpen(), server.listen(freshName()), warnings.length]).toEqual([false, false, 2]);
});
