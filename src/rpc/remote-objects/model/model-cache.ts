import type { QVariant } from '../../../datastream/wire.js';
import { ItemDataRole, Orientation } from '../../../core/qt.js';
import type { Mirror } from '../replica/mirror.js';
import { Table, type Block, type Entry, type Item, type Path, type Size, type Span } from './table.js';

/** So many items are fetched at the start, and so many rows at once when they change. The rest come when asked for. */
const PREFETCHED = 10_000;
/** Beyond so many rows that a host has told of but not sent, more are only fetched when they are asked for. */
const MOST_OWED_ROWS = 100_000;
const ROWS_AROUND = 128;
const MOST_COLUMN_HEADERS = 1000;
const MOST_KEPT_HEADERS = 100_000;

/** What a cache tells its replica. */
export interface CacheListener {
  /** `cause` is the source's signal, if the model has changed in that way alone. */
  onLoaded(cause: Cause | null): void;
  onData(parent: Path, block: Block): void;
  onRows(change: 'inserted' | 'removed', parent: Path, rows: Span): void;
  onRowsMoved(rows: Span, destination: number): void;
  onHeaders(orientation: Orientation, sections: Span): void;
}

export type Cause =
  { readonly signal: 'layoutChanged' } | { readonly signal: 'columnsInserted'; parent: Path; columns: Span };

/** The whole model is being fetched. */
interface Loading {
  cause: Cause | null;
  /** Whether only the headers are still missing. */
  hasTable: boolean;
}

/** Keeps what was fetched of a model up to date. An answer is applied in its place among the signals, so both agree. */
export class ModelCache {
  top = new Table({ width: 0, height: 0 });
  /** The roles that each item has data for, in order. */
  roles: readonly number[] = [];
  readonly #mirror: Mirror;
  readonly #listener: CacheListener;
  /** By orientation, section and role. Null while it is being fetched. */
  readonly #headers = new Map<string, QVariant | null>();
  readonly #sizing = new WeakSet<Item>();
  #loading: Loading | null = null;
  /** The tables that wait for an answer. */
  readonly #fetching = new Set<Table>();

  constructor(mirror: Mirror, listener: CacheListener) {
    this.#mirror = mirror;
    this.#listener = listener;
  }

