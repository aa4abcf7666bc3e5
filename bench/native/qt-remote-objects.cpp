// Qt's side of peers/remote-objects.js, with the same arguments.
#include <QtCore>
#include <QtRemoteObjects>
#include <algorithm>
#include <vector>

#include "rep.h"
#include "moc_rep.h"

class Counter : public CounterSimpleSource {
public:
  int add(int a, int b) override { return a + b; }
};

static QElapsedTimer elapsed;
static long count;
static std::vector<double> latencies;
static qint64 sentAt[1024];
static int arrivals[1024];
static int next = 1;

static int begin() {
  if (next % 16 == 0) sentAt[next % 1024] = elapsed.nsecsElapsed();
  return next++;
}

// Whether all replicas have the number now.
static bool arrive(int number, int replicaCount) {
  count++;
  if (++arrivals[number % 1024] < replicaCount) return false;
  arrivals[number % 1024] = 0;
  if (number % 16 == 0) latencies.push_back((elapsed.nsecsElapsed() - sentAt[number % 1024]) / 1e3);
  return true;
}

static void add(CounterReplica *replica) {
  const int number = begin();
  auto *watcher = new QRemoteObjectPendingCallWatcher(replica->add(number, 1));
  QObject::connect(watcher, &QRemoteObjectPendingCallWatcher::finished, [=] {
    if (watcher->returnValue().toInt() != number + 1) exit(1);
    watcher->deleteLater();
    if (arrive(number, 1)) add(replica);
  });
}

static void measure(double warmUp, double seconds) {
  QTimer::singleShot(int(1000 * warmUp), Qt::PreciseTimer, [=] {
    puts("start");
    const qint64 start = elapsed.nsecsElapsed();
    count = 0;
    latencies.clear();
    QTimer::singleShot(int(1000 * seconds), Qt::PreciseTimer, [=] {
      const double taken = (elapsed.nsecsElapsed() - start) / 1e9;
      puts("end");
      std::sort(latencies.begin(), latencies.end());
      printf("{\"count\":%ld,\"seconds\":%f", count, taken);
      const size_t size = latencies.size();
      if (size > 0) printf(",\"p50\":%f,\"p99\":%f", latencies[size / 2], latencies[size * 99 / 100]);
      puts("}");
      _Exit(0);
    });
  });
}

int main(int argc, char **argv) {
  qputenv("QT_NO_GLIB", "1"); // Qt's own dispatcher is the faster one, though not the default
  setvbuf(stdout, nullptr, _IOLBF, 0);
  QCoreApplication app(argc, argv);
  const QStringList args = app.arguments();
  if (args.value(1) == "serve") {
    QRemoteObjectHost host(QUrl("tcp://127.0.0.1:0"));
    Counter counter;
    host.enableRemoting(&counter);
    puts(qPrintable(host.hostUrl().toString()));
    return app.exec();
  }
  const int replicaCount = args.value(3).toInt();
  CounterReplica *first = nullptr;
  for (int i = 0; i < replicaCount; i++) {
    auto *node = new QRemoteObjectNode(&app);
    node->connectToNode(QUrl(args.value(2)));
    auto *replica = node->acquire<CounterReplica>();
    if (!replica->waitForSource()) return 1;
    if (!first) first = replica;
    QObject::connect(replica, &CounterReplica::valueChanged, [=](int number) {
      if (arrive(number, replicaCount)) first->pushValue(begin());
    });
  }
  elapsed.start();
  for (int i = 0; i < args.value(4).toInt(); i++) {
    if (args.value(1) == "add") add(first);
    else first->pushValue(begin());
  }
  measure(args.value(5).toDouble(), args.value(6).toDouble());
  return app.exec();
}
