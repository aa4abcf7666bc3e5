import { checkInteger, checkPort, checkTarget, MAX_INT32, toBuffer, type Bytes } from '../../core/checks.js';
import { Deadline, type TimeoutFlag } from '../../core/deadline.js';
import type { AbortOptions } from '../../core/emissions.js';
import { kFinalize, kLifecycle, kReader, Lifecycle } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import { signalWait } from '../../core/signal-wait.js';
import { NOWHERE } from '../../engine/endpoint.js';
import { READABLE } from '../../engine/events.js';
import { addon } from '../../engine/native/addon.js';
import { waitForEvents } from '../../engine/native/blocking-wait.js';
import { plainDatagram, receiveDatagrams, sendDatagram } from '../../engine/native/datagrams.js';
import { SOCK_DGRAM, SOCK_STREAM } from '../../engine/native/descriptor.js';
import { Errno, errnoText, isNewConnectionError } from '../../engine/native/errno.js';
import { withFreeDescriptor } from '../../engine/native/lingering-close.js';
import {
  IPPROTO_IPV6,
  IPV6_V6ONLY,
  SO_ACCEPTCONN,
  SO_RCVBUF,
  SO_REUSEADDR,
  SO_SNDBUF,
  SOL_SOCKET,
} from '../../engine/native/option-constants.js';
import { encodeEndpoint, localEndpoint, peerEndpoint, type IpVersion } from '../../engine/native/records.js';
import { getOption } from '../../engine/native/socket-options.js';
import type { Datagram } from '../../engine/socket-engine.js';
import { OpenModeFlag } from '../../io/open-mode.js';
import { NetworkLayerProtocol, type AddressLike, type QHostAddress } from '../../values/qhostaddress.js';
import { toLiteralAddress } from '../address-argument.js';
import { NotifierType, QSocketNotifier } from '../qsocketnotifier.js';
import { awaitInput, callWhenWritable, isUnfinished, sendAll } from './calls.js';
import {
  SocketDeviceConstants,
  SocketDeviceError,
  SocketDeviceProtocol,
  SocketDeviceType,
  toDeviceError,
} from './constants.js';

const { Stream } = SocketDeviceType;
const { IPv4, IPv6, Unknown } = SocketDeviceProtocol;

/** Tells the constructor to make no socket. */
let isWrapping = false;

/**
 * Qt 3's unbuffered device on a bare socket. It blocks by default and emits no signals when bytes come: watch it
 * with a QSocketNotifier. Its descriptor is closed by `close()` or `destroy()`, or when the thread ends.
 */
export class QSocketDevice extends SocketDeviceConstants {
  #fd = -1;
  #type: SocketDeviceType;
  #protocol: SocketDeviceProtocol;
  #error = SocketDeviceError.NoError;
  #local = NOWHERE;
  #peer = NOWHERE;
  /** The descriptor was closed behind our back, so its number may be somebody else's by now. */
  #isLost = false;

