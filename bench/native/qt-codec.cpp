// qt-codec HEX WARM_UP_SECONDS SECONDS: Qt's own QDataStream encoding and decoding the QVariantMap in HEX.
#include <QDataStream>
#include <QElapsedTimer>
#include <QIODevice>
#include <QVariantMap>
#include <cstdio>
#include <cstdlib>

static QVariantMap decode(const QByteArray &bytes) {
  QVariantMap map;
  QDataStream in(bytes);
  in >> map;
  return map;
}

static long run(const QVariantMap &map, double seconds) {
  QElapsedTimer timer;
  long count = 0;
  for (timer.start(); timer.nsecsElapsed() < seconds * 1e9; count++) {
    QByteArray bytes;
    QDataStream out(&bytes, QIODevice::WriteOnly);
    out << map;
    if (decode(bytes).size() != map.size()) std::exit(1);
  }
  return count;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  const QVariantMap map = decode(QByteArray::fromHex(argv[1]));
  if (map.isEmpty()) return 1;
  run(map, std::atof(argv[2]));
  std::puts("start");
  std::fflush(stdout);
  std::printf("end\n{\"count\":%ld,\"seconds\":%f}\n", run(map, std::atof(argv[3])), std::atof(argv[3]));
}
