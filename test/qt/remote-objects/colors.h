#pragma once
#include <QtCore>

class Colors {
  Q_GADGET
public:
  enum Color { Red, Green, Blue };
  Q_ENUM(Color)
};
