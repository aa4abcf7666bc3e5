import { inspect } from 'node:util';
import type { Bytes } from '../../core/checks.js';
import { QIODevice } from '../../io/qiodevice.js';
import { NO_BYTES } from '../../io/read-buffer.js';
import { HeaderList } from '../../values/header-list.js';
import { toSecretBuffer, wrongType } from '../../values/secrets.js';
import type { BodySource } from '../body-source.js';
import { setKnownHeader } from '../known-headers.js';
import type { HeaderValue, KnownHeaders } from '../request-types.js';

/** One part of a QHttpMultiPart: headers, and bytes or a device. */
export class QHttpPart {
  #headers = new HeaderList();
  #body = NO_BYTES;
  #device: QIODevice | null = null;

  /** An empty part, or a copy of `other` that shares its device. */
  constructor(other?: QHttpPart) {
    if (other === undefined) return;
    if (!(other instanceof QHttpPart)) throw wrongType('A part', 'a QHttpPart', other);
    this.#headers = new HeaderList(other.#headers);
    this.#body = other.#body;
    this.#device = other.#device;
  }

  /** Sets a known header, such as `QNetworkRequest.ContentDispositionHeader`, as UTF-8; null removes it. */
  setHeader<Header extends KnownHeaders>(header: Header, value: HeaderValue<Header> | null): void {
    setKnownHeader(this.#headers, header, value);
  }

  /** Sets a header; null removes it. A line break in it throws a RangeError. */
  setRawHeader(name: string, value: Bytes | null): void {
    this.#headers.setRaw(name, value);
  }

  /** Sets the bytes to send, and copies them. As in Qt, they are ignored if a device is set too. */
  setBody(body: Bytes): void {
    this.#body = Buffer.from(toSecretBuffer('body', body));
  }

  /**
   * Sends the whole of `device` as the body. Keep it open from when you make the request until the reply has finished.
   */
  setBodyDevice(device: QIODevice | null): void {
    if (device !== null && !(device instanceof QIODevice)) throw wrongType('device', 'a QIODevice or null', device);
    this.#device = device;
  }

  /** Whether `other` has the same headers, bytes and device. */
  equals(other: QHttpPart): boolean {
    if (!(other instanceof QHttpPart)) return false;
    return this.#headers.equals(other.#headers) && this.#body.equals(other.#body) && this.#device === other.#device;
  }

  /**
   * The part as it is sent, from its delimiter to the line break before the next.
   * @internal
   */
  encode(boundary: string): BodySource[] {
    return [this.#headers.encode(`--${boundary}`), this.#device ?? this.#body, Buffer.from('\r\n')];
  }

  /** @internal */
  [inspect.custom](): string {
    const disposition = this.#headers.getRaw('Content-Disposition').toString();
    const body = this.#device ? `a ${this.#device.constructor.name}` : `${this.#body.length} bytes`;
    return `QHttpPart(${[disposition, body].filter(Boolean).join(', ')})`;
  }
}
