import type { Call, Dice } from './dice.js';
import * as socket from './socket.js';

/** The calls that differ between a TCP socket and a local one. */
export interface SocketKind {
  connect: (dice: Dice, target: string) => Call;
  connectInVain: (dice: Dice) => Call;
  beforeConnecting: (dice: Dice) => Call[];
  hangUp: (dice: Dice) => Call;
  getter: (dice: Dice) => Call;
  connectingSignals: string[];
}

/** One to three connections in turn, each made, used and (but for the last, sometimes) ended. */
export function streamSocketCalls(dice: Dice, kind: SocketKind): Call[] {
  const slot = socket.slotMaker(dice, (signal) => slotBody(dice, kind, signal));
  const calls: Call[] = [];
  for (let left = dice.weighted([6, 1], [3, 2], [1, 3]); left > 0; left--) {
    calls.push(...connect(dice, kind, slot), ...dice.repeat(2, 6, () => use(dice, kind, slot)));
    if (left > 1 || dice.chance(0.7)) calls.push(...end(dice, kind, slot));
  }
  return [...calls, ['settle'], ['readAll'], ['peer.recv']];
}

type Slot = ReturnType<typeof socket.slotMaker>;

function connect(dice: Dice, kind: SocketKind, slot: Slot): Call[] {
  const failedAttempt = (): Call[] => [
    ...slot('errorOccurred', 'errorOccurred', 'stateChanged'),
    kind.connectInVain(dice),
    ...dice.maybe(0.3, anyCall(dice, kind)),
    finishConnecting(dice),
  ];
  return [
    ...(dice.chance(0.15) ? failedAttempt() : []),
    ...dice.maybe(0.12, readLimit(dice)),
    ...kind.beforeConnecting(dice),
    ...slot(...kind.connectingSignals),
    kind.connect(dice, 'peer'),
    ...dice.maybe(0.2, anyCall(dice, kind)),
    finishConnecting(dice),
    ['peer.accept'],
  ];
}

function finishConnecting(dice: Dice): Call {
  return dice.chance(0.8) ? ['settle'] : ['waitForConnected', 1000];
}

function use(dice: Dice, kind: SocketKind, slot: Slot): Call[] {
  const reads = () => dice.repeat(0, 3, () => [socket.read(dice)]);
  const arrival = (): Call[] => [
    ['peer.send', dice.text()],
    dice.chance(0.8) ? ['settle'] : ['waitForReadyRead', socket.briefWait],
  ];
  return dice.weighted<() => Call[]>(
    [6, () => [...slot('readyRead'), ...arrival(), ...reads()]],
    [
      5,
      () => [
        ...slot('bytesWritten'),
        ...dice.repeat<Call>(1, 2, () => [['write', dice.text()]]),
        dice.weighted<Call>([4, ['settle']], [1, ['flush']], [1, ['waitForBytesWritten', socket.briefWait]]),
        ...dice.maybe(0.5, ['peer.recv']),
      ],
    ],
    [
      2,
      () => [
        ...arrival(),
        ['startTransaction'],
        ...reads(),
        ...dice.maybe(0.4, ...arrival(), ...reads()),
        ...dice.maybe(0.85, [dice.pick('commitTransaction', 'rollbackTransaction')]),
        ...reads(),
      ],
    ],
    [1, () => [readLimit(dice), ...arrival(), ...reads(), ['settle']]],
    [4, () => [...dice.repeat(1, 2, () => [anyCall(dice, kind)]), ...dice.maybe(0.7, ['settle'])]],
  )();
}

function end(dice: Dice, kind: SocketKind, slot: Slot): Call[] {
  const byPeer = dice.chance(0.5);
  const firstSignal = byPeer ? 'errorOccurred' : 'aboutToClose';
  return [
    // Mostly from the side that hangs up, as data going both ways leaves the order of reading and writing open.
    ...dice.maybe(byPeer ? 0.05 : 0.35, ['write', dice.text()]),
    ...dice.maybe(byPeer ? 0.35 : 0.08, ['peer.send', dice.text()]),
    ...slot(firstSignal, firstSignal, ...socket.closingSignals),
    ...dice.maybe(0.3, ...slot(...socket.closingSignals)),
    byPeer ? peerHangUp(dice) : kind.hangUp(dice),
    ...dice.maybe(0.3, anyCall(dice, kind)),
    dice.chance(0.8) ? ['settle'] : socket.wait(dice),
    ...dice.repeat(0, 2, () => [anyCall(dice, kind)]),
    // A slot may have connected again.
    ...dice.maybe(0.4, ['peer.recv'], ['peer.accept'], ['peer.send', dice.text()], ['settle']),
  ];
}

function slotBody(dice: Dice, kind: SocketKind, signal: string): Call[] {
  const isEnding = signal === 'errorOccurred' || signal === 'aboutToClose' || socket.closingSignals.includes(signal);
  const reconnect = (): Call[] => [...dice.maybe(0.5, kind.hangUp(dice)), anyConnect(dice, kind)];
  return dice.repeat(1, 2, () =>
    dice.weighted<() => Call[]>(
      [isEnding ? 4 : 1, reconnect],
      [1, () => [kind.hangUp(dice)]],
      [signal === 'readyRead' ? 4 : 1, () => [socket.read(dice)]],
      [2, () => [['write', dice.text()], ...dice.maybe(0.3, ['flush'])]],
      [5, () => [anyCall(dice, kind)]],
    )(),
  );
}

/** A call that takes no account of the socket's state. Few of them end the connection. */
function anyCall(dice: Dice, kind: SocketKind): Call {
  return dice.weighted<() => Call>(
    [8, () => socket.read(dice)],
    [6, () => kind.getter(dice)],
    [6, () => ['write', dice.text()]],
    [5, () => socket.wait(dice)],
    [4, () => ['peer.send', dice.text()]],
    [3, () => ['flush']],
    [3, () => [dice.pick('startTransaction', 'commitTransaction', 'rollbackTransaction')]],
    [2, () => readLimit(dice)],
    [2, () => kind.hangUp(dice)],
    [1, () => ['setTextModeEnabled', dice.chance(0.7)]],
    [1, () => anyConnect(dice, kind)],
    [1, () => peerHangUp(dice)],
    [1, () => ['peer.recv']],
  )();
}

function anyConnect(dice: Dice, kind: SocketKind): Call {
  return kind.connect(dice, dice.chance(0.85) ? 'peer' : 'refusing');
}

function peerHangUp(dice: Dice): Call {
  return [dice.pick('peer.close', 'peer.shutdown', 'peer.reset')];
}

function readLimit(dice: Dice): Call {
  return ['setReadBufferSize', dice.chance(0.2) ? 0 : dice.between(1, 8)];
}
