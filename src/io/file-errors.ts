import { QIODevice } from './qiodevice.js';

/** What went wrong with a file. */
export enum FileError {
  /** Nothing has failed. */
  NoError = 0,
  /** Reading failed. */
  ReadError = 1,
  /** Writing failed. */
  WriteError = 2,
  /** The file cannot be used any more. qtnet never reports it. */
  FatalError = 3,
  /** The system has run out of something, such as disk space. */
  ResourceError = 4,
  /** The file could not be opened. */
  OpenError = 5,
  /** The operation was called off. qtnet never reports it. */
  AbortError = 6,
  /** The operation ran out of time. qtnet never reports it. */
  TimeOutError = 7,
  /** Any other failure, such as one on closing. */
  UnspecifiedError = 8,
  /** The file could not be removed. */
  RemoveError = 9,
  /** The file could not be renamed. qtnet never reports it. */
  RenameError = 10,
  /** The position could not be changed. qtnet never reports it. */
  PositionError = 11,
  /** The file's size could not be changed. */
  ResizeError = 12,
  /** The file's permissions could not be changed. qtnet never reports it. */
  PermissionsError = 13,
  /** The file could not be copied. qtnet never reports it. */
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
