import { Qt, type QAbstractItemModelReplica, type QModelIndex, type QRemoteObjectReplica } from 'qtnet';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { rowsOf } from '../support/models.js';
import { loadRep } from '../support/rep.js';
import { own, warnings } from '../support/scope.js';
import { buildWithRep } from './remote-objects/build.js';
import { hostFor, Members, nodeAt, PATIENCE, startListening } from './remote-objects/support.js';

const REP = 'class Shelf {\nMODEL books(display)\nSLOT(void run(QString command, int row))\n}\n';
const ShelfReplica = loadRep(REP).ShelfReplica as new () => QRemoteObjectReplica;
const branch = (name: string) => [0, 1].map((row) => [`${name}/${row}`, row]);

describe.each([5, 6] as const)("Qt %d's models", (qtMajor) => {
  let program = '';
  beforeAll(async () => {
    program = await buildWithRep('remote-models', qtMajor, new URL('remote-objects/models.cpp', import.meta.url), REP);
  }, 600_000);

  async function connected(isProxied = false) {
    let { url } = await startListening(program);
    if (isProxied) {
      const proxy = hostFor(qtMajor === 5 ? 6 : 5);
      proxy.proxy(url);
      url = proxy.hostUrl();
    }
    const node = nodeAt(url);
    const shelf = new Members(own(node.acquire(ShelfReplica)));
    await shelf.object.waitForSourceAsync();
    return { node, shelf, run: (command: string, row = 0) => shelf.call('run', command, row) };
  }

  test.each([false, true])('a MODEL follows each kind of change (through a proxy: %s)', async (isProxied) => {
    const { shelf, run } = await connected(isProxied);
    const books = shelf.call('books') as QAbstractItemModelReplica;
    const becomes = (...titles: string[]) => vi.waitFor(() => expect(rowsOf(books).flat()).toEqual(titles), PATIENCE);
    expect(await books.waitForSourceAsync()).toBe(true);
    expect(rowsOf(books).flat()).toEqual(['b', 'c', 'a']);

    run('insert', 1);
    expect((await books.rowsInserted.nextEmission()).slice(1)).toEqual([1, 1]);
    await becomes('b', 'new', 'c', 'a');
    run('remove', 0);
    expect((await books.rowsRemoved.nextEmission()).slice(1)).toEqual([0, 0]);
    await becomes('new', 'c', 'a');
    run('sort');
    await books.layoutChanged.nextEmission();
    await becomes('a', 'c', 'new');
    run('move', 2);
    await becomes('new', 'a', 'c');
    expect(books.setData(books.index(1), 'edited')).toBe(true);
    const [topLeft, bottomRight] = await books.dataChanged.nextEmission();
    expect([topLeft.row(), bottomRight.row(), books.data(topLeft)]).toEqual([1, 1, 'edited']);
    run('reset');
    await books.modelReset.nextEmission();
    await becomes('only');
    expect(warnings).toEqual([]);
  });

  test('a dynamic replica has the MODEL too', async () => {
    const shelf = own((await connected()).node.acquireDynamic('Shelf'));
    await shelf.waitForSourceAsync();
    const books = shelf.property('books') as QAbstractItemModelReplica;
    await books.waitForSourceAsync();
    expect(rowsOf(books).flat()).toEqual(['b', 'c', 'a']);
    expect(warnings).toEqual([]);
  });

  test('a tree gives its children, roles and headers, and what lies past the first items', async () => {
    const { node, run } = await connected();
    const tree = own(node.acquireModel('Tree'));
    await tree.waitForSourceAsync();
    expect(rowsOf(tree)).toEqual([
      ['/0', 0],
      ['/1', 1, branch('/1')],
    ]);
    expect([tree.headerData(0), tree.headerData(1, Qt.Horizontal)]).toEqual(['Name', 'Size']);
    expect(tree.data(tree.index(0, 1), Qt.ToolTipRole)).toBe('of /0');
    expect([tree.availableRoles(), tree.roleNames().get(Qt.ToolTipRole)]).toEqual([[0, 3], 'toolTip']);
    await vi.waitFor(() => expect(tree.headerData(1, Qt.Vertical)).toBe(2), PATIENCE);

    run('header', 1);
    await vi.waitFor(() => expect(tree.headerData(1)).toBe('Renamed'), PATIENCE);
    run('branch', 0);
    await vi.waitFor(() => expect(rowsOf(tree)[0]).toEqual(['/0', 0, branch('/0')]), PATIENCE);
    run('grow', 6000);
    run('branch', 6000);
    run('column', 2);
    await vi.waitFor(() => expect([tree.rowCount(), tree.columnCount()]).toEqual([6002, 3]), PATIENCE);
    const last = (): QModelIndex => tree.index(6000, 0);
    await vi.waitFor(
      () => expect([tree.data(last()), rowsOf(tree, last())]).toEqual(['/6000', branch('/6000')]),
      PATIENCE,
    );
    expect(warnings).toEqual([]);
  });
});
