import { kReader, kTransport } from '../core/internal.js';
import type { QObject } from '../core/qobject.js';
import type { AnySignal, Signal } from '../core/signal.js';
import type { DeviceReader } from './device-reader.js';
import type { Transport } from './transport.js';

/** What the promises and streams that a QIODevice offers need of it in turn. */
export interface Device extends QObject {
  readonly [kReader]: DeviceReader;
  readonly [kTransport]: Transport | null;
  readonly readyRead: Signal;
  readonly bytesWritten: Signal<[bytes: number]>;
  readonly aboutToClose: AnySignal;
  readonly readChannelFinished: Signal;
  isOpen(): boolean;
  isReadable(): boolean;
  isWritable(): boolean;
  isSequential(): boolean;
  isTextModeEnabled(): boolean;
  bytesAvailable(): number;
  bytesToWrite(): number;
  read(maxSize: number): Buffer;
  readLine(): Buffer;
  peek(maxSize: number): Buffer;
  write(data: Buffer): number;
  close(): void;
  errorString(): string;
  setErrorString(text: string): void;
}

/** Why the device's bytes have stopped coming, unless that was an orderly end. */
export function failureOf(device: Device): Error | null {
  return device[kTransport]?.failure() ?? device[kReader].failure;
}
