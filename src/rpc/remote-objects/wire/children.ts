// The value of a property that holds a child object, a model, or a POD of a type that the replica may not know.
import { defineCodec, OBJECT_COST, USER_ID, writeVariantAs } from '../../../datastream/wire.js';
import type { MetaType, Reader, Writer } from '../../../datastream/wire.js';
import { openNested, writeNested } from './streams.js';

export const ChildKind = { Object: 0, Model: 1, Pod: 2 } as const;

export const MODEL_CLASS = 'QAbstractItemModelAdapter';

interface Child<Part> {
  /** What the packets for it are addressed to. */
  readonly name: string;
  readonly typeName: string;
  readonly kind: number;
  readonly definition: Part | null;
  /** Null for a null pointer. */
  readonly values: Part | null;
}

/** Its readers are good for as long as the packet is open. */
export type IncomingChild = Child<Reader>;

/** Its parts are functions that write them. */
export type OutgoingChild = Child<() => void>;

function readChild(reader: Reader): IncomingChild {
  const name = reader.key();
  const typeName = reader.key();
  const kind = reader.uint8();
  const definition = openNested(reader);
  const values = reader.bool() ? null : openNested(reader);
  return { name, typeName, kind, definition: definition.pos < definition.end ? definition : null, values };
}

function writeParts(writer: Writer, { name, typeName, kind, definition, values }: OutgoingChild): void {
  writer.string(name);
  writer.string(typeName);
  writer.int8(kind);
  if (definition) writeNested(writer, definition);
  else writer.byteArray(null);
  writer.int8(Number(values === null));
  if (values) writeNested(writer, values);
}

const NAME = 'QRemoteObjectPackets::QRO_';

export const CHILD_TYPE: MetaType = {
  name: NAME,
  qt6Name: NAME,
  id: USER_ID,
  codec: defineCodec<unknown>({
    name: NAME,
    minSize: 14,
    cost: 8 * OBJECT_COST,
    read: readChild,
    write: (writer, child) => writeParts(writer, child as OutgoingChild),
    normalize: (child) => child,
    empty: () => null,
  }),
};

export function writeChild(writer: Writer, child: OutgoingChild): void {
  writeVariantAs(writer, CHILD_TYPE, child);
}
