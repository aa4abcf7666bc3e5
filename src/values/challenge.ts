// What a server or a proxy asks for in WWW-Authenticate or Proxy-Authenticate.
import { digestStrength } from './digest.js';

export interface Challenge {
  /** In lower case. */
  readonly scheme: string;
  /** By their names in lower case. The values are Latin-1 text, a character for each byte. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** A scheme, or a parameter with a quoted or a bare value. */
const ITEM = /([^\s,=]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^,]*)))?/g;

/** A request for the user name and password as they are. It also stands for that of a SOCKS5 proxy. */
export function basicChallenge(realm: string): Challenge {
  return { scheme: 'basic', parameters: new Map([['realm', realm]]) };
}

export function realmOf(challenge: Challenge): string {
  return challenge.parameters.get('realm') ?? '';
}

/** Takes the values of all the headers, joined by commas. */
export function parseChallenges(text: string): Challenge[] {
  const challenges: { scheme: string; parameters: Map<string, string> }[] = [];
  for (const [, word = '', quoted, bare] of text.matchAll(ITEM)) {
    const name = word.toLowerCase();
    const value = quoted?.replace(/\\(.)/g, '$1') ?? bare?.trim();
    if (value !== undefined) challenges.at(-1)?.parameters.set(name, value);
    // Some devices leave the quotes off `qop=auth,auth-int`.
    else if (!name.startsWith('auth')) challenges.push({ scheme: name, parameters: new Map() });
  }
  return challenges;
}

/** The one that protects the password best, of those that we can answer. Null if there is none. */
export function strongestChallenge(challenges: readonly Challenge[]): Challenge | null {
  const strength = ({ scheme, parameters }: Challenge): number =>
    scheme === 'digest' ? 2 * digestStrength(parameters) : Number(scheme === 'basic');
  return challenges.filter((one) => strength(one) > 0).sort((one, other) => strength(other) - strength(one))[0] ?? null;
}
