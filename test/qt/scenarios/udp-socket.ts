import type { Call, Dice } from './dice.js';
import * as socket from './socket.js';

/** A socket that is bound, connected or both, then used and perhaps closed; sometimes twice over. */
export function udpSocketCalls(dice: Dice): Call[] {
  const slot = socket.slotMaker(dice, () => dice.repeat(1, 3, () => [anyCall(dice)]));
  const calls: Call[] = [];
  for (let left = dice.weighted([3, 1], [1, 2]); left > 0; left--) {
    const isConnected = dice.chance(0.5);
    if (!isConnected || dice.chance(0.3)) {
      const implicitBind: Call = ['writeDatagram', dice.text()];
      calls.push(...dice.maybe(0.4, ...slot('stateChanged', 'errorOccurred')));
      calls.push(dice.chance(0.85) ? socket.bind(dice, 'udp') : implicitBind);
    }
    if (isConnected) calls.push(...slot(...socket.connectingSignals), socket.connectToHost(dice, 'udp'), ['settle']);
    calls.push(...dice.repeat(2, 6, () => use(dice, slot, isConnected)));
    if (left > 1 || dice.chance(0.5)) {
      calls.push(...slot('aboutToClose', ...socket.closingSignals), socket.hangUp(dice));
      calls.push(dice.chance(0.3) ? anyCall(dice) : socket.getter(dice));
    }
  }
  return [...calls, ['settle'], ['hasPendingDatagrams'], ['peer.recvfrom']];
}

function use(dice: Dice, slot: ReturnType<typeof socket.slotMaker>, isConnected: boolean): Call[] {
  const asStream = () => isConnected && dice.chance(0.7);
  return dice.weighted<() => Call[]>(
    [
      4,
      () => [
        ...slot('readyRead'),
        ...dice.repeat<Call>(1, 3, () => [['peer.sendto', dice.text()]]),
        dice.chance(0.8) ? ['settle'] : ['waitForReadyRead', socket.briefWait],
        ...dice.repeat(0, 3, () => [asStream() ? socket.read(dice) : receive(dice)]),
        ...dice.maybe(0.5, ['settle']),
      ],
    ],
    [3, () => [...slot('bytesWritten'), [asStream() ? 'write' : 'writeDatagram', dice.text()], ['peer.recvfrom']]],
    [2, () => [anyCall(dice)]],
  )();
}

function receive(dice: Dice): Call {
  return dice.weighted<Call>(
    [4, ['receiveDatagram']],
    [2, ['receiveDatagram', dice.between(0, 5)]],
    [1, ['hasPendingDatagrams']],
    [1, ['pendingDatagramSize']],
  );
}

function anyCall(dice: Dice): Call {
  return dice.weighted<() => Call>(
    [6, () => receive(dice)],
    [3, () => socket.read(dice)],
    [3, () => socket.getter(dice)],
    [3, () => [dice.pick('write', 'writeDatagram'), dice.text()]],
    [2, () => ['peer.sendto', dice.text()]],
    [2, () => socket.wait(dice)],
    [2, () => socket.hangUp(dice)],
    [1, () => socket.connectToHost(dice, 'udp')],
    [1, () => socket.bind(dice, 'udp')],
    [1, () => ['flush']],
  )();
}
