// How a connection ends, on any kind of device.
import { describe } from '../core/checks.js';
import { inNextTurn, Timeout } from '../core/event-loop.js';
import { kTransport } from '../core/internal.js';
import type { Connection } from '../core/signal.js';
import { SocketState } from '../engine/socket-types.js';
import { QIODevice } from '../io/qiodevice.js';
import { QAbstractSocket } from '../network/qabstractsocket.js';

/** How long a socket that we are closing may go without progress. */
const LINGER_MSECS = 30_000;

const endings = new WeakMap<QIODevice, 'closing' | 'finished'>();

export function checkDevice(device: unknown): void {
  if (!(device instanceof QIODevice)) throw new TypeError(`Expected a QIODevice, not ${describe(device)}`);
}

export function isUnconnectedSocket(device: QIODevice): boolean {
  return device instanceof QAbstractSocket && device.state() === SocketState.UnconnectedState;
}

/** Whether a watched device ran out of input, as opposed to being closed from this side. */
export function hasFinished(device: QIODevice): boolean {
  return endings.get(device) === 'finished';
}

export function disconnectEach(connections: readonly Connection[]): void {
  for (const connection of connections) connection.disconnect();
}

/** Calls `onEnd` once, when the device is closed or destroyed or has no more input. Gives what stops the watch. */
export function watchEnd(device: QIODevice, onEnd: () => void): () => void {
  let isWatching = true;
  const stop = (): void => {
    isWatching = false;
    disconnectEach(connections);
  };
  const end = (ending: 'closing' | 'finished'): void => {
    if (!isWatching) return;
    stop();
    endings.set(device, ending);
    onEnd();
  };
  const connections = [
    device.aboutToClose.connect(() => end('closing')),
    device.destroyed.connect(() => end('closing')),
    device instanceof QAbstractSocket
      ? device.stateChanged.connect((state) => state === SocketState.UnconnectedState && end('finished'))
      : device.readChannelFinished.connect(() => end('finished')),
  ];
  endings.delete(device);
  if (device[kTransport]?.hasEnded()) inNextTurn(() => end('finished'));
  return stop;
}

/** Closes at once, dropping what cannot be sent now. */
export function abortDevice(device: QIODevice): void {
  if (device instanceof QAbstractSocket) device.flush();
  const transport = device[kTransport];
  if (transport) transport.abort();
  else device.close();
}

/** Closes, unless that is under way already. */
export function closeDevice(device: QIODevice): void {
  if (endings.get(device) !== 'closing') device.close();
}

/** Closes a device and destroys it once what was written has left, even if its parent is destroyed before. */
export function retireDevice(device: QIODevice): void {
  device.setParent(null);
  if (device instanceof QAbstractSocket && !isUnconnectedSocket(device)) return retireSocket(device);
  closeDevice(device);
  device.deleteLater();
}

/**
 * Closing with input unread would reset the connection, and lose the last calls. So the socket half-closes, and
 * discards its input until the other end has closed too.
 */
function retireSocket(socket: QAbstractSocket): void {
  const isConnecting = socket.state() !== SocketState.ConnectedState && socket.state() !== SocketState.ClosingState;
  const timer = new Timeout(() => socket.destroy(), LINGER_MSECS).unref();
  const halfClose = (): void => {
    if (socket.bytesToWrite() > 0 || socket.state() !== SocketState.ConnectedState) return;
    socket[kTransport]?.endWrites();
    socket.unref();
  };
  socket.stateChanged.connect((state) => {
    if (state !== SocketState.UnconnectedState) return;
    timer.cancel();
    socket.deleteLater();
  });
  socket.readyRead.connect(() => socket.readAll());
  socket.bytesWritten.connect(() => {
    timer.refresh();
    halfClose();
  });
  if (endings.get(socket) === 'closing') return;
  if (isConnecting && socket.bytesToWrite() === 0) socket.abort();
  else if (!isConnecting) socket.flush();
  halfClose();
}
