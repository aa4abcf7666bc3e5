// The plain objects that stand for the value classes of Qt Gui and Widgets. Enums are Qt's numbers, and an image is
// the bytes of a PNG or null. An optional field is missing where the stream version or the kind of value has none.
import type { QColor, QPoint, QSize } from './value-types.js';

/** A QFont. */
export interface QFont {
  family: string;
  styleName?: string;
  /** -1 if the size is in pixels. */
  pointSize: number;
  /** -1 if the size is in points. */
  pixelSize: number;
  styleHint: number;
  styleStrategy: number;
  /** On Qt 6's scale at every version: 400 is normal and 700 bold. */
  weight: number;
  /** Also set for an oblique font. */
  italic: boolean;
  oblique: boolean;
  underline: boolean;
  overline: boolean;
  strikeOut: boolean;
  fixedPitch: boolean;
  kerning: boolean;
  stretch?: number;
  /** Whether Qt pays no heed to `fixedPitch`, because it was never set. */
  ignorePitch?: boolean;
  /** Whether `letterSpacing` is in pixels, and not a percentage. */
  absoluteLetterSpacing?: boolean;
  letterSpacing?: number;
  wordSpacing?: number;
  hintingPreference?: number;
  capitalization?: number;
  /** The families to try after `family`. */
  fallbackFamilies?: string[];
  /** By OpenType tag, such as `kern`. */
  features?: Map<string, number>;
  /** By OpenType tag, such as `wght`. */
  variableAxes?: Map<string, number>;
}

/** A QGradient: linear (type 0), radial (1) or conical (2). */
export interface QGradient {
  type: number;
  spread?: number;
  coordinateMode?: number;
  interpolationMode?: number;
  stops: [position: number, color: QColor | null][];
  start?: QPoint;
  finalStop?: QPoint;
  center?: QPoint;
  focalPoint?: QPoint;
  radius?: number;
  focalRadius?: number;
  angle?: number;
}

/** A QBrush. */
export interface QBrush {
  /** A `Qt::BrushStyle`: 0 is none, 1 solid, 15 to 17 a gradient and 24 a texture. */
  style: number;
  color: QColor | null;
  texture?: Buffer | null;
  gradient?: QGradient;
  transform?: QTransform;
}

/** A QPen. */
export interface QPen {
  style: number;
  capStyle: number;
  joinStyle: number;
  cosmetic?: boolean;
  width: number;
  brush: QBrush;
  miterLimit: number;
  dashPattern: number[];
  dashOffset?: number;
  /** Qt 5's note that `width` was never set. */
  defaultWidth?: boolean;
}

/** A QPalette: in each colour group, a brush for each role. */
export type QPalette = Record<
  'active' | 'disabled' | 'inactive',
  Record<
    | 'windowText'
    | 'button'
    | 'light'
    | 'midlight'
    | 'dark'
    | 'mid'
    | 'text'
    | 'brightText'
    | 'buttonText'
    | 'base'
    | 'window'
    | 'shadow'
    | 'highlight'
    | 'highlightedText'
    | 'link'
    | 'linkVisited'
    | 'alternateBase',
    QBrush
  > &
    Partial<Record<'noRole' | 'toolTipBase' | 'toolTipText' | 'placeholderText' | 'accent', QBrush>>
>;

/** A QIcon that is not null: pixmaps, a name in the desktop's theme, or SVG drawings. */
export type QIcon =
  | {
      engine: 'QPixmapIconEngine';
      entries: { pixmap: Buffer | null; fileName: string; size: QSize; mode: number; state: number }[];
    }
  | { engine: 'QIconLoaderEngine' | 'QThemeIconEngine'; name: string }
  | {
      engine: 'svg';
      /** The keys are 16 × mode + state. */
      files: Map<number, string>;
      /** 1 if the buffers are `qCompress` data. */
      isCompressed: number;
      buffers: Map<number, Buffer>;
      pixmaps: Map<number, Buffer | null> | null;
    };

/** A QCursor. One of shape 24 has a hot spot, and either a pixmap or a bitmap and its mask. */
export interface QCursor {
  shape: number;
  isPixmap?: boolean;
  pixmap?: Buffer | null;
  bitmap?: Buffer | null;
  mask?: Buffer | null;
  hotSpot?: QPoint;
}

/** A QTransform. `m31` and `m32` are the translation. */
export type QTransform = Record<`m${1 | 2 | 3}${1 | 2 | 3}`, number>;

/** Qt 5's QMatrix. */
export type QMatrix = Record<`m${1 | 2}${1 | 2}` | 'dx' | 'dy', number>;

/** A QVector2D. */
export type QVector2D = QPoint;

/** A QVector3D. */
export interface QVector3D extends QVector2D {
  z: number;
}

/** A QVector4D. */
export interface QVector4D extends QVector3D {
  w: number;
}

/** A QQuaternion. */
export interface QQuaternion extends QVector3D {
  scalar: number;
}

/** A QTextLength: variable (type 0), fixed (1) or a percentage (2). */
export interface QTextLength {
  type: number;
  value: number;
}

/** A QTextFormat. Its properties are QVariants, or their `toJS()` values, by `QTextFormat::Property`. */
export interface QTextFormat<Variant = unknown> {
  type: number;
  properties: Map<number, Variant>;
}

/** A QSizePolicy. */
export interface QSizePolicy {
  horizontalPolicy: number;
  verticalPolicy: number;
  horizontalStretch: number;
  verticalStretch: number;
  controlType: number;
  heightForWidth: boolean;
  widthForHeight: boolean;
  retainSizeWhenHidden: boolean;
}