  load(cause: Cause | null = null): void {
    const loading: Loading = { cause: this.#loading ? null : cause, hasTable: false };
    this.#loading = loading;
    const onModel = ({ items, roles, size }: { items: Entry[]; roles: number[]; size: Size }): void => {
      if (this.#loading !== loading) return;
      loading.hasTable = true;
      this.roles = roles;
      this.top = new Table(size);
      this.top.store(items);
      this.#headers.clear();
      this.#fetching.clear();
      const columns = [0, Math.min(size.width, MOST_COLUMN_HEADERS) - 1] as const;
      this.#fetchHeaders(Orientation.Horizontal, columns, ItemDataRole.DisplayRole, () => {
        if (this.#loading !== loading) return;
        this.#loading = null;
        this.#listener.onLoaded(loading.cause);
      });
    };
    this.#ask('replicaCacheRequest', [PREFETCHED, []], onModel, () => this.#loading === loading && this.load());
  }

  /** Asks for it if it is missing. */
  item(path: Path): Item | undefined {
    const table = this.top.descend(path.slice(0, -1));
    const { row = -1, column = -1 } = path.at(-1) ?? {};
    const item = table?.item(row, column);
    if (item || !table?.has(row, column)) return item;
    this.#want(table, [row, row + ROWS_AROUND]);
    return undefined;
  }

  /** The children of an item. Asks for their number if it is not known. */
  children(path: Path): Table | null {
    const item = path.length === 0 ? undefined : this.item(path);
    if (!item) return path.length === 0 ? this.top : null;
    if (item.hasChildren && !item.children) this.#fetchSize(path, item);
    return item.children;
  }

  /** Asks for it if it is missing. */
  header(orientation: Orientation, section: number, role: number): QVariant | null {
    const count = orientation === Orientation.Horizontal ? this.top.columnCount : this.top.rowCount;
    const known = this.#headers.get([orientation, section, role].join());
    if (known !== undefined || section < 0 || section >= count) return known ?? null;
    const sections = [section, Math.min(section + ROWS_AROUND, count - 1)] as const;
    this.#fetchHeaders(orientation, sections, role, () => this.#listener.onHeaders(orientation, sections));
    return null;
  }

  hear(signal: string, args: readonly unknown[]): void {
    const [path, first, last] = args as [Path, number, number];
    if (signal === 'currentChanged') return;
    if (this.#loading) this.#loading.cause = null;
    // The answer that is on its way includes this change.
    if (this.#loading?.hasTable === false) return;
    if (signal === 'dataChanged') this.#onDataChanged(...(args as [Path, Path, number[]]));
    else if (signal === 'rowsInserted') this.#onRowsInserted(path, [first, last]);
    else if (signal === 'rowsRemoved') this.#onRowsRemoved(path, [first, last]);
    else if (signal === 'rowsMoved') this.#onRowsMoved(path, [first, last], args[3] as Path, args[4] as number);
    else if (signal === 'headerDataChanged') this.#onHeadersChanged(args[0] as Orientation, [first, last]);
    else if (signal === 'columnsInserted') this.load({ signal, parent: path, columns: [first, last] });
    else this.load(signal === 'layoutChanged' ? { signal } : null);
  }

  send(method: string, args: readonly unknown[]): boolean {
    const found = this.#mirror.remoteClass?.methods.find(method);
    return found !== undefined && this.#mirror.send(found, args);
  }

  /** `onTimeout` may ask again. After any other failure the model is loaded anew, or was reported as unreadable. */
  #ask(method: string, args: readonly unknown[], onResult: (result: never) => void, onTimeout?: () => unknown): void {
    const found = this.#mirror.remoteClass?.methods.find(method);
    if (!found) return;
    this.#mirror.ask(found, args, onResult as (result: unknown) => void).catch((error: unknown) => {
      if ((error as { code?: string }).code === 'Timeout') onTimeout?.();
    });
  }

