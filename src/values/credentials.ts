// User names and passwords on their way to a proxy or a server.
import { unescape } from 'node:querystring';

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
