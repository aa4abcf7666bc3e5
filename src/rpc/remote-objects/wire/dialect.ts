import { formatOf, QT_5_12, QT_5_13, QT_6_0, type Format } from '../../../datastream/wire.js';
import type { RemoteProtocolVersion } from '../interface-types.js';

/** One version of the protocol. */
export interface Dialect {
  readonly version: RemoteProtocolVersion;
  /** What a host says first. */
  readonly greeting: string;
  readonly format: Format;
}

export const DIALECTS: Readonly<Record<RemoteProtocolVersion, Dialect>> = {
  '1.3': { version: '1.3', greeting: 'QtRO 1.3', format: formatOf(QT_5_12) },
  '2.0': { version: '2.0', greeting: 'QtRO 2.0', format: { ...formatOf(QT_6_0), littleEndian: true } },
};

const INNER_QT5 = formatOf(QT_5_13);
const INNER_QT6 = formatOf(QT_6_0);

/** Whether bytes of this format belong to protocol 2.0. */
export function isQt6(format: Format): boolean {
  return format.version >= QT_6_0;
}

/** Qt fills a byte array inside a packet through a stream with default settings, so it is always big-endian. */
export function innerFormat(outer: Format): Format {
  return isQt6(outer) ? INNER_QT6 : INNER_QT5;
}
