#pragma once

#include "app/gui/shell/main_window.h"
#include "edit/draft.h"

namespace oledlab {

/// Which screen and elements are being designed. It turns revisions into edits of the document, and while it
/// is active it holds the playhead where the screen is on the glass, so that a connected panel follows too.
class Designer : public QObject {
    Q_OBJECT

public:
    explicit Designer(MainWindow& window);

    /// It has no program while the script has errors or is read-only.
    const Draft& draft() const { return draft_; }
    bool isActive() const { return isActive_; }
    void setActive(bool active);

    void chooseScreen(std::size_t index);
    void select(const Selection& selection);
    /// One undo step, or more of the last one.
    void apply(const Revision& revision, bool continues = false);
    /// Applies what `make` gives, and reports what it throws.
    void revise(const std::function<Revision(const Draft&)>& make, bool continues = false);

    /// Takes the playhead back to the screen.
    void showOnGlass();
    bool isOnGlass() const;
    /// The chip at the playhead, and sent the screen if the script never shows it.
    Controller state() const;

signals:
    void changed();

private:
    void refresh();
    void followCursor();
    void moveCursor();

    MainWindow& window_;
    Draft draft_;
    // These outlast an edit, and a script with errors.
    std::string screenName_;
    std::optional<std::size_t> screenIndex_;
    Selection selection_;

    std::string lastApplied_;
    std::optional<int> scrollBeforeEdit_;
    Moment held_;
    bool isActive_ = false;
    bool wasRunning_ = false;
};

} // namespace oledlab
