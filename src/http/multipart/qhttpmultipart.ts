import { checkInteger, toBuffer, type Bytes } from '../../core/checks.js';
import { QObject } from '../../core/qobject.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { wrongType } from '../../values/secrets.js';
import type { QNetworkRequest } from '../qnetworkrequest.js';
import { MultiPartDevice } from './multipart-device.js';
import { QHttpPart } from './qhttppart.js';

/** The subtypes of `multipart/`. */
export enum ContentType {
  /** `multipart/mixed`: independent parts, in order. */
  MixedType = 0,
  /** `multipart/related`: parts that make up one document. */
  RelatedType = 1,
  /** `multipart/form-data`: the fields and files of a form. */
  FormDataType = 2,
  /** `multipart/alternative`: the same content in several formats. */
  AlternativeType = 3,
}

const SUBTYPES = ['mixed', 'related', 'form-data', 'alternative'] as const;

/** A body made of parts, such as a form with files, for a manager's `post`, `put` and `sendCustomRequest`. */
export class QHttpMultiPart extends QObject {
  static readonly ContentType = ContentType;
  static readonly MixedType = ContentType.MixedType;
  static readonly RelatedType = ContentType.RelatedType;
  static readonly FormDataType = ContentType.FormDataType;
  static readonly AlternativeType = ContentType.AlternativeType;

  readonly #parts: QHttpPart[] = [];
  #contentType: ContentType;
  #boundary = `boundary_.oOo._${process.getBuiltinModule('node:crypto').randomBytes(24).toString('base64url')}`;

  /** Makes an empty body of `MixedType`. */
  constructor(parent?: QObject | null);
  constructor(contentType: ContentType, parent?: QObject | null);
  constructor(first: ContentType | QObject | null = null, second: QObject | null = null) {
    const [contentType, parent] = typeof first === 'number' ? [first, second] : [ContentType.MixedType, first];
    checkContentType(contentType);
    super(parent);
    this.#contentType = contentType;
  }

  /** Adds a copy of `part`. */
  append(part: QHttpPart): void {
    if (!(part instanceof QHttpPart)) throw wrongType('part', 'a QHttpPart', part);
    this.#parts.push(new QHttpPart(part));
  }

  /** Chooses the request's Content-Type, unless the request has its own. A form needs `FormDataType`. */
  setContentType(contentType: ContentType): void {
    checkContentType(contentType);
    this.#contentType = contentType;
  }

  /** The text that separates the parts. By default it is random, so that it does not occur in any part. */
  boundary(): Buffer {
    return Buffer.from(this.#boundary);
  }

  /** Sets `boundary()`, to printable ASCII without quotes or backslashes. */
  setBoundary(boundary: Bytes): void {
    const text = toBuffer(boundary).toString('latin1');
    if (!/^[ -~]+$/.test(text) || /["\\]/.test(text))
      throw new RangeError('A boundary must be printable ASCII without quotes or backslashes, and not empty');
    this.#boundary = text;
  }

  /**
   * The parts as they are now. `request` is given the headers that announce them.
   * @internal
   */
  toBodyOf(request: QNetworkRequest): QIODevice {
    const boundary = this.#boundary;
    const defaults = {
      'Content-Type': `multipart/${SUBTYPES[this.#contentType]}; boundary="${boundary}"`,
      'MIME-Version': '1.0',
    };
    for (const [name, value] of Object.entries(defaults)) {
      if (!request.hasRawHeader(name)) request.setRawHeader(name, value);
    }
    const parts = this.#parts.flatMap((part) => part.encode(boundary));
    return new MultiPartDevice([...parts, Buffer.from(`--${boundary}--\r\n`)]);
  }
}

function checkContentType(contentType: ContentType): void {
  checkInteger('contentType', contentType, ContentType.MixedType, ContentType.AlternativeType);
}
