import type { Call, Dice } from './dice.js';
import * as socket from './socket.js';
import { streamSocketCalls, type SocketKind } from './stream-socket.js';

const TCP: SocketKind = {
  connect: socket.connectToHost,
  connectInVain: (dice) =>
    dice.pick<Call>(socket.connectToHost(dice, 'refusing'), ['connectToHost', dice.pick('bad..name', ''), 'peer']),
  beforeConnecting: (dice) => dice.maybe(0.12, socket.bind(dice, 'peer')),
  hangUp: socket.hangUp,
  getter: socket.getter,
  connectingSignals: socket.connectingSignals,
};

export function tcpSocketCalls(dice: Dice): Call[] {
  return streamSocketCalls(dice, TCP);
}
