#include "values.h"

// QMatrix, and calls that only one of the two major versions has a successor for.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

QRandomGenerator dice;

namespace {

int below(int limit) { return dice.bounded(limit); }
bool coin() { return below(2) == 1; }
int anyInt() { return int(dice.generate()); }
int small() { return below(200) - 100; }
/** Exact in single precision too. */
double real() { return (below(1 << 12) - (1 << 11)) / 8.0; }
float single() { return float(real()); }
double positive() { return (1 + below(400)) / 8.0; }
QPoint point() { return {small(), small()}; }
QPointF pointF() { return {real(), real()}; }
QRect rect() { return {small(), small(), 1 + below(50), 1 + below(50)}; }

template <typename T>
T oneOf(std::initializer_list<T> items) { return items.begin()[below(int(items.size()))]; }

template <typename List, typename Make>
List some(Make make) {
    List items;
    for (int i = below(4); i > 0; i--) items << make();
    return items;
}

QString text() {
    if (below(6) == 0) return coin() ? QString() : QString("");
    const auto piece = [] { return oneOf<QString>({"a", "Z", "1", "\n", "\\", " ", ",", "\"", "@", ";", ")", "é", "中", QChar(0)}); };
    return some<QStringList>(piece).join("") + piece();
}

QByteArray bytes(int size) {
    QByteArray result;
    while (result.size() < size) result += char(below(256));
    return result;
}

QColor color() {
    const int a = below(256), b = below(256), c = below(256), d = below(256);
    return oneOf({QColor(a, b, c, d), QColor(a, b, c), QColor::fromHsv(a, b, c, d), QColor::fromHsl(a, b, c),
                  QColor::fromCmyk(a, b, c, d), QColor::fromRgba64(a * 200, b * 201, c * 202), QColor()});
}

QImage image() {
    QImage result(1 + below(4), 1 + below(4), QImage::Format_RGB32);
    result.fill(uint(anyInt()));
    return result;
}

QPixmap pixmap() { return QPixmap::fromImage(image()); }

QBitmap bitmap() {
    QBitmap result(8, 8);
    result.fill(coin() ? Qt::color0 : Qt::color1);
    return result;
}

QTransform transform() { return {real(), real(), real(), real(), real(), real(), real(), real(), real()}; }

QBrush gradientBrush() {
    QGradient gradient = oneOf<QGradient>({QLinearGradient(pointF(), pointF()), QConicalGradient(pointF(), positive()),
                                           QRadialGradient(pointF(), 2000 + positive(), pointF(), positive())});
    gradient.setSpread(QGradient::Spread(below(3)));
    gradient.setCoordinateMode(QGradient::CoordinateMode(below(3)));
    gradient.setInterpolationMode(QGradient::InterpolationMode(below(2)));
    for (int i = below(4); i > 0; i--) gradient.setColorAt(below(9) / 8.0, color());
    return gradient;
}

QBrush brush() {
    QBrush result = oneOf({QBrush(color(), Qt::BrushStyle(below(15))), gradientBrush(), gradientBrush(), QBrush(image())});
    if (coin()) result.setTransform(transform());
    return result;
}

QPen pen() {
    QPen result(brush(), positive(), Qt::PenStyle(below(6)), Qt::PenCapStyle(below(3) << 4), Qt::PenJoinStyle(below(3) << 6));
    result.setCosmetic(coin());
    result.setMiterLimit(positive());
    if (coin()) result.setDashPattern({positive(), positive()});
    if (coin()) result.setDashOffset(positive());
    return result;
}

QPalette palette() {
    QPalette result(QColor(below(256), below(256), below(256)));
    for (int i = 0; i < 6; i++) result.setBrush(QPalette::ColorGroup(below(3)), QPalette::ColorRole(below(17)), brush());
    return result;
}

QFont font() {
    QFont result(oneOf<QString>({"Sans", "DejaVu Serif", "明朝"}));
    if (coin()) result.setFamilies({result.family(), "Other"});
    if (coin()) result.setStyleName("Book");
    if (coin()) result.setPointSizeF(positive());
    else result.setPixelSize(1 + below(90));
    result.setStyleHint(QFont::StyleHint(below(9)), QFont::StyleStrategy(1 << oneOf({0, 1, 7, 8, 15})));
    result.setWeight(oneOf({QFont::Thin, QFont::Light, QFont::Normal, QFont::Medium, QFont::Bold, QFont::Black}));
    result.setStyle(QFont::Style(below(3)));
    result.setUnderline(coin());
    result.setOverline(coin());
    result.setStrikeOut(coin());
    result.setKerning(coin());
    if (coin()) result.setFixedPitch(coin());
    result.setStretch(50 + below(150));
    result.setLetterSpacing(QFont::SpacingType(below(2)), real());
    result.setWordSpacing(real());
    result.setHintingPreference(QFont::HintingPreference(below(4)));
    result.setCapitalization(QFont::Capitalization(below(5)));
    return result;
}

QIcon icon() {
    QIcon result;
    for (int i = below(3); i > 0; i--) result.addPixmap(pixmap(), QIcon::Mode(i), QIcon::State(below(2)));
    return result;
}

QEasingCurve easingCurve() {
    QEasingCurve curve(QEasingCurve::Type(below(QEasingCurve::Custom)));
    if (coin()) curve.setAmplitude(positive());
    if (curve.type() == QEasingCurve::BezierSpline) curve.addCubicBezierSegment(pointF(), pointF(), {1, 1});
    if (curve.type() == QEasingCurve::TCBSpline) curve.addTCBSegment({0, 0}, real(), real(), real());
    return curve;
}

QKeySequence keySequence() {
    int keys[4] = {};
    for (int i = below(5) - 1; i >= 0; i--) {
        keys[i] = (below(16) << 25) | oneOf({0x20 + below(0x41), 0x01000000 + below(11), 0x01000010 + below(8), 0x01000030 + below(35)});
    }
    return {keys[0], keys[1], keys[2], keys[3]};
}

QTextLength textLength() { return QTextLength(QTextLength::Type(below(3)), real()); }

QTextFormat textFormat() {
    QTextFormat format(1 + below(3));
    if (coin()) format.setForeground(brush());
    if (coin()) format.setProperty(QTextFormat::FrameWidth, textLength());
    if (coin()) format.setProperty(QTextFormat::UserProperty + below(9), text());
    return format;
}

QSizePolicy sizePolicy() {
    const auto policy = [] { return QSizePolicy::Policy(oneOf({0, 1, 3, 4, 5, 7, 13})); };
    QSizePolicy result(policy(), policy(), QSizePolicy::ControlType(1 << below(15)));
    result.setHorizontalStretch(below(256));
    result.setVerticalStretch(below(256));
    result.setHeightForWidth(coin());
    result.setWidthForHeight(coin());
    result.setRetainSizeWhenHidden(coin());
    return result;
}

QCborValue cbor(int depth = 0);
QCborArray cborArray(int depth = 0) { return some<QCborArray>([=] { return cbor(depth + 1); }); }

QCborMap cborMap(int depth = 0) {
    QCborMap map;
    for (int i = below(4); i > 0; i--) map.insert(coin() ? QCborValue(text()) : QCborValue(small()), cbor(depth + 1));
    return map;
}

QCborValue cbor(int depth) {
    if (depth < 3 && coin()) return oneOf<QCborValue>({cborArray(depth), cborMap(depth), {QCborTag(1000 + below(99)), cbor(depth + 1)}});
    return oneOf<QCborValue>({{}, nullptr, coin(), small(), qint64(dice.generate64()), real(), text(), bytes(3), QCborSimpleType(99)});
}

QJsonArray jsonArray() { return some<QJsonArray>([] { return oneOf<QJsonValue>({{}, coin(), real(), text()}); }); }
QJsonObject jsonObject() { return {{text(), jsonArray()}, {"n", small()}}; }

QDateTime dateTime() {
    const QDateTime utc = QDateTime::fromMSecsSinceEpoch(qint64(anyInt()) * 999, Qt::UTC);
    return oneOf({utc, utc.toLocalTime(), utc.toOffsetFromUtc(900 * (small() / 4)), utc.toTimeZone(QTimeZone("Asia/Tokyo"))});
}

QVariant inner() { return oneOf<QVariant>({{}, small(), text(), color(), QLocale("de_DE"), some<QStringList>(text)}); }

template <typename Map>
Map variantMap() {
    Map map;
    for (int i = below(4); i > 0; i--) map.insert(text(), inner());
    return map;
}

template <typename... Make>
QVector<std::function<QVariant()>> asVariants(Make... make) {
    return {[make] { return QVariant::fromValue(make()); }...};
}

}  // namespace

