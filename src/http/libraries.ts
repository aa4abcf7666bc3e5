// The libraries of the HTTP client. Each is loaded at its first use, so a program that needs none does not pay for them.
import { createRequire } from 'node:module';
import type * as HttpParser from 'http-parser-js';
import type * as ToughCookie from 'tough-cookie';

let parser: typeof HttpParser | undefined;
let cookies: typeof ToughCookie | undefined;

export function httpParser(): typeof HttpParser {
  return (parser ??= createRequire(import.meta.url)('http-parser-js') as typeof HttpParser);
}

export function toughCookie(): typeof ToughCookie {
  return (cookies ??= createRequire(import.meta.url)('tough-cookie') as typeof ToughCookie);
}
