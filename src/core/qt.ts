/** How a slot is called. `UniqueConnection` and `SingleShotConnection` can be or-ed with the others. */
export enum ConnectionType {
  /** The default. It is the same as `DirectConnection`, because signals do not cross threads. */
  AutoConnection = 0,
  /** The slot runs inside `emit`. */
  DirectConnection = 1,
  /** The slot runs later, from the event loop. */
  QueuedConnection = 2,
  /** Does not connect if the same slot and context are connected already. */
  UniqueConnection = 0x80,
  /** The slot runs once, and is then disconnected. */
  SingleShotConnection = 0x100,
}

/** How deep `findChild` and `findChildren` look. */
export enum FindChildOption {
  /** Looks at the object's own children only. */
  FindDirectChildrenOnly = 0,
  /** Looks at all its descendants. */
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
