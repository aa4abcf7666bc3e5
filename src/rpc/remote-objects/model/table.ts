// The part of a remote model that has been fetched.
import type { QVariant } from '../../../datastream/wire.js';

export type Path = readonly { readonly row: number; readonly column: number }[];

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** An item, as a host sends it. */
export interface Entry {
  readonly path: Path;
  /** One for each role that was asked for. */
  readonly data: readonly QVariant[];
  readonly hasChildren: boolean;
  readonly flags: number;
  readonly children: readonly Entry[];
  /** Of its children; negative if the host does not tell. */
  readonly size: Size;
}

export interface Item extends Pick<Entry, 'data' | 'hasChildren' | 'flags'> {
  /** Null until their number is known. */
  children: Table | null;
}

/** Rows or columns, from one to another. */
export type Span = readonly [first: number, last: number];

/** Cells of one table, and the roles that have changed in them. No roles means all. */
export interface Block {
  readonly rows: Span;
  readonly columns: Span;
  readonly roles: readonly number[];
}

const MOST_ROWS_OF_REQUEST = 1000;

class Row {
  readonly items = new Map<number, Item>();
  /** What is to be fetched. */
  wanted: Omit<Block, 'rows'> | null = null;

  constructor(public position: number) {}
}

function join(a: Omit<Block, 'rows'> | null, b: Omit<Block, 'rows'>): Omit<Block, 'rows'> {
  if (!a) return b;
  const roles = a.roles.length === 0 || b.roles.length === 0 ? [] : [...new Set([...a.roles, ...b.roles])];
  return { columns: [Math.min(a.columns[0], b.columns[0]), Math.max(a.columns[1], b.columns[1])], roles };
}

/** The children of one item, or the top of the model. */
export class Table {
  rowCount: number;
  readonly columnCount: number;
  readonly #owner: { readonly table: Table; readonly row: Row; readonly column: number } | null;
  #rows = new Map<number, Row>();
  readonly #wanted = new Set<Row>();

  constructor({ width, height }: Size, owner: { table: Table; row: Row; column: number } | null = null) {
    this.rowCount = Math.max(0, height);
    this.columnCount = Math.max(0, width);
    this.#owner = owner;
  }

  /** How many rows are to be fetched. */
  get wantedCount(): number {
    return this.#wanted.size;
  }

  /** Where its item is now, below `top`. Null if that was removed. */
  pathIn(top: Table): Path | null {
    if (!this.#owner) return this === top ? [] : null;
    const { table, row, column } = this.#owner;
    const above = table.item(row.position, column)?.children === this ? table.pathIn(top) : null;
    return above && [...above, { row: row.position, column }];
  }

  has(row: number, column: number): boolean {
    return row >= 0 && row < this.rowCount && column >= 0 && column < this.columnCount;
  }

  item(row: number, column: number): Item | undefined {
    return this.#rows.get(row)?.items.get(column);
  }

  /** The children of the item at a path below this table, if they are known. */
  descend(path: Path): Table | null {
    return path.reduce<Table | null>((table, { row, column }) => table?.item(row, column)?.children ?? null, this);
  }

  /** Gives an item a table for its children. */
  open(row: number, column: number, size: Size): Table | null {
    const item = this.item(row, column);
    return item ? (item.children = new Table(size, { table: this, row: this.#row(row), column })) : null;
  }

  store(entries: readonly Entry[]): void {
    for (const { path, data, hasChildren, flags, children, size } of entries) {
      const { row = -1, column = -1 } = path.at(-1) ?? {};
      if (!this.has(row, column)) continue;
      this.#row(row).items.set(column, {
        data,
        hasChildren,
        flags,
        children: this.item(row, column)?.children ?? null,
      });
      if (hasChildren && size.height >= 0) this.open(row, column, size)?.store(children);
    }
  }

  /** The caller keeps the number of rows small. */
  want({ rows, ...what }: Block): void {
    for (let position = Math.max(0, rows[0]); position <= Math.min(rows[1], this.rowCount - 1); position++) {
      const row = this.#row(position);
      row.wanted = join(row.wanted, what);
      this.#wanted.add(row);
    }
  }

  /** What to ask the host for next. */
  nextWanted(): Block | null {
    const [oldest] = this.#wanted;
    if (!oldest?.wanted) return null;
    let what = oldest.wanted;
    let last = oldest.position;
    for (
      let next;
      last - oldest.position + 1 < MOST_ROWS_OF_REQUEST && (next = this.#rows.get(last + 1)?.wanted);
      last++
    ) {
      what = join(what, next);
    }
    return { rows: [oldest.position, last], ...what };
  }

  /** The host has answered for a block, with what it held at that moment. */
  satisfy({ rows, columns }: Block): void {
    for (let position = rows[0]; position <= rows[1]; position++) {
      const row = this.#rows.get(position);
      if (!row?.wanted || row.wanted.columns[0] < columns[0] || row.wanted.columns[1] > columns[1]) continue;
      row.wanted = null;
      this.#wanted.delete(row);
      if (row.items.size === 0) this.#rows.delete(position);
    }
  }

  /** Forgets the items of rows, which are fetched again when they are asked for. */
  forget([first, last]: Span): void {
    for (const row of this.#rows.values()) if (row.position >= first && row.position <= last) row.items.clear();
  }

  insertRows([first, last]: Span): void {
    const count = last - first + 1;
    if (first < this.rowCount) this.#shift((position) => (position < first ? position : position + count));
    this.rowCount += count;
  }

  removeRows([first, last]: Span): void {
    const count = last - first + 1;
    this.#shift((position) => (position < first ? position : position > last ? position - count : -1));
    this.rowCount -= count;
  }

  /** To before the row that was at `destination`. */
  moveRows([first, last]: Span, destination: number): void {
    const count = last - first + 1;
    const target = destination > last ? destination - count : destination;
    this.#shift((position) => {
      if (position >= first && position <= last) return target + position - first;
      const without = position > last ? position - count : position;
      return without >= target ? without + count : without;
    });
  }

  #row(position: number): Row {
    const row = this.#rows.get(position) ?? new Row(position);
    this.#rows.set(position, row);
    return row;
  }

  #shift(move: (position: number) => number): void {
    const rows = [...this.#rows.values()];
    this.#rows = new Map();
    for (const row of rows) {
      row.position = move(row.position);
      if (row.position < 0) this.#wanted.delete(row);
      else this.#rows.set(row.position, row);
    }
  }
}
