import {
  close,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  statSync,
  truncateSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { getSystemErrorMap, inspect } from 'node:util';
import { checkInteger, checkString } from '../core/checks.js';
import { kFinalize, kLifecycle, kReader, Lifecycle } from '../core/internal.js';
import { qWarning } from '../core/messages.js';
import { QObject } from '../core/qobject.js';
import { FileError, FileErrorConstants } from './file-errors.js';
import { OpenModeFlag } from './open-mode.js';

const { ReadOnly, WriteOnly, ReadWrite, Append, Truncate } = OpenModeFlag;
const NEW_ONLY = 0x40;
const EXISTING_ONLY = 0x80;

/** C++ closes a file that goes out of scope, so ported code may never do it. */
const forgottenFiles = new FinalizationRegistry<number>((fd) => close(fd, () => undefined));

/** With the flags that Qt takes to be implied. */
function completeMode(mode: number): number {
  if (mode & (Append | NEW_ONLY)) mode |= WriteOnly;
  return mode & WriteOnly && !(mode & (ReadOnly | Append | NEW_ONLY)) ? mode | Truncate : mode;
}

function systemFlags(mode: number): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND } = constants;
  if (!(mode & WriteOnly)) return O_RDONLY;
  const creation = mode & NEW_ONLY ? O_CREAT | O_EXCL : mode & EXISTING_ONLY ? 0 : O_CREAT;
  return (
    (mode & ReadOnly ? O_RDWR : O_WRONLY) | creation | (mode & Truncate ? O_TRUNC : 0) | (mode & Append ? O_APPEND : 0)
  );
}

/** The system's words for an error of `node:fs`. */
function reasonOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return (getSystemErrorMap().get(errno)?.[1] ?? message).replace(/^./, (first) => first.toUpperCase());
}

/** A file as a random-access device. Its calls block, as Qt's do, and each write goes straight to the system. */
export class QFile extends FileErrorConstants {
  /** An open mode: fails if the file exists. */
  static readonly NewOnly: number = NEW_ONLY;
  /** An open mode: fails unless the file exists. */
  static readonly ExistingOnly: number = EXISTING_ONLY;

  #name = '';
  #fd = -1;
  #isSequential = false;
  #error = FileError.NoError;

  constructor(parent?: QObject | null);
  constructor(name: string, parent?: QObject | null);
  constructor(first: string | QObject | null = null, parent: QObject | null = null) {
    const name = first === null || first instanceof QObject ? '' : first;
    checkString('name', name);
    super(first instanceof QObject ? first : parent);
    this.#name = name;
  }

  /** Whether there is such a file or folder. */
  static exists(name: string): boolean {
    checkString('name', name);
    return existsSync(name);
  }

  /** Deletes a file. Returns false if that fails. */
  static remove(name: string): boolean {
    return new QFile(name).remove();
  }

  /** The path that it was given. */
  fileName(): string {
    return this.#name;
  }

  /** Sets `fileName()`. An open file is closed, with a warning. */
  setFileName(name: string): void {
    checkString('name', name);
    if (this.isOpen()) qWarning('QFile.setFileName', 'The file is open, and is closed now');
    this.close();
    this.#name = name;
  }

