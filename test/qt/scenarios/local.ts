import type { Call, Dice } from './dice.js';
import * as socket from './socket.js';
import { streamSocketCalls, type SocketKind } from './stream-socket.js';

function connect(dice: Dice, name: string): Call {
  const mode = dice.weighted([6, 3], [1, 1], [1, 2]) | dice.weighted([3, 0], [1, 16], [1, 32]);
  return dice.chance(0.6) ? ['connectToServer', name] : ['connectToServer', name, mode];
}

const LOCAL: SocketKind = {
  connect,
  connectInVain: (dice) => connect(dice, dice.pick('refusing', 'missing', '', 'x'.repeat(200))),
  beforeConnecting: (dice) => dice.maybe(0.1, ['setServerName', 'other']),
  hangUp: (dice) => [dice.pick('disconnectFromServer', 'close', 'abort')],
  getter: (dice) => [
    dice.pick(
      ...['errorString', 'errorString', 'serverName', 'serverName', 'fullServerName', 'readBufferSize', 'openMode'],
      ...['isReadable', 'isWritable', 'isTextModeEnabled', 'isTransactionStarted', 'pos', 'size'],
    ),
  ],
  connectingSignals: ['stateChanged', 'connected'],
};

export function localSocketCalls(dice: Dice): Call[] {
  return streamSocketCalls(dice, LOCAL);
}

/** A server that clients join in bursts, as `tcpServerCalls` has it. */
export function localServerCalls(dice: Dice): Call[] {
  const slot = socket.slotMaker(dice, () => dice.repeat(1, 3, () => anyServerCalls(dice)));
  const burst = (): Call[] => [
    ...slot('newConnection'),
    ...dice.repeat<Call>(1, 3, () => [['peer.connect']]),
    dice.chance(0.75) ? ['settle'] : ['waitForNewConnection', socket.briefWait],
  ];
  return [
    ...dice.maybe(0.4, pendingLimit(dice)),
    ...dice.maybe(0.2, ['setSocketOptions', dice.between(1, 7)]),
    ...dice.maybe(0.3, listen(dice)),
    ['listen', 'own'],
    ...dice.repeat(2, 6, () => [...burst(), ...dice.repeat(0, 3, () => anyServerCalls(dice))]),
    ['settle'],
    ...dice.repeat<Call>(1, 4, () => [['nextPendingConnection']]),
  ];
}

function listen(dice: Dice): Call {
  return ['listen', dice.pick('own', 'own', 'peer', 'refusing', 'missing/below', '')];
}

function anyServerCalls(dice: Dice): Call[] {
  return dice.weighted<Call[]>(
    [8, [['nextPendingConnection']]],
    [4, [[dice.pick('errorString', 'serverName', 'fullServerName', 'maxPendingConnections', 'hasPendingConnections')]]],
    [2, [pendingLimit(dice)]],
    [2, [['waitForNewConnection', socket.briefWait]]],
    [1, [['peer.connect']]],
    [1, [['removeServer', dice.pick('own', 'refusing', 'missing')]]],
    [2, [['close'], ...dice.maybe(0.7, listen(dice))]],
    [1, [listen(dice)]],
  );
}

function pendingLimit(dice: Dice): Call {
  return ['setMaxPendingConnections', dice.between(0, 3)];
}
