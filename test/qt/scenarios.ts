import { type Call, Dice } from './scenarios/dice.js';
import { localServerCalls, localSocketCalls } from './scenarios/local.js';
import { tcpServerCalls } from './scenarios/tcp-server.js';
import { tcpSocketCalls } from './scenarios/tcp-socket.js';
import { udpSocketCalls } from './scenarios/udp-socket.js';

export type { Call };

/** A trace without its outcome: what to do, and to which class. */
export interface Scenario {
  name: string;
  subject: 'QTcpSocket' | 'QTcpServer' | 'QUdpSocket' | 'QLocalSocket' | 'QLocalServer';
  steps: { do: Call }[];
}

const generators = {
  QTcpSocket: tcpSocketCalls,
  QTcpServer: tcpServerCalls,
  QUdpSocket: udpSocketCalls,
  QLocalSocket: localSocketCalls,
  QLocalServer: localServerCalls,
};

type Odds = [weight: number, subject: Scenario['subject']][];

export const NETWORK_SUBJECTS: Odds = [
  [15, 'QTcpSocket'],
  [3, 'QUdpSocket'],
  [2, 'QTcpServer'],
];
export const LOCAL_SUBJECTS: Odds = [
  [4, 'QLocalSocket'],
  [1, 'QLocalServer'],
];

/** Makes random scenarios. Each depends only on the seed and its own number, so a longer run begins as a shorter one. */
export function generateScenarios(seed: number, count: number, subjects = NETWORK_SUBJECTS): Scenario[] {
  return Array.from({ length: count }, (_, index) => {
    const name = `seed ${seed} scenario ${index}`;
    const dice = new Dice(name);
    const subject = dice.weighted(...subjects);
    return { name, subject, steps: generators[subject](dice).map((call) => ({ do: call })) };
  });
}
