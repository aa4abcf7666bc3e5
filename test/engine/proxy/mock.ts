import dns from 'node:dns';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { QAbstractSocket, QNetworkProxy, QNetworkProxyFactory, QTcpSocket, type ProxyType } from 'qtnet';
import { vi } from 'vitest';
import { defer, own } from '../../support/scope.js';
import { logSignals } from '../../support/sockets.js';

/** What a proxy does on one connection. Texts are Latin-1, and `{relay}` in one is the port of its UDP relay. */
export interface Script {
  /** One for each message from the client. */
  replies: string[];
  then?: 'echo' | 'close' | 'silence';
  /** Sent without end after the replies. */
  floodWith?: string;
  /** Sends a byte at a time. */
  dribbles?: boolean;
}

export const NO_LOGIN = '\x05\x00';
export const WANTS_PASSWORD = '\x05\x02';
export const NO_METHOD = '\x05\xff';
export const LOGGED_IN = '\x01\x00';
export const LOGIN_REFUSED = '\x01\x01';
/** Names 127.0.0.7:9. */
export const GRANTED = '\x05\x00\x00\x01\x7f\x00\x00\x07\x00\x09';
export const TUNNEL = 'HTTP/1.1 200 Connection established\r\nVia: mock\r\n\r\n';
export const CHALLENGE = 'HTTP/1.1 407 Who\r\nProxy-Authenticate: Basic realm="gate"\r\nContent-Length: 2\r\n\r\nno';

/** A proxy on loopback that plays a script for each connection, and the last one for any more. */
export async function mockProxy(type: ProxyType, ...scripts: (Script | string[])[]) {
  const workerData = scripts.map((script) => (Array.isArray(script) ? { replies: script } : script));
  const worker = new Worker(new URL('scripted-proxy.js', import.meta.url), { workerData });
  defer(() => worker.terminate());
  const [port] = (await once(worker, 'message')) as [number];
  const command = async (text: string | null) => {
    worker.postMessage(text);
    return ((await once(worker, 'message')) as [string[][]])[0];
  };
  return {
    proxy: new QNetworkProxy(type, '127.0.0.1', port),
    /** For each connection, the messages that got a scripted reply. */
    heard: () => command(''),
    /** Dribbles `text` on the latest connection. */
    say: (text: string) => command(text),
    hangUp: () => command(null),
  };
}

/** A socket with a proxy, and the log of its signals. */
export function proxied(proxy: QNetworkProxy) {
  const socket = own(new QTcpSocket());
  socket.setProxy(proxy);
  return { socket, log: logSignals(socket) };
}

/** The two ways to wait for a connection. */
export const WAITS = [
  ['in the event loop', (socket: QAbstractSocket, msecs?: number) => socket.waitForConnectedAsync(msecs)],
  ['while blocking', (socket: QAbstractSocket, msecs?: number) => Promise.resolve(socket.waitForConnected(msecs))],
] as const;

export function failureOf(socket: QAbstractSocket): string {
  return `${QAbstractSocket.SocketError[socket.error()]}: ${socket.errorString()}`;
}

/** A name for a mock proxy to be asked for. During the test no lookup reaches the system, should a proxy be skipped. */
export function remoteName(): string {
  const notFound = (_name: string, _options: unknown, done: (error: unknown) => void) =>
    setImmediate(done, { code: 'ENOTFOUND' });
  const spy = vi.spyOn(dns, 'lookup').mockImplementation(notFound as never);
  defer(() => spy.mockRestore());
  defer(() => QNetworkProxyFactory.setApplicationProxyFactory(null));
  return 'service.invalid';
}
