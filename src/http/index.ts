export { QNetworkCookie } from './cookies/qnetworkcookie.js';
export { QNetworkCookieJar } from './cookies/qnetworkcookiejar.js';
export { QHttpMultiPart } from './multipart/qhttpmultipart.js';
export { QHttpPart } from './multipart/qhttppart.js';
export type { NetworkError } from './network-errors.js';
export { QNetworkAccessManager } from './qnetworkaccessmanager.js';
export { QNetworkReply } from './qnetworkreply.js';
export { QNetworkRequest, type RequestLike } from './qnetworkrequest.js';
export type {
  Attribute,
  AttributeValue,
  HeaderValue,
  KnownHeaders,
  Operation,
  RedirectPolicy,
} from './request-types.js';
export type { RequestBody } from './upload.js';
