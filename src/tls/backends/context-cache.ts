import { areSameCredentials, checkKey, type Credentials } from '../credentials.js';
import { systemPems } from '../system-trust.js';

const MOST_CONTEXTS = 64;

interface Entry<Context> {
  readonly credentials: Credentials;
  /** The system's authorities when it was made, if it trusts them. */
  readonly system: readonly string[] | null;
  readonly context: Context;
}

/** The contexts that were used last. Making one costs more than a handshake, so equal settings share it. */
export class ContextCache<Context> {
  /** The latest first. */
  readonly #entries: Entry<Context>[] = [];
  readonly #open: (credentials: Credentials) => Context;
  readonly #close: ((context: Context) => void) | undefined;

  constructor(open: (credentials: Credentials) => Context, close?: (context: Context) => void) {
    this.#open = open;
    this.#close = close;
  }

  /** The context is good until the next call. Throws if the credentials are unusable. */
  get(credentials: Credentials): Context {
    const system = credentials.trustsSystem ? systemPems() : null;
    const entries = this.#entries;
    const at = entries.findIndex((each) => each.system === system && areSameCredentials(each.credentials, credentials));
    if (at < 0) checkKey(credentials);
    const [{ context } = { context: this.#open(credentials) }] = at < 0 ? [] : entries.splice(at, 1);
    entries.unshift({ credentials, system, context });
    for (const oldest of entries.splice(MOST_CONTEXTS)) this.#close?.(oldest.context);
    return context;
  }
}
