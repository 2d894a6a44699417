#pragma once

#include "script/program.h"

namespace oledlab {

/// Works out how a real panel is wired, from what its owner says that it shows. Each test picture depends on one part
/// of the wiring and on none that is still unknown, so the glass should look exactly like one of the choices.
/// A copy keeps its place, which is how to go back.
class ConnectionGuide {
public:
    struct Choice {
        std::string caption;
        Bitmap picture;
        std::vector<Panel> panels; ///< That would show it, the likeliest first. With none, it is a fault.
        std::string advice{};      ///< For when no panel is left to try.
    };

    /// Throws ValueError if no init can show a picture upright on the panel as it is described.
    ConnectionGuide(const Panel& assumed, BusKind bus);

    bool isOver() const { return choices_.empty(); }

    // Until it is over.
    /// What to send to the panel.
    const std::shared_ptr<const Program>& testPicture() const { return program_; }
    std::string question() const;
    /// The first is the picture as it should be.
    const std::vector<Choice>& choices() const { return choices_; }
    void answer(std::size_t choice);
    /// The glass looks like none of them.
    void giveUp();

    // Once it is over.
    /// With an init that shows a picture upright. Empty where there is a fault to mend first.
    const std::optional<Panel>& found() const { return found_; }
    /// What differs from the panel that was assumed, or what to check.
    const std::vector<std::string>& conclusions() const { return conclusions_; }

private:
    enum class Stage : Byte { Light, Segments, Lines, Colours, Proof };

    void ask();
    void askAboutLight();
    void offer(const std::string& caption, const Panel& panel);
    void conclude();

    Panel assumed_, believed_;
    BusKind bus_;
    Stage stage_ = Stage::Light;
    std::vector<Panel> otherChips_; ///< Panels of the same size that no answer has ruled out.
    std::shared_ptr<const Program> program_;
    std::vector<Choice> choices_;
    std::optional<Panel> found_;
    std::vector<std::string> conclusions_;
};

} // namespace oledlab
