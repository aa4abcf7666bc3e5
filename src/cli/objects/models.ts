import type { QAbstractItemModelReplica } from '../../rpc/remote-objects/index.js';
import type { RemoteMetaProperty } from '../../rpc/remote-objects/interface-types.js';
import { toJson, toText } from '../notation.js';
import type { Place } from './members.js';
import { nextOf, type Context, type Visit } from './visit.js';

/** The class that Qt lists for a model which a host shares on its own. */
export const MODEL_CLASS = 'QAbstractItemModelAdapter';

/** Null if the property holds no model now. */
export function modelOf({ replica }: Place, { name, kind }: RemoteMetaProperty): QAbstractItemModelReplica | null {
  return kind === 'model' ? (replica.property(name) as QAbstractItemModelReplica | null) : null;
}

/** The names of the roles that the host shares, by their numbers. */
export async function rolesOf(model: QAbstractItemModelReplica, visit: Visit): Promise<Map<number, string>> {
  if (!model.isReplicaValid()) await visit.wait(nextOf(model.initialized), 'The model was not sent');
  const names = model.roleNames();
  return new Map(model.availableRoles().map((role) => [role, names.get(role) ?? String(role)]));
}

/** The rows at the top of the model, with every role of each column. */
export async function printRows(
  model: QAbstractItemModelReplica,
  { visit, terminal, json, count }: Context,
): Promise<void> {
  const roles = [...(await rolesOf(model, visit))];
  let hasChildren = false;
  for (let row = 0; row < Math.min(count, model.rowCount()) && !terminal.closed.aborted; row++) {
    const cells = [];
    for (let column = 0; column < model.columnCount(); column++) {
      const index = model.index(row, column);
      const isDue = (): boolean =>
        model.index(row, column).isValid() && roles.some(([role]) => !model.hasData(index, role));
      while (isDue()) await visit.wait(nextOf(model.dataChanged), `Row ${row} was not sent`);
      hasChildren ||= model.hasChildren(index);
      cells.push(Object.fromEntries(roles.map(([role, name]) => [name, model.data(index, role)])));
    }
    const shown = roles.length === 1 ? cells.flatMap((cell) => Object.values(cell)) : cells;
    terminal.print(json ? JSON.stringify({ row, columns: toJson(cells) }) : `${row}: ${shown.map(toText).join(', ')}`);
  }
  if (hasChildren) terminal.note('Some rows have children, which are not shown');
}
