import type { Path } from './table.js';

/** @internal */
export const kPath = Symbol('path');

/** A position in a model. It does not follow its item when rows are inserted, removed or moved. */
export class QModelIndex {
  /** @internal From the top of the model down. */
  [kPath]: Path = [];

  /** False for `new QModelIndex()`, which stands for the top of a model, and for a position outside the model. */
  isValid(): boolean {
    return this[kPath].length > 0;
  }

  /** Its row, from 0; -1 if it is invalid. */
  row(): number {
    return this[kPath].at(-1)?.row ?? -1;
  }

  /** Its column, from 0; -1 if it is invalid. */
  column(): number {
    return this[kPath].at(-1)?.column ?? -1;
  }

  /** The item that it is a child of; an invalid index at the top. */
  parent(): QModelIndex {
    return indexAt(this[kPath].slice(0, -1));
  }

  /** Whether the other is the same position. */
  equals(other: QModelIndex): boolean {
    const path = other instanceof QModelIndex ? other[kPath] : null;
    const isSame = ({ row, column }: Path[number], i: number): boolean =>
      row === path?.[i]?.row && column === path[i].column;
    return path?.length === this[kPath].length && this[kPath].every(isSame);
  }
}

export function indexAt(path: Path): QModelIndex {
  const index = new QModelIndex();
  index[kPath] = path;
  return index;
}