  #want(table: Table, rows: Span, columns: Span = [0, table.columnCount - 1], roles: readonly number[] = []): void {
    table.want({ rows, columns, roles });
    this.#fetch(table);
  }

  #isFarBehind(): boolean {
    let owed = 0;
    for (const table of this.#fetching) owed += table.wantedCount;
    return owed >= MOST_OWED_ROWS;
  }

  #fetch(table: Table): void {
    const parent = this.#fetching.has(table) ? null : table.pathIn(this.top);
    const block = parent && table.nextWanted();
    if (!parent || !block) return;
    const { rows, columns } = block;
    const corners = ([0, 1] as const).map((end) => [...parent, { row: rows[end], column: columns[end] }]);
    const fetchMore = (): void => {
      this.#fetching.delete(table);
      this.#fetch(table);
    };
    const onRows = ({ items }: { items: Entry[] }): void => {
      // If its parent has moved meanwhile, these are the children of another item.
      const isOurs = this.top.descend(parent) === table;
      if (isOurs) table.store(items);
      if (isOurs) table.satisfy(block);
      fetchMore();
      const last = Math.min(rows[1], table.rowCount - 1);
      if (isOurs && last >= rows[0]) this.#listener.onData(parent, { ...block, rows: [rows[0], last] });
    };
    this.#fetching.add(table);
    this.#ask('replicaRowRequest', [...corners, this.roles], onRows, fetchMore);
  }

  #fetchSize(path: Path, item: Item): void {
    if (this.#sizing.has(item)) return;
    this.#sizing.add(item);
    const onSize = (size: Size): void => {
      this.#sizing.delete(item);
      const { row = -1, column = -1 } = path.at(-1) ?? {};
      const table = this.top.descend(path.slice(0, -1));
      const children = table?.item(row, column)?.children ? null : table?.open(row, column, size);
      if (children && children.rowCount > 0) this.#announceRows(children, path, [0, children.rowCount - 1]);
    };
    this.#ask('replicaSizeRequest', [path], onSize, () => this.#sizing.delete(item));
  }

  #fetchHeaders(orientation: Orientation, [first, last]: Span, role: number, onDone: () => void): void {
    const sections = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
    const keys = sections.map((section) => [orientation, section, role].join());
    if (this.#headers.size > MOST_KEPT_HEADERS) this.#headers.clear();
    for (const key of keys) if (!this.#headers.has(key)) this.#headers.set(key, null);
    const onHeaders = (values: QVariant[]): void => {
      keys.forEach((key, i) => this.#headers.set(key, values[i] ?? null));
      onDone();
    };
    const args = [sections.map(() => orientation), sections, sections.map(() => role)];
    this.#ask('replicaHeaderRequest', args, onHeaders, () =>
      this.#fetchHeaders(orientation, [first, last], role, onDone),
    );
  }

  #onDataChanged(topLeft: Path, bottomRight: Path, roles: readonly number[]): void {
    const parent = topLeft.slice(0, -1);
    const table = this.top.descend(parent);
    const [from, to] = [topLeft.at(-1), bottomRight.at(-1)];
    if (!table || !from || !to || !table.has(from.row, from.column)) return;
    const rows = [from.row, Math.min(to.row, table.rowCount - 1)] as const;
    const columns = [from.column, Math.min(to.column, table.columnCount - 1)] as const;
    if (rows[1] - rows[0] < PREFETCHED && !this.#isFarBehind()) return this.#want(table, rows, columns, roles);
    table.forget(rows);
    this.#listener.onData(parent, { rows, columns, roles });
  }

  #onRowsInserted(parent: Path, rows: Span): void {
    const table = this.top.descend(parent);
    const item = this.top.descend(parent.slice(0, -1))?.item(parent.at(-1)?.row ?? -1, parent.at(-1)?.column ?? -1);
    if (!table) return item && this.#fetchSize(parent, Object.assign(item, { hasChildren: true }));
    // A list with no rows may have had no columns either.
    if (rows[0] < 0 || rows[0] > table.rowCount || rows[1] < rows[0] || table.columnCount === 0) return this.load();
    table.insertRows(rows);
    this.#announceRows(table, parent, rows);
  }

  #announceRows(table: Table, parent: Path, rows: Span): void {
    this.#forgetRowHeaders(table);
    if (!this.#isFarBehind()) this.#want(table, [rows[0], Math.min(rows[1], rows[0] + PREFETCHED)]);
    this.#listener.onRows('inserted', parent, rows);
  }

  #onRowsRemoved(parent: Path, rows: Span): void {
    const table = this.top.descend(parent);
    if (!table) return;
    if (!holds(table, rows)) return this.load();
    table.removeRows(rows);
    this.#forgetRowHeaders(table);
    this.#listener.onRows('removed', parent, rows);
  }

  /** The host names parents by where they are after the move, which only the top is sure to survive. */
  #onRowsMoved(from: Path, rows: Span, to: Path, destination: number): void {
    const { top } = this;
    if (from.length + to.length > 0 || !holds(top, rows) || destination < 0 || destination > top.rowCount)
      return this.load();
    top.moveRows(rows, destination);
    this.#forgetRowHeaders(top);
    this.#listener.onRowsMoved(rows, destination);
  }

  #onHeadersChanged(orientation: Orientation, [first, last]: Span): void {
    this.#forgetHeaders(orientation, [first, last]);
    const tell = (): void => this.#listener.onHeaders(orientation, [first, last]);
    const count = orientation === Orientation.Horizontal ? this.top.columnCount : this.top.rowCount;
    const sections = [Math.max(0, first), Math.min(last, count - 1, Math.max(0, first) + MOST_COLUMN_HEADERS)] as const;
    this.#fetchHeaders(orientation, sections, ItemDataRole.DisplayRole, tell);
  }

  #forgetRowHeaders(table: Table): void {
    if (table === this.top) this.#forgetHeaders(Orientation.Vertical, [0, Infinity]);
  }

  #forgetHeaders(orientation: Orientation, [first, last]: Span): void {
    for (const key of this.#headers.keys()) {
      const section = Number(key.split(',')[1]);
      if (key.startsWith(`${orientation},`) && section >= first && section <= last) this.#headers.delete(key);
    }
  }
}

function holds(table: Table, [first, last]: Span): boolean {
  return first >= 0 && first <= last && last < table.rowCount;
}
