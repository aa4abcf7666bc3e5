import { checkInteger } from '../core/checks.js';
import { QObject } from '../core/qobject.js';

/** The flags of `QIODevice.open`, to be or-ed together. */
export enum OpenModeFlag {
  /** The device is closed. */
  NotOpen = 0,
  /** Open for reading. */
  ReadOnly = 1,
  /** Open for writing. */
  WriteOnly = 2,
  /** Open for reading and writing. */
  ReadWrite = 3,
  /** Writes at the end of what is there. */
  Append = 4,
  /** Empties the device as it opens. */
  Truncate = 8,
  /** Drops carriage returns on reading. */
  Text = 0x10,
  /** Reads and writes go straight to the system, without the device's buffers. */
  Unbuffered = 0x20,
}

export function checkOpenMode(mode: unknown): void {
  checkInteger('openMode', mode, 0, 0x3f);
}

/** The flags, spelled as C++ spells them: `QIODevice.ReadOnly`. */
export abstract class OpenModeConstants extends QObject {
  static readonly OpenModeFlag = OpenModeFlag;
  static readonly NotOpen: number = OpenModeFlag.NotOpen;
  static readonly ReadOnly: number = OpenModeFlag.ReadOnly;
  static readonly WriteOnly: number = OpenModeFlag.WriteOnly;
  static readonly ReadWrite: number = OpenModeFlag.ReadWrite;
  static readonly Append: number = OpenModeFlag.Append;
  static readonly Truncate: number = OpenModeFlag.Truncate;
  static readonly Text: number = OpenModeFlag.Text;
  static readonly Unbuffered: number = OpenModeFlag.Unbuffered;
}
