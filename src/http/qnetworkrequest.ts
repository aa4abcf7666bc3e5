import { inspect, isDeepStrictEqual } from 'node:util';
import { checkInteger, MAX_INT32, type Bytes } from '../core/checks.js';
import { QSslConfiguration } from '../tls/qsslconfiguration.js';
import { HeaderList } from '../values/header-list.js';
import { checkSecretString, printableUrl, wrongType } from '../values/secrets.js';
import type { QNetworkCookie } from './cookies/qnetworkcookie.js';
import { getKnownHeader, setKnownHeader } from './known-headers.js';
import { Attribute, KnownHeaders, RedirectPolicy, type AttributeValue, type HeaderValue } from './request-types.js';
import { toUrl } from './url.js';

/** A request, or just its URL. */
export type RequestLike = QNetworkRequest | URL | string;

/** What `setTransferTimeout()` sets when it is given no time. */
export const DEFAULT_TRANSFER_TIMEOUT = 30_000;

/** A URL with the headers and settings to request it with. A manager keeps a copy, so later changes do not reach it. */
export class QNetworkRequest {
  static readonly KnownHeaders = KnownHeaders;
  static readonly ContentTypeHeader = KnownHeaders.ContentTypeHeader;
  static readonly ContentLengthHeader = KnownHeaders.ContentLengthHeader;
  static readonly LocationHeader = KnownHeaders.LocationHeader;
  static readonly LastModifiedHeader = KnownHeaders.LastModifiedHeader;
  static readonly CookieHeader = KnownHeaders.CookieHeader;
  static readonly SetCookieHeader = KnownHeaders.SetCookieHeader;
  static readonly ContentDispositionHeader = KnownHeaders.ContentDispositionHeader;
  static readonly UserAgentHeader = KnownHeaders.UserAgentHeader;
  static readonly ServerHeader = KnownHeaders.ServerHeader;
  static readonly IfModifiedSinceHeader = KnownHeaders.IfModifiedSinceHeader;
  static readonly ETagHeader = KnownHeaders.ETagHeader;
  static readonly IfMatchHeader = KnownHeaders.IfMatchHeader;
  static readonly IfNoneMatchHeader = KnownHeaders.IfNoneMatchHeader;

  static readonly Attribute = Attribute;
  static readonly HttpStatusCodeAttribute = Attribute.HttpStatusCodeAttribute;
  static readonly HttpReasonPhraseAttribute = Attribute.HttpReasonPhraseAttribute;
  static readonly RedirectionTargetAttribute = Attribute.RedirectionTargetAttribute;
  static readonly ConnectionEncryptedAttribute = Attribute.ConnectionEncryptedAttribute;
  static readonly CustomVerbAttribute = Attribute.CustomVerbAttribute;
  static readonly RedirectPolicyAttribute = Attribute.RedirectPolicyAttribute;
  static readonly User = Attribute.User;
  static readonly UserMax = Attribute.UserMax;

  static readonly RedirectPolicy = RedirectPolicy;
  static readonly ManualRedirectPolicy = RedirectPolicy.ManualRedirectPolicy;
  static readonly NoLessSafeRedirectPolicy = RedirectPolicy.NoLessSafeRedirectPolicy;
  static readonly SameOriginRedirectPolicy = RedirectPolicy.SameOriginRedirectPolicy;
  static readonly UserVerifiedRedirectPolicy = RedirectPolicy.UserVerifiedRedirectPolicy;

  /** The milliseconds that `setTransferTimeout()` sets when it is given no argument. */
  static readonly DefaultTransferTimeoutConstant = DEFAULT_TRANSFER_TIMEOUT;

  #url = 'about:blank';
  #headers = new HeaderList();
  #attributes = new Map<number, unknown>();
  #maxRedirects = 50;
  #transferTimeout = 0;
  #uncheckedSize = 10 * 1024 * 1024;
  #peerVerifyName = '';
  #sslConfiguration: QSslConfiguration | null = null;

  /** A request for a URL, or a copy of another request. */
  constructor(source?: RequestLike) {
    if (source instanceof QNetworkRequest) {
      this.#url = source.#url;
      this.#headers = new HeaderList(source.#headers);
      this.#attributes = new Map(source.#attributes);
      this.#maxRedirects = source.#maxRedirects;
      this.#transferTimeout = source.#transferTimeout;
      this.#uncheckedSize = source.#uncheckedSize;
      this.#peerVerifyName = source.#peerVerifyName;
      this.#sslConfiguration = source.#sslConfiguration;
    } else if (source !== undefined) {
      this.setUrl(source);
    }
  }