  /** Makes a socket. With `Unknown` it is IPv6 where the system has that. Check `isValid()`. */
  constructor(type: SocketDeviceType = Stream, protocol: SocketDeviceProtocol = IPv4) {
    checkType(type);
    checkInteger('protocol', protocol, IPv4, Unknown);
    super();
    this.#type = type;
    this.#protocol = protocol;
    if (isWrapping) return;
    const kind = type === Stream ? SOCK_STREAM : SOCK_DGRAM;
    const open = (version: IpVersion): number => withFreeDescriptor(() => addon.socket(version, kind));
    let fd = open(protocol === IPv4 ? 4 : 6);
    if (fd === Errno.EAFNOSUPPORT && protocol === Unknown) fd = open(4);
    if (!this.#check(fd)) return;
    addon.setBlocking(fd, 1);
    this.#attach(fd);
    if (this.#protocol === IPv6) addon.setNumberOption(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  }

  /** A device that takes over an existing socket, as `setSocket` does. */
  static fromDescriptor(descriptor: number, type?: SocketDeviceType): QSocketDevice {
    isWrapping = true;
    const device = new QSocketDevice(Stream, Unknown);
    isWrapping = false;
    device.setSocket(descriptor, type);
    return device;
  }

  /** Whether the device has a socket. */
  isValid(): boolean {
    return this.#fd >= 0;
  }

  /** `Stream` or `Datagram`. */
  type(): SocketDeviceType {
    return this.#type;
  }

  /** The socket's address family. */
  protocol(): SocketDeviceProtocol {
    return this.#protocol;
  }

  /** The system's descriptor, or -1. The device still owns it, so do not close it. */
  socket(): number {
    return this.#fd;
  }

  /**
   * Closes the current socket, clears the error and takes ownership of another descriptor. Its address family, type and
   * blocking mode are read from the system.
   */
  setSocket(descriptor: number, type?: SocketDeviceType): void {
    checkInteger('descriptor', descriptor, -1, MAX_INT32);
    if (type !== undefined) checkType(type);
    if (this[kLifecycle] !== Lifecycle.Alive)
      return qWarning('QSocketDevice', 'A destroyed device cannot be used again');
    if (descriptor !== this.#fd) this.close();
    this.#fd = -1;
    this.#error = SocketDeviceError.NoError;
    this.#protocol = Unknown;
    this.#type = type ?? this.#type;
    if (descriptor < 0) return;
    const kind = addon.adopt(descriptor);
    if (!this.#check(kind)) return this.close();
    this.#type = type ?? (kind === SOCK_DGRAM ? SocketDeviceType.Datagram : Stream);
    this.#attach(descriptor);
  }

  /** Opens the device for `mode`. It is open for both directions from the start. Returns false if it has no socket. */
  override open(mode: number): boolean {
    if (!this.isValid() || !super.open(mode)) return false;
    this.setOpenMode(mode | OpenModeFlag.Unbuffered);
    return true;
  }

  /** Closes the socket. The device is invalid afterwards. */
  override close(): void {
    super.close();
    if (this.isValid() && !this.#isLost) this.#check(addon.close(this.#fd));
    this.#fd = -1;
    this.#local = this.#peer = NOWHERE;
  }

  /** Whether calls wait until they can be done. True for a device without a socket. */
  blocking(): boolean {
    return this.#call((fd) => addon.isBlocking(fd)) !== 0;
  }

  /** Sets `blocking()`. */
  setBlocking(enable: boolean): void {
    this.#call((fd) => addon.setBlocking(fd, enable ? 1 : 0));
  }

  /** Whether `bind` may take an address that was in use a moment ago. */
  addressReusable(): boolean {
    return this.#option(SO_REUSEADDR) > 0;
  }

  /** Sets `addressReusable()`. */
  setAddressReusable(enable: boolean): void {
    this.#setOption(SO_REUSEADDR, enable ? 1 : 0);
  }

  /** The size of the system's receive buffer, or -1. */
  receiveBufferSize(): number {
    return this.#option(SO_RCVBUF);
  }

  /** Asks for a receive buffer of this size. The system may round it. */
  setReceiveBufferSize(size: number): void {
    this.#setOption(SO_RCVBUF, size);
  }

  /** The size of the system's send buffer, or -1. */
  sendBufferSize(): number {
    return this.#option(SO_SNDBUF);
  }

  /** Asks for a send buffer of this size. The system may round it. */
  setSendBufferSize(size: number): void {
    this.#setOption(SO_SNDBUF, size);
  }

  /** True once connected. A non-blocking device may return false with `NoError`: call again when it is writable. */
  connect(address: AddressLike, port: number): boolean {
    const host = toLiteralAddress(address);
    checkPort(port);
    const result = this.#call((fd) => {
      const status = callWhenWritable(fd, () => addon.connect(fd, encodeEndpoint(host, port, this.#version())));
      return status === Errno.EISCONN ? 0 : status;
    });
    if (result === 0) this.#fetchEndpoints();
    return result === 0;
  }

  /** Binds to an address and port; 0 picks one. A failure leaves `address()` and `port()` as they were. */
  bind(address: AddressLike, port: number): boolean {
    const host = toLiteralAddress(address);
    checkPort(port);
    const result = this.#call((fd) => {
      const status = addon.bind(fd, encodeEndpoint(host, port, this.#version()));
      return status === Errno.EINVAL && this.port() !== 0 ? Errno.EADDRINUSE : status;
    });
    if (result === 0) this.#fetchEndpoints();
    return result === 0;
  }

  /** Starts to listen, with room for `backlog` clients that have not been accepted. */
  listen(backlog = 50): boolean {
    checkInteger('backlog', backlog, 0, MAX_INT32);
    if (this.#call((fd) => addon.listen(fd, backlog)) < 0) return false;
    this.#fetchEndpoints();
    return true;
  }

  /** Accepts the next client and returns its descriptor, or -1. The descriptor is in blocking mode, and you own it. */
  accept(): number {
    const descriptor = this.#call((fd) => {
      for (;;) {
        if (this.#type === Stream && this.#peer === NOWHERE && this.#mayBeListening()) awaitInput(fd);
        const result = withFreeDescriptor(() => addon.accept(fd, 1));
        if (this.#type !== Stream || !isNewConnectionError(result)) return result;
        if (addon.isBlocking(fd) !== 1) return Errno.EWOULDBLOCK;
        addon.sleep(1);
      }
    });
    return Math.max(descriptor, -1);
  }

  /** The bytes that can be read without blocking, or -1 on error. */
  override bytesAvailable(): number {
    const count = this.#call((fd) => {
      const result = addon.bytesAvailable(fd);
      return result === Errno.EINVAL ? 0 : result; // it is listening
    });
    return count < 0 ? -1 : count + this[kReader].size;
  }

  /**
   * Blocks the thread until there is input, and returns `bytesAvailable()`. If that is 0, `timedOut` says whether the
   * time ran out or the peer closed. Pass -1 for no timeout.
   */
  waitForMore(msecs: number, result?: TimeoutFlag): number {
    const deadline = new Deadline(msecs);
    const ready = this[kReader].size > 0 ? READABLE : this.#call((fd) => waitForEvents(fd, READABLE, deadline));
    const count = ready < 0 ? -1 : this.bytesAvailable();
    if (result) result.timedOut = ready === 0 && count === 0;
    return count;
  }

  /** Like `waitForMore`, but returns a promise and does not block. It returns -1 if the device is closed meanwhile. */
  waitForMoreAsync(msecs: number, result?: TimeoutFlag, options?: AbortOptions): Promise<number> {
    const notifier = new QSocketNotifier(-1, NotifierType.Read);
    const closing = this.aboutToClose.connect(() => notifier.destroy());
    return signalWait<number>(options, (outcome) => {
      const finish = (): void => outcome.resolve(this.waitForMore(0, result));
      if (result) result.timedOut = false;
      outcome.after(msecs, finish);
      outcome.on(notifier.activated, finish);
      outcome.on(notifier.destroyed, () => outcome.resolve(-1));
      if (this.bytesAvailable() !== 0) return finish();
      notifier.setSocket(this.#fd);
      notifier.setEnabled(true);
    }).finally(() => {
      closing.disconnect();
      notifier.destroy();
    });
  }

  /**
   * Reads into `target`, and returns the number of bytes. That is 0 at the end of a stream or for an empty datagram,
   * and -1 after an error or when a non-blocking device has nothing to read. The part of a datagram that does not fit
   * is lost.
   */
  readBlock(target: Uint8Array, maxLength?: number): number {
    checkTarget(target);
    if (maxLength !== undefined) checkInteger('maxLength', maxLength, 0, target.length);
    const room = toBuffer(target).subarray(0, maxLength);
    if (!this.isReadable()) return this.readInto(room);
    const peeked = Math.min(this[kReader].size, room.length);
    if (peeked > 0) return this.readInto(room.subarray(0, peeked));
    return Math.max(this.#receive(room), -1);
  }

  /**
   * Sends bytes, and returns how many, or -1. A blocking device sends them all. A non-blocking one whose buffer is full
   * returns -1, with `error()` still `NoError`.
   */
  writeBlock(data: Bytes): number;
  /** Sends a datagram to a host and port. Returns the count, or -1. */
  writeBlock(data: Bytes, host: AddressLike, port: number): number;
  writeBlock(data: Bytes, host?: AddressLike, port = NaN): number {
    if (host === undefined) return this.write(data);
    const datagram = plainDatagram(toBuffer(data), toLiteralAddress(host), port);
    checkPort(port);
    if (!this.isWritable()) return this.write(data);
    const count = this.#call((fd) =>
      this.#type === Stream
        ? Errno.EOPNOTSUPP
        : callWhenWritable(fd, () => sendDatagram(fd, this.#version(), datagram)),
    );
    if (count >= 0 && this.port() === 0) this.#fetchEndpoints();
    return Math.max(count, -1);
  }

  /** What can be read without blocking: the bytes that have arrived, or the next datagram. */
  override readAll(): Buffer {
    return this.read(Math.max(this.bytesAvailable(), 0));
  }

  /** The next byte, or -1. */
  getch(): number {
    return this.getChar();
  }

  /** Writes one byte and returns it back, or -1. */
  putch(byte: number | string): number {
    if (!this.putChar(byte)) return -1;
    return (typeof byte === 'string' ? byte.charCodeAt(0) : byte) & 0xff;
  }

  /** Always -1: a socket cannot take a byte back. */
  ungetch(byte: number): number {
    checkInteger('byte', byte, -0x80, 0xff);
    return -1;
  }

  /** Does nothing, because nothing is buffered. */
  flush(): void {
    // Every write has reached the system already.
  }

  /** Always 0: a socket has no position. */
  at(): number {
    return 0;
  }

  /** Always 0: a socket has no size. */
  override size(): number {
    return 0;
  }

  override atEnd(): boolean {
    return this.bytesAvailable() <= 0;
  }

  override isSequential(): boolean {
    return true;
  }

  /** This end's address. */
  address(): QHostAddress {
    return this.#local.address;
  }

  /** This end's port, or 0. */
  port(): number {
    return this.#local.port;
  }

  /** The other end's address; for datagrams, that of the last sender. */
  peerAddress(): QHostAddress {
    return this.#peer.address;
  }

  /** The other end's port, or 0; for datagrams, that of the last sender. */
  peerPort(): number {
    return this.#peer.port;
  }

  /** The first error that was seen. */
  error(): SocketDeviceError {
    return this.#error;
  }

  /** Sets `error()`. Only the first error is kept, so set `NoError` to see the next one. */
  setError(error: SocketDeviceError): void {
    checkInteger('error', error, SocketDeviceError.NoError, SocketDeviceError.UnknownError);
    this.#error = error;
  }

  protected override readData(target: Buffer): number {
    const count = this.#receive(target);
    if (count === 0) return this.#type === Stream && target.length > 0 ? -1 : 0;
    return isUnfinished(count) ? 0 : Math.max(count, -1);
  }

  protected override writeData(data: Buffer): number {
    const result = this.#call((fd) => {
      const [count, status] = sendAll(fd, data);
      this.#check(status);
      return count || status;
    });
    return Math.max(result, -1);
  }

  /** @internal */
  override [kFinalize](): void {
    this.close();
  }

  #receive(target: Buffer): number {
    if (target.length === 0) return 0;
    return this.#call((fd) => {
      if (!this.#isIdleStream()) awaitInput(fd);
      for (;;) {
        const count = this.#receiveNow(fd, target);
        // Another reader may have come first.
        if (count !== Errno.EWOULDBLOCK || addon.isBlocking(fd) !== 1) return count;
        awaitInput(fd);
      }
    });
  }

  #receiveNow(fd: number, target: Buffer): number {
    if (this.#type === Stream) return addon.receive(fd, target, 0, target.length);
    const received: Datagram[] = [];
    const status = receiveDatagrams(fd, 1, received);
    this.#peer = received[0]?.remote ?? this.#peer;
    return received[0]?.data.copy(target) ?? status;
  }

  /** Whether this is a stream that has never had a connection, such as a listening one. */
  #isIdleStream(): boolean {
    if (this.#type !== Stream || this.#peer !== NOWHERE || this.#protocol === Unknown) return false;
    this.#peer = peerEndpoint(this.#fd);
    return this.#peer === NOWHERE;
  }

  /** Not every system tells. */
  #mayBeListening(): boolean {
    return getOption(this.#fd, 4, [SOL_SOCKET, SO_ACCEPTCONN]) !== 0;
  }

  #attach(fd: number): void {
    this.#fd = fd;
    this.#isLost = false;
    this.#peer = NOWHERE;
    this.#fetchEndpoints();
    const isIPv4 = this.#local.address.protocol() === NetworkLayerProtocol.IPv4Protocol;
    if (!this.#local.address.isNull()) this.#protocol = isIPv4 ? IPv4 : IPv6;
    super.open(OpenModeFlag.ReadWrite | OpenModeFlag.Unbuffered);
  }

  #fetchEndpoints(): void {
    this.#local = localEndpoint(this.#fd) ?? NOWHERE;
    const peer = peerEndpoint(this.#fd);
    if (peer !== NOWHERE) this.#peer = peer;
  }

  #version(): IpVersion {
    return this.#protocol === IPv6 ? 6 : 4;
  }

  #option(name: number): number {
    const value = this.#call((fd) => (getOption(fd, 4, [SOL_SOCKET, name]) as number | null) ?? Errno.EBADF);
    return Math.max(value, -1);
  }

  #setOption(name: number, value: number): void {
    checkInteger('size', value, 0, MAX_INT32);
    this.#call((fd) => addon.setNumberOption(fd, SOL_SOCKET, name, value));
  }

  /** Makes a call on the descriptor and notes its error. Gives its result, which is a negated error number on failure. */
  #call(call: (fd: number) => number): number {
    if (!this.isValid()) return Errno.EBADF;
    const result = this.#isLost ? Errno.EBADF : call(this.#fd);
    if (!this.#isLost && (result === Errno.EBADF || result === Errno.ENOTSOCK)) {
      this.#isLost = true;
      addon.disown(this.#fd);
    }
    this.#check(result);
    return result;
  }

  #check(status: number): boolean {
    if (status < 0 && !isUnfinished(status) && this.#error === SocketDeviceError.NoError) {
      this.#error = toDeviceError(status);
      this.setErrorString(errnoText(status));
    }
    return status >= 0;
  }
}

function checkType(type: SocketDeviceType): void {
  checkInteger('type', type, Stream, SocketDeviceType.Datagram);
}
