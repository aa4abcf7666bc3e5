/** How a slot is called. `UniqueConnection` and `SingleShotConnection` can be or-ed with the others. */
export enum ConnectionType {
  AutoConnection = 0,
  DirectConnection = 1,
  QueuedConnection = 2,
  UniqueConnection = 0x80,
  SingleShotConnection = 0x100,
}

/** How deep `findChild` and `findChildren` look. */
export enum FindChildOption {
  FindDirectChildrenOnly = 0,
  FindChildrenRecursively = 1,
}

/** The `Qt` namespace. */
export const Qt = Object.freeze({
  ConnectionType,
  AutoConnection: ConnectionType.AutoConnection,
  DirectConnection: ConnectionType.DirectConnection,
  QueuedConnection: ConnectionType.QueuedConnection,
  UniqueConnection: ConnectionType.UniqueConnection,
  SingleShotConnection: ConnectionType.SingleShotConnection,
  FindChildOption,
  FindDirectChildrenOnly: FindChildOption.FindDirectChildrenOnly,
  FindChildrenRecursively: FindChildOption.FindChildrenRecursively,
});
