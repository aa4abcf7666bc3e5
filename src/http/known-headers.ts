// Between the text of a known header and its value.
import { types } from 'node:util';
import { checkInteger, type Bytes } from '../core/checks.js';
import type { HeaderList } from '../values/header-list.js';
import { checkIntegerQuietly, checkSecretString, wrongType } from '../values/secrets.js';
import { toCookieHeader, type QNetworkCookie } from './cookies/qnetworkcookie.js';
import { KnownHeaders, type HeaderValue } from './request-types.js';

/** In the order of `KnownHeaders`. */
const NAMES = [
  'Content-Type',
  'Content-Length',
  'Location',
  'Last-Modified',
  'Cookie',
  'Set-Cookie',
  'Content-Disposition',
  'User-Agent',
  'Server',
  'If-Modified-Since',
  'ETag',
  'If-Match',
  'If-None-Match',
];

function nameOf(header: KnownHeaders): string {
  checkIntegerQuietly('header', header, 0, NAMES.length - 1);
  return NAMES[header] ?? '';
}

function isDate(header: KnownHeaders): boolean {
  return header === KnownHeaders.LastModifiedHeader || header === KnownHeaders.IfModifiedSinceHeader;
}

function parse(header: KnownHeaders, text: string): string | number | Date | null {
  if (header === KnownHeaders.ContentLengthHeader) return /^\d+$/.test(text) ? Number(text) : null;
  if (!isDate(header)) return text;
  // The oldest of HTTP's date formats names no zone.
  const date = new Date(/\d\d:\d\d \d{4}$/.test(text) ? `${text} GMT` : text);
  return Number.isNaN(date.getTime()) ? null : date;
}

function format(header: KnownHeaders, value: unknown): Bytes {
  if (header === KnownHeaders.CookieHeader && Array.isArray(value))
    return Buffer.from(toCookieHeader(value as QNetworkCookie[]), 'latin1');
  if (isDate(header)) {
    if (types.isDate(value) && !Number.isNaN(value.getTime())) return value.toUTCString();
    throw wrongType(nameOf(header), 'a valid Date', value);
  }
  if (header === KnownHeaders.ContentLengthHeader) checkInteger(nameOf(header), value, 0);
  else checkSecretString(nameOf(header), value);
  return String(value);
}

/** Null if the header is missing or malformed. */
export function getKnownHeader<Header extends KnownHeaders>(
  headers: HeaderList,
  header: Header,
): HeaderValue<Header> | null {
  const name = nameOf(header);
  return (headers.has(name) ? parse(header, headers.getRaw(name).toString()) : null) as HeaderValue<Header> | null;
}

export function setKnownHeader(headers: HeaderList, header: KnownHeaders, value: unknown): void {
  headers.setRaw(nameOf(header), value === null ? null : format(header, value));
}
