#pragma once

#include <QDir>
#include <QWidget>

class QLineEdit;
class QListWidget;
class QTextBrowser;

namespace oledlab {

/// A window on a folder of Markdown pages, with their list, their pictures and a search.
class ManualView : public QWidget {
    Q_OBJECT

public:
    ManualView(const QString& folder, QWidget* parent);

    /// `link` is a page's file, with any #heading.
    void open(const QString& link);

private:
    QString textOf(const QString& page) const;
    void listPages();
    void search();
    void findNext();
    void present(const QUrl& place);

    QDir folder_;
    QLineEdit* search_;
    QListWidget* pages_;
    QTextBrowser* browser_;
};

} // namespace oledlab
