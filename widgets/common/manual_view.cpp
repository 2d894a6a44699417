#include "widgets/common/manual_view.h"

#include <QDesktopServices>
#include <QGridLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QShortcut>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace oledlab {
namespace {

constexpr int widestPicture = 760;

/// As GitHub names it, which is what the pages' links use.
QString anchorOf(const QString& heading) {
    static const QRegularExpression dropped(R"([^\w -])");
    return heading.toLower().remove(dropped).replace(' ', '-');
}

class PageBrowser : public QTextBrowser {
    /// Qt would show a picture at its own size, and scale it roughly.
    QVariant loadResource(int type, const QUrl& name) override {
        QVariant resource = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource)
            return resource;
        QImage picture = QImage::fromData(resource.toByteArray());
        if (picture.width() > widestPicture) {
            picture = picture.scaledToWidth(qRound(widestPicture * devicePixelRatio()), Qt::SmoothTransformation);
            picture.setDevicePixelRatio(devicePixelRatio());
        }
        return picture;
    }
};

} // namespace

ManualView::ManualView(const QString& folder, QWidget* parent)
    : QWidget(parent, Qt::Window), folder_(folder), search_(new QLineEdit), pages_(new QListWidget),
      browser_(new PageBrowser) {
    setWindowTitle(tr("Manual"));
    search_->setObjectName("manualSearch");
    search_->setPlaceholderText(tr("Search"));
    search_->setClearButtonEnabled(true);
    pages_->setObjectName("manualPages");
    pages_->setWordWrap(true);
    pages_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    browser_->setObjectName("manualPage");
    browser_->setOpenLinks(false);
    auto* layout = new QGridLayout(this);
    layout->addWidget(search_, 0, 0);
    layout->addWidget(pages_, 1, 0);
    layout->addWidget(browser_, 0, 1, 2, 1);
    layout->setColumnStretch(1, 1);
    for (QWidget* narrow : std::initializer_list<QWidget*>{search_, pages_})
        narrow->setFixedWidth(fontMetrics().averageCharWidth() * 32);
    listPages();

    connect(search_, &QLineEdit::textChanged, this, &ManualView::search);
    connect(search_, &QLineEdit::returnPressed, this, &ManualView::findNext);
    connect(pages_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* page) {
        if (page)
            open(page->data(Qt::UserRole).toString());
        findNext();
    });
    connect(browser_, &QTextBrowser::sourceChanged, this, &ManualView::present);
    connect(browser_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        // The browser has already resolved the link against its page.
        if (link.scheme() == "https")
            QDesktopServices::openUrl(link);
        else
            open((link.scheme() == "qrc" ? ':' + link.path() : link.toLocalFile()) +
                 (link.hasFragment() ? '#' + link.fragment() : QString()));
    });
    new QShortcut(QKeySequence::Back, this, browser_, &QTextBrowser::backward);
    new QShortcut(QKeySequence::Find, this, search_, qOverload<>(&QWidget::setFocus));
}

void ManualView::open(const QString& link) {
    const QString file = folder_.filePath(link.section('#', 0, 0));
    if (!file.endsWith(".md") || !QFileInfo::exists(file))
        return;
    QUrl place = file.startsWith(':') ? QUrl("qrc" + file) : QUrl::fromLocalFile(file);
    if (link.contains('#'))
        place.setFragment(link.section('#', 1));
    browser_->setSource(place, QTextDocument::MarkdownResource);
}

QString ManualView::textOf(const QString& page) const {
    QFile file(folder_.filePath(page));
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// In the order in which the front page links to them.
void ManualView::listPages() {
    static const QRegularExpression link(R"(\]\(([\w-]+\.md))");
    QStringList files{"README.md"};
    for (const QRegularExpressionMatch& match : link.globalMatch(textOf(files[0])))
        files << match.captured(1);
    files << folder_.entryList({"*.md"});
    files.removeDuplicates();
    for (const QString& file : files)
        (new QListWidgetItem(textOf(file).section('\n', 0, 0).mid(2), pages_))->setData(Qt::UserRole, file);
}

void ManualView::search() {
    QListWidgetItem* first = nullptr;
    for (int row = pages_->count() - 1; row >= 0; --row) {
        QListWidgetItem* page = pages_->item(row);
        page->setHidden(
            !textOf(page->data(Qt::UserRole).toString()).simplified().contains(search_->text(), Qt::CaseInsensitive));
        first = page->isHidden() ? first : page;
    }
    if (first && (!pages_->currentItem() || pages_->currentItem()->isHidden()))
        pages_->setCurrentItem(first);
    if (!search_->text().isEmpty())
        browser_->moveCursor(QTextCursor::Start);
    findNext();
}

void ManualView::findNext() {
    if (search_->text().isEmpty() || browser_->find(search_->text()))
        return;
    browser_->moveCursor(QTextCursor::Start);
    browser_->find(search_->text());
}

/// Qt's Markdown has cramped paragraphs and tables, code that runs off the edge, and no anchors on its headings.
void ManualView::present(const QUrl& place) {
    QTextDocument* page = browser_->document();
    page->setDocumentMargin(16);
    for (QTextFrame* frame : page->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setCellPadding(4);
            format.setBottomMargin(fontMetrics().height());
            format.setBorderCollapse(true);
            format.setBorderBrush(palette().mid());
            table->setFormat(format);
        }
    }
    for (QTextBlock block = page->begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (format.nonBreakableLines()) {
            format.setNonBreakableLines(false);
            QTextCursor(block).setBlockFormat(format);
        }
        if (format.headingLevel() == 0)
            continue;
        QTextCursor heading(block);
        format.setTopMargin(fontMetrics().height());
        heading.setBlockFormat(format);
        QTextCharFormat anchor;
        anchor.setAnchor(true);
        anchor.setAnchorNames({anchorOf(block.text())});
        heading.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
        heading.mergeCharFormat(anchor);
    }
    browser_->scrollToAnchor(place.fragment());

    const QSignalBlocker quiet(pages_);
    for (int row = 0; row < pages_->count(); ++row)
        if (pages_->item(row)->data(Qt::UserRole) == place.fileName())
            pages_->setCurrentRow(row);
}

} // namespace oledlab
