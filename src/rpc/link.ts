import { inNextTurn } from '../core/event-loop.js';
import { kReader, kTransport } from '../core/internal.js';
import type { Connection } from '../core/signal.js';
import { formatEndpoint } from '../engine/endpoint.js';
import type { QIODevice } from '../io/qiodevice.js';
import { QAbstractSocket } from '../network/qabstractsocket.js';
import { abortDevice, hasFinished, isUnconnectedSocket } from './devices.js';
import { messageOf, QxtRPCError, type QxtRPCErrorCode } from './errors.js';
import { FrameShare, type FrameHolder } from './frame-budget.js';
import type { Limits } from './limits.js';

const READ_STEP = 64 * 1024;
/** After this many frames in a row, and then at each double, the answers so far leave, so that both ends work at once. */
const FIRST_EARLY_SEND = 32;

/** What a link needs from its service. */
export interface LinkHost {
  readonly limits: Limits;
  /** Consumes and delivers the first frame. False if there is no whole one. Throws for a bad one. */
  receiveFrame(link: Link): boolean;
  /** No more frames are whole for now, so it must let go of their bytes. */
  endFrames(): void;
  report(error: QxtRPCError): void;
  onLinkEnded(link: Link): void;
}

/** One connection, from its start to its end. A device that connects again gets a new link. */
export class Link implements FrameHolder {
  readonly device: QIODevice;
  /** Null on the connection to a server or a peer. */
  readonly clientId: number | null;
  /** False once nothing more is read or written. */
  isOpen = true;
  /** The requests from the other end that wait for a slot's promise. */
  unanswered = 0;
  readonly #host: LinkHost;
  readonly #readyRead: Connection;
  readonly #share = new FrameShare(this);
  /** Whether the device receives by itself, and asks for room when it does. */
  readonly #keepsQuota: boolean;
  #isReading = false;
  /** Since the budget was last told. */
  #hasFinishedFrame = false;

  constructor(host: LinkHost, device: QIODevice, clientId: number | null) {
    this.#host = host;
    this.device = device;
    this.clientId = clientId;
    this.#readyRead = device.readyRead.connect(() => this.#read());
    // A frame must fit whatever the device's read limit is. The frame limit takes its place.
    device[kTransport]?.demand(Infinity);
    this.#keepsQuota = device[kTransport]?.setReadQuota?.(() => this.#room()) ?? false;
    host.limits.add(this);
    if (!device[kTransport] || device.bytesAvailable() > 0) this.resumeReading();
  }

  resumeReading(): void {
    inNextTurn(() => this.#read());
  }

  dropStalled(reason: string): void {
    this.drop('FrameStalled', reason);
  }

  /** Who is at the other end, for messages. */
  describe(): string {
    const { device, clientId } = this;
    const who = clientId === null ? 'the other end' : `client ${clientId}`;
    if (!(device instanceof QAbstractSocket) || device.peerPort() === 0) return who;
    return `${who} (${formatEndpoint({ address: device.peerAddress(), port: device.peerPort() })})`;
  }

  /** Reports a fault that the connection survives. */
  report(code: QxtRPCErrorCode, reason: string, options?: ErrorOptions): void {
    const { clientId } = this;
    this.#host.report(new QxtRPCError(code, `From ${this.describe()}: ${reason}`, { ...options, clientId }));
  }

  /** Reports a fault and closes the connection, with whatever else it has sent unread. */
  drop(code: QxtRPCErrorCode, reason: string, options?: ErrorOptions): void {
    if (!this.isOpen) return;
    const { clientId } = this;
    this.isOpen = false;
    this.#host.report(new QxtRPCError(code, `Dropped ${this.describe()}: ${reason}`, { ...options, clientId }));
    if (this.#readyRead.isConnected()) abortDevice(this.device);
  }

  /** Runs the whole frames that have arrived, even from inside a slot of an earlier one. For a blocking wait. */
  readNow(): void {
    this.#readFrames();
  }

  /** If the device's input has ended, runs the whole frames that are left in it. */
  readRemains(): void {
    if (hasFinished(this.device)) this.#readFrames();
  }

  /** Lets go of the device. */
  end(): void {
    this.isOpen = false;
    this.#readyRead.disconnect();
    this.device[kTransport]?.demand(0);
    this.device[kTransport]?.setReadQuota?.(null);
    this.#host.limits.frames.release(this.#share);
    this.#host.limits.remove(this);
    this.#host.onLinkEnded(this);
  }

  #read(): void {
    if (this.#isReading) return;
    this.#isReading = true;
    this.#readFrames();
    this.#isReading = false;
    // An unbuffered socket meets its end without a signal.
    if (this.isOpen && isUnconnectedSocket(this.device)) this.device.close();
  }

  #readFrames(): void {
    for (let count = 0; this.isOpen && this.device.isReadable(); count++) {
      if (count >= FIRST_EARLY_SEND && (count & (count - 1)) === 0) this.device[kTransport]?.sendEarly?.();
      try {
        if (this.#host.receiveFrame(this)) this.#hasFinishedFrame = true;
        else if (!this.#fill()) break;
      } catch (error) {
        this.#hasFinishedFrame = true;
        if (!(error instanceof QxtRPCError)) this.drop('MalformedFrame', messageOf(error), { cause: error });
        else if (error.code === 'TruncatedFrame') this.report(error.code, error.message);
        else this.drop(error.code, error.message);
      }
    }
    this.#host.endFrames();
  }

  /** Whether the device had more. */
  #fill(): boolean {
    const input = this.device[kReader];
    const { size } = input;
    this.#host.limits.frames.update(this.#share, size, this.#hasFinishedFrame);
    this.#hasFinishedFrame = false;
    input.fill(size + (this.#keepsQuota ? READ_STEP : Math.min(READ_STEP, this.#room())));
    return input.size > size;
  }

  #room(): number {
    return this.#host.limits.frames.room(this.#share);
  }
}
