import { checkInteger } from '../core/checks.js';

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
