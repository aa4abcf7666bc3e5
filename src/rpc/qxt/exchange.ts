import { inspect } from 'node:util';
import { checkInteger, hideSecrets } from '../../core/checks.js';
import { debug, isDebugging } from '../../core/debug.js';
import { kReader } from '../../core/internal.js';
import type { Signal } from '../../core/signal.js';
import type { QVariant } from '../../datastream/wire.js';
import { announce, printable, quoted, QxtRPCError, tooLarge } from '../errors.js';
import { borrowFrameBuffer, returnFrameBuffer } from '../frame-buffer.js';
import { guardingSlots, refuse } from '../guarded-slots.js';
import type { Limits } from '../limits.js';
import type { Link, LinkHost } from '../link.js';
import { deliver, deliverPlain } from './delivery.js';
import { frameReader } from './frame-reader.js';
import type { Framing } from './framing.js';
import { asVariant, type Method } from './method.js';
import { Protocol } from './protocol.js';
import { Requests, RESERVED_NAMES } from './requests.js';
import { SlotTable, type Route } from './slot-table.js';

/** The traffic of one service: calls out to its links, and frames in from them to its slots. */
export class Exchange implements LinkHost {
  readonly protocol = new Protocol();
  readonly slots = new SlotTable(RESERVED_NAMES);
  readonly limits: Limits;
  readonly requests: Requests;
  callReceived: Signal<[name: string, args: QVariant[], clientId: number | null]> | undefined;
  errorOccurred: Signal<[error: QxtRPCError]> | undefined;

  constructor(limits: Limits) {
    this.limits = limits;
    this.requests = new Requests(this);
  }

  /** Without a link, it only checks the arguments. */
  send(link: Link | null, method: Method, args: readonly unknown[]): void {
    const buffer = borrowFrameBuffer();
    try {
      const frame = this.protocol.encode(buffer, method, args);
      if (link) this.#write(link, frame, method, args);
    } finally {
      returnFrameBuffer(buffer);
    }
    this.limits.dropSlowLinks();
  }

  /** Serializes once. */
  sendToEach(links: Iterable<Link>, method: Method, args: readonly unknown[]): void {
    const buffer = borrowFrameBuffer();
    try {
      const frame = this.protocol.encode(buffer, method, args);
      for (const link of links) this.#write(link, frame, method, args);
    } finally {
      returnFrameBuffer(buffer);
    }
    this.limits.dropSlowLinks();
  }

  receiveFrame(link: Link): boolean {
    const input = link.device[kReader];
    if (input.size === 0) return false;
    const framing = this.protocol.measurer();
    const size = framing ? framing.measure(input, this.limits.frames.maxFrameSize) : 0;
    if (framing && size === 0) return false;
    if (!framing || !this.protocol.decoder()) return this.#receiveThroughOverrides(link, framing !== null);

    // The bytes outlast the skip until `readyRead` is over, and a slot finds the device past its frame.
    const { bytes, start } = input;
    input.skip(size);
    if (frameReader.open(framing, bytes, start, size)) this.#receiveCall(link, framing);
    return true;
  }

  endFrames(): void {
    frameReader.release();
  }

  report(error: QxtRPCError): void {
    announce('QxtRPCService', error.code, error, () => this.errorOccurred?.emit(error));
  }

  onLinkEnded(link: Link): void {
    this.requests.onLinkEnded(link);
  }

  #write(link: Link, frame: Buffer, method: Method, args: readonly unknown[]): void {
    if (!link.isOpen) return;
    if (isDebugging) logCall('to', link, method.name, args);
    this.limits.write(link, frame);
  }

  #receiveCall(link: Link, framing: Framing): void {
    const { slots } = this;
    const route =
      slots.findEncoded(frameReader.reader.view, frameReader.nameAt, frameReader.nameSize) ??
      slots.find(frameReader.name());
    const isObserved = isDebugging || this.callReceived?.isConnected() === true;
    if (route?.isReserved && !isObserved && this.requests.receivePlain(link, route.name, framing)) return;
    if (route?.isPlain && !isObserved) {
      const args = frameReader.readPlain(framing, link.clientId);
      if (typeof args === 'string') refuse(link, args);
      else deliverPlain(slots, link, route, args, frameReader.types, frameReader.count);
    } else if (route || isObserved) {
      const variants: QVariant[] = [];
      const rejection = frameReader.readVariants(framing, variants);
      this.#dispatch(link, isObserved ? frameReader.name() : null, route, variants, rejection);
    }
  }

  #receiveThroughOverrides(link: Link, isMeasured: boolean): boolean {
    const { speaker } = this.protocol;
    const input = link.device[kReader];
    // An override may hold on to `data`.
    input.keep();
    const data = input.bytes.subarray(input.start, input.end);
    if (!isMeasured && !speaker.canDeserialize(data)) {
      if (data.length > this.limits.frames.maxFrameSize)
        throw tooLarge('An unfinished frame', this.limits.frames.maxFrameSize);
      return false;
    }
    const { size, name, args, rejection = null, protocolError } = speaker.deserialize(data);
    if (protocolError !== undefined) throw new QxtRPCError('MalformedFrame', protocolError);
    checkInteger('The size that deserialize gave', size, 1, data.length);
    if (!isMeasured && size > this.limits.frames.maxFrameSize)
      throw tooLarge(`A frame of ${size} bytes`, this.limits.frames.maxFrameSize);
    input.skip(size);
    if (name !== '') this.#dispatch(link, name, this.slots.find(name), args.map(asVariant), rejection);
    else if (rejection !== null) link.report('TruncatedFrame', rejection);
    return true;
  }

  /** `wireName` is null if nobody observes calls. */
  #dispatch(
    link: Link,
    wireName: string | null,
    route: Route | undefined,
    variants: QVariant[],
    rejection: string | null,
  ): void {
    if (wireName !== null && rejection === null) {
      if (isDebugging) logCall(route ? 'from' : 'without a slot from', link, wireName, variants);
      guardingSlots(link, wireName, () => this.callReceived?.emit(wireName, [...variants], link.clientId));
    }
    if (route?.isReserved) this.requests.receive(link, route.name, variants, rejection);
    else if (rejection !== null) refuse(link, rejection);
    else if (route) deliver(this.slots, link, route, variants);
  }
}

function logCall(direction: string, link: Link, name: string, args: readonly unknown[]): void {
  const text = inspect(hideSecrets(args, 3), {
    breakLength: Infinity,
    compact: true,
    maxArrayLength: 10,
    maxStringLength: 100,
  });
  debug('RPC call %s %s: %s %s', direction, link.describe(), quoted(name), printable(text));
}