  /** Whether the file exists. */
  exists(): boolean {
    return QFile.exists(this.#name);
  }

  /**
   * Opens the file. Opening it for writing creates it if need be. `WriteOnly` empties it, unless `ReadOnly` or `Append`
   * is also given.
   */
  override open(mode: number): boolean {
    checkInteger('openMode', mode, 0, 0xff);
    mode = completeMode(mode);
    const refusal = this.#whyNotOpen(mode);
    if (refusal) {
      qWarning('QFile.open', refusal);
      return false;
    }
    if (this.#name === '') return this.#fail(FileError.OpenError, 'No file name specified');
    const fd = this.#attempt(FileError.OpenError, () => openSync(this.#name, systemFlags(mode)));
    if (fd === null) return false;
    const stats = fstatSync(fd);
    if (stats.isDirectory()) {
      closeSync(fd);
      return this.#fail(FileError.OpenError, 'file to open is a directory');
    }
    this.#fd = fd;
    this.#isSequential = !stats.isFile() && !stats.isBlockDevice();
    forgottenFiles.register(this, fd, this);
    this.unsetError();
    return super.open(mode & ~(NEW_ONLY | EXISTING_ONLY));
  }

  override close(): void {
    super.close();
    const fd = this.#fd;
    if (fd < 0) return;
    this.#fd = -1;
    this.#isSequential = false;
    forgottenFiles.unregister(this);
    this.#attempt(FileError.UnspecifiedError, () => closeSync(fd));
  }

  /** Closes the file and deletes it. Returns false if that fails. */
  remove(): boolean {
    this.close();
    this.unsetError();
    return this.#attempt(FileError.RemoveError, () => unlinkSync(this.#name)) !== null;
  }

  /** Cuts the file to `size`, or fills it up with zeros. It need not be open. */
  resize(size: number): boolean {
    checkInteger('size', size, 0);
    const truncate = (): void => (this.#fd < 0 ? truncateSync(this.#name, size) : ftruncateSync(this.#fd, size));
    if (this.#attempt(FileError.ResizeError, truncate) === null) return false;
    this.unsetError();
    // Seeking also forgets what was read ahead.
    return !this.isOpen() || this.seek(Math.min(this.pos(), size));
  }

  /** Does nothing, since writes are not buffered. Returns true if the file is open. */
  flush(): boolean {
    return this.isOpen();
  }

  /** The descriptor of the open file, or -1. */
  handle(): number {
    return this.#fd;
  }

  /** The last error. */
  error(): FileError {
    return this.#error;
  }

  /** Sets `error()` to `NoError`. */
  unsetError(): void {
    this.#error = FileError.NoError;
    this.setErrorString('');
  }

  /** True for an open pipe, terminal or the like. */
  override isSequential(): boolean {
    return this.#isSequential;
  }

  /** The size of the file, open or not; 0 if there is none. */
  override size(): number {
    try {
      return (this.#fd < 0 ? statSync(this.#name) : fstatSync(this.#fd)).size;
    } catch {
      return 0;
    }
  }

  /**
   * Whether there is nothing more to read. It finds out by reading, because a pipe or a file in `/proc` has no size.
   */
  override atEnd(): boolean {
    if (!this.isReadable()) return super.atEnd();
    return this[kReader].size === 0 && this.peek(1).length === 0;
  }

  protected override readData(target: Buffer): number {
    if (target.length === 0) return 0;
    const count = this.#attempt(FileError.ReadError, () => readSync(this.#fd, target, 0, target.length, this.#at(0)));
    this[kReader].failure = count === null ? Object.assign(new Error(this.errorString()), { code: 'ReadError' }) : null;
    return count === 0 && this.#isSequential ? -1 : (count ?? -1);
  }

  protected override writeData(data: Buffer): number {
    let written = 0;
    this.#attempt(FileError.WriteError, () => {
      while (written < data.length) written += writeSync(this.#fd, data, written, undefined, this.#at(written));
    });
    return written === 0 && data.length > 0 ? -1 : written;
  }

  /** @internal */
  override [kFinalize](): void {
    this.close();
  }

  /** @internal */
  [inspect.custom](): string {
    return `${this.constructor.name}(${JSON.stringify(this.#name)}, ${this.isOpen() ? `at ${this.pos()}` : 'closed'})`;
  }

  #whyNotOpen(mode: number): string | null {
    if (this[kLifecycle] !== Lifecycle.Alive) return 'A destroyed file cannot be used again';
    if (this.isOpen()) return 'The file is open already';
    if (mode & NEW_ONLY && mode & EXISTING_ONLY) return 'NewOnly and ExistingOnly exclude each other';
    return mode & ReadWrite ? null : 'The mode allows neither reading nor writing';
  }

  #at(offset: number): number | null {
    return this.#isSequential ? null : this.pos() + offset;
  }

  /** Null if the call fails, which becomes the file's error. */
  #attempt<T>(kind: FileError, call: () => T): T | null {
    try {
      return call();
    } catch (error) {
      const isFull = ['ENOSPC', 'EMFILE'].includes((error as NodeJS.ErrnoException).code ?? '');
      this.#fail(isFull ? FileError.ResourceError : kind, reasonOf(error));
      return null;
    }
  }

  #fail(error: FileError, text: string): false {
    this.#error = error;
    this.setErrorString(text);
    return false;
  }
}
