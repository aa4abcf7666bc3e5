import {
  QHostAddress,
  QIODevice,
  QVariant,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  QxtRPCPeer,
  QxtRPCService,
  type QxtAbstractSignalSerializer,
  type QxtRPCError,
  type Signal,
} from 'qtnet';
import { eventually } from '../../support/events.js';
import { own } from '../../support/scope.js';

export const serializers = { length: QxtDataStreamSignalSerializer, line: QxtLineSignalSerializer };
export const framings = ['length', 'line'] as const;
export type FramingName = (typeof framings)[number];

/** Puts a frame around a body. */
export function framed(framing: FramingName, body: Buffer | string): Buffer {
  const bytes = typeof body === 'string' ? Buffer.from(body.replaceAll(' ', ''), 'hex') : body;
  if (framing === 'line') {
    return Buffer.from(`${bytes.toString('latin1').replaceAll('\\', '\\\\').replaceAll('\n', '\\n')}\n`, 'latin1');
  }
  const size = Buffer.alloc(4);
  size.writeUInt32LE(bytes.length);
  return Buffer.concat([size, bytes]);
}

/** A device whose input the test feeds, and whose output it reads. */
export class Wire extends QIODevice {
  readonly written: Buffer[] = [];
  #input: Buffer = Buffer.alloc(0);

  constructor() {
    super();
    this.open(QIODevice.ReadWrite);
  }

  feed(bytes: Buffer): void {
    this.#input = this.#input.length > 0 ? Buffer.concat([this.#input, bytes]) : bytes;
    this.readyRead.emit();
  }

  override isSequential(): boolean {
    return true;
  }

  protected override readData(target: Buffer): number {
    const count = this.#input.copy(target);
    this.#input = this.#input.subarray(count);
    return count;
  }

  protected override writeData(data: Buffer): number {
    this.written.push(Buffer.from(data));
    return data.length;
  }
}

/** A client service over a Wire. */
export function wired(serializer: QxtAbstractSignalSerializer = new QxtDataStreamSignalSerializer()) {
  const wire = new Wire();
  const service = own(new QxtRPCService(wire));
  service.setSerializer(serializer);
  const receive = (name: string, ...args: unknown[]) =>
    wire.feed(
      Buffer.from(
        serializer.serialize(
          name,
          args.map((arg) => new QVariant(arg)),
        ),
      ),
    );
  return { wire, service, receive, errors: errorsOf(service) };
}

export function errorsOf(service: Pick<QxtRPCService, 'errorOccurred'>): QxtRPCError[] {
  const errors: QxtRPCError[] = [];
  service.errorOccurred.connect((error) => errors.push(error));
  return errors;
}

/** The arguments of each call of that name from now on. */
export function callsTo(service: QxtRPCService | QxtRPCService<'server'>, name: string): unknown[][] {
  const calls: unknown[][] = [];
  (service as QxtRPCService).attachSlot(name, (...args) => calls.push(args));
  return calls;
}

export function serve(framing: FramingName = 'length', server = new QxtRPCPeer<'server'>()) {
  own(server).setSerializer(new serializers[framing]());
  if (!server.listen(QHostAddress.LocalHost)) throw new Error(server.errorString());
  return server;
}

/** A client that both ends know to be connected. */
export async function join(server: QxtRPCPeer<'server'>, client = new QxtRPCPeer()) {
  own(client).setSerializer(server.serializer());
  client.connect(QHostAddress.LocalHost, server.serverPort());
  const [[id]] = await Promise.all([server.clientConnected.nextEmission(), client.connectedToServer.nextEmission()]);
  return { client, id };
}

export async function pair(framing: FramingName = 'length') {
  const server = serve(framing);
  return { server, ...(await join(server)) };
}

export async function filled<T>(list: T[], count = 1): Promise<T[]> {
  await eventually(() => list.length >= count);
  return list;
}

const LIFE_SIGNALS = [
  'connectedToServer',
  'disconnectedFromServer',
  'serverError',
  'peerConnected',
  'peerDisconnected',
  'peerError',
  'clientConnected',
  'clientDisconnected',
] as const;

/** Logs a peer's signals whose names match, as in `serverError(1)`. */
export function lifeOf(peer: QxtRPCPeer | QxtRPCPeer<'server'>, pattern = /./): string[] {
  const log: string[] = [];
  for (const name of LIFE_SIGNALS.filter((name) => pattern.test(name))) {
    (peer[name] as Signal<number[]>).connect((...args) => log.push(`${name}(${args.join()})`));
  }
  return log;
}
