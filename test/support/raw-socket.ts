import { addon } from '../../src/engine/native/addon.js';
import { plainDatagram, sendDatagram } from '../../src/engine/native/datagrams.js';
import { SOCK_DGRAM, SOCK_STREAM } from '../../src/engine/native/descriptor.js';
import { Errno, errnoText } from '../../src/engine/native/errno.js';
import {
  IPPROTO_TCP,
  SO_LINGER,
  SOL_SOCKET,
  TCP_NODELAY,
  TCP_QUICKACK,
} from '../../src/engine/native/option-constants.js';
import { encodeEndpoint, localEndpoint } from '../../src/engine/native/records.js';
import { QHostAddress } from '../../src/values/qhostaddress.js';

function must(status: number): number {
  if (status < 0) throw new Error(errnoText(status));
  return status;
}

/** A socket on 127.0.0.1, or a local one, that works without the event loop and without our state machine. Text is Latin-1. */
export class RawSocket {
  constructor(public fd: number) {}

  static bound(kind: 'tcp' | 'udp', port = 0): RawSocket {
    const fd = must(addon.socket(4, kind === 'tcp' ? SOCK_STREAM : SOCK_DGRAM));
    must(addon.bind(fd, encodeEndpoint(QHostAddress.LocalHost, port, 4)));
    return new RawSocket(fd);
  }

  static listening(backlog = 128, port = 0): RawSocket {
    const socket = RawSocket.bound('tcp', port);
    must(addon.listen(socket.fd, backlog));
    return socket;
  }

  /** Throws if it is refused. */
  static connected(port: number): RawSocket {
    const socket = new RawSocket(must(addon.socket(4, SOCK_STREAM)));
    addon.setBlocking(socket.fd, 1);
    const status = addon.connect(socket.fd, encodeEndpoint(QHostAddress.LocalHost, port, 4));
    addon.setBlocking(socket.fd, 0);
    addon.setNumberOption(socket.fd, IPPROTO_TCP, TCP_NODELAY, 1);
    if (status < 0) socket.close();
    must(status);
    return socket;
  }

  static listeningAt(path: string, backlog = 128): RawSocket {
    return new RawSocket(must(addon.listenLocal(Buffer.from(path), backlog, 0)));
  }

  /** Throws if it is refused. */
  static connectedTo(path: string): RawSocket {
    return new RawSocket(must(addon.connectLocal(Buffer.from(path))));
  }

  port(): number {
    return localEndpoint(this.fd)?.port ?? 0;
  }

  accept(): RawSocket | null {
    const fd = addon.accept(this.fd, 0);
    if (fd < 0) return null;
    addon.setNumberOption(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    return new RawSocket(fd);
  }

  /** Gives the count, or a negated error number. */
  send(data: string | Buffer): number {
    const bytes = typeof data === 'string' ? Buffer.from(data, 'latin1') : data;
    return this.fd < 0 ? Errno.EBADF : addon.send(this.fd, bytes, 0, bytes.length);
  }

  sendTo(text: string, port: number): void {
    sendDatagram(this.fd, 4, plainDatagram(Buffer.from(text, 'latin1'), QHostAddress.LocalHost, port));
  }

  /** The next datagram, or null. */
  receiveDatagram(): string | null {
    const bytes = Buffer.allocUnsafe(65536);
    const count = addon.receive(this.fd, bytes, 0, bytes.length);
    return count < 0 ? null : bytes.toString('latin1', 0, count);
  }

  /** All that has arrived, then `<end>` if the stream has ended or was reset. */
  receive(): string {
    if (this.fd < 0) return '';
    addon.setNumberOption(this.fd, IPPROTO_TCP, TCP_QUICKACK, 1);
    const bytes = Buffer.allocUnsafe(65536);
    for (let text = ''; ;) {
      const count = addon.receive(this.fd, bytes, 0, bytes.length);
      if (count <= 0) return count === Errno.EWOULDBLOCK ? text : `${text}<end>`;
      text += bytes.toString('latin1', 0, count);
    }
  }

  shutdown(): void {
    if (this.fd >= 0) addon.shutdownWrites(this.fd);
  }

  reset(): void {
    if (this.fd >= 0) addon.setNumberOption(this.fd, SOL_SOCKET, SO_LINGER, 0);
    this.close();
  }

  /** Gives the descriptor away. */
  release(): number {
    const { fd } = this;
    this.fd = -1;
    return fd;
  }

  close(): void {
    if (this.fd >= 0) addon.close(this.release());
  }
}
