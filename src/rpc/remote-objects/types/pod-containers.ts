// Qt 6 wraps a container of PODs, so that a dynamic replica, which has no C++ type for it, can still read it.
import { defineCodec, listCodec, OBJECT_COST, parseTypeName, spell, spend, USER_ID } from '../../../datastream/wire.js';
import { makeMetaType, variantCodec, variantOf, writeVariantAs } from '../../../datastream/wire.js';
import type { Codec, MetaType, QVariant, Reader, Writer } from '../../../datastream/wire.js';
import { closeNested, openNested, readText, writeNested, writeText } from '../wire/streams.js';

const MOST_UNNAMED_FIELDS = 64;

/** What Qt 6 announces in place of the container's type. */
export const OPAQUE_LIST = 'QtROSequentialContainer';
export const OPAQUE_MAP = 'QtROAssociativeContainer';

export function isOpaque(type: string): boolean {
  return type === OPAQUE_LIST || type === OPAQUE_MAP;
}

/** A list or a map whose values are PODs. */
export interface PodContainer extends MetaType {
  /** The type of the keys, if any, and that of the values. */
  readonly itemNames: readonly string[];
}

export function isPodContainer(type: MetaType): type is PodContainer {
  return 'itemNames' in type;
}

/** Stands in for a POD that the host has not announced: an array of its fields, each of which names its own type. */
function unnamedPod(name: string, count: number): Codec<unknown[]> {
  const list = listCodec(variantCodec, name);
  return defineCodec({
    ...list,
    minSize: count * variantCodec.minSize,
    cost: (count + 1) * OBJECT_COST,
    read(reader) {
      spend();
      const fields = Array.from({ length: reader.enter() ? count : 0 }, () => variantCodec.read(reader));
      reader.depth--;
      return fields;
    },
    write: (writer, fields) => list.normalize(fields, writer.depth).forEach((item) => variantCodec.write(writer, item)),
  });
}

/** The types that a container may have: the known one, or else one for each number of fields that its POD may have. */
function* candidates(reader: Reader, name: string, itemNames: readonly string[]): Generator<MetaType | PodContainer> {
  const known = tryType(() => reader.typeNames?.known(name) ?? reader.typeNames?.resolve(name));
  if (known) {
    yield known;
    return;
  }
  const [podName = ''] = itemNames.slice(-1);
  const keyType = itemNames.length > 1 ? tryType(() => reader.typeNames?.resolve(itemNames[0] ?? '')) : undefined;
  for (let count = 1; count <= MOST_UNNAMED_FIELDS; count++) {
    spend(name.length);
    const local = (node: { name: string; args: readonly unknown[] }): Codec | undefined =>
      node.args.length > 0 ? undefined : node.name === podName ? unnamedPod(podName, count) : keyType?.codec;
    const type = tryType(() => makeMetaType(name, local));
    if (type) yield { ...type, itemNames };
  }
}

function tryType(find: () => MetaType | undefined): MetaType | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}

/** Gives a variant of the container's real type. */
function readWrapped(reader: Reader, itemCount: number): QVariant | null {
  const readItemNames = (from: Reader): string[] => Array.from({ length: itemCount }, () => readText(from));
  const name = readText(reader);
  const itemNames = readItemNames(reader);
  const { pos } = reader;
  let inner = openNested(reader);
  for (const type of reader.failed() ? [] : candidates(reader, name, itemNames)) {
    reader.pos = pos;
    inner = openNested(reader);
    readItemNames(inner);
    const value = type.codec.read(inner);
    if (inner.failed() || inner.pos < inner.end) continue;
    closeNested(reader, inner);
    return variantOf(type, value, false);
  }
  closeNested(reader, inner);
  reader.corrupt(`A ${name.slice(0, 100)} cannot be read`);
  return null;
}

function wrapper(className: string, itemCount: number): MetaType {
  const name = `QRemoteObjectPackets::${className}`;
  const codec = defineCodec<unknown>({
    name,
    minSize: 12,
    cost: OBJECT_COST,
    read: (reader) => readWrapped(reader, itemCount),
    write(writer, wrapped) {
      const [type, value] = wrapped as [PodContainer, unknown];
      const writeItemNames = (): void => type.itemNames.forEach((itemName) => writeText(writer, itemName));
      // Qt 6 finds the type by this name, and has no QVector of its own.
      writeText(writer, spell(parseTypeName(type.qt6Name)).replace(/^QVector</, 'QList<'));
      writeItemNames();
      writeNested(writer, () => {
        writeItemNames();
        type.codec.write(writer, value);
      });
    },
    normalize: (value) => value,
    empty: () => null,
  });
  return { name, qt6Name: name, id: USER_ID, codec };
}

export const LIST_WRAPPER = wrapper('QSQ_', 1);
export const MAP_WRAPPER = wrapper('QAS_', 2);

export function writeWrapped(writer: Writer, type: PodContainer, value: unknown): void {
  writeVariantAs(writer, type.itemNames.length === 1 ? LIST_WRAPPER : MAP_WRAPPER, [type, value]);
}
