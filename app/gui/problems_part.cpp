#include "gui/main_window.h"
#include "gui/parts.h"
#include "widgets/glass_view.h"
#include "widgets/look.h"

#include <QDockWidget>
#include <QHeaderView>
#include <QTreeWidget>

namespace oledlab {

void addProblems(MainWindow& window) {
    Document* document = &window.document();
    auto* list = new QTreeWidget;
    list->setObjectName("problemList");
    list->setAccessibleName(MainWindow::tr("Problems"));
    list->setHeaderLabels({MainWindow::tr("Line"), MainWindow::tr("Problem")});
    list->setRootIsDecorated(false);
    list->setFrameShape(QFrame::NoFrame);
    QDockWidget* pane = window.addPane("problems", MainWindow::tr("Problems"), list, Qt::BottomDockWidgetArea);

    QObject::connect(document, &Document::compiled, list, [=, &window] {
        list->clear();
        for (const Diagnostic& error : document->errors()) {
            const bool own = error.file == document->title().toStdString();
            new QTreeWidgetItem(
                list, {own ? QString::number(error.line) : "", look::text(own ? error.message : error.text())});
        }
        pane->setWindowTitle(document->errors().empty()
                                 ? MainWindow::tr("Problems")
                                 : MainWindow::tr("Problems (%1)").arg(document->errors().size()));
        window.glass().setNotice(document->errors().empty() ? QString()
                                                            : MainWindow::tr("Line %1: %2")
                                                                  .arg(document->errors()[0].line)
                                                                  .arg(look::text(document->errors()[0].message)));
    });
    QObject::connect(list, &QTreeWidget::itemActivated, &window,
                     [&window](const QTreeWidgetItem* item) { window.goToLine(item->text(0).toUInt()); });
}

} // namespace oledlab
