import { checkInteger, describe, MAX_INT32, memberOf } from '../../../core/checks.js';
import { ItemDataRole, Orientation } from '../../../core/qt.js';
import { Signal } from '../../../core/signal.js';
import { ReplicaState } from '../constants.js';
import type { QRemoteObjectNode } from '../qremoteobjectnode.js';
import type { Mirror } from '../replica/mirror.js';
import {
  kFollow,
  kHearSignal,
  kHearState,
  kHearValues,
  kMirror,
  kOwnState,
  ReplicaBase,
} from '../replica/replica-base.js';
import { MODEL_INTERFACE } from '../types/qt-interfaces.js';
import type { Member } from '../types/remote-class.js';
import { ModelCache, type CacheListener } from './model-cache.js';
import { indexAt, kPath, QModelIndex } from './qmodelindex.js';
import type { Path } from './table.js';

const TOP = new QModelIndex();

type RangeSignal = Signal<[parent: QModelIndex, first: number, last: number]>;

/**
 * A replica of a Qt model: a list, a table or a tree. It is initialized once it has the first 10,000 items and the
 * column headers. Anything else is null when it is first asked for, and a signal tells when it has arrived.
 */
export class QAbstractItemModelReplica extends ReplicaBase {
  /** @internal */
  static readonly remoteInterface = MODEL_INTERFACE;

  /** Emitted when items have arrived or changed. An empty `roles` means all. */
  readonly dataChanged: Signal<[topLeft: QModelIndex, bottomRight: QModelIndex, roles: number[]]> = new Signal(
    this,
    'dataChanged(QModelIndex,QModelIndex,QList<int>)',
  );
  /** Emitted when rows have been inserted. Their data follows with `dataChanged`. */
  readonly rowsInserted: RangeSignal = new Signal(this, 'rowsInserted(QModelIndex,int,int)');
  /** Emitted when rows have been removed. */
  readonly rowsRemoved: RangeSignal = new Signal(this, 'rowsRemoved(QModelIndex,int,int)');
  /** Emitted when rows at the top of the model have moved to before `row`. Any other move is a `modelReset`. */
  readonly rowsMoved: Signal<
    [parent: QModelIndex, first: number, last: number, destination: QModelIndex, row: number]
  > = new Signal(this, 'rowsMoved(QModelIndex,int,int,QModelIndex,int)');
  /** Emitted when columns have been inserted. A Qt host does not tell of columns that are removed. */
  readonly columnsInserted: RangeSignal = new Signal(this, 'columnsInserted(QModelIndex,int,int)');
  /** Emitted when headers have arrived or changed. */
  readonly headerDataChanged: Signal<[orientation: Orientation, first: number, last: number]> = new Signal(
    this,
    'headerDataChanged(Qt::Orientation,int,int)',
  );
  /** Emitted when the items have been reordered, as by sorting. */
  readonly layoutChanged: Signal = new Signal(this, 'layoutChanged()');
  /** Emitted when the model has been fetched anew, so that anything in it may differ. */
  readonly modelReset: Signal = new Signal(this, 'modelReset()');
  #cache: ModelCache | null = null;
  /** It lags behind the mirror's while the first items are fetched. */
  #state = ReplicaState.Default;

  /** How many rows the top of the model has, or the item `parent`. */
  rowCount(parent: QModelIndex = TOP): number {
    return this.#cache?.children(pathOf(parent))?.rowCount ?? 0;
  }

  /** How many columns the top of the model has, or the item `parent`. */
  columnCount(parent: QModelIndex = TOP): number {
    return this.#cache?.children(pathOf(parent))?.columnCount ?? 0;
  }

