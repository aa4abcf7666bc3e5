// Qt's small value classes.
import { describe } from '../../core/checks.js';
import { NetworkLayerProtocol, QHostAddress, toAddress, type AddressLike } from '../../values/qhostaddress.js';
import { QT_6_0, Status } from '../format.js';
import { bitsFromBytes, kBits, QBitArray, type BitsLike } from '../values/qbitarray.js';
import type { QRect } from '../values/value-types.js';
import { BUFFER_COST, defineCodec, defineLeaf, OBJECT_COST, wrongType, type Codec } from './codec.js';
import { defineLayout, field } from './layout.js';
import { boolCodec, doubleCodec, intCodec, ucharCodec, uintCodec } from './numbers.js';
import { structCodec, uniformCodec } from './records.js';
import { labelCodec, stringCodec } from './text.js';

const RECT_KEYS = ['x', 'y', 'width', 'height'];
const rectFields = uniformCodec('QRect', intCodec, RECT_KEYS);

/** On the wire it has the last column and row in place of the width and height. Both wrap around, as in Qt. */
export const rectCodec = defineCodec({
  ...rectFields,
  read(reader) {
    const rect = rectFields.read(reader) as QRect;
    if (reader.failed()) return { ...rect, width: 0, height: 0 };
    return { ...rect, width: (rect.width - rect.x + 1) | 0, height: (rect.height - rect.y + 1) | 0 };
  },
  write(writer, value) {
    const { x, y, width, height } = rectFields.normalize(value, writer.depth) as QRect;
    for (const number of [x, y, x + width - 1, y + height - 1]) writer.int32(number);
  },
});

/** Qt's default size is the invalid one. */
function anySizeCodec(name: string, codec: Codec): Codec {
  return defineCodec({ ...uniformCodec(name, codec, ['width', 'height']), empty: () => ({ width: -1, height: -1 }) });
}

export const sizeCodec = anySizeCodec('QSize', intCodec);
export const pointCodec = uniformCodec('QPoint', intCodec, ['x', 'y']);
export const pointFCodec = uniformCodec('QPointF', doubleCodec, ['x', 'y']);

const NO_BITS = new QBitArray();

const bitArrayCodec = defineLeaf<QBitArray>({
  name: 'QBitArray',
  minSize: 4,
  cost: OBJECT_COST + BUFFER_COST,
  empty: NO_BITS,
  accept: (value) => (value instanceof QBitArray ? value : new QBitArray(value as BitsLike)),
  read(reader) {
    const size = reader.format.version < QT_6_0 ? reader.uint32() : Number(reader.int64());
    if (size < 0) reader.fail(Status.ReadCorruptData, 'A QBitArray has an impossible size', 8);
    const bytes = reader.raw(Math.max(0, Math.ceil(size / 8)));
    if (size % 8 !== 0 && (bytes.at(-1) ?? 0) >> (size % 8) !== 0)
      reader.corrupt('A QBitArray has bits past its end', 1);
    return reader.failed() ? NO_BITS : bitsFromBytes(bytes, size);
  },
  write(writer, bits) {
    if (writer.format.version < QT_6_0) uintCodec.write(writer, bits.size());
    else writer.int64(BigInt(bits.size()));
    writer.raw(bits[kBits]);
  },
});

const { IPv4Protocol, IPv6Protocol, AnyIPProtocol, UnknownNetworkLayerProtocol } = NetworkLayerProtocol;
const PROTOCOLS = [IPv4Protocol, IPv6Protocol, AnyIPProtocol, UnknownNetworkLayerProtocol];

const hostAddressCodec = defineLeaf<QHostAddress>({
  name: 'QHostAddress',
  minSize: 1,
  cost: OBJECT_COST + 2 * BUFFER_COST,
  empty: QHostAddress.Null,
  accept(value) {
    const address = toAddress((value === null ? '' : value) as AddressLike);
    if (address.isNull() && typeof value === 'string' && value !== '') {
      throw new RangeError(`${describe(value)} is no IP address`);
    }
    return address;
  },
  read(reader) {
    const code = reader.int8();
    const protocol = PROTOCOLS.find((known: number) => known === code);
    if (protocol === undefined) reader.corrupt(`A QHostAddress has the unknown protocol ${code}`, 1);
    if (protocol === AnyIPProtocol) return QHostAddress.Any;
    if (protocol !== IPv4Protocol && protocol !== IPv6Protocol) return QHostAddress.Null;
    const address = protocol === IPv4Protocol ? reader.uint32() : reader.raw(16);
    const scopeId = protocol === IPv6Protocol ? labelCodec.read(reader) : '';
    return reader.failed() ? QHostAddress.Null : new QHostAddress(address, scopeId);
  },
  write(writer, address) {
    writer.int8(address.protocol());
    if (address.protocol() === IPv4Protocol) writer.int32(address.toIPv4Address());
    if (address.protocol() !== IPv6Protocol) return;
    writer.raw(address.toIPv6Address());
    writer.string(address.scopeId() || null);
  },
});

export const nullPointerCodec = defineLeaf<null>({
  name: 'std::nullptr_t',
  minSize: 0,
  cost: 0,
  empty: null,
  accept(value) {
    if (value !== null) throw wrongType('std::nullptr_t', 'null', value);
    return value;
  },
  read: () => null,
  write: () => undefined,
});

export const valueCodecs: readonly Codec[] = [
  pointCodec,
  pointFCodec,
  sizeCodec,
  anySizeCodec('QSizeF', doubleCodec),
  uniformCodec('QLine', intCodec, ['x1', 'y1', 'x2', 'y2']),
  uniformCodec('QLineF', doubleCodec, ['x1', 'y1', 'x2', 'y2']),
  rectCodec,
  uniformCodec('QRectF', doubleCodec, RECT_KEYS),
  structCodec('QRegularExpression', [
    { key: 'pattern', codec: stringCodec },
    { key: 'options', codec: uintCodec },
  ]),
  bitArrayCodec,
  hostAddressCodec,
  nullPointerCodec,
];

export function regExpCodec(): Codec {
  return defineLayout(
    'QRegExp',
    [
      field('pattern', labelCodec),
      field('caseSensitive', boolCodec),
      field('patternSyntax', ucharCodec),
      field('minimal', boolCodec),
    ],
    () => ({ caseSensitive: true }),
  );
}
