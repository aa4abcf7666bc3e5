#include "values.h"

// QMatrix, and calls that only one of the two major versions has a successor for.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

namespace {

using Json = QJsonValue;
using Object = QJsonObject;
using Array = QJsonArray;

Json tagged(const char *tag, const Json &value) { return Object{{tag, value}}; }
Json big(const QVariant &number) { return tagged("$bigint", number.toString()); }

Json of(double number) { return number; }
Json of(const QString &text) { return text; }
Json of(const QByteArray &bytes) { return tagged("$bytes", QString(bytes.toHex())); }
Json of(const QVariant &value) { return tagged("$variant", Array{value.isValid() ? value.typeName() : Json(), describe(value)}); }
Json of(const QPointF &p) { return Object{{"x", p.x()}, {"y", p.y()}}; }
Json of(const QSizeF &s) { return Object{{"width", s.width()}, {"height", s.height()}}; }
Json of(const QRectF &r) { return Object{{"x", r.x()}, {"y", r.y()}, {"width", r.width()}, {"height", r.height()}}; }
Json of(const QLineF &l) { return Object{{"x1", l.x1()}, {"y1", l.y1()}, {"x2", l.x2()}, {"y2", l.y2()}}; }

Json of(const QColor &c) {
    return c.isValid() ? Object{{"red", c.red()}, {"green", c.green()}, {"blue", c.blue()}, {"alpha", c.alpha()}} : Json();
}

Json of(const QImage &image) {
    if (image.isNull()) return {};
    QBuffer png;
    image.save(&png, "PNG");
    return tagged("$png", QString(png.data().toHex()));
}

Json of(const QCborValue &value);

template <typename List>
Array listOf(const List &items) {
    Array result;
    for (const auto &item : items) result << of(item);
    return result;
}

/** Sorted, because the order of a hash differs from one to the next. */
template <typename Map>
Array entriesOf(const Map &map) {
    QMultiMap<QByteArray, Json> sorted;
    for (auto it = map.begin(); it != map.end(); ++it) {
        const Array entry{of(it.key()), of(it.value())};
        sorted.insert(QJsonDocument(entry).toJson(), entry);
    }
    Array result;
    for (const Json &entry : sorted) result.append(entry);
    return result;
}

Json of(const QCborValue &value) {
    if (value.isUndefined()) return tagged("$undefined", true);
    if (value.isInteger() && qAbs(value.toInteger()) >= 1LL << 53) return big(value.toInteger());
    if (value.isByteArray()) return of(value.toByteArray());
    if (value.isArray()) return listOf(value.toArray());
    if (value.isMap()) return tagged("$map", entriesOf(value.toMap()));
    if (value.isTag()) return Object{{"cborTag", double(value.tag())}, {"value", of(value.taggedValue())}};
    if (value.isSimpleType() && !value.isBool() && !value.isNull()) return tagged("cborSimpleType", int(value.toSimpleType()));
    return value.toJsonValue();
}

Json of(const QTransform &t) {
    return Object{{"m11", t.m11()}, {"m12", t.m12()}, {"m13", t.m13()}, {"m21", t.m21()}, {"m22", t.m22()},
                  {"m23", t.m23()}, {"m31", t.m31()}, {"m32", t.m32()}, {"m33", t.m33()}};
}

Json of(const QGradient &gradient) {
    Array stops;
    for (const auto &stop : gradient.stops()) stops.append(Array{stop.first, of(stop.second)});
    Object result{{"type", gradient.type()}, {"spread", gradient.spread()}, {"coordinateMode", gradient.coordinateMode()},
                  {"interpolationMode", gradient.interpolationMode()}, {"stops", stops}};
    if (gradient.type() == QGradient::LinearGradient) {
        const auto &linear = static_cast<const QLinearGradient &>(gradient);
        result["start"] = of(linear.start());
        result["finalStop"] = of(linear.finalStop());
    } else if (gradient.type() == QGradient::RadialGradient) {
        const auto &radial = static_cast<const QRadialGradient &>(gradient);
        result["center"] = of(radial.center());
        result["focalPoint"] = of(radial.focalPoint());
        result["radius"] = radial.radius();
        result["focalRadius"] = radial.focalRadius();
    } else {
        const auto &conical = static_cast<const QConicalGradient &>(gradient);
        result["center"] = of(conical.center());
        result["angle"] = conical.angle();
    }
    return result;
}

Json of(const QBrush &brush) {
    Object result{{"style", brush.style()}, {"transform", of(brush.transform())}};
    if (brush.gradient()) result["gradient"] = of(*brush.gradient());
    else result["color"] = of(brush.color());
    if (brush.style() == Qt::TexturePattern) result["texture"] = of(brush.textureImage());
    return result;
}

Json of(const QPen &p) {
    return Object{{"style", p.style()}, {"capStyle", p.capStyle()}, {"joinStyle", p.joinStyle()}, {"cosmetic", p.isCosmetic()},
                  {"width", p.widthF()}, {"brush", of(p.brush())}, {"miterLimit", p.miterLimit()},
                  {"dashPattern", listOf(p.dashPattern())}, {"dashOffset", p.dashOffset()}};
}

QString lowerFirst(QString name) { return name.replace(0, 1, name[0].toLower()); }

Json of(const QPalette &palette) {
    // A later Qt has an accent too, which it does not write to an older stream.
    const int roles = version > 20 ? QPalette::NColorRoles : QPalette::PlaceholderText + 1;
    Object result;
    for (int group = 0; group < QPalette::NColorGroups; group++) {
        Object brushes;
        for (int role = 0; role < roles; role++) {
            brushes[lowerFirst(QMetaEnum::fromType<QPalette::ColorRole>().valueToKey(role))] =
                of(palette.brush(QPalette::ColorGroup(group), QPalette::ColorRole(role)));
        }
        result[lowerFirst(QMetaEnum::fromType<QPalette::ColorGroup>().valueToKey(group))] = brushes;
    }
    return result;
}

Json of(const QFont &f) {
    const QList<int> weights{QFont::Thin, QFont::ExtraLight, QFont::Light, QFont::Normal, QFont::Medium,
                             QFont::DemiBold, QFont::Bold, QFont::ExtraBold, QFont::Black};
    return Object{{"family", f.family()}, {"styleName", f.styleName()}, {"pointSize", f.pointSizeF()}, {"pixelSize", f.pixelSize()},
                  {"styleHint", f.styleHint()}, {"styleStrategy", f.styleStrategy()},
                  {"weight", 100 * int(1 + weights.indexOf(f.weight()))}, {"italic", f.italic()},
                  {"oblique", f.style() == QFont::StyleOblique}, {"underline", f.underline()}, {"overline", f.overline()},
                  {"strikeOut", f.strikeOut()}, {"fixedPitch", f.fixedPitch()}, {"kerning", f.kerning()}, {"stretch", f.stretch()},
                  {"absoluteLetterSpacing", f.letterSpacingType() == QFont::AbsoluteSpacing}, {"letterSpacing", f.letterSpacing()},
                  {"wordSpacing", f.wordSpacing()}, {"hintingPreference", f.hintingPreference()},
                  {"capitalization", f.capitalization()}, {"fallbackFamilies", listOf(f.families().mid(QT_VERSION_MAJOR - 5))}};
}

Json of(const QIcon &icon) {
    Array entries;
    for (int mode = QIcon::Selected; mode >= 0; mode--) {
        for (const auto state : {QIcon::On, QIcon::Off}) {
            for (const QSize &size : icon.availableSizes(QIcon::Mode(mode), state)) {
                entries << Object{{"pixmap", of(icon.pixmap(size, QIcon::Mode(mode), state).toImage())},
                                  {"size", of(QSizeF(size))}, {"mode", mode}, {"state", state}};
            }
        }
    }
    return entries.isEmpty() ? Json() : tagged("entries", entries);
}

Json of(const QCursor &cursor) {
    Object result{{"shape", cursor.shape()}};
    if (cursor.shape() != Qt::BitmapCursor) return result;
    result["hotSpot"] = of(QPointF(cursor.hotSpot()));
    if (!cursor.pixmap().isNull()) {
        result["pixmap"] = of(cursor.pixmap().toImage());
    } else {
        result["bitmap"] = of(cursor.bitmap(Qt::ReturnByValue).toImage());
        result["mask"] = of(cursor.mask(Qt::ReturnByValue).toImage());
    }
    return result;
}

Json of(const QKeySequence &sequence) {
    Array keys;
    for (int i = 0; i < sequence.count(); i++) keys << int(sequence[i]);
    return keys;
}

/** A curve shows the default parameters if it has none. */
Json of(const QEasingCurve &curve) {
    Object result{{"type", curve.type()}};
    if (curve.amplitude() != 1 || !curve.toCubicSpline().isEmpty()) {
        result["parameters"] = Object{{"amplitude", curve.amplitude()}, {"bezierPoints", listOf(curve.toCubicSpline())}};
    }
    return result;
}

Json of(const QSizePolicy &p) {
    return Object{{"horizontalPolicy", p.horizontalPolicy()}, {"verticalPolicy", p.verticalPolicy()},
                  {"horizontalStretch", p.horizontalStretch()}, {"verticalStretch", p.verticalStretch()},
                  {"controlType", int(p.controlType())}, {"heightForWidth", p.hasHeightForWidth()},
                  {"widthForHeight", p.hasWidthForHeight()}, {"retainSizeWhenHidden", p.retainSizeWhenHidden()}};
}

Json of(const QMatrix4x4 &matrix) {
    float cells[16];
    matrix.copyDataTo(cells);
    return listOf(cells);
}

Json of(const QBitArray &bits) {
    QString digits;
    for (int i = 0; i < bits.size(); i++) digits += bits[i] ? '1' : '0';
    return tagged("$bits", digits);
}

}  // namespace

