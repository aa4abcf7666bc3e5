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

/** What JSON can hold. */
export type QJsonValue = null | boolean | number | string | QJsonValue[] | QJsonObject;

/** A JSON object. */
export interface QJsonObject {
  [key: string]: QJsonValue;
}
