// Qt's enums for requests, with Qt's numbers.

/** The headers that `header` and `setHeader` convert. */
export enum KnownHeaders {
  ContentTypeHeader = 0,
  ContentLengthHeader = 1,
  LocationHeader = 2,
  LastModifiedHeader = 3,
  CookieHeader = 4,
  SetCookieHeader = 5,
  ContentDispositionHeader = 6,
  UserAgentHeader = 7,
  ServerHeader = 8,
  IfModifiedSinceHeader = 9,
  ETagHeader = 10,
  IfMatchHeader = 11,
  IfNoneMatchHeader = 12,
}

/** What a request or a reply carries besides headers. The numbers from `User` to `UserMax` are the application's. */
export enum Attribute {
  HttpStatusCodeAttribute = 0,
  HttpReasonPhraseAttribute = 1,
  RedirectionTargetAttribute = 2,
  ConnectionEncryptedAttribute = 3,
  CustomVerbAttribute = 10,
  RedirectPolicyAttribute = 22,
  User = 1000,
  UserMax = 32767,
}

/** Which redirects are followed. */
export enum RedirectPolicy {
  ManualRedirectPolicy = 0,
  NoLessSafeRedirectPolicy = 1,
  SameOriginRedirectPolicy = 2,
  UserVerifiedRedirectPolicy = 3,
}

/** The kinds of request. */
export enum Operation {
  HeadOperation = 1,
  GetOperation = 2,
  PutOperation = 3,
  PostOperation = 4,
  DeleteOperation = 5,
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
