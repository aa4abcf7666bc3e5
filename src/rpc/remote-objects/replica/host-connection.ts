import type { Deadline } from '../../../core/deadline.js';
import { inNextTurn, now, Timeout } from '../../../core/event-loop.js';
import type { Connection } from '../../../core/signal.js';
import type { QIODevice } from '../../../io/qiodevice.js';
import { Upstream } from '../../connections/upstream.js';
import {
  abortDevice,
  closeDevice,
  disconnectEach,
  isSocket,
  isUnconnectedSocket,
  retireDevice,
} from '../../devices.js';
import type { QxtRPCError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import type { Link, LinkHost } from '../../link.js';
import type { Dialer } from '../address.js';
import { pumpDevice, pumps } from '../pump.js';
import { packet } from '../wire/packets.js';
import { Session, type SessionListener } from './session.js';

/** As in Qt. */
const REDIAL_MSECS = 250;

/** What a connection needs from its node. */
export interface ConnectionOwner extends SessionListener {
  readonly limits: Limits;
  heartbeatInterval: number;
  report(error: QxtRPCError): void;
  onClosed(connection: HostConnection): void;
}

/** The way to one host. It has a session for each time that its device is connected. */
export class HostConnection implements LinkHost {
  readonly limits: Limits;
  session: Session | null = null;
  readonly #owner: ConnectionOwner;
  readonly #device: QIODevice;
  /** Null for a device that the program connects. */
  readonly #dialer: Dialer | null;
  readonly #upstream = new Upstream(this);
  readonly #connections: Connection[];
  #redial: Timeout | null = null;
  #lastDial = 0;
  #heartbeat: Timeout | null = null;
  #isAnswerDue = false;

  constructor(owner: ConnectionOwner, device: QIODevice, dialer: Dialer | null) {
    this.limits = owner.limits;
    this.#owner = owner;
    this.#device = device;
    this.#dialer = dialer;
    this.#connections = [
      device.readyRead.connect(() => (this.#isAnswerDue = false)),
      device.destroyed.connect(() => this.close()),
    ];
    if (dialer) this.#connections.push(dialer.socket.stateChanged.connect(() => this.#redialSoon()));
  }

  /** Whether its socket is unconnected, and only the program can change that. */
  get isDown(): boolean {
    return !this.#dialer && isUnconnectedSocket(this.#device);
  }

  start(): void {
    pumps.add(this.#pump);
    this.#upstream.hold(this.#device);
    this.#dial();
  }

  /** For good. What was written still leaves. */
  close(): void {
    if (!pumps.delete(this.#pump)) return;
    disconnectEach(this.#connections);
    this.#redial?.cancel();
    this.#upstream.release(this.#dialer ? retireDevice : closeDevice);
    this.#owner.onClosed(this);
  }

  restartHeartbeat(): void {
    const { heartbeatInterval } = this.#owner;
    this.#heartbeat?.cancel();
    this.#isAnswerDue = false;
    const isOn = this.session && heartbeatInterval > 0;
    this.#heartbeat = isOn ? new Timeout(() => this.#beat(), heartbeatInterval).unref() : null;
  }

  receiveFrame(link: Link): boolean {
    if (!this.session) {
      this.session = new Session(link, this.limits, this.#owner);
      this.restartHeartbeat();
    }
    return this.session.receive();
  }

  endFrames(): void {
    packet.reset();
  }

  report(error: QxtRPCError): void {
    this.#owner.report(error);
  }

  onLinkEnded(): void {
    const { session } = this;
    this.session = null;
    this.restartHeartbeat();
    session?.withdraw([...session.objects.keys()]);
    if (!isSocket(this.#device)) this.close();
  }

  readonly #pump = (deadline: Deadline): void => {
    if (now() - this.#lastDial >= REDIAL_MSECS) this.#dial();
    pumpDevice(this.#device, deadline);
    this.#upstream.link?.readNow();
  };

  #dial(): void {
    if (!isUnconnectedSocket(this.#device) || !pumps.has(this.#pump)) return;
    this.#lastDial = now();
    this.#dialer?.dial();
  }

  #redialSoon(): void {
    if (!isUnconnectedSocket(this.#device)) return;
    this.#redial?.cancel();
    this.#redial = new Timeout(() => this.#dial(), REDIAL_MSECS);
  }

  #beat(): void {
    if (!this.#isAnswerDue) return this.#ping();
    // If this thread was busy, the answer may be waiting to be read.
    const heartbeat = this.#heartbeat;
    const judge = (): void => {
      if (heartbeat !== this.#heartbeat) return;
      if (!this.#isAnswerDue) return this.#ping();
      const reason = `It has not answered a heartbeat within ${this.#owner.heartbeatInterval} ms`;
      this.session?.link.report('Timeout', reason);
      abortDevice(this.#device);
    };
    inNextTurn(() => inNextTurn(judge));
  }

  #ping(): void {
    this.#isAnswerDue = true;
    this.#heartbeat?.refresh();
    this.session?.ping();
  }
}