  /** Whether an item has children, even if their number has not arrived yet. */
  hasChildren(parent: QModelIndex = TOP): boolean {
    const known = this.#cache?.top.descend(pathOf(parent));
    return known ? known.rowCount > 0 : (this.#cache?.item(parent[kPath])?.hasChildren ?? false);
  }

  /** The position of an item; an invalid one if it lies outside the model. */
  index(row: number, column = 0, parent: QModelIndex = TOP): QModelIndex {
    checkInteger('row', row, -MAX_INT32);
    checkInteger('column', column, -MAX_INT32);
    const isThere = this.#cache?.children(pathOf(parent))?.has(row, column);
    return isThere ? indexAt([...parent[kPath], { row, column }]) : new QModelIndex();
  }

  /** An item's value for a role, as `toJS()` gives it. Null if there is none, or it has not arrived. */
  data(index: QModelIndex, role: number = ItemDataRole.DisplayRole): unknown {
    checkInteger('role', role, 0, MAX_INT32);
    return this.#cache?.item(pathOf(index))?.data[this.#cache.roles.indexOf(role)]?.toJS() ?? null;
  }

  /** Whether an item has arrived, and the host shares that role. If it has not arrived, this asks for it. */
  hasData(index: QModelIndex, role: number = ItemDataRole.DisplayRole): boolean {
    return this.#cache?.item(pathOf(index)) !== undefined && this.#cache.roles.includes(role);
  }

  /** An item's `Qt::ItemFlags`; 0 if it has not arrived. */
  flags(index: QModelIndex): number {
    return this.#cache?.item(pathOf(index))?.flags ?? 0;
  }

  /** The header of a column (`Qt.Horizontal`) or of a row (`Qt.Vertical`). Null if there is none, or it has not arrived. */
  headerData(
    section: number,
    orientation: Orientation = Orientation.Horizontal,
    role: number = ItemDataRole.DisplayRole,
  ): unknown {
    checkInteger('section', section, -MAX_INT32);
    checkInteger('role', role, 0, MAX_INT32);
    if (memberOf(Orientation, orientation) === undefined) {
      throw new RangeError(`orientation must be Qt.Horizontal or Qt.Vertical, not ${describe(orientation)}`);
    }
    return this.#cache?.header(orientation, section, role)?.toJS() ?? null;
  }

  /** Asks the source to change an item, and gives whether that was sent. `dataChanged` tells when it has. */
  setData(index: QModelIndex, value: unknown, role: number = ItemDataRole.EditRole): boolean {
    const path = pathOf(index);
    const isThere = this.#cache?.top.descend(path.slice(0, -1))?.has(index.row(), index.column());
    return isThere === true && this.#cache?.send('replicaSetData', [path, value, role]) === true;
  }

  /** The roles that the host shares. */
  availableRoles(): number[] {
    return [...(this.#cache?.roles ?? [])];
  }

  /** The names of the model's roles, by their numbers. */
  roleNames(): Map<number, string> {
    const names = this[kMirror]?.values[1];
    return new Map(
      names instanceof Map ? [...(names as Map<number, Buffer>)].map(([role, name]) => [role, name.toString()]) : [],
    );
  }

  /** @internal */
  override [kFollow](node: QRemoteObjectNode, mirror: Mirror): void {
    super[kFollow](node, mirror);
    this.#cache = new ModelCache(mirror, this.#listener());
    if (mirror.state === ReplicaState.Valid) this.#cache.load();
  }

  /** @internal */
  override [kOwnState](): ReplicaState {
    return this.#state;
  }

  /** @internal */
  override [kHearState](): void {
    const state = super[kOwnState]();
    if (state === ReplicaState.SignatureMismatch || (state === ReplicaState.Suspect && this.isReplicaValid()))
      this.#enter(state);
  }

  /** @internal */
  [kHearValues](): void {
    this.#cache?.load();
  }

  /** @internal */
  [kHearSignal]({ name }: Member, args: readonly unknown[]): void {
    this.#cache?.hear(name, args);
  }

  #enter(state: ReplicaState): void {
    this.#state = state;
    super[kHearState]();
  }

  #listener(): CacheListener {
    const corner = (parent: Path, row: number, column: number): QModelIndex => indexAt([...parent, { row, column }]);
    return {
      onLoaded: (cause) => {
        if (cause?.signal === 'columnsInserted') this.columnsInserted.emit(indexAt(cause.parent), ...cause.columns);
        else (cause ? this.layoutChanged : this.modelReset).emit();
        if (this[kMirror]?.state === ReplicaState.Valid) this.#enter(ReplicaState.Valid);
      },
      onData: (parent, { rows, columns, roles }) =>
        this.dataChanged.emit(corner(parent, rows[0], columns[0]), corner(parent, rows[1], columns[1]), [...roles]),
      onRows: (change, parent, rows) =>
        (change === 'inserted' ? this.rowsInserted : this.rowsRemoved).emit(indexAt(parent), ...rows),
      onRowsMoved: (rows, destination) => this.rowsMoved.emit(TOP, ...rows, TOP, destination),
      onHeaders: (orientation, sections) => this.headerDataChanged.emit(orientation, ...sections),
    };
  }
}

function pathOf(index: QModelIndex): Path {
  if (!(index instanceof QModelIndex))
    throw new TypeError(`Expected a QModelIndex from index(), not ${describe(index)}`);
  return index[kPath];
}
