// Vectors, matrices, polygons and regions.
import { defineCodec, OBJECT_COST, SLOT_COST, type Codec } from '../codec.js';
import { defineLayout, field } from '../layout.js';
import { listCodec } from '../lists.js';
import { doubleCodec, floatCodec } from '../numbers.js';
import { uniformCodec } from '../records.js';
import { pointCodec, pointFCodec, rectCodec } from '../values.js';

function matrix(name: string, keys: string[], identity: Record<string, number>): Codec {
  const fields = keys.map((key) => field(key, doubleCodec));
  return defineLayout(name, fields, () => identity);
}

export function transformCodec(): Codec {
  return matrix('QTransform', ['m11', 'm12', 'm13', 'm21', 'm22', 'm23', 'm31', 'm32', 'm33'], {
    m11: 1,
    m22: 1,
    m33: 1,
  });
}

const CELLS = 16;

function identityCells(): number[] {
  return Array.from({ length: CELLS }, (_, i) => Number(i % 5 === 0));
}

function matrix4x4Codec(): Codec {
  const cellList = listCodec(floatCodec, 'QMatrix4x4');

  function acceptCells(value: unknown, depth: number): unknown[] {
    const cells = cellList.normalize(value, depth);
    if (cells.length !== CELLS)
      throw new RangeError(`A QMatrix4x4 is ${CELLS} numbers, row by row, not ${cells.length}`);
    return cells;
  }

  return defineCodec<unknown[]>({
    name: 'QMatrix4x4',
    minSize: CELLS * floatCodec.minSize,
    cost: OBJECT_COST + CELLS * SLOT_COST,
    read(reader) {
      const cells = Array.from({ length: CELLS }, () => floatCodec.read(reader));
      return reader.failed() ? identityCells() : cells;
    },
    write(writer, value) {
      for (const cell of acceptCells(value, writer.depth)) floatCodec.write(writer, cell);
    },
    normalize: acceptCells,
    empty: identityCells,
  });
}

/** A region is a byte array of drawing commands. Since Qt 2 there is only this one, with a list of rectangles. */
const RECTANGLES = 10;

function regionSize(rects: unknown[]): number {
  return 8 + rects.length * rectCodec.minSize;
}

function regionCodec(): Codec {
  const rectList = listCodec(rectCodec, 'QRegion');
  return defineCodec<unknown[]>({
    ...rectList,
    read(reader) {
      const start = reader.offset();
      const size = reader.size();
      if (size <= 0) return size === 0 ? [] : reader.lossy([]);
      const command = reader.int32();
      if (command !== RECTANGLES) reader.corrupt(`A QRegion has the unknown command ${command}`, 4);
      const rects = rectList.read(reader);
      if (size !== regionSize(rects)) {
        reader.corrupt(`A QRegion of ${rects.length} rectangles cannot take ${size} bytes`, reader.offset() - start);
      }
      return reader.failed() || rects.length === 0 ? reader.lossy([]) : rects;
    },
    write(writer, value): void {
      const rects = rectList.normalize(value, writer.depth);
      if (rects.length === 0) return writer.size(0);
      writer.size(regionSize(rects));
      writer.int32(RECTANGLES);
      rectList.write(writer, rects);
    },
    compare: undefined,
  });
}

export function geometryCodecs(): Codec[] {
  return [
    uniformCodec('QVector2D', floatCodec, ['x', 'y']),
    uniformCodec('QVector3D', floatCodec, ['x', 'y', 'z']),
    uniformCodec('QVector4D', floatCodec, ['x', 'y', 'z', 'w']),
    defineCodec({
      ...uniformCodec('QQuaternion', floatCodec, ['scalar', 'x', 'y', 'z']),
      empty: () => ({ scalar: 1, x: 0, y: 0, z: 0 }),
    }),
    matrix('QMatrix', ['m11', 'm12', 'm21', 'm22', 'dx', 'dy'], { m11: 1, m22: 1 }),
    transformCodec(),
    matrix4x4Codec(),
    listCodec(pointCodec, 'QPolygon'),
    listCodec(pointFCodec, 'QPolygonF'),
    regionCodec(),
  ];
}
