// One value as QSettings spells it in an INI file.
import { checkInteger, checkString, describe } from '../../core/checks.js';
import { shortestText } from '../codecs/json.js';
import { readVariant, writeVariant } from '../codecs/variant.js';
import { formatOf, QT_4_0, QT_5_6 } from '../format.js';
import { Reader } from '../reader.js';
import { builtInType } from '../types/meta-types.js';
import { TYPE_IDS } from '../types/type-ids.js';
import { kType, QVariant, variantOf } from '../values/qvariant.js';
import { Writer } from '../writer.js';
import { escapeItem, splitItems } from './escapes.js';
import { keySequenceText } from './key-names.js';

/** The types that are written as their integers, as in `@Size(640 480)`. */
const GEOMETRY = {
  Point: { id: TYPE_IDS.QPoint, keys: ['x', 'y'] },
  Size: { id: TYPE_IDS.QSize, keys: ['width', 'height'] },
  Rect: { id: TYPE_IDS.QRect, keys: ['x', 'y', 'width', 'height'] },
};
/** The stream version of the bytes after each of these marks. */
const VERSIONS = { Variant: QT_4_0, DateTime: QT_5_6 };
const MARKED = /^@(ByteArray|String|Variant|DateTime|Point|Size|Rect|Invalid)\((.*)\)$/s;

/** QSettings knows these types itself, so no registration applies. */
function builtIn(id: number, value: unknown): QVariant {
  const type = builtInType(id) ?? null;
  return variantOf(type, type?.codec.normalize(value, 0), false);
}

function bytesOf(mark: string, text: string): Buffer {
  const wide = /[\u0100-\uffff]/.exec(text);
  if (wide) throw new SyntaxError(`@${mark}(…) holds ${describe(wide[0])}, which is no byte`);
  return Buffer.from(text, 'latin1');
}

function parseVariant(mark: keyof typeof VERSIONS, text: string): QVariant {
  const reader = new Reader(formatOf(VERSIONS[mark]));
  reader.reset(bytesOf(mark, text));
  const variant = readVariant(reader) as QVariant;
  if (reader.pos < reader.end) reader.corrupt('More bytes follow the value');
  if (reader.failed()) throw new SyntaxError(`@${mark}(…) cannot be read: ${reader.errorString()}`);
  return variant;
}

function parseGeometry(mark: keyof typeof GEOMETRY, text: string): QVariant {
  const { id, keys } = GEOMETRY[mark];
  const numbers = text.split(' ').map((word) => (/^[+-]?\d+$/.test(word) ? Number(word) : NaN));
  if (numbers.length !== keys.length || numbers.some((number) => (number | 0) !== number)) {
    throw new SyntaxError(`@${mark}(…) takes ${keys.length} integers, not ${describe(text)}`);
  }
  return builtIn(id, Object.fromEntries(keys.map((key, i) => [key, numbers[i]])));
}

function parseItem(item: string): QVariant {
  const [, mark, text = ''] = MARKED.exec(item) ?? [];
  if (mark === 'String') return new QVariant(text);
  if (mark === 'ByteArray') return new QVariant(bytesOf(mark, text));
  if (mark === 'Variant' || mark === 'DateTime') return parseVariant(mark, text);
  if (mark === 'Point' || mark === 'Size' || mark === 'Rect') return parseGeometry(mark, text);
  if (item === '@Invalid()') return new QVariant();
  const [opening] = /^@(ByteArray|Variant|DateTime|Point|Size|Rect)\(/.exec(item) ?? [];
  if (opening) throw new SyntaxError(`${opening}… does not end with a parenthesis`);
  return new QVariant(item.startsWith('@@') ? item.slice(1) : item);
}

/**
 * Reads what follows the `=` in an INI file of QSettings. As there, a number or a boolean comes back as a QString.
 * Throws SyntaxError for an `@Variant(…)` or the like that cannot be read.
 */
export function fromSettingsText(text: string): QVariant {
  checkString('text', text);
  const items = splitItems(text.replace(/\r?\n$|\r$/, ''));
  const variants = items.map(parseItem);
  if (variants.length === 1) return variants[0] as QVariant;
  if (items.some((item) => /^@(?!@)/.test(item))) return new QVariant(variants);
  return builtIn(
    TYPE_IDS.QStringList,
    variants.map((variant) => variant.value()),
  );
}

function doubleText(value: number): string {
  return Number.isFinite(value) ? shortestText(value) : Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
}

/** The id of a variant's type, unless a registration has taken that type over. */
function builtInId(variant: QVariant): number | undefined {
  const type = variant[kType];
  return type && type.codec.name === builtInType(type.id)?.codec.name ? type.id : undefined;
}

/** Null for a value that QSettings does not store as text. */
function plainText(variant: QVariant, qtMajor: number): string | null {
  const value = variant.value();
  switch (builtInId(variant)) {
    case TYPE_IDS.QString:
    case TYPE_IDS.bool:
    case TYPE_IDS.int:
    case TYPE_IDS.uint:
    case TYPE_IDS.qlonglong:
    case TYPE_IDS.qulonglong:
      return String(value);
    case TYPE_IDS.double:
      return doubleText(value as number);
    case TYPE_IDS.float:
      return qtMajor === 5 ? null : doubleText(value as number);
    case TYPE_IDS.QKeySequence:
      return keySequenceText(value as number[]);
    default:
      return null;
  }
}

function itemText(variant: QVariant, qtMajor: number): string {
  if (!variant.isValid()) return '@Invalid()';
  const text = plainText(variant, qtMajor);
  if (text !== null)
    return escapeItem(text.includes('\0') ? `@String(${text})` : text.replace(/^@/, '@@'), qtMajor === 5);
  const id = builtInId(variant);
  if (id === TYPE_IDS.QByteArray)
    return escapeItem(`@ByteArray(${(variant.value() as Buffer).toString('latin1')})`, true);
  for (const [mark, geometry] of Object.entries(GEOMETRY)) {
    if (id !== geometry.id) continue;
    return `@${mark}(${geometry.keys.map((key) => (variant.value() as Record<string, number>)[key]).join(' ')})`;
  }
  const mark = id === TYPE_IDS.QDateTime ? 'DateTime' : 'Variant';
  const writer = new Writer(formatOf(VERSIONS[mark]));
  writeVariant(writer, variant);
  return escapeItem(`@${mark}(${writer.bytes.toString('latin1', 0, writer.pos)})`, true);
}

/**
 * Writes a value as QSettings does after the `=` in an INI file. The Qt type of a value that is not a QVariant is
 * inferred. Characters outside ASCII are left as they are, as in Qt 6. With a `qtMajor` of 5 they are escaped, which
 * both versions can read.
 */
export function toSettingsText(value: unknown, qtMajor: 5 | 6 = 6): string {
  checkInteger('qtMajor', qtMajor, 5, 6);
  const variant = new QVariant(value);
  const id = builtInId(variant);
  const items = id === TYPE_IDS.QStringList || id === TYPE_IDS.QVariantList ? (variant.value() as unknown[]) : null;
  // One item alone would be read back as no list.
  if (!items || (id === TYPE_IDS.QVariantList && items.length === 1)) return itemText(variant, qtMajor);
  return items.length === 0 ? '@Invalid()' : items.map((item) => itemText(new QVariant(item), qtMajor)).join(', ');
}
