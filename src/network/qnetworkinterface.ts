import { inspect } from 'node:util';
import { checkInteger, checkString, memberOf } from '../core/checks.js';
import { listInterfaces, type SystemInterface } from '../engine/native/interfaces.js';
import { scopeIndex } from '../engine/native/records.js';
import type { QHostAddress } from '../values/qhostaddress.js';
import { InterfaceConstants, InterfaceFlag, InterfaceType } from './interface-constants.js';
import { QNetworkAddressEntry } from './qnetworkaddressentry.js';

/** A network interface, as it was when it was looked up. A new one is invalid. */
export class QNetworkInterface extends InterfaceConstants {
  #facts: SystemInterface | undefined;

  /** All interfaces, also those that are down. */
  static allInterfaces(): QNetworkInterface[] {
    return listInterfaces().map((facts) => {
      const result = new QNetworkInterface();
      result.#facts = facts;
      return result;
    });
  }

  /** The addresses of the interfaces that are up. */
  static allAddresses(): QHostAddress[] {
    return QNetworkInterface.allInterfaces()
      .filter((one) => one.flags() & InterfaceFlag.IsUp)
      .flatMap((one) => one.addressEntries().map((entry) => entry.ip()));
  }

  /** The interface of that name, such as `lo`, or an invalid one. */
  static interfaceFromName(name: string): QNetworkInterface {
    return QNetworkInterface.interfaceFromIndex(QNetworkInterface.interfaceIndexFromName(name));
  }

  /** The interface with that index, or an invalid one. */
  static interfaceFromIndex(index: number): QNetworkInterface {
    checkInteger('index', index, 0);
    const result = new QNetworkInterface();
    if (index !== 0) result.#facts = listInterfaces().find((facts) => facts.index === index);
    return result;
  }

  /** The index of the interface of that name, or 0. A name made of digits is taken as the index. */
  static interfaceIndexFromName(name: string): number {
    checkString('name', name);
    return scopeIndex(name);
  }

  /** The name of the interface with that index, or an empty one. */
  static interfaceNameFromIndex(index: number): string {
    return QNetworkInterface.interfaceFromIndex(index).name();
  }

  /** Whether this stands for an interface. */
  isValid(): boolean {
    return this.#facts !== undefined;
  }

  /** The system's name for it. On Windows that is the name that users see, as in `os.networkInterfaces()`. */
  name(): string {
    return this.#facts?.name ?? '';
  }

  /** The same as `name()`. */
  humanReadableName(): string {
    return this.name();
  }

  /** The system's number for it, or 0. */
  index(): number {
    return this.#facts?.index ?? 0;
  }

  /** Its flags, such as `IsUp` and `CanBroadcast`, or-ed together. */
  flags(): number {
    return this.#facts?.flags ?? 0;
  }

  /** Its kind, such as `Ethernet` or `Wifi`. */
  type(): InterfaceType {
    return memberOf(InterfaceType, this.#facts?.type) ?? InterfaceType.Unknown;
  }

  /** Such as `02:00:5E:10:00:01`; empty if it has none. */
  hardwareAddress(): string {
    return (this.#facts?.hardwareAddress.toString('hex').toUpperCase() ?? '').replace(/..(?!$)/g, '$&:');
  }

  /** The size of the largest packet that it sends whole, or 0 if that is unknown. */
  maximumTransmissionUnit(): number {
    return this.#facts?.mtu ?? 0;
  }

  /** Its addresses, each with its netmask and broadcast address. */
  addressEntries(): QNetworkAddressEntry[] {
    const addresses = this.#facts?.addresses ?? [];
    return addresses.map(({ ip, prefixLength, broadcast }) => new QNetworkAddressEntry(ip, prefixLength, broadcast));
  }

  /** Its addresses now. */
  addresses(): QHostAddress[] {
    return QNetworkInterface.interfaceFromIndex(this.index())
      .addressEntries()
      .map((entry) => entry.ip());
  }

  /** Whether both stand for the same interface, or both are invalid. */
  equals(other: QNetworkInterface): boolean {
    return other instanceof QNetworkInterface && this.index() === other.index() && this.name() === other.name();
  }

  /** @internal */
  [inspect.custom](): string {
    if (!this.isValid()) return 'QNetworkInterface(invalid)';
    const status = this.flags() & InterfaceFlag.IsUp ? 'up' : 'down';
    const addresses = this.addressEntries().map((entry) => entry.ip().toString());
    return `QNetworkInterface(${[JSON.stringify(this.name()), InterfaceType[this.type()], status, ...addresses].join(', ')})`;
  }
}
