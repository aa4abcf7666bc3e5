// A source that was not made from a .rep file.
#pragma once
#include "colors.h"

struct Spot {
  Q_GADGET
  Q_PROPERTY(int x MEMBER x)
  Q_PROPERTY(QString label MEMBER label)
public:
  int x = 3;
  QString label = "here";
  bool operator==(const Spot &other) const { return x == other.x && label == other.label; }
  bool operator!=(const Spot &other) const { return !(*this == other); }
};
Q_DECLARE_METATYPE(Spot)
inline QDataStream &operator<<(QDataStream &out, const Spot &spot) { return out << spot.x << spot.label; }
inline QDataStream &operator>>(QDataStream &in, Spot &spot) { return in >> spot.x >> spot.label; }

class Plain : public QObject {
  Q_OBJECT
  Q_PROPERTY(int width MEMBER width NOTIFY resized)
  Q_PROPERTY(int height MEMBER height NOTIFY resized)
  Q_PROPERTY(int count MEMBER count NOTIFY counted)
  Q_PROPERTY(Mode mode MEMBER mode NOTIFY modeChanged)
  Q_PROPERTY(Modes modes READ getModes WRITE setModes NOTIFY modesChanged)
  Q_PROPERTY(Qt::Orientation way MEMBER way NOTIFY wayChanged)
  Q_PROPERTY(Qt::Alignment align READ getAlign WRITE setAlign NOTIFY alignChanged)
  Q_PROPERTY(Colors::Color color MEMBER color NOTIFY colorChanged)
  Q_PROPERTY(Spot spot MEMBER spot NOTIFY spotChanged)
  Q_PROPERTY(QString last MEMBER last CONSTANT)
public:
  enum Mode { Off, Slow, Fast };
  Q_ENUM(Mode)
  Q_DECLARE_FLAGS(Modes, Mode)
  Q_FLAG(Modes)
  int width = 1, height = 2, count = 0;
  Mode mode = Slow;
  Modes modes = Fast;
  Qt::Orientation way = Qt::Vertical;
  Qt::Alignment align = Qt::AlignRight | Qt::AlignTop;
  Colors::Color color = Colors::Blue;
  Spot spot;
  QString last = "end";

  Modes getModes() const { return modes; }
  void setModes(Modes given) { emit modesChanged(modes = given); }
  Qt::Alignment getAlign() const { return align; }
  void setAlign(Qt::Alignment given) { emit alignChanged(align = given); }
  Q_INVOKABLE int scaled(int number, int factor = 2) { return number * factor; }
  Q_INVOKABLE Plain::Mode echoMode(Plain::Mode given) { return given; }
  Q_INVOKABLE Qt::Orientation echoWay(Qt::Orientation given) { return given; }
  Q_INVOKABLE Spot echoSpot(const Spot &given) { return given; }
public slots:
  void step() { emit counted(++count, "step"); }
  void ring() { emit rang(Fast, Qt::Horizontal, Colors::Green); }
signals:
  void resized();
  void counted(int count, const QString &why);
  void modeChanged(Mode mode);
  void modesChanged(Modes modes);
  void wayChanged(Qt::Orientation way);
  void alignChanged(Qt::Alignment align);
  void colorChanged(Colors::Color color);
  void spotChanged(Spot spot);
  void rang(Plain::Mode mode, Qt::Orientation way, Colors::Color color);
};
