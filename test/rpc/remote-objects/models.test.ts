// A model's replica, against a source that answers as Qt's adapter does. The tests of real Qt have the rest.
import { QModelIndex, QObject, Qt, QRemoteObjectReplica, Signal } from 'qtnet';
import { expect, test, vi } from 'vitest';
import { MODEL_INTERFACE } from '../../../src/rpc/remote-objects/types/qt-interfaces.js';
import { passes } from '../../support/events.js';
import { rowsOf } from '../../support/models.js';
import { dice } from '../../support/mutations.js';
import { own, warnings } from '../../support/scope.js';
import { hosting, logOf, nodeAt, valid } from './support.js';

type Path = { row: number; column: number }[];
const at = (row: number): Path => [{ row, column: 0 }];
const PATIENCE = { timeout: 30_000, interval: 2 };

/** One column of texts. */
function sharedList(rows: string[]) {
  const source = own(new QObject());
  const names = ['availableRolesChanged', ...(MODEL_INTERFACE.signals ?? []).map(({ name }) => name)];
  const signals = new Map(names.map((name) => [name, new Signal<unknown[]>(source, name)]));
  const emit = (name: string, ...args: unknown[]) => signals.get(name)?.emit(...args);
  const entries = (first: number, count: number) =>
    rows.slice(first, first + count).map((text, i) => {
      return {
        path: at(first + i),
        data: [text],
        hasChildren: false,
        flags: 33,
        children: [],
        size: { width: 0, height: 0 },
      };
    });
  function set(row: number, text: string) {
    rows[row] = text;
    emit('dataChanged', at(row), at(row), [Qt.DisplayRole]);
  }
  Object.assign(source, Object.fromEntries(signals), {
    availableRoles: () => [Qt.DisplayRole],
    roleNames: () => new Map([[Qt.DisplayRole, 'display']]),
    replicaSizeRequest: () => ({ width: 0, height: 0 }),
    replicaRowRequest: ([start]: Path, [end]: Path) => ({
      items: entries(start?.row ?? 0, (end?.row ?? 0) - (start?.row ?? 0) + 1),
    }),
    replicaHeaderRequest: (_orientations: number[], sections: number[]) => sections.map((section) => `#${section}`),
    replicaSetCurrentIndex: () => undefined,
    replicaSetData: ([index]: Path, text: string) => set(index?.row ?? 0, text),
    replicaCacheRequest: (size: bigint) => ({
      items: entries(0, Number(size)),
      roles: [0],
      size: { width: 1, height: rows.length },
    }),
  });
  const { host } = hosting();
  host.enableRemoting(source, 'List', MODEL_INTERFACE);
  return { host, source, emit, set, model: own(nodeAt(host.hostUrl()).acquireModel('List')) };
}

test('it is initialized with its items and headers, and again after its source was away', async () => {
  const rows = ['a', 'b'];
  const { host, source, model } = sharedList(rows);
  const log = logOf({ reset: model.modelReset, initialized: model.initialized });
  expect([model.state(), model.rowCount(), model.index(0).isValid()]).toEqual([QRemoteObjectReplica.Default, 0, false]);
  expect(model.waitForSource()).toBe(true);
  expect([log, rowsOf(model), model.headerData(0), model.flags(model.index(1))]).toEqual([
    [['reset'], ['initialized']],
    [['a'], ['b']],
    '#0',
    33,
  ]);
  expect([
    model.data(model.index(2)),
    model.data(model.index(0), Qt.EditRole),
    model.hasData(model.index(0), Qt.EditRole),
  ]).toEqual([null, null, false]);
  expect([model.index(1).parent().equals(new QModelIndex()), model.index(1).equals(model.index(0))]).toEqual([
    true,
    false,
  ]);
  expect(() => model.data(0 as never)).toThrow('Expected a QModelIndex');

  host.disableRemoting(source);
  await model.stateChanged.nextEmission();
  rows.push('c');
  host.enableRemoting(source, 'List', MODEL_INTERFACE);
  await model.initialized.nextEmission();
  expect(rowsOf(model).flat()).toEqual(['a', 'b', 'c']);
});

test('dataChanged comes when the new value is there', async () => {
  const { model } = sharedList(['a', 'b']);
  await valid(model);
  const seen: unknown[] = [];
  model.dataChanged.connect((first, last, roles) => seen.push([first.row(), last.row(), roles, model.data(first)]));
  expect([model.setData(model.index(1), 'new'), model.setData(model.index(2), 'none')]).toEqual([true, false]);
  await model.dataChanged.nextEmission();
  expect(seen).toEqual([[1, 1, [Qt.DisplayRole], 'new']]);
});

test('what lies past the first items is fetched when it is asked for', async () => {
  const { model } = sharedList(Array.from({ length: 10_500 }, (_, row) => `row ${row}`));
  await valid(model);
  const read = () => [model.data(model.index(9999)), model.data(model.index(10_400)), model.headerData(7, Qt.Vertical)];
  expect(read()).toEqual(['row 9999', null, null]);
  await Promise.all([model.dataChanged.nextEmission(), model.headerDataChanged.nextEmission()]);
  expect(read()).toEqual(['row 9999', 'row 10400', '#7']);
});

test.each([1, 2, 3])('it ends up equal after random changes that cross its requests (seed %d)', async (seed) => {
  const [below, rows] = [dice(seed), ['first']];
  const { model, emit, set } = sharedList(rows);
  await valid(model);
  for (let step = 0; step < 400; step++) {
    const [row, to, kind] = [below(rows.length), below(rows.length + 1), rows.length < 3 ? 0 : below(40)];
    if (kind < 14) {
      rows.splice(to, 0, `${step}a`, `${step}b`);
      emit('rowsInserted', [], to, to + 1);
    } else if (kind < 22) {
      rows.splice(row, 1);
      emit('rowsRemoved', [], row, row);
    } else if (kind < 30 && to !== row && to !== row + 1) {
      rows.splice(to > row ? to - 1 : to, 0, ...rows.splice(row, 1));
      emit('rowsMoved', [], row, row, [], to);
    } else if (kind === 39 && step < 200) {
      rows.reverse();
      emit('layoutChanged', [], 0);
    } else {
      set(row, `${step}`);
    }
    await passes(below(3));
  }
  await vi.waitFor(() => expect(rowsOf(model).flat()).toEqual(rows), PATIENCE);
  expect(warnings).toEqual([]);
});

test('rows that a host tells of faster than it sends them are not all kept in mind', async () => {
  const { model, source, emit } = sharedList(['a']);
  const asked: number[] = [];
  Object.assign(source, {
    replicaRowRequest([start]: Path, [end]: Path) {
      asked.push((end?.row ?? 0) - (start?.row ?? 0) + 1);
      return { items: [] };
    },
  });
  await valid(model);
  for (let i = 0; i < 30; i++) emit('rowsInserted', [], 1 + 10_000 * i, 10_000 * (i + 1));
  const last = new Promise<void>((resolve) => {
    model.dataChanged.connect((_first, end) => (end.row() === 100_000 ? resolve() : undefined));
  });
  await last;
  model.headerData(0, Qt.Vertical);
  await model.headerDataChanged.nextEmission();
  expect([model.rowCount(), asked.reduce((sum, count) => sum + count)]).toEqual([300_001, 100_000]);
});
