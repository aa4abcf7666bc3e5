import { hostname } from 'node:os';
import { inspect } from 'node:util';
import { checkInteger, checkString } from '../core/checks.js';
import { QObject } from '../core/qobject.js';
import { Signal, type Slot } from '../core/signal.js';
import {
  found,
  HostInfoError,
  localDomainName,
  lookup,
  lookupBlocking,
  reverseLookup,
  reverseLookupBlocking,
  type LookupResult,
} from '../engine/native/resolver.js';
import { QHostAddress } from '../values/qhostaddress.js';

type Listener = Slot<[info: QHostInfo]>;

/** The ids of the lookups whose answers are still wanted. */
const running = new Set<number>();
let lastId = 0;

/**
 * Looks up host names with the system's resolver, and holds the result. Given an IP address, it looks up that address's
 * name.
 */
export class QHostInfo {
  static readonly HostInfoError = HostInfoError;
  static readonly NoError = HostInfoError.NoError;
  static readonly HostNotFound = HostInfoError.HostNotFound;
  static readonly UnknownError = HostInfoError.UnknownError;

  readonly #lookupId: number;
  #hostName = '';
  #result: LookupResult = { addresses: [], error: HostInfoError.NoError, errorString: 'Unknown error' };

  constructor(lookupId = -1) {
    this.#lookupId = lookupId;
  }

  /** Starts a lookup and returns its id. `slot` is called later, never at once. */
  static lookupHost(name: string, slot: Listener): number;
  /** Starts a lookup and returns its id. `slot` is not called if `context` is destroyed first. */
  static lookupHost(name: string, context: QObject, slot: Listener): number;
  static lookupHost(name: string, ...target: [Listener] | [QObject, Listener]): number {
    checkString('name', name);
    const finished = new Signal<[QHostInfo]>(new QObject(), 'resultsReady(QHostInfo)');
    if (target.length === 1) finished.connect(target[0]);
    else finished.connect(...target);

    const id = ++lastId;
    running.add(id);
    const finish = (hostName: string, result: LookupResult): void => {
      if (running.delete(id)) finished.emit(QHostInfo.#make(id, hostName, result));
    };
    const address = new QHostAddress(name);
    if (address.isNull()) lookup(name, (result) => finish(name, result));
    else reverseLookup(address, (hostName) => finish(hostName, found([address])));
    return id;
  }

  /** Makes sure that the slot of a lookup is not called. */
  static abortHostLookup(id: number): void {
    checkInteger('id', id, -1);
    running.delete(id);
  }

  /** Looks up `name`, blocking the thread. */
  static fromName(name: string): QHostInfo {
    checkString('name', name);
    const address = new QHostAddress(name);
    if (address.isNull()) return QHostInfo.#make(-1, name, lookupBlocking(name));
    return QHostInfo.#make(-1, reverseLookupBlocking(address), found([address]));
  }

  /** This machine's name. */
  static localHostName(): string {
    return hostname();
  }

  /** This machine's DNS domain, or an empty one. No name server is asked. */
  static localDomainName(): string {
    return localDomainName();
  }

  static #make(id: number, hostName: string, result: LookupResult): QHostInfo {
    const info = new QHostInfo(id);
    info.#hostName = hostName;
    info.#result = result;
    return info;
  }

  /** The host's addresses, in the order in which to try them. */
  addresses(): QHostAddress[] {
    return [...this.#result.addresses];
  }

  /** The name that was looked up, or that was found for an address. */
  hostName(): string {
    return this.#hostName;
  }

  /** How the lookup went. */
  error(): HostInfoError {
    return this.#result.error;
  }

  /** The error, in words. */
  errorString(): string {
    return this.#result.errorString;
  }

  /** The id that `lookupHost` returned; -1 for a result of `fromName`. */
  lookupId(): number {
    return this.#lookupId;
  }

  /** Whether the name, the addresses and the error are the same. */
  equals(other: QHostInfo): boolean {
    return other instanceof QHostInfo && this.#summary() === other.#summary();
  }

  /** @internal */
  [inspect.custom](): string {
    return `QHostInfo(${this.#summary()})`;
  }

  #summary(): string {
    const { addresses, error } = this.#result;
    return [
      JSON.stringify(this.#hostName),
      ...(error === HostInfoError.NoError ? addresses : [HostInfoError[error]]),
    ].join(', ');
  }
}
