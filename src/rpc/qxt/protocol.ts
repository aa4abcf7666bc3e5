import { toBuffer } from '../../core/checks.js';
import type { FrameBuffer } from '../frame-buffer.js';
import type { Framing } from './framing.js';
import type { Method } from './method.js';
import { FramedSerializer, kFraming, QxtDataStreamSignalSerializer } from './serializers.js';
import type { QxtAbstractSignalSerializer } from './serializers.js';

/** A serializer, or a peer that stands in front of one. */
export type Speaker = Pick<QxtAbstractSignalSerializer, 'serialize' | 'deserialize' | 'canDeserialize'>;

/** The methods are copied out, since V8 reads a prototype's own properties slowly. */
export function methodsOf({ serialize, deserialize, canDeserialize }: Speaker): Speaker {
  return { serialize, deserialize, canDeserialize };
}

const STOCK = methodsOf(FramedSerializer.prototype);

/** Decides who does each step. Where nobody has overridden it, the framing does it directly, without QVariants. */
export class Protocol {
  #serializer: QxtAbstractSignalSerializer = new QxtDataStreamSignalSerializer();
  #framing: Framing | null = framingOf(this.#serializer);
  #peer: Speaker | null = null;
  #stockPeer: Speaker | null = null;

  get serializer(): QxtAbstractSignalSerializer {
    return this.#serializer;
  }

  set serializer(serializer: QxtAbstractSignalSerializer) {
    this.#serializer = serializer;
    this.#framing = framingOf(serializer);
  }

  /** Who is asked when a step is overridden. */
  get speaker(): Speaker {
    return this.#peer ?? this.#serializer;
  }

  /** `stock` has the methods of a peer that only pass on to its serializer. */
  putInFront(peer: Speaker, stock: Speaker): void {
    this.#peer = peer;
    this.#stockPeer = stock;
  }

  /** The framing, unless `serialize` is overridden. */
  encoder(): Framing | null {
    const isStock = this.#serializer.serialize === STOCK.serialize;
    return isStock && this.#peer?.serialize === this.#stockPeer?.serialize ? this.#framing : null;
  }

  /** The framing, unless `canDeserialize` is overridden. */
  measurer(): Framing | null {
    const isStock = this.#serializer.canDeserialize === STOCK.canDeserialize;
    return isStock && this.#peer?.canDeserialize === this.#stockPeer?.canDeserialize ? this.#framing : null;
  }

  /** The framing, unless `deserialize` is overridden. */
  decoder(): Framing | null {
    const isStock = this.#serializer.deserialize === STOCK.deserialize;
    return isStock && this.#peer?.deserialize === this.#stockPeer?.deserialize ? this.#framing : null;
  }

  /** The frame of a call, good until `buffer` is returned. */
  encode(buffer: FrameBuffer, method: Method, args: readonly unknown[]): Buffer {
    const framing = this.encoder();
    if (!framing) {
      const name = method.wireName(this.#framing?.usesDigit ?? false);
      return toBuffer(this.speaker.serialize(name, method.toVariants(args)));
    }
    framing.encode(buffer, method, args);
    return buffer.frame();
  }
}

function framingOf(serializer: QxtAbstractSignalSerializer): Framing | null {
  return serializer instanceof FramedSerializer ? serializer[kFraming] : null;
}
