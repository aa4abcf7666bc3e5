// Qt's enums for requests, with Qt's numbers.

/** The headers that `header` and `setHeader` convert. */
export enum KnownHeaders {
  /** `Content-Type`: the media type of the body. */
  ContentTypeHeader = 0,
  /** `Content-Length`: the size of the body, in bytes. */
  ContentLengthHeader = 1,
  /** `Location`: where a redirect leads. */
  LocationHeader = 2,
  /** `Last-Modified`: when the resource last changed. */
  LastModifiedHeader = 3,
  /** `Cookie`: the cookies that a request carries. */
  CookieHeader = 4,
  /** `Set-Cookie`: the cookies that a response sets. */
  SetCookieHeader = 5,
  /** `Content-Disposition`: the name of a form's field, or of a file. */
  ContentDispositionHeader = 6,
  /** `User-Agent`: the name of the client program. */
  UserAgentHeader = 7,
  /** `Server`: the name of the server program. */
  ServerHeader = 8,
  /** `If-Modified-Since`: asks for the body only if it has changed since then. */
  IfModifiedSinceHeader = 9,
  /** `ETag`: the tag of this version of the resource. */
  ETagHeader = 10,
  /** `If-Match`: asks the server to act only if the resource has one of these tags. */
  IfMatchHeader = 11,
  /** `If-None-Match`: asks the server to act only if the resource has none of these tags. */
  IfNoneMatchHeader = 12,
}

/** What a request or a reply carries besides headers. The numbers from `User` to `UserMax` are the application's. */
export enum Attribute {
  /** Of a reply: the status, such as 200. */
  HttpStatusCodeAttribute = 0,
  /** Of a reply: the words after the status, such as `OK`. */
  HttpReasonPhraseAttribute = 1,
  /** Of a reply: where a redirect that was not followed leads. */
  RedirectionTargetAttribute = 2,
  /** Of a reply: whether it came over TLS. */
  ConnectionEncryptedAttribute = 3,
  /** Of a request: the method that was given to `sendCustomRequest`. */
  CustomVerbAttribute = 10,
  /** Of a request: its own `RedirectPolicy`, in place of the manager's. */
  RedirectPolicyAttribute = 22,
  /** The first number that is free for your own attributes. */
  User = 1000,
  /** The last number that is free for your own attributes. */
  UserMax = 32767,
}

/** Which redirects are followed. */
export enum RedirectPolicy {
  /** Follows no redirect. The reply is the redirect itself. */
  ManualRedirectPolicy = 0,
  /** Follows every redirect, except from `https:` to `http:`. */
  NoLessSafeRedirectPolicy = 1,
  /** Follows redirects to the same scheme, host and port. */
  SameOriginRedirectPolicy = 2,
  /** Follows a redirect when you answer `redirected` by emitting `redirectAllowed`. */
  UserVerifiedRedirectPolicy = 3,
}

/** The kinds of request. */
export enum Operation {
  /** A request made by `head`. */
  HeadOperation = 1,
  /** A request made by `get`. */
  GetOperation = 2,
  /** A request made by `put`. */
  PutOperation = 3,
  /** A request made by `post`. */
  PostOperation = 4,
  /** A request made by `deleteResource`. */
  DeleteOperation = 5,
  /** A request made by `sendCustomRequest`. */
  CustomOperation = 6,
}

/** The type of a known header's value. */
export type HeaderValue<Header extends KnownHeaders> = Header extends KnownHeaders.ContentLengthHeader
  ? number
  : Header extends KnownHeaders.LastModifiedHeader | KnownHeaders.IfModifiedSinceHeader
    ? Date
    : string;

interface AttributeValues {
  [Attribute.HttpStatusCodeAttribute]: number;
  [Attribute.HttpReasonPhraseAttribute]: string;
  [Attribute.RedirectionTargetAttribute]: URL;
  [Attribute.ConnectionEncryptedAttribute]: boolean;
  [Attribute.CustomVerbAttribute]: string;
  [Attribute.RedirectPolicyAttribute]: RedirectPolicy;
}

/** The type of an attribute's value. */
export type AttributeValue<Code extends number> = Code extends keyof AttributeValues ? AttributeValues[Code] : unknown;
