import { checkInteger } from '../core/checks.js';
import { QObject } from '../core/qobject.js';

/** The flags of `QIODevice.open`, to be or-ed together. */
export enum OpenModeFlag {
  NotOpen = 0,
  ReadOnly = 1,
  WriteOnly = 2,
  ReadWrite = 3,
  Append = 4,
  Truncate = 8,
  Text = 0x10,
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
