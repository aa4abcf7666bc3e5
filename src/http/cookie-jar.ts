/** Bounds on what servers can make us hold. The oldest cookie makes way. */
const MAX_COOKIE_SIZE = 4096;
const MAX_PER_HOST = 50;
const MAX_HOSTS = 256;

interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly path: string;
  readonly isSecure: boolean;
  readonly expires: number;
}

/** Cookies, each of which goes back only to the host that set it: without a list of public suffixes, `Domain` cannot be trusted. */
export class CookieJar {
  readonly #byHost = new Map<string, Cookie[]>();

  /** Takes the Set-Cookie headers of a reply from `url`. */
  store(url: URL, headers: readonly string[]): void {
    for (const header of headers) {
      const cookie = header.length <= MAX_COOKIE_SIZE && parseCookie(header, url);
      if (!cookie) continue;
      const others = this.#of(url).filter(({ name, path }) => name !== cookie.name || path !== cookie.path);
      this.#byHost.delete(url.hostname);
      this.#byHost.set(url.hostname, [...others, cookie].slice(-MAX_PER_HOST));
      const [oldest = ''] = this.#byHost.keys();
      if (this.#byHost.size > MAX_HOSTS) this.#byHost.delete(oldest);
    }
  }

  /** The Cookie header of a request to `url`; empty if there is nothing to send. */
  headerFor(url: URL): string {
    return this.#of(url)
      .filter(({ path, isSecure }) => isUnder(url.pathname, path) && (!isSecure || url.protocol === 'https:'))
      .sort((one, other) => other.path.length - one.path.length)
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
  }

  #of(url: URL): Cookie[] {
    return this.#byHost.get(url.hostname)?.filter(({ expires }) => expires > Date.now()) ?? [];
  }
}

function isUnder(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

function splitPair(text: string): [name: string, value: string] {
  const [name = '', ...value] = text.split('=');
  return [name.trim(), value.join('=').trim()];
}

function parseCookie(header: string, url: URL): Cookie | null {
  const [first = '', ...rest] = header.split(';');
  const [name, value] = splitPair(first);
  if (name === '' || !first.includes('=')) return null;
  const attributes = new Map(rest.map(splitPair).map(([key, text]) => [key.toLowerCase(), text]));
  const path = attributes.get('path') ?? '';
  const maxAge = attributes.get('max-age') ?? '';
  const expires = /^-?\d+$/.test(maxAge)
    ? Date.now() + 1000 * Number(maxAge)
    : Date.parse(attributes.get('expires') ?? '');
  return {
    name,
    value,
    path: path.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    isSecure: attributes.has('secure'),
    expires: Number.isNaN(expires) ? Infinity : expires,
  };
}
