// How a connection ends, on any kind of device.
import { describe } from '../core/checks.js';
import { inNextTurn, Timeout } from '../core/event-loop.js';
import { kTransport } from '../core/internal.js';
import { qWarning } from '../core/messages.js';
import type { AnySignal, Connection } from '../core/signal.js';
import { Linger } from '../engine/socket-engine.js';
import { SocketState } from '../engine/socket-types.js';
import { QIODevice } from '../io/qiodevice.js';
import { QLocalSocket } from '../network/local/qlocalsocket.js';
import { QAbstractSocket } from '../network/qabstractsocket.js';
import { kCore, type SocketCore } from '../network/socket/core.js';

/** How long a socket that we are closing may go without progress. */
const STALL_MSECS = 30_000;

const endings = new WeakMap<QIODevice, 'closing' | 'finished'>();

export function checkDevice(device: unknown): void {
  if (!(device instanceof QIODevice)) throw new TypeError(`Expected a QIODevice, not ${describe(device)}`);
}

/** A device with QAbstractSocket's states, which can connect again. */
export interface Socket extends QIODevice {
  readonly [kCore]: SocketCore;
  readonly connected: AnySignal;
  readonly stateChanged: AnySignal;
  readonly errorOccurred: AnySignal;
  flush(): boolean;
  waitForConnected(msecs: number): boolean;
  abort(): void;
}

export function isSocket(device: QIODevice): device is Socket {
  return device instanceof QAbstractSocket || device instanceof QLocalSocket;
}

export function isUnconnectedSocket(device: QIODevice): boolean {
  return isSocket(device) && device[kCore].state === SocketState.UnconnectedState;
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
    isSocket(device)
      ? device.stateChanged.connect(() => isUnconnectedSocket(device) && end('finished'))
      : device.readChannelFinished.connect(() => end('finished')),
  ];
  endings.delete(device);
  if (device[kTransport]?.hasEnded()) inNextTurn(() => end('finished'));
  return stop;
}

/** Closes at once, dropping what cannot be sent now. */
export function abortDevice(device: QIODevice): void {
  if (isSocket(device)) device.flush();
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
  if (isSocket(device) && !isUnconnectedSocket(device)) return retireSocket(device);
  closeDevice(device);
  device.deleteLater();
}

/** The other end may be making calls of its own, and gives up our last ones if one of its writes fails. */
function retireSocket(socket: Socket): void {
  const timer = new Timeout(() => {
    qWarning(
      'Socket',
      `The last ${socket.bytesToWrite()} bytes of a closed connection are lost: the other end has stopped reading`,
    );
    socket.destroy();
  }, STALL_MSECS).unref();
  socket.bytesWritten.connect(() => timer.refresh());
  socket.destroyed.connect(() => timer.cancel());
  socket.stateChanged.connect(() => {
    if (!isUnconnectedSocket(socket)) return;
    timer.cancel();
    socket.deleteLater();
  });
  const core = socket[kCore];
  core.linger = Linger.UntilPeerCloses;
  if (core.isConnecting() && socket.bytesToWrite() === 0) return socket.abort();
  if (!core.isConnecting()) socket.flush();
  closeDevice(socket);
}
