// User names and passwords on their way to a proxy or a server.
import { unescape } from 'node:querystring';
import { QAuthenticator } from './qauthenticator.js';

export interface Credentials {
  readonly user: string;
  readonly password: string;
}

/** Null if both are empty. */
export function toCredentials(user: string, password: string): Credentials | null {
  return user === '' && password === '' ? null : { user, password };
}

export function credentialsInUrl(url: URL): Credentials | null {
  return toCredentials(unescape(url.username), unescape(url.password));
}

/** Has a slot fill in an authenticator. Null if it gave nothing, or only what has been refused already. */
export function askForCredentials(
  realm: string,
  refused: Credentials | null,
  ask: (authenticator: QAuthenticator) => void,
): Credentials | null {
  const authenticator = new QAuthenticator(realm);
  ask(authenticator);
  const given = toCredentials(authenticator.user(), authenticator.password());
  return given?.user === refused?.user && given?.password === refused?.password ? null : given;
}

/** The value of an Authorization or Proxy-Authorization header. */
export function basicAuthorization({ user, password }: Credentials): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

/** The realm of the Basic challenge in a list of challenges, which may be empty. Null if Basic is not offered. */
export function basicRealm(challenges: string): string | null {
  let realm: string | null = null;
  for (const [item] of challenges.matchAll(/(?:"(?:[^"\\]|\\.)*"?|[^,"])+/g)) {
    const [, scheme, parameter = ''] = /^([^\s=]+(?=$|\s+[^\s=]))?\s*(.*)/.exec(item.trim()) ?? [];
    if (scheme !== undefined && realm !== null) break;
    if (scheme?.toLowerCase() === 'basic') realm = '';
    const [, quoted, bare] = /^realm\s*=\s*(?:"(.*)"|(.*))/i.exec(parameter) ?? [];
    if (realm !== null) realm = quoted?.replace(/\\(.)/g, '$1') ?? bare ?? realm;
  }
  return realm;
}
