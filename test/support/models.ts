import { QModelIndex, type QAbstractItemModelReplica } from 'qtnet';

/** What a model shows, row by row. A row's children follow its cells, as one more entry. */
export function rowsOf(model: QAbstractItemModelReplica, parent = new QModelIndex()): unknown[][] {
  return Array.from({ length: model.rowCount(parent) }, (_, row) => {
    const cells = Array.from({ length: model.columnCount(parent) }, (_, column) =>
      model.data(model.index(row, column, parent)),
    );
    const first = model.index(row, 0, parent);
    return model.hasChildren(first) ? [...cells, rowsOf(model, first)] : cells;
  });
}
