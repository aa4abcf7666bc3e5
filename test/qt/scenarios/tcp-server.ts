import type { Call, Dice } from './dice.js';
import { briefWait, slotMaker } from './socket.js';

/** A server that clients join in bursts. They stay too few to fill its backlog, which would block `peer.connect`. */
export function tcpServerCalls(dice: Dice): Call[] {
  const slot = slotMaker(dice, () => dice.repeat(1, 3, () => anyCalls(dice)));
  const burst = (): Call[] => [
    ...slot('newConnection'),
    ...dice.repeat<Call>(1, 3, () => [['peer.connect']]),
    dice.chance(0.75) ? ['settle'] : ['waitForNewConnection', briefWait],
  ];
  return [
    ...dice.maybe(0.4, pendingLimit(dice)),
    ...dice.maybe(0.1, ['listen', '127.0.0.1', 'peer']),
    ['listen', '127.0.0.1', null],
    ...dice.repeat(2, 6, () => [...burst(), ...dice.repeat(0, 3, () => anyCalls(dice))]),
    ['settle'],
    ...dice.repeat<Call>(1, 4, () => [['nextPendingConnection']]),
  ];
}

function anyCalls(dice: Dice): Call[] {
  const listen: Call = ['listen', '127.0.0.1', dice.chance(0.15) ? 'peer' : null];
  return dice.weighted<Call[]>(
    [8, [['nextPendingConnection']]],
    [3, [[dice.pick('errorString', 'serverAddress', 'maxPendingConnections', 'hasPendingConnections')]]],
    [2, [['pauseAccepting']]],
    [3, [['resumeAccepting']]],
    [2, [pendingLimit(dice)]],
    [2, [['waitForNewConnection', briefWait]]],
    [1, [['peer.connect']]],
    [2, [['close'], ...dice.maybe(0.7, listen)]],
    [1, [listen]],
  );
}

function pendingLimit(dice: Dice): Call {
  return ['setMaxPendingConnections', dice.chance(0.1) ? 0 : dice.between(1, 4)];
}
