// The types that Qt's own registry and model adapter use, under the names that Qt 5 and Qt 6 give them.
import { once } from '../../../core/once.js';
import { listCodec, makeMetaType, metaType, structCodec, USER_ID } from '../../../datastream/wire.js';
import type { Codec, MetaType } from '../../../datastream/wire.js';

const table = once(makeTable);

function struct(name: string, fields: Record<string, string | Codec>): Codec {
  const codecOf = (type: string | Codec): Codec => (typeof type === 'string' ? metaType(type).codec : type);
  const list = Object.entries(fields).map(([key, type]) => ({ key, codec: codecOf(type) }));
  return structCodec(name, list);
}

function makeTable(): Map<string, MetaType> {
  const types = new Map<string, MetaType>();
  function add(codec: Codec, name: string, qt6Name: string, ...aliases: string[]): void {
    const type = { name, qt6Name, id: USER_ID, codec };
    for (const each of [name, qt6Name, ...aliases]) types.set(each, type);
  }

  const info = struct('QRemoteObjectSourceLocationInfo', { typeName: 'QString', hostUrl: 'QUrl' });
  function addOfInfo(template: string, name: string): void {
    const spelt = `${template}<QString,${info.name}>`;
    add(makeMetaType(spelt, (node) => (node.name === info.name ? info : undefined)).codec, name, spelt);
  }
  addOfInfo('std::pair', 'QRemoteObjectSourceLocation');
  addOfInfo('QHash', 'QRemoteObjectSourceLocations');

  const path = listCodec(struct('ModelIndex', { row: 'int', column: 'int' }));
  // An item holds items, so its codec is completed once the list of them exists.
  const item = struct('IndexValuePair', { path });
  const items = listCodec(item);
  const fields = { path, data: 'QVariantList', hasChildren: 'bool', flags: 'int', children: items, size: 'QSize' };
  Object.assign(item, struct(item.name, fields));
  const withSize = struct('MetaAndDataEntries', { items, roles: 'QList<int>', size: 'QSize' });
  add(path, 'IndexList', 'QList<ModelIndex>', 'QtPrivate::IndexList', 'QList<QtPrivate::ModelIndex>');
  add(struct('DataEntries', { items }), 'DataEntries', 'QtPrivate::DataEntries');
  add(withSize, 'MetaAndDataEntries', 'QtPrivate::MetaAndDataEntries');
  add(metaType('QHash<int,QByteArray>').codec, 'QIntHash', 'QHash<int,QByteArray>');
  return types;
}

export function builtInRemoteType(name: string): MetaType | undefined {
  return table().get(name);
}
