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

/** Which header of a model is meant. */
export enum Orientation {
  /** The header above the columns. */
  Horizontal = 1,
  /** The header beside the rows. */
  Vertical = 2,
}

/** Which of the values of a model's item is meant. */
export enum ItemDataRole {
  /** The value to show, usually text. */
  DisplayRole = 0,
  /** An icon or a colour to show with it. */
  DecorationRole = 1,
  /** The value in a form that can be edited. */
  EditRole = 2,
  /** The text of its tool tip. */
  ToolTipRole = 3,
  /** Its text for a status bar. */
  StatusTipRole = 4,
  /** Its "What's This?" text. */
  WhatsThisRole = 5,
  /** The font to show it in. */
  FontRole = 6,
  /** How its text is aligned. */
  TextAlignmentRole = 7,
  /** The brush behind it. */
  BackgroundRole = 8,
  /** The brush for its text. */
  ForegroundRole = 9,
  /** Whether it is checked. */
  CheckStateRole = 10,
  /** The first of the roles that a program defines for itself. */
  UserRole = 256,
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
  Orientation,
  Horizontal: Orientation.Horizontal,
  Vertical: Orientation.Vertical,
  ItemDataRole,
  DisplayRole: ItemDataRole.DisplayRole,
  DecorationRole: ItemDataRole.DecorationRole,
  EditRole: ItemDataRole.EditRole,
  ToolTipRole: ItemDataRole.ToolTipRole,
  StatusTipRole: ItemDataRole.StatusTipRole,
  WhatsThisRole: ItemDataRole.WhatsThisRole,
  FontRole: ItemDataRole.FontRole,
  TextAlignmentRole: ItemDataRole.TextAlignmentRole,
  BackgroundRole: ItemDataRole.BackgroundRole,
  ForegroundRole: ItemDataRole.ForegroundRole,
  CheckStateRole: ItemDataRole.CheckStateRole,
  UserRole: ItemDataRole.UserRole,
});
