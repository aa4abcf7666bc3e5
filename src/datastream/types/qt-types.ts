// Re-exported with `export *` all the way up: TypeScript does not augment an interface through a named re-export.
import type { QLine, QPoint, QRect, QSize } from '../values/value-types.js';

/**
 * Maps each C++ type name to its JavaScript type, where that is the same for reading and writing. To add a type of your
 * own, write `declare module 'qtnet' { interface QtTypes { Reading: Reading } }`.
 */
export interface QtTypes {
  bool: boolean;
  QChar: string;
  QPoint: QPoint;
  QPointF: QPoint;
  QSize: QSize;
  QSizeF: QSize;
  QRect: QRect;
  QRectF: QRect;
  QLine: QLine;
  QLineF: QLine;
  'std::nullptr_t': null;
  nullptr_t: null;
}

/** In `QtTypes`, stands for what was given to `qRegisterMetaType`: the fields of a struct, or a type name. */
export interface QtDefinition<Definition extends Readonly<Record<string, string>> | string> {
  /** Exists at compile time only. */
  readonly qtDefinition: Definition;
}
