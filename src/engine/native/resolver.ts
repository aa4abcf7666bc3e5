// The system's resolver, with and without blocking.
import dns from 'node:dns';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { domainToASCII } from 'node:url';
import { inNextTurn } from '../../core/event-loop.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import { addon, cString } from './addon.js';
import { encodeEndpoint, ENDPOINT_WORDS, ipVersionFor, Records } from './records.js';

/** How a lookup went. */
export enum HostInfoError {
  /** The lookup succeeded. */
  NoError = 0,
  /** The name has no address. */
  HostNotFound = 1,
  /** The lookup failed for another reason. */
  UnknownError = 2,
}

export interface LookupResult {
  readonly addresses: readonly QHostAddress[];
  readonly error: HostInfoError;
  readonly errorString: string;
}

const MAX_ADDRESSES = 64;
const NOT_FOUND_CODES = ['ENOTFOUND', 'ENODATA', 'EAI_FAIL'];

function failed(errorString: string, error = HostInfoError.HostNotFound): LookupResult {
  return { addresses: [], error, errorString };
}

function resolverFailed(): LookupResult {
  return failed('Temporary failure in name resolution', HostInfoError.UnknownError);
}

export function found(addresses: readonly QHostAddress[]): LookupResult {
  const distinct = [...new Map(addresses.map((address) => [address.toString(), address])).values()];
  return distinct.length > 0
    ? { addresses: distinct, error: HostInfoError.NoError, errorString: 'Unknown error' }
    : failed('Host not found');
}

/** The ASCII form of a host name, or null if it is malformed. */
export function toAsciiHostName(name: string): string | null {
  if (name.length > 1024 || !/^[\w.\u00a1-\uffff-]+$/.test(name)) return null;
  const ascii = /^[\w.-]+$/.test(name) ? name : domainToASCII(name);
  const labels = ascii.replace(/\.$/, '').split('.');
  return ascii.length <= 254 && labels.every((label) => /^(?!-)[\w-]{1,63}(?<!-)$/.test(label)) ? ascii : null;
}

function malformed(name: string): LookupResult {
  return failed(name === '' ? 'No host name given' : 'Invalid hostname');
}

/** Calls back later, never at once. A malformed name fails without a query. */
export function lookup(name: string, done: (result: LookupResult) => void): void {
  const ascii = toAsciiHostName(name);
  if (ascii === null) {
    inNextTurn(() => done(malformed(name)));
    return;
  }
  dns.lookup(ascii, { all: true, verbatim: true }, (error, results) => {
    if (!error) done(found(results.map(({ address }) => new QHostAddress(address))));
    else done(NOT_FOUND_CODES.includes(error.code ?? '') ? found([]) : resolverFailed());
  });
}

export function lookupBlocking(name: string): LookupResult {
  const ascii = toAsciiHostName(name);
  if (ascii === null) return malformed(name);
  const records = new Records(MAX_ADDRESSES * ENDPOINT_WORDS);
  const count = addon.lookup(cString(ascii), records.bytes);
  if (count < -1) return resolverFailed();
  return found(Array.from({ length: count }, (_, index) => records.readAddress(index * ENDPOINT_WORDS)));
}

/** Gives the address's own text if it has no name. */
export function reverseLookup(address: QHostAddress, done: (name: string) => void): void {
  const text = new QHostAddress(address, '').toString();
  dns.lookupService(text, 0, (error, name) => done(error ? address.toString() : name));
}

export function reverseLookupBlocking(address: QHostAddress): string {
  const name = Buffer.allocUnsafe(1025);
  const length = addon.reverseLookup(encodeEndpoint(address, 0, ipVersionFor(address.protocol())), name);
  return length < 0 ? address.toString() : name.toString('utf8', 0, length);
}

function resolverSettings(): string {
  try {
    return readFileSync('/etc/resolv.conf', 'utf8');
  } catch {
    return '';
  }
}

/** Where the system has no call for it, it is found as resolv.conf(5) says. */
export function localDomainName(): string {
  const name = Buffer.allocUnsafe(1024);
  const length = addon.domainName(name);
  if (length >= 0) return name.toString('utf8', 0, length);
  const configured = [...resolverSettings().matchAll(/^(?:domain|search)[ \t]+(\S+)/gm)].at(-1)?.[1];
  return process.env.LOCALDOMAIN?.trim().split(/\s/)[0] ?? configured ?? hostname().replace(/^[^.]*\.?/, '');
}