#define MAKE(...) [] { return __VA_ARGS__; }

const QVector<std::function<QVariant()>> &makers() {
    static const auto all = asVariants(
        coin, anyInt, MAKE(uint(anyInt())), MAKE(qlonglong(dice.generate64())), MAKE(qulonglong(dice.generate64())),
        MAKE(real() * oneOf({1.0, 1.0, 1e6, 1 / 1048576.0})), single, MAKE(long(anyInt())), MAKE(ulong(dice.generate())), MAKE(short(anyInt())),
        MAKE(ushort(anyInt())), MAKE(char(below(128))), MAKE(qint8(anyInt())), MAKE(uchar(anyInt())), MAKE(nullptr),
        MAKE(QChar(below(0xd000))), text, MAKE(bytes(below(9))), MAKE(QBitArray::fromBits(bytes(2).data(), 16)),
        MAKE(some<QStringList>(text)), MAKE(some<QByteArrayList>(MAKE(bytes(below(3))))),
        MAKE(QVariantList{inner(), inner()}.mid(below(3))), variantMap<QVariantMap>, variantMap<QVariantHash>,
        MAKE(dateTime().date()), MAKE(dateTime().time()), dateTime, MAKE(QUuid::fromRfc4122(bytes(16))),
        MAKE(QUrl("http://localhost/é?" + QString::number(small()))),
        MAKE(QLocale(oneOf<QString>({"C", "de_DE", "pt_BR", "ja_JP"}))),
        point, pointF, rect, MAKE(QRectF(pointF(), pointF())), MAKE(rect().size()), MAKE(QSizeF(real(), real())),
        MAKE(QLine(point(), point())), MAKE(QLineF(pointF(), pointF())),
        MAKE(QRegularExpression(text(), QRegularExpression::PatternOption(below(16)))), easingCurve,
        MAKE(oneOf<QJsonValue>({coin(), real(), text(), jsonArray(), jsonObject()})), jsonObject, jsonArray,
        MAKE(QJsonDocument(jsonObject())), MAKE(QCborSimpleType(below(256))), MAKE(cbor()), MAKE(cborArray()), MAKE(cborMap()),
#if QT_VERSION_MAJOR < 6
        MAKE(QRegExp(text(), Qt::CaseSensitivity(below(2)), QRegExp::PatternSyntax(below(6)))),
        MAKE(QMatrix(real(), real(), real(), real(), real(), real())),
#else
        MAKE(char16_t(anyInt())), MAKE(char32_t(anyInt())), MAKE(QVariantPair(inner(), inner())),
#endif
        font, image, pixmap, bitmap, icon, color, brush, pen, palette, keySequence, textLength, textFormat, transform,
        MAKE(oneOf({QCursor(Qt::CursorShape(below(22))), QCursor(pixmap(), 0, 0), QCursor(bitmap(), bitmap(), 1, 2)})),
        MAKE(coin() ? QRegion(rect()) + rect() : QRegion(rect()) & rect()),
        MAKE(some<QPolygon>(point)), MAKE(some<QPolygonF>(pointF)), MAKE(QMatrix4x4(transform())),
        MAKE(QVector2D(single(), single())), MAKE(QVector3D(single(), single(), single())),
        MAKE(QVector4D(single(), single(), single(), single())), MAKE(QQuaternion(single(), single(), single(), single())),
        MAKE(QColorSpace(QColorSpace::NamedColorSpace(2 + below(2)))), sizePolicy,
        MAKE(MultiMap{{below(3), text()}, {below(3), text()}, {below(3), text()}}),
        MAKE(MultiHash{{"a", small()}, {"a", small()}, {text(), small()}}),
        MAKE(QAbstractSocket::SocketError(below(20) - 1)), MAKE(Qt::Alignment(below(256))));
    return all;
}
