// The lists, names and nested streams that packets are made of.
import { OBJECT_COST, Reader, type Writer } from '../../../datastream/wire.js';
import { innerFormat } from './dialect.js';

export function readList<T>(reader: Reader, readItem: () => T): T[] {
  const items = [];
  for (let left = reader.uint32(); left > 0 && reader.allocate(OBJECT_COST) && !reader.failed(); left--) {
    items.push(readItem());
  }
  return reader.failed() ? [] : items;
}

export function writeList<T>(writer: Writer, items: readonly T[], writeItem: (item: T, index: number) => void): void {
  writer.int32(items.length);
  items.forEach(writeItem);
}

/** A QByteArray that holds a name. The null one is empty. */
export function readText(reader: Reader): string {
  return reader.utf8(Math.max(0, reader.size()));
}

export function writeText(writer: Writer, text: string | null): void {
  writer.byteArray(text === null ? null : Buffer.from(text));
}

/** A reader for the byte array that comes next, which `outer` steps over. It shares the outer one's limits. */
export function openNested(outer: Reader): Reader {
  const size = Math.max(0, outer.size());
  const inner = new Reader(innerFormat(outer.format));
  if (outer.need(size)) inner.reset(outer.bytes, outer.pos, (outer.pos += size));
  inner.allocationLimit = outer.allocationLimit;
  inner.allocated = outer.allocated;
  inner.depth = outer.depth;
  inner.typeNames = outer.typeNames;
  return inner;
}

/** Passes on what a nested reader has used up, and its failure. */
export function closeNested(outer: Reader, inner: Reader): void {
  outer.allocated = Math.max(outer.allocated, inner.allocated);
  if (inner.failed()) outer.fail(inner.status, inner.errorString());
}

/** Writes a byte array, whose contents `fill` writes. */
export function writeNested(writer: Writer, fill: () => void): void {
  const { format } = writer;
  const at = writer.reserve(4);
  writer.format = innerFormat(format);
  try {
    fill();
  } finally {
    writer.format = format;
  }
  writer.view.setUint32(at, writer.pos - at - 4, format.littleEndian);
}
