#pragma once

#include "app/gui/document/document.h"
#include "app/gui/document/file_commands.h"
#include "app/gui/document/player.h"
#include "app/gui/shell/job.h"

#include <QMainWindow>

class QStackedWidget;
class QTabBar;
class QVBoxLayout;

namespace oledlab {

class Banner;
class GlassView;
class PaneLayout;
class ScriptEdit;

/// The frame that the parts in parts.h fit into, and what they share.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    enum class Menu : quint8 { File, Edit, View, Panel, Playback, Hardware, Help };

    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    Player& player() { return player_; }
    FileCommands& files() { return *files_; }
    ScriptEdit& editor() { return *editor_; }
    GlassView& glass() { return *glass_; }
    QMenu& menu(Menu which) { return *menus_[static_cast<std::size_t>(which)]; }
    QToolBar& toolBar() { return *toolBar_; }
    QTabBar& viewTabs() { return *viewTabs_; }
    /// Above and below the views.
    QVBoxLayout& centre() { return *centre_; }

    /// `name` is for tests and stored layouts, and never changes.
    QAction* addCommand(Menu which, const char* name, const QString& text, const QKeySequence& shortcut,
                        const std::function<void()>& act);
    QDockWidget* addPane(const char* name, const QString& title, QWidget* widget, Qt::DockWidgetArea area);
    void addView(const QString& title, QWidget* widget);
    void showView(const QString& title);
    QString viewTitle() const;
    Banner* addBanner(const char* name);

    /// The chip as it was when its look was pinned.
    const std::optional<ExportBase>& pinnedState() const { return pinnedState_; }
    void setPinnedState(std::optional<ExportBase> state) {
        pinnedState_ = std::move(state);
        emit pinned();
    }

    void goToLine(std::uint32_t line, int column = 0);
    void report(const QString& problem);
    /// Runs `act`, and reports what it throws. False if it threw.
    bool attempt(const std::function<void()>& act);
    /// Takes in a value that is still being typed into a field.
    void finishTyping();
    /// A dialog's question is about the document as it stands, so nothing else may change that while one is open.
    void whenNoDialog(const std::function<void()>& act);
    /// With a progress bar and a way to cancel; `done` runs if it succeeds. Quitting asks about work that `writesFile`.
    void runInBackground(const QString& message, Job::Work work, const std::function<void()>& done,
                         bool writesFile = false);

signals:
    /// With any changes saved or given up.
    void closed();
    /// The user wants another panel for the stream on show: an id, or the path of a panel file.
    void streamPanelChosen(const QString& panel);
    /// Takes the document to a panel: a built-in id, or the whole path of a panel file.
    void panelWanted(const QString& panel);
    /// Opens a sketch or an image, and runs it.
    void runWanted(const QString& path);
    void importWanted(const QString& source);
    void exportWanted(std::string_view format);
    void pinned();

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void buildFrame();
    bool mayStopWriting();

    Document document_;
    Player player_;
    FileCommands* files_ = nullptr;
    ScriptEdit* editor_ = nullptr;
    GlassView* glass_ = nullptr;
    std::vector<QMenu*> menus_;
    QMenu* panesMenu_ = nullptr;
    QToolBar* toolBar_ = nullptr;
    QTabBar* viewTabs_ = nullptr;
    QStackedWidget* views_ = nullptr;
    QVBoxLayout* centre_ = nullptr;
    PaneLayout* panes_ = nullptr;
    std::optional<ExportBase> pinnedState_;
    int filesBeingWritten_ = 0;
    bool quitsAfterWriting_ = false;
};

} // namespace oledlab