#define AS(Type, ...) \
    if (value.userType() == qMetaTypeId<Type>()) return [](const Type &v) -> Json { return __VA_ARGS__; }(value.value<Type>());
#define PLAIN(Type) AS(Type, of(v))
#define NUMBER(Type) AS(Type, double(v))

QJsonValue describe(const QVariant &value) {
    NUMBER(int) NUMBER(uint) NUMBER(short) NUMBER(ushort) NUMBER(char) NUMBER(qint8) NUMBER(uchar) NUMBER(float)
    NUMBER(double) NUMBER(QCborSimpleType) NUMBER(QAbstractSocket::SocketError)
    PLAIN(QString) PLAIN(QByteArray) PLAIN(QBitArray) PLAIN(QPointF) PLAIN(QSizeF) PLAIN(QRectF) PLAIN(QLineF)
    PLAIN(QColor) PLAIN(QImage) PLAIN(QCborValue) PLAIN(QTransform) PLAIN(QBrush) PLAIN(QPen) PLAIN(QPalette) PLAIN(QFont)
    PLAIN(QIcon) PLAIN(QCursor) PLAIN(QKeySequence) PLAIN(QEasingCurve) PLAIN(QSizePolicy) PLAIN(QMatrix4x4)
    AS(bool, v)
    AS(Qt::Alignment, int(v))
    AS(qlonglong, big(v))
    AS(qulonglong, big(v))
    AS(long, big(qlonglong(v)))
    AS(ulong, big(qulonglong(v)))
    AS(QChar, QString(v))
    AS(QStringList, listOf(v))
    AS(QByteArrayList, listOf(v))
    AS(QVariantList, listOf(v))
    AS(QVariantMap, tagged("$map", entriesOf(v)))
    AS(QVariantHash, tagged("$map", entriesOf(v)))
    AS(MultiMap, tagged("$entries", entriesOf(v)))
    AS(MultiHash, tagged("$entries", entriesOf(v)))
    AS(QDate, tagged("$date", v.isValid() ? double(v.toJulianDay()) : Json()))
    AS(QTime, tagged("$time", v.isValid() ? v.msecsSinceStartOfDay() : -1))
    AS(QDateTime, tagged("$instant", v.isValid() ? double(v.toMSecsSinceEpoch()) : Json()))
    AS(QUuid, v.toString(QUuid::WithoutBraces))
    AS(QUrl, QString(v.toEncoded()))
    AS(QLocale, v.name())
    AS(QPoint, of(QPointF(v)))
    AS(QSize, of(QSizeF(v)))
    AS(QRect, of(QRectF(v)))
    AS(QLine, of(QLineF(v)))
    AS(QRegularExpression, Object{{"pattern", v.pattern()}, {"options", int(v.patternOptions())}})
    AS(QJsonValue, v)
    AS(QJsonObject, v)
    AS(QJsonArray, v)
    AS(QJsonDocument, v.isNull() ? Json() : v.object())
    AS(QCborArray, of(QCborValue(v)))
    AS(QCborMap, of(QCborValue(v)))
    AS(QPixmap, of(v.toImage()))
    AS(QBitmap, of(v.toImage()))
    AS(QColorSpace, v.isValid() ? of(v.iccProfile()) : Json())
    AS(QRegion, listOf(QVector<QRectF>(v.begin(), v.end())))
    AS(QPolygon, listOf(QPolygonF(v)))
    AS(QPolygonF, listOf(v))
    AS(QVector2D, Object{{"x", v.x()}, {"y", v.y()}})
    AS(QVector3D, Object{{"x", v.x()}, {"y", v.y()}, {"z", v.z()}})
    AS(QVector4D, Object{{"x", v.x()}, {"y", v.y()}, {"z", v.z()}, {"w", v.w()}})
    AS(QQuaternion, Object{{"scalar", v.scalar()}, {"x", v.x()}, {"y", v.y()}, {"z", v.z()}})
    AS(QTextLength, Object{{"type", v.type()}, {"value", v.rawValue()}})
    AS(QTextFormat, Object{{"type", v.type()}, {"properties", tagged("$map", entriesOf(v.properties()))}})
#if QT_VERSION_MAJOR < 6
    AS(QRegExp, Object{{"pattern", v.pattern()}, {"caseSensitive", v.caseSensitivity() == Qt::CaseSensitive},
                       {"patternSyntax", v.patternSyntax()}, {"minimal", v.isMinimal()}})
    AS(QMatrix, Object{{"m11", v.m11()}, {"m12", v.m12()}, {"m21", v.m21()}, {"m22", v.m22()}, {"dx", v.dx()}, {"dy", v.dy()}})
#else
    NUMBER(char16_t) NUMBER(char32_t)
    AS(QVariantPair, Array{of(v.first), of(v.second)})
#endif
    return {};
}
