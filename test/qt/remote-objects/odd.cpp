// A Qt program for odd.rep and plain.h.
//
//   odd host URL [templated]      shares a Plain and a Tree, the latter through its SourceAPI if asked to
//   odd static|dynamic URL        prints the values of a Tree whenever they differ. It sends heartbeats
//   odd proxy URL REGISTRY        shares all that the registry lists
#include <QtCore>
#include <QtRemoteObjects>

#include "plain.h"
#include "rep.h"
#include "moc_rep.h"

static void say(const QString &line) {
  printf("%s\n", qPrintable(line));
  fflush(stdout);
}

class Tree : public TreeSimpleSource {
public:
  Tree() {
    auto *leaf = new LeafSimpleSource(this);
    auto *branch = new BranchSimpleSource(this);
    leaf->setBox(Box(2, SizeEnum::Large));
    branch->setLeaf(leaf);
    setBranch(branch);
    setRows(new QStringListModel({"a"}, this));
    setSeason(Spring);
    setColor(Colors::Blue);
    setAny(QVariant::fromValue(Box(5, SizeEnum::Large)));
  }
  void ripen() override { setAny(QVariant::fromValue(Late(7, 8))); }
  void turn(Season season, Colors::Color color) override { emit turned(season, 2000, color); }
};

static QObject *child(QObject *parent, const char *name) { return parent->property(name).value<QObject *>(); }

static QString fieldsOf(const QVariant &pod) {
  const QMetaObject *meta = QMetaType(pod.userType()).metaObject();
  if (!meta) return "none";
  QStringList fields;
  for (int i = 0; i < meta->propertyCount(); i++) {
    fields << QString::number(*static_cast<const int *>(meta->property(i).readOnGadget(pod.constData()).constData()));
  }
  return fields.join(",");
}

static int show(QRemoteObjectReplica *tree) {
  if (!tree->waitForSource()) return 1;
  QObject::connect(tree, &QRemoteObjectReplica::stateChanged, [](int state) { say(QString("state %1").arg(state)); });
  QObject *leaf = child(child(tree, "branch"), "leaf");
  QTimer timer;
  QString before;
  timer.callOnTimeout([&] {
    const auto number = [](const QVariant &value) { return QString::number(*static_cast<const int *>(value.constData())); };
    const QString now = QStringList{number(tree->property("season")), number(tree->property("color")), fieldsOf(tree->property("any")),
                                    number(leaf->property("level")), fieldsOf(leaf->property("box"))}.join(" ");
    if (now != before) say(before = now);
  });
  timer.start(5);
  return QCoreApplication::exec();
}

int main(int argc, char **argv) {
  QCoreApplication app(argc, argv);
  const QString mode = app.arguments().value(1);
  const QUrl url(app.arguments().value(2));
  if (mode == "host") {
    qRegisterMetaType<Spot>();
#if QT_VERSION_MAJOR == 5
    qRegisterMetaTypeStreamOperators<Late>();
    qRegisterMetaTypeStreamOperators<Spot>();
    qRegisterMetaType<Plain::Mode>();
#endif
    QRemoteObjectHost host(url);
    Tree tree;
    Plain plain;
    if (argc > 3) host.enableRemoting<TreeSourceAPI>(&tree);
    else host.enableRemoting(&tree);
    host.enableRemoting(&plain, "Plain");
    say(host.hostUrl().toString());
    return app.exec();
  }
  if (mode == "proxy") {
    QRemoteObjectHost host(url);
    host.proxy(QUrl(app.arguments().value(3)));
    say(host.hostUrl().toString());
    return app.exec();
  }
  QRemoteObjectNode node;
  node.setHeartbeatInterval(1000);
  node.connectToNode(url);
  if (mode == "dynamic") return show(node.acquireDynamic("Tree"));
  return show(node.acquire<TreeReplica>());
}
