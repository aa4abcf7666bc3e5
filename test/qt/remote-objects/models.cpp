// Shares a tree under the name Tree, and a list as the MODEL of a Shelf. The Shelf's slot changes them.
#include <QStandardItemModel>
#include <QtCore>
#include <QtRemoteObjects>

#include "rep.h"
#include "moc_rep.h"

class Shelf : public ShelfSimpleSource {
public:
  QStringListModel list{QStringList{"b", "c", "a"}};
  QStandardItemModel tree;

  void addRows(QStandardItem *parent, int count) {
    for (int i = 0; i < count; i++) {
      const QString name = parent->text() + "/" + QString::number(parent->rowCount());
      auto *size = new QStandardItem;
      size->setData(parent->rowCount(), Qt::DisplayRole);
      size->setToolTip("of " + name);
      parent->appendRow({new QStandardItem(name), size});
    }
  }

  void run(QString command, int row) override {
    if (command == "insert" && list.insertRows(row, 1)) list.setData(list.index(row), "new");
    if (command == "remove") list.removeRows(row, 1);
    if (command == "move") list.moveRows({}, row, 1, {}, 0);
    if (command == "sort") list.sort(0);
    if (command == "reset") list.setStringList({"only"});
    if (command == "grow") addRows(tree.invisibleRootItem(), row);
    if (command == "branch") addRows(tree.item(row), 2);
    if (command == "header") tree.setHeaderData(row, Qt::Horizontal, "Renamed");
    if (command == "column") tree.insertColumn(row);
  }
};

int main(int argc, char **argv) {
  QCoreApplication app(argc, argv);
  QRemoteObjectHost host(QUrl("tcp://127.0.0.1:0"));
  Shelf shelf;
  shelf.tree.setHorizontalHeaderLabels({"Name", "Size"});
  shelf.addRows(shelf.tree.invisibleRootItem(), 2);
  shelf.addRows(shelf.tree.item(1), 2);
  shelf.setBooks(&shelf.list);
  host.enableRemoting(&shelf);
  host.enableRemoting(&shelf.tree, "Tree", {Qt::DisplayRole, Qt::ToolTipRole});
  printf("%s\n", qPrintable(host.hostUrl().toString()));
  fflush(stdout);
  return app.exec();
}
