// The URLs of hosts, and how to connect to them and listen on them.
import { describe, isUrl } from '../../core/checks.js';
import type { QObject } from '../../core/qobject.js';
import { SocketOption } from '../../engine/socket-types.js';
import { QLocalServer } from '../../network/local/qlocalserver.js';
import { QLocalSocket } from '../../network/local/qlocalsocket.js';
import { QHostInfo } from '../../network/qhostinfo.js';
import { QTcpSocket } from '../../network/qtcpsocket.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import type { QxtAbstractConnectionManager } from '../connections/qxtabstractconnectionmanager.js';
import { QxtLocalConnectionManager } from '../connections/qxtlocalconnectionmanager.js';
import { QxtTcpConnectionManager } from '../connections/qxttcpconnectionmanager.js';
import type { Socket } from '../devices.js';

/** A socket, and what makes it connect. */
export interface Dialer {
  readonly socket: Socket;
  readonly dial: () => void;
}

export interface Listening {
  readonly manager: QxtAbstractConnectionManager;
  /** With the port that the system has picked. */
  readonly url: string;
  /** Takes a client that is waiting, without the event loop. */
  acceptNow(): void;
}

export interface Address {
  dialer(parent: QObject): Dialer;
  /** Gives the reason if it fails. */
  listen(parent: QObject): Listening | string;
}

const TCP_URL = /^tcp:\/\/(\[[^\]]+\]|[^:/@[\]\s]*)(?::(\d{1,5}))?\/?$/i;
const LOCAL_URL = /^local(abstract)?:(?:\/\/[^/]*(?=\/))?(?!\/\/)([^\0]+)$/i;

export function urlText(url: string | URL): string {
  if (typeof url === 'string') return url;
  if (isUrl(url)) return url.href;
  throw new TypeError(`url must be a string or a URL, not ${describe(url)}`);
}

/** In small letters; empty if there is none. */
export function schemeOf(url: string): string {
  return /^[a-z][a-z\d+.-]*(?=:)/i.exec(url)?.[0].toLowerCase() ?? '';
}

export function hasBuiltInScheme(url: string): boolean {
  return ['tcp', 'local', 'localabstract'].includes(schemeOf(url));
}

export function whyInvalid(url: string): string {
  return `${describe(url)} is not like tcp://host:port, local:name or localabstract:name`;
}

/** Null for a URL that is malformed or has another scheme. */
export function parseAddress(url: string): Address | null {
  const [, host, port = '0'] = TCP_URL.exec(url) ?? [];
  if (host !== undefined) return Number(port) > 0xffff ? null : tcpAddress(host, Number(port));
  const [, isAbstract, path] = LOCAL_URL.exec(url) ?? [];
  const name = path?.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
  );
  return name === undefined || name.includes('\0') ? null : localAddress(url, name, isAbstract !== undefined);
}

function tcpAddress(spelt: string, port: number): Address {
  const host = spelt.replace(/^\[|\]$/g, '');
  return {
    dialer(parent) {
      const socket = new QTcpSocket(parent);
      socket.connected.connect(() => socket.setSocketOption(SocketOption.LowDelayOption, true));
      return { socket, dial: () => socket.connectToHost(host || 'localhost', port) };
    },
    listen(parent) {
      const address = host === '' ? QHostAddress.Any : listeningAddress(host);
      if (address === undefined) return 'Host not found';
      const manager = new QxtTcpConnectionManager(parent);
      const acceptNow = (): boolean => manager.tcpServer().waitForNewConnection(0);
      if (manager.listen(address, port)) return { manager, url: `tcp://${spelt}:${manager.serverPort()}`, acceptNow };
      const reason = manager.tcpServer().errorString();
      manager.destroy();
      return reason;
    },
  };
}

function listeningAddress(host: string): QHostAddress | undefined {
  const literal = new QHostAddress(host);
  return literal.isNull() ? QHostInfo.fromName(host).addresses()[0] : literal;
}

function localAddress(url: string, name: string, isAbstract: boolean): Address {
  function dialer(parent: QObject): Dialer & { socket: QLocalSocket } {
    const socket = new QLocalSocket(parent);
    if (isAbstract) socket.setSocketOptions(QLocalSocket.AbstractNamespaceOption);
    return { socket, dial: () => socket.connectToServer(name) };
  }

  /** Qt would also take the name from a host that is running. */
  function removeIfStale(parent: QObject): boolean {
    const { socket, dial } = dialer(parent);
    dial();
    const isStale =
      socket.state() === QLocalSocket.UnconnectedState && socket.error() === QLocalSocket.ConnectionRefusedError;
    socket.destroy();
    return isStale && !isAbstract && QLocalServer.removeServer(name);
  }

  return {
    dialer,
    listen(parent) {
      const manager = new QxtLocalConnectionManager(parent);
      if (isAbstract) manager.localServer().setSocketOptions(QLocalServer.AbstractNamespaceOption);
      const acceptNow = (): boolean => manager.localServer().waitForNewConnection(0);
      if (manager.listen(name) || (removeIfStale(parent) && manager.listen(name))) return { manager, url, acceptNow };
      const reason = manager.localServer().errorString();
      manager.destroy();
      return reason;
    },
  };
}
