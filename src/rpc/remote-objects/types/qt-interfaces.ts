// The two classes that Qt Remote Objects itself defines.
import type { RemoteField, RemoteInterface, RemoteMethodDeclaration } from '../interface-types.js';
import { MODEL_CLASS } from '../wire/children.js';

function member(name: string, parameters: Record<string, string> = {}, returnType = 'void'): RemoteMethodDeclaration {
  const fields = Object.entries(parameters).map(([key, type]): RemoteField => ({ name: key, type }));
  return { name, parameters: fields, returnType };
}

export const REGISTRY_NAME = 'Registry';

const entry = { entry: 'QRemoteObjectSourceLocation' };

export const REGISTRY_INTERFACE: RemoteInterface = {
  className: '',
  properties: [{ name: 'sourceLocations', type: 'QRemoteObjectSourceLocations', modifier: 'CONSTANT' }],
  signals: [member('remoteObjectAdded', entry), member('remoteObjectRemoved', entry)],
  methods: [member('addSource', entry), member('removeSource', entry), member('removeServer', { url: 'QUrl' })],
};

const INTS = 'QVector<int>';
const PATH = 'IndexList';
const range = { parent: PATH, first: 'int', last: 'int' };

export const MODEL_INTERFACE: RemoteInterface = {
  className: MODEL_CLASS,
  properties: [
    { name: 'availableRoles', type: INTS, modifier: 'READONLY' },
    { name: 'roleNames', type: 'QIntHash', modifier: 'CONSTANT' },
  ],
  signals: [
    member('dataChanged', { topLeft: PATH, bottomRight: PATH, roles: INTS }),
    member('rowsInserted', range),
    member('rowsRemoved', range),
    member('rowsMoved', { ...range, destination: PATH, row: 'int' }),
    member('currentChanged', { current: PATH, previous: PATH }),
    member('resetModel'),
    member('headerDataChanged', { orientation: 'Qt::Orientation', first: 'int', last: 'int' }),
    member('columnsInserted', range),
    member('layoutChanged', { parents: PATH, hint: 'QAbstractItemModel::LayoutChangeHint' }),
  ],
  methods: [
    member('replicaSizeRequest', { parent: PATH }, 'QSize'),
    member('replicaRowRequest', { start: PATH, end: PATH, roles: INTS }, 'DataEntries'),
    member(
      'replicaHeaderRequest',
      { orientations: 'QVector<Qt::Orientation>', sections: INTS, roles: INTS },
      'QVariantList',
    ),
    member('replicaSetCurrentIndex', { index: PATH, command: 'QItemSelectionModel::SelectionFlags' }),
    member('replicaSetData', { index: PATH, value: 'QVariant', role: 'int' }),
    member('replicaCacheRequest', { size: 'qulonglong', roles: INTS }, 'MetaAndDataEntries'),
  ],
};
