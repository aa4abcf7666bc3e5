// Calls that TCP and UDP scenarios share.
import type { Call, Dice } from './dice.js';

const ReadOnly = 1;
const WriteOnly = 2;
const ReadWrite = 3;
const Text = 16;
const Unbuffered = 32;

/** The far end never acts during a wait, so a longer one would end the same way, only later. */
export const briefWait = 3;

export function connectToHost(dice: Dice, port: string): Call {
  const host = dice.weighted([30, '127.0.0.1'], [9, 'localhost'], [1, 'bad..name']);
  if (dice.chance(0.55)) return ['connectToHost', host, port];
  const access = dice.weighted([6, ReadWrite], [1, ReadOnly], [1, WriteOnly]);
  return [
    'connectToHost',
    host,
    port,
    access | dice.weighted([1, 0], [4, Unbuffered], [2, Text], [1, Text | Unbuffered]),
  ];
}

export function bind(dice: Dice, portInUse: string): Call {
  return ['bind', '127.0.0.1', dice.chance(0.1) ? portInUse : null];
}

export function hangUp(dice: Dice): Call {
  return [dice.pick('disconnectFromHost', 'close', 'abort')];
}

export function read(dice: Dice): Call {
  const size = dice.chance(0.05) ? 0 : dice.between(1, 8);
  return dice.weighted<Call>(
    [3, ['read', size]],
    [2, ['readAll']],
    [2, ['readLine']],
    [2, ['readLine', dice.between(2, 8)]],
    [2, ['peek', size]],
    [2, ['skip', size]],
    [1, ['canReadLine']],
    [1, ['atEnd']],
  );
}

export function wait(dice: Dice): Call {
  return dice.weighted<Call>(
    [3, ['waitForReadyRead', briefWait]],
    [2, ['waitForBytesWritten', briefWait]],
    [1, ['waitForDisconnected', briefWait]],
    [1, ['waitForConnected', 1000]],
  );
}

/** Ports are left out, as they differ from run to run. */
export function getter(dice: Dice): Call {
  return [
    dice.pick(
      ...['errorString', 'errorString', 'peerName', 'peerAddress', 'localAddress', 'readBufferSize', 'socketType'],
      ...['openMode', 'isReadable', 'isWritable', 'isTextModeEnabled', 'isTransactionStarted', 'pos', 'size'],
    ),
  ];
}

/** Leaves calls for the next emission of a signal, or through a `once` within a `once` for a later one. */
export function once(dice: Dice, signal: string, calls: Call[]): Call {
  const call: Call = ['once', signal, calls];
  return dice.chance(signal === 'stateChanged' ? 0.45 : 0.08) ? once(dice, signal, [call]) : call;
}

/**
 * Gives a function that makes a slot for one of the signals offered, but never two for one signal in a scenario:
 * the format does not say whether the second would run in an emission that the first had caused.
 */
export function slotMaker(dice: Dice, body: (signal: string) => Call[]): (...signals: string[]) => Call[] {
  const taken = new Set<string>();
  return (...signals) => {
    const signal = dice.pick(...signals);
    if (taken.has(signal) || dice.chance(0.55)) return [];
    taken.add(signal);
    return [once(dice, signal, body(signal))];
  };
}

export const connectingSignals = ['stateChanged', 'hostFound', 'connected'];
export const closingSignals = ['stateChanged', 'disconnected', 'readChannelFinished'];
