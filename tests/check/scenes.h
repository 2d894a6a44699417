#pragma once

#include "support/traffic.h"

#include "support/harness.h"
#include "support/rig.h"

#include <fmt/core.h>

/// Pieces of scripts for the checker's tests.
namespace oledlab::test {

/// Hex bytes with no two neighbours alike, each after a space.
inline std::string detail(int bytes, int first = 0) {
    std::string text;
    for (int index = first; index < first + bytes; ++index)
        text += " " + hexByte(static_cast<Byte>(index * 37 + index / 128 * 11));
    return text;
}

inline std::string picture(int bytes, int first = 0) {
    return "\ndata" + detail(bytes, first) + "\n";
}

/// Pages of 128 bytes, each after `start`.
inline std::string pages(int count, const std::string& start) {
    std::string text;
    for (int page = 0; page < count; ++page)
        text += fmt::format("\ncmd B{} {}{}", page, start, picture(128));
    return text;
}

/// 128x128 pixels of 65k colours: a white frame round a red block, whose row `y` is sent as row `rowSent(y)`.
inline std::string framedPicture(const std::function<int(int)>& rowSent = std::identity(), const char* red = " F8 00") {
    std::array<std::string, 128> rows;
    for (int y = 0; y < 128; ++y)
        for (int x = 0; x < 128; ++x)
            rows.at(static_cast<std::size_t>(rowSent(y))) += x % 127 == 0 || y % 127 == 0 ? " FF FF"
                                                             : x < 40 && y < 20           ? red
                                                                                          : " 00 00";
    std::string text = "\n";
    for (const std::string& row : rows)
        text += "data" + row + "\n";
    return text;
}

inline const std::string newhaven = "panel nhd-2.23-12832\nreset\ncmd A8 1F A1 C8 AF\n";
inline const std::string ssd1309Start = "panel ssd1309-128x64\nreset\ncmd A1 C8 AF\n";
inline const std::string ssd1306Start = "panel ssd1306-128x64\nreset\ncmd 8D 14 A1 C8\nclear\ncmd AF\n";
inline const std::string colourInit = "\nwait 300ms\nreset\nlock open-extended\noffset 0\ncmd AF A0\ndata 74\n";
inline const std::string colourStart = "panel nhd-1.5-128128g" + colourInit;

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

inline Findings findingsOf(const std::string& script) {
    return check(compileText(script));
}

inline CheckOptions intending(const Bitmap& picture) {
    return {.intended = std::make_shared<Bitmap>(picture)};
}

} // namespace oledlab::test
