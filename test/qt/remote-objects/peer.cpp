// A Qt program for any interface that interfaces.ts makes.
//
//   peer host URL [REGISTRY [NAME NAME]]
//                                 shares two Things, by default First and Second, whose slots echo
//   peer static|dynamic URL [HEARTBEAT]
//                                 copies all that the Thing called From does to the one called To
//   peer find REGISTRY            the same, with generated replicas that a registry finds
//   peer registry URL             keeps a registry
#include <QtCore>
#include <QtRemoteObjects>

#include <functional>

#include "rep.h"
#include "moc_rep.h"

// Qt only reads a container whose type the program has registered. Qt 6 needs none for PODs in a dynamic replica.
template <typename Container> void registerContainer(const char *name, [[maybe_unused]] bool isNeededByQt6) {
#if QT_VERSION_MAJOR == 5
  qRegisterMetaType<Container>(name);
  qRegisterMetaTypeStreamOperators<Container>();
#else
  if (isNeededByQt6) qRegisterMetaType<Container>(name);
#endif
}

static void say(const QString &line) {
  printf("%s\n", qPrintable(line));
  fflush(stdout);
}

class Part : public PartSimpleSource {
public:
  int twice(int number) override { return 2 * number + level(); }
};

class Thing : public ThingSimpleSource {
public:
  Thing() { renewPart(1); }
  int add(int a, int b) override { return a + b; }
  QString add(QString a, QString b, QString c) override { return a + b + c; }
  void renewPart(int level) override {
    Part *fresh = level < 0 ? nullptr : new Part;
    if (fresh) fresh->setLevel(level);
    setPart(fresh);
  }
#include "echoes.h"
};

// A slot for any signal, without moc.
class Tap : public QObject {
public:
  Tap(QObject *sender, const QMetaMethod &signal, std::function<void(void **)> slot) : slot(std::move(slot)) {
    QMetaObject::connect(sender, signal.methodIndex(), this, metaObject()->methodCount());
  }
  int qt_metacall(QMetaObject::Call, int, void **args) override {
    slot(args);
    return -1;
  }

private:
  std::function<void(void **)> slot;
};

static QMetaMethod methodNamed(QObject *object, const QByteArray &name) {
  const QMetaObject *meta = object->metaObject();
  for (int i = 0; i < meta->methodCount(); i++) {
    if (meta->method(i).name() == name) return meta->method(i);
  }
  return {};
}

static void call(QObject *object, const QMetaMethod &method, void *argument, void *result = nullptr) {
  void *args[] = {result, argument};
  QMetaObject::metacall(object, QMetaObject::InvokeMetaMethod, method.methodIndex(), args);
}

static void *dataOf(QVariant &value, const QMetaMethod &taker) {
  return taker.parameterType(0) == QMetaType::QVariant ? &value : value.data();
}

static void copyProperty(QObject *from, QObject *to, const QByteArray &number) {
  const QByteArray name = "value" + number;
  const QMetaMethod push = methodNamed(to, "pushValue" + number);
  const QMetaProperty property = from->metaObject()->property(from->metaObject()->indexOfProperty(name));
  const auto copy = [=](void **) {
    QVariant value = property.read(from);
    if (push.isValid()) call(to, push, dataOf(value, push));
    else to->setProperty(name, value);
  };
  new Tap(from, property.notifySignal(), copy);
  copy(nullptr);
}

static void copySignal(QObject *from, QObject *to, const QByteArray &number) {
  new Tap(from, methodNamed(from, "sent" + number), [=](void **args) {
    QRemoteObjectPendingCall pending;
    // A dynamic replica of Qt 6 cannot unwrap a container of PODs that is a result.
    const QMetaMethod took = methodNamed(to, "took" + number);
    if (took.methodSignature().contains("QtRO")) return call(to, took, args[1]);
    call(to, methodNamed(to, "echo" + number), args[1], &pending);
    QObject::connect(new QRemoteObjectPendingCallWatcher(pending), &QRemoteObjectPendingCallWatcher::finished, [=] {
      QVariant result = pending.returnValue();
      call(to, took, dataOf(result, took));
    });
  });
}

static QObject *partOf(QObject *thing) { return thing->property("part").value<QObject *>(); }

static void copyPart(QObject *from, QObject *to) {
  QObject *part = partOf(from);
  if (!part) return say("no part");
  const auto copy = [=](void **) {
    int level = part->property("level").toInt();
    call(partOf(to), methodNamed(partOf(to), "pushLevel"), &level);
  };
  new Tap(part, methodNamed(part, "levelChanged"), copy);
  copy(nullptr);
}

static int copy(QRemoteObjectReplica *from, QRemoteObjectReplica *to) {
  QObject::connect(from, &QRemoteObjectReplica::stateChanged, [](int state) { say(QString("state %1").arg(state)); });
  if (!from->waitForSource() || !to->waitForSource()) return 1;
  for (int i = 0; methodNamed(from, "sent" + QByteArray::number(i)).isValid(); i++) {
    copyProperty(from, to, QByteArray::number(i));
    copySignal(from, to, QByteArray::number(i));
  }
  copyPart(from, to);
  new Tap(from, methodNamed(from, "partChanged"), [=](void **) { copyPart(from, to); });
  say("ready");
  return QCoreApplication::exec();
}

int main(int argc, char **argv) {
  QCoreApplication app(argc, argv);
  const QStringList args = app.arguments();
  const QString mode = args.value(1);
  const QUrl url(args.value(2));
#include "containers.h"
  if (mode == "registry") {
    QRemoteObjectRegistryHost registry(url);
    say(registry.registryUrl().toString());
    return app.exec();
  }
  if (mode == "host") {
    QRemoteObjectHost host(url, QUrl(args.value(3)));
    Thing first, second;
    host.enableRemoting(&first, args.value(4, "First"));
    host.enableRemoting(&second, args.value(5, "Second"));
    say(host.hostUrl().toString());
    return app.exec();
  }
  // Qt mixes up the children of two instances on one node.
  QRemoteObjectNode nodes[2];
  for (QRemoteObjectNode &node : nodes) {
    node.setHeartbeatInterval(args.value(3).toInt());
    if (mode == "find") node.setRegistryUrl(url);
    else node.connectToNode(url);
  }
  if (mode == "dynamic") return copy(nodes[0].acquireDynamic("From"), nodes[1].acquireDynamic("To"));
  return copy(nodes[0].acquire<ThingReplica>("From"), nodes[1].acquire<ThingReplica>("To"));
}
