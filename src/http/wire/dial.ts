// Opening a connection: the lookup, a race between the addresses, and TLS.
import { Timeout } from '../../core/event-loop.js';
import { signalWait } from '../../core/signal-wait.js';
import { Failures, toError } from '../../engine/failures.js';
import { lookup } from '../../engine/native/resolver.js';
import { SocketOption, SocketState } from '../../engine/socket-types.js';
import { QTcpSocket } from '../../network/qtcpsocket.js';
import type { QSslConfiguration } from '../../tls/qsslconfiguration.js';
import type { QSslError } from '../../tls/qsslerror.js';
import { QSslSocket } from '../../tls/qsslsocket.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import { ProxyType } from '../../values/qnetworkproxy.js';
import { connectionClosed } from '../network-errors.js';

/** How long an address may be silent before the next is tried beside it, as RFC 8305 recommends. */
const HEAD_START_MSECS = 250;

/** Where a connection goes, and how. */
export interface Destination {
  /** Requests with the same key and equal TLS settings may share a connection. */
  readonly key: string;
  readonly host: string;
  readonly port: number;
  /** Null for plain HTTP. */
  readonly tls: { readonly configuration: QSslConfiguration; readonly peerName: string } | null;
  /** Sets the proxy of a new socket. Null for a direct connection. */
  readonly tunnel: ((socket: QTcpSocket) => void) | null;
}

/** The request that a connection is opened for. */
export interface Caller {
  readonly signal: AbortSignal;
  /** Hears of the faults of the server's certificate, and gives those that are waived. */
  onSslErrors(errors: QSslError[], socket: QSslSocket): readonly QSslError[];
}

/** A socket that is connected and, for HTTPS, encrypted. It rejects with an error whose `code` names a SocketError. */
export async function dial(destination: Destination, caller: Caller): Promise<QTcpSocket> {
  const { host, tls, tunnel } = destination;
  const hosts = tunnel || !new QHostAddress(host).isNull() ? [host] : await addressesOf(host, caller);
  const socket = await firstToConnect(hosts, destination, caller);
  try {
    if (tls && socket instanceof QSslSocket) await encrypt(socket, tls, caller);
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

/** The two protocols in turn, from the one that the system prefers. */
function addressesOf(host: string, caller: Caller): Promise<string[]> {
  return signalWait(caller, (outcome) =>
    lookup(host, ({ addresses }) => {
      const preferred = addresses.filter((address) => address.protocol() === addresses[0]?.protocol());
      const others = addresses.filter((address) => !preferred.includes(address));
      const inTurn = addresses.flatMap((_, index) => [preferred[index] ?? [], others[index] ?? []].flat());
      if (inTurn.length > 0) outcome.resolve(inTurn.map(String));
      else outcome.reject(toError(Failures.hostNotFound));
    }),
  );
}

async function firstToConnect(hosts: string[], destination: Destination, caller: Caller): Promise<QTcpSocket> {
  const contenders = new Set<QTcpSocket>();
  let timer: Timeout | undefined;
  try {
    const winner = await signalWait<QTcpSocket>(caller, (outcome) => {
      const startNext = (): void => {
        timer?.cancel();
        const host = hosts.shift();
        if (host === undefined) return;
        const socket = makeSocket(destination);
        contenders.add(socket);
        outcome.on(socket.connected, () => outcome.resolve(socket));
        outcome.on(socket.errorOccurred, () => {
          const failure = errorOf(socket);
          contenders.delete(socket);
          socket.destroy();
          if (hosts.length > 0) startNext();
          else if (contenders.size === 0) outcome.reject(failure);
        });
        if (hosts.length > 0) timer = new Timeout(startNext, HEAD_START_MSECS);
        socket.connectToHost(host, destination.port);
      };
      startNext();
    });
    contenders.delete(winner);
    return winner;
  } finally {
    timer?.cancel();
    for (const loser of contenders) loser.destroy();
  }
}

function makeSocket({ tls, tunnel }: Destination): QTcpSocket {
  const socket = tls ? new QSslSocket() : new QTcpSocket();
  if (tunnel) tunnel(socket);
  else socket.setProxy(ProxyType.NoProxy);
  socket.setSocketOption(SocketOption.LowDelayOption, true);
  return socket;
}

async function encrypt(socket: QSslSocket, tls: NonNullable<Destination['tls']>, caller: Caller): Promise<void> {
  if (socket.state() !== SocketState.ConnectedState) throw connectionClosed();
  socket.setSslConfiguration(tls.configuration);
  socket.setPeerVerifyName(tls.peerName);
  const asking = socket.sslErrors.connect((errors) => socket.ignoreSslErrors(caller.onSslErrors(errors, socket)));
  await signalWait<undefined>(caller, (outcome) => {
    outcome.on(socket.encrypted, () => outcome.resolve(undefined));
    outcome.on(socket.errorOccurred, () => outcome.reject(errorOf(socket)));
    outcome.on(socket.disconnected, () => outcome.reject(connectionClosed()));
    socket.startClientEncryption();
  });
  asking.disconnect();
}

function errorOf(socket: QTcpSocket): Error {
  return toError({ code: socket.error(), text: socket.errorString() });
}
