import {
  QDataStream,
  QRemoteObjectHost,
  QRemoteObjectNode,
  QxtRPCError,
  type RemoteProtocolVersion,
  type Signal,
} from 'qtnet';
import { own } from '../../support/scope.js';
import { Wire } from '../qxt/peers.js';
import { OvenReplica, OvenSimpleSource, TraySimpleSource, type Reading } from './rep_kitchen.js';

export const versions = ['1.3', '2.0'] as const;

export class Tray extends TraySimpleSource {
  twice(number: number) {
    return 2 * number + this.level();
  }
}

export class Oven extends OvenSimpleSource {
  /** What `work` does. */
  onWork: (how: string) => unknown = (how) => how;

  add(a: number, b: number): number;
  add(a: string, b: string): string;
  add(a: number | string, b: number | string) {
    return typeof a === 'number' ? a + Number(b) : `${a}${b}`;
  }

  start() {
    this.setPhase(Oven.Heating);
    this.alarm.emit('hot', 2);
  }

  work(how: string) {
    return this.onWork(how);
  }

  hottest(readings: Record<string, Reading>) {
    return Object.fromEntries(Object.entries(readings).filter(([, { degrees }]) => degrees > 100));
  }
}

export function hosting(version: RemoteProtocolVersion = '2.0', url = 'tcp://127.0.0.1:0') {
  const host = own(new QRemoteObjectHost(url));
  const oven = own(new Oven());
  host.setProtocolVersion(version);
  host.enableRemoting(oven);
  return { host, oven, hostErrors: errorsOf(host) };
}

export function nodeAt(url: string): QRemoteObjectNode {
  const node = own(new QRemoteObjectNode());
  node.connectToNode(url);
  return node;
}

export async function valid<T extends { waitForSourceAsync(): Promise<boolean>; destroy(): void }>(
  replica: T,
): Promise<T> {
  if (!(await own(replica).waitForSourceAsync())) throw new Error('The replica did not become valid');
  return replica;
}

/** A host with an oven, and a valid replica of it. */
export async function connected(version: RemoteProtocolVersion = '2.0') {
  const { host, ...rest } = hosting(version);
  const node = nodeAt(host.hostUrl());
  return { host, node, replica: await valid(node.acquire(OvenReplica)), ...rest };
}

/** A node's errors from now on, as `Code: message`. */
export function errorsOf(node: QRemoteObjectNode): string[] {
  const errors: string[] = [];
  node.errorOccurred.connect((code, error) =>
    errors.push(`${error instanceof QxtRPCError ? error.code : QRemoteObjectNode.ErrorCode[code]}: ${error.message}`),
  );
  return errors;
}

/** The emissions of signals from now on, each as its name and its arguments. */
export function logOf(signals: Record<string, { connect: Signal<never[]>['connect'] } | Signal<never>>): unknown[][] {
  const log: unknown[][] = [];
  for (const [name, signal] of Object.entries(signals)) {
    (signal as Signal<unknown[]>).connect((...args) => log.push([name, ...args]));
  }
  return log;
}

export type Field = readonly [type: string, value: unknown];

export function encode(version: RemoteProtocolVersion | 'nested', ...fields: Field[]): Buffer {
  const stream = new QDataStream();
  stream.setVersion(version === '1.3' ? 18 : 20);
  if (version === '2.0') stream.setByteOrder(QDataStream.LittleEndian);
  for (const [type, value] of fields) {
    if (type === 'raw') stream.writeRawData(value as Buffer);
    else stream.write(type, value);
  }
  return stream.toBuffer();
}

/** A packet of protocol 2.0, put together without the code under test. */
export function packetOf(type: number, name: string | null, ...fields: Field[]): Buffer {
  const body = encode('2.0', ['quint16', type], ...(name === null ? [] : [['QString', name] as const]), ...fields);
  return Buffer.concat([encode('2.0', ['quint32', body.length]), body]);
}

export function invokeOf(name: string, call: number, index: number, args: unknown[], serial = -1): Buffer {
  return packetOf(6, name, ['int', call], ['int', index], ['QVariantList', args], ['int', serial], ['int', -1]);
}

/** A client that the test speaks for. */
export function wiredClient(host: QRemoteObjectHost): Wire {
  const wire = own(new Wire());
  host.addHostSideConnection(wire);
  return wire;
}

/** A node whose host the test speaks for. */
export function wiredNode() {
  const wire = own(new Wire());
  const node = own(new QRemoteObjectNode());
  node.addClientSideConnection(wire);
  return { wire, node, errors: errorsOf(node) };
}

export function greetingOf(...names: string[]): Buffer {
  const objects = names.flatMap((name): Field[] => [
    ['QString', name],
    ['QString', name],
    ['QByteArray', null],
  ]);
  return Buffer.concat([packetOf(1, 'QtRO 2.0'), packetOf(9, null, ['int', names.length], ...objects)]);
}
