// The plain objects that stand for Qt's value classes.

/** A QPoint or a QPointF. */
export interface QPoint {
  x: number;
  y: number;
}

/** A QSize or a QSizeF. */
export interface QSize {
  width: number;
  height: number;
}

/** A QRect or a QRectF. */
export interface QRect extends QPoint, QSize {}

/** A QLine or a QLineF. */
export interface QLine {
  x1: number;
  y1: number;
  x2: number;
  y2: number;
}

/** A valid QColor. Each channel is from 0 to 255. */
export interface QColor {
  red: number;
  green: number;
  blue: number;
  alpha: number;
}

/** A QRegularExpression. The options are Qt's: 1 ignores case, 4 is multiline. */
export interface QRegularExpression {
  pattern: string;
  options: number;
}

/** Qt 5's QRegExp. */
export interface QRegExp {
  pattern: string;
  caseSensitive: boolean;
  /** A `QRegExp::PatternSyntax`: 0 is a regular expression, 1 a wildcard and 2 a fixed string. */
  patternSyntax: number;
  minimal: boolean;
}

/** A QEasingCurve. */
export interface QEasingCurve {
  /** A `QEasingCurve::Type`: 0 is linear. */
  type: number;
  /** Where the curve's function lay in the process that wrote it. A Qt program that reads it will call that address. */
  functionAddress: bigint;
  /** Null for a curve that has none. */
  parameters: {
    period: number;
    amplitude: number;
    overshoot: number;
    /** From stream version 19. */
    bezierPoints?: QPoint[];
    /** From stream version 19. */
    tcbPoints?: { point: QPoint; tension: number; continuity: number; bias: number }[];
  } | null;
}

/** A CBOR value. An integer is a number if that holds it exactly, and otherwise a bigint. */
export type QCborValue =
  | undefined
  | null
  | boolean
  | number
  | bigint
  | string
  | Buffer
  | QCborValue[]
  | Map<QCborValue, QCborValue>
  | { cborTag: number | bigint; value: QCborValue }
  | { cborSimpleType: number };

/** What JSON can hold. */
export type QJsonValue = null | boolean | number | string | QJsonValue[] | QJsonObject;

/** A JSON object. */
export interface QJsonObject {
  [key: string]: QJsonValue;
}
