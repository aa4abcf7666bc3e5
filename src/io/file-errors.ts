import { QIODevice } from './qiodevice.js';

/** What went wrong with a file. */
export enum FileError {
  NoError = 0,
  ReadError = 1,
  WriteError = 2,
  FatalError = 3,
  ResourceError = 4,
  OpenError = 5,
  AbortError = 6,
  TimeOutError = 7,
  UnspecifiedError = 8,
  RemoveError = 9,
  RenameError = 10,
  PositionError = 11,
  ResizeError = 12,
  PermissionsError = 13,
  CopyError = 14,
}

/** QFile's errors, spelled as C++ spells them: `QFile.OpenError`. */
export abstract class FileErrorConstants extends QIODevice {
  static readonly FileError = FileError;
  static readonly NoError = FileError.NoError;
  static readonly ReadError = FileError.ReadError;
  static readonly WriteError = FileError.WriteError;
  static readonly FatalError = FileError.FatalError;
  static readonly ResourceError = FileError.ResourceError;
  static readonly OpenError = FileError.OpenError;
  static readonly AbortError = FileError.AbortError;
  static readonly TimeOutError = FileError.TimeOutError;
  static readonly UnspecifiedError = FileError.UnspecifiedError;
  static readonly RemoveError = FileError.RemoveError;
  static readonly RenameError = FileError.RenameError;
  static readonly PositionError = FileError.PositionError;
  static readonly ResizeError = FileError.ResizeError;
  static readonly PermissionsError = FileError.PermissionsError;
  static readonly CopyError = FileError.CopyError;
}
