import { networkInterfaces } from 'node:os';
import { checkInteger, checkString } from '../core/checks.js';
import { scopeIndex, scopeName } from '../engine/native/records.js';
import { QHostAddress } from '../values/qhostaddress.js';

/** A network interface, as far as multicast needs one: its name, index and addresses. A new one is invalid. */
export class QNetworkInterface {
  #name = '';
  #index = 0;

  /** The interfaces that are up and have an address. */
  static allInterfaces(): QNetworkInterface[] {
    return Object.keys(networkInterfaces())
      .map((name) => QNetworkInterface.interfaceFromName(name))
      .filter((one) => one.isValid());
  }

  /** The addresses of all those interfaces. */
  static allAddresses(): QHostAddress[] {
    return QNetworkInterface.allInterfaces().flatMap((one) => one.addresses());
  }

  /** The interface of that name, such as `lo`, or an invalid one. */
  static interfaceFromName(name: string): QNetworkInterface {
    checkString('name', name);
    return QNetworkInterface.interfaceFromIndex(scopeIndex(name));
  }

  /** The interface with that index, or an invalid one. */
  static interfaceFromIndex(index: number): QNetworkInterface {
    checkInteger('index', index, 0);
    const result = new QNetworkInterface();
    const name = scopeName(index);
    if (name !== String(index) && index !== 0) [result.#name, result.#index] = [name, index];
    return result;
  }

  /** Whether this stands for an interface. */
  isValid(): boolean {
    return this.#index !== 0;
  }

  /** The system's name for it. */
  name(): string {
    return this.#name;
  }

  /** The system's number for it, or 0. */
  index(): number {
    return this.#index;
  }

  /** Its addresses now. */
  addresses(): QHostAddress[] {
    const entries = networkInterfaces()[this.#name] ?? [];
    return entries.map((entry) => new QHostAddress(entry.address, entry.scopeid ? this.#name : ''));
  }
}