  /** A copy of the URL; `about:blank` if none was set. */
  url(): URL {
    return new URL(this.#url);
  }

  /** Sets `url()`. Text that is no absolute URL throws a TypeError. */
  setUrl(url: URL | string): void {
    this.#url = toUrl(url).href;
  }

  /** The value of a known header, or null. */
  header<Header extends KnownHeaders>(header: Header): HeaderValue<Header> | null {
    return getKnownHeader(this.#headers, header);
  }

  /** Sets a known header; null removes it. */
  setHeader<Header extends KnownHeaders>(header: Header, value: HeaderValue<Header> | null): void;
  /** Sets the Cookie header to the names and values of `cookies`. */
  setHeader(header: KnownHeaders.CookieHeader, cookies: readonly QNetworkCookie[]): void;
  setHeader(header: KnownHeaders, value: unknown): void {
    setKnownHeader(this.#headers, header, value);
  }

  /** Whether a header of this name is set. */
  hasRawHeader(name: string): boolean {
    return this.#headers.has(name);
  }

  /** The value of a header; empty if it is not set. */
  rawHeader(name: string): Buffer {
    return this.#headers.getRaw(name);
  }

  /** The names of the headers that are set. */
  rawHeaderList(): string[] {
    return this.#headers.names();
  }

  /** Sets a header; null removes it. A line break in it throws a RangeError. */
  setRawHeader(name: string, value: Bytes | null): void {
    this.#headers.setRaw(name, value);
  }

  /** The value of an attribute, or null. */
  attribute<Code extends number>(code: Code): AttributeValue<Code> | null {
    checkAttribute(code);
    return (this.#attributes.get(code) ?? null) as AttributeValue<Code> | null;
  }

  /** Sets an attribute; null removes it. */
  setAttribute<Code extends number>(code: Code, value: AttributeValue<Code> | null): void {
    checkAttribute(code);
    if (Attribute[code] === 'RedirectPolicyAttribute' && value !== null) checkRedirectPolicy(value);
    if (value === null) this.#attributes.delete(code);
    else this.#attributes.set(code, value);
  }

  /** How many redirects are followed; 50 by default. */
  maximumRedirectsAllowed(): number {
    return this.#maxRedirects;
  }

  /** Sets `maximumRedirectsAllowed()`. */
  setMaximumRedirectsAllowed(count: number): void {
    checkInteger('count', count, 0);
    this.#maxRedirects = count;
  }

  /** The milliseconds without progress after which the request is aborted; 0, the default, leaves it to the manager. */
  transferTimeout(): number {
    return this.#transferTimeout;
  }

  /** Sets `transferTimeout()`. */
  setTransferTimeout(msecs: number = DEFAULT_TRANSFER_TIMEOUT): void {
    checkInteger('msecs', msecs, 0, MAX_INT32);
    this.#transferTimeout = msecs;
  }

  /**
   * A guard against decompression bombs. Once a body has grown past this many bytes, it is refused if it is more than
   * 40 times its compressed size. 10 MiB by default.
   */
  decompressedSafetyCheckThreshold(): number {
    return this.#uncheckedSize;
  }

  /** Sets `decompressedSafetyCheckThreshold()`; -1 turns the check off. */
  setDecompressedSafetyCheckThreshold(threshold: number): void {
    checkInteger('threshold', threshold, -1);
    this.#uncheckedSize = threshold;
  }

  /** The name that the server's certificate must be for, and that is sent by SNI. If empty, it is the URL's host. */
  peerVerifyName(): string {
    return this.#peerVerifyName;
  }

  /** Sets `peerVerifyName()`. */
  setPeerVerifyName(peerName: string): void {
    checkSecretString('peerName', peerName);
    this.#peerVerifyName = peerName;
  }

  /** A copy of the settings for HTTPS; at first `QSslConfiguration.defaultConfiguration()`. */
  sslConfiguration(): QSslConfiguration {
    return new QSslConfiguration(this.#sslConfiguration ?? QSslConfiguration.defaultConfiguration());
  }

  /** Sets `sslConfiguration()`. */
  setSslConfiguration(configuration: QSslConfiguration): void {
    if (!(configuration instanceof QSslConfiguration))
      throw wrongType('configuration', 'a QSslConfiguration', configuration);
    this.#sslConfiguration = new QSslConfiguration(configuration);
  }

  /** Whether `other` has the same URL, headers, attributes and settings. */
  equals(other: QNetworkRequest): boolean {
    if (!(other instanceof QNetworkRequest)) return false;
    const [ours, theirs] = [this, other].map((request) => [
      [request.#url, request.#attributes, request.#maxRedirects],
      [request.#transferTimeout, request.#uncheckedSize, request.#peerVerifyName],
    ]);
    if (!isDeepStrictEqual(ours, theirs) || !this.#headers.equals(other.#headers)) return false;
    return this.sslConfiguration().equals(other.sslConfiguration());
  }

  /** @internal */
  [inspect.custom](): string {
    return `QNetworkRequest(${printableUrl(this.url())})`;
  }
}

export function checkAttribute(code: number): void {
  checkInteger('An attribute', code, 0, Attribute.UserMax);
}

export function checkRedirectPolicy(policy: unknown): void {
  checkInteger('policy', policy, RedirectPolicy.ManualRedirectPolicy, RedirectPolicy.UserVerifiedRedirectPolicy);
}
