import type { Seen } from '../../http/servers.js';
import type { ClientView, Step } from './client.js';

/** What both ends saw. */
export interface View extends ClientView {
  requests: string[];
  connections: number;
}

/** Raw bytes, as Latin-1. As `closing`, the server then closes the connection. */
export type Answer = string | { closing: string };

/** In URLs and answers, `{port}` is the server's port. */
export interface Scenario {
  /** A string is the URL of a GET. A URL may be relative to the server. One GET of `/` by default. */
  steps?: (Step | string)[];
  /** `count` is that of the requests before this one. */
  answer: Answer | ((request: Seen, count: number) => Answer);
  passwords?: string[];
  /** The certificate of a server that speaks HTTPS. */
  tls?: 'server' | 'wrongName';
  hasDigestProxy?: boolean;
  /** What depends on timing in Qt. */
  unsteady?: (keyof View)[];
  /** Where Qt does otherwise: what qtnet does, and the words of docs/http.md that say so. */
  differs?: { listedAs: string; ours: Partial<View> };
}

export function response(status: number, headers: string[] = [], body = 'ok'): string {
  return [`HTTP/1.1 ${status} X`, ...headers, `Content-Length: ${body.length}`, '', body].join('\r\n');
}

export const OK = response(200);

export function moved(status: number, location: string, ...headers: string[]): string {
  return response(status, [`Location: ${location}`, ...headers], '');
}
