import { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import { addon } from './addon.js';
import { errnoText } from './errno.js';
import { ENDPOINT_WORDS, Records, scopeName } from './records.js';

/** The fields of an interface record of native/os.h, and its size, in 32-bit words. */
const INDEX = 0;
const FLAGS = 1;
const TYPE = 2;
const MTU = 3;
const HARDWARE_LENGTH = 4;
const PREFIX_LENGTH = 5;
const ADDRESS = 6;
const BROADCAST = ADDRESS + ENDPOINT_WORDS;
const HARDWARE = BROADCAST + ENDPOINT_WORDS;
const RECORD_WORDS = HARDWARE + 5;

export interface SystemAddress {
  readonly ip: QHostAddress;
  /** -1 if unknown. */
  readonly prefixLength: number;
  readonly broadcast: QHostAddress;
}

/** An interface as the system describes it, with Qt's numbers for its flags and type. */
export interface SystemInterface {
  readonly index: number;
  readonly name: string;
  readonly flags: number;
  readonly type: number;
  readonly mtu: number;
  readonly hardwareAddress: Buffer;
  readonly addresses: SystemAddress[];
}

function fetchRecords(capacity = 64): [records: Records, count: number] {
  const records = new Records(capacity * RECORD_WORDS);
  const count = addon.listInterfaces(records.bytes);
  if (count < 0) throw new Error(`The system does not list its network interfaces: ${errnoText(count)}`);
  return count > capacity ? fetchRecords(2 * count) : [records, count];
}

/** All interfaces, up or down. */
export function listInterfaces(): SystemInterface[] {
  const [records, count] = fetchRecords();
  const byIndex = new Map<number, SystemInterface>();
  for (let at = 0; at < count * RECORD_WORDS; at += RECORD_WORDS) {
    const index = records.word(at + INDEX);
    const ip = records.readAddress(at + ADDRESS);
    if (ip.isNull()) {
      // An index of 0 is that of an interface which has just gone.
      if (index !== 0) byIndex.set(index, readInterface(records, at));
      continue;
    }
    const prefixLength = records.word(at + PREFIX_LENGTH);
    const told = records.readAddress(at + BROADCAST);
    const broadcast = told.toIPv4Address() === 0 ? lastOfSubnet(ip, prefixLength) : told;
    byIndex.get(index)?.addresses.push({ ip, prefixLength, broadcast });
  }
  return [...byIndex.values()];
}

/** What Qt takes for the broadcast address of an IPv4 subnet where the system names none. */
function lastOfSubnet(ip: QHostAddress, prefixLength: number): QHostAddress {
  if (ip.protocol() !== NetworkLayerProtocol.IPv4Protocol || prefixLength < 0) return QHostAddress.Null;
  return new QHostAddress((ip.toIPv4Address() | (2 ** (32 - prefixLength) - 1)) >>> 0);
}

function readInterface(records: Records, at: number): SystemInterface {
  const start = 4 * (at + HARDWARE);
  return {
    index: records.word(at + INDEX),
    name: scopeName(records.word(at + INDEX)),
    flags: records.word(at + FLAGS),
    type: records.word(at + TYPE),
    mtu: records.word(at + MTU),
    hardwareAddress: Buffer.from(records.bytes.subarray(start, start + records.word(at + HARDWARE_LENGTH))),
    addresses: [],
  };
}
