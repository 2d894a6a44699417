#pragma once

#include "panel/glass.h"
#include "script/compiler.h"

#include <QString>

namespace oledlab::test {

inline const Chip& ssd1305() {
    return *chipNamed("SSD1305");
}
inline const Chip& ssd1306() {
    return *chipNamed("SSD1306");
}
inline const Chip& ssd1309() {
    return *chipNamed("SSD1309");
}
inline const Chip& ssd1351() {
    return *chipNamed("SSD1351");
}

/// A panel that a test sends statements to.
struct Rig {
    /// A script, `panel` line and all.
    explicit Rig(const std::string& script);
    explicit Rig(const Program& program);
    /// A built-in panel after its rated init, with RAM cleared.
    static Rig started(const std::string& panelId);

    /// `clear` and `pattern` see the registers as they stand.
    Rig& send(const std::string& statements);
    Rig& waitFrames(double frames);

    Byte reg(Reg which) const { return controller.registers()[which]; }
    Byte cell(int row, int segment, int plane = 0) const { return controller.ram().bytes(plane, row)[segment]; }
    Bitmap picture() const { return idealImage(panel, controller); }
    /// The lit dots, in reading order.
    std::vector<std::pair<int, int>> litDots() const;

    Panel panel;
    Controller controller;
    std::vector<Word> replies;

private:
    std::string script_;
};

/// The picture beside a recording: the one that its driver was asked to draw.
Bitmap intendedPicture(const QString& scriptPath);
Program compilePath(const QString& path);

/// What compiling says is wrong, or nothing.
std::string errorsOf(const std::string& script);
/// The bytes of a stream with their D/C levels, as "C:AE D:00", whatever the events were.
std::string wireOf(const Stream& stream);
/// Statements that put a panel through its rated init.
std::string initScript(const std::string& panelId);

} // namespace oledlab::test
