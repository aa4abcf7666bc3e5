import { QAbstractSocket } from 'qtnet';
import { expect } from 'vitest';
import { openSockets } from '../support/descriptors.js';
import { eventually } from '../support/events.js';
import { runNode, startNode, type Child } from '../support/processes.js';
import type { RawSocket } from '../support/raw-socket.js';
import { connectedPair, raw } from '../support/sockets.js';

export const IS_POSIX = process.platform !== 'win32';

/** More than the kernel takes for a peer that does not read. */
export const TOO_MUCH = Buffer.alloc(16 * 1024 * 1024);

export const fixture = (name: string) => `test/faults/fixtures/${name}.js`;

export function startFixture(name: string, ...args: (string | number)[]): Child {
  return startNode(fixture(name), args);
}

/** Runs a fixture to its end, and gives the JSON that it has printed. */
export async function reportOf<Report = unknown>(name: string, ...args: (string | number)[]): Promise<Report> {
  return JSON.parse(await runNode(fixture(name), args)) as Report;
}

/** Calls `slot` at each signal, with a label such as `readyRead`; a change of state is labelled with the state. */
export function onEachSignal(socket: QAbstractSocket, slot: (label: string) => void): void {
  socket.stateChanged.connect((state) => slot(QAbstractSocket.SocketState[state]));
  for (const name of [
    'hostFound',
    'connected',
    'readyRead',
    'bytesWritten',
    'errorOccurred',
    'proxyAuthenticationRequired',
    'aboutToClose',
    'readChannelFinished',
    'disconnected',
    'destroyed',
  ] as const) {
    socket[name].connect(() => slot(name));
  }
}

/** The labels of a socket's signals from now on. */
export function labelsOf(socket: QAbstractSocket): string[] {
  const labels: string[] = [];
  onEachSignal(socket, (label) => labels.push(label));
  return labels;
}

export const countOf = (labels: string[], label: string) => labels.filter((one) => one === label).length;

export const isUnconnected = (socket: QAbstractSocket) => socket.state() === QAbstractSocket.UnconnectedState;

export async function acceptFrom(listener: RawSocket): Promise<RawSocket> {
  const found: RawSocket[] = [];
  await eventually(() => {
    const socket = listener.accept();
    return socket !== null && found.push(raw(socket)) > 0;
  });
  return found[0] as RawSocket;
}

/**
 * Opens a connection that has no part in the fault, with bytes in flight. The function that it gives checks that the
 * connection is unharmed, and that no socket opened since is still open.
 */
export async function bystander(): Promise<() => Promise<void>> {
  const { client, peer } = await connectedPair();
  const before = openSockets();
  peer.readyRead.connect(() => peer.write(peer.readAll()));
  client.write('before ');
  return async () => {
    client.write('after');
    expect(String(await client.readExactly(12))).toBe('before after');
    expect(openSockets().filter((socket) => !before.includes(socket))).toEqual([]);
  };
}
