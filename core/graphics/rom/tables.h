#pragma once

#include "bus/event.h"

#include <optional>
#include <string>
#include <vector>

/// The address map of the Multi-Font ROM (NHD-2.23-12832UMB3 section 7); docs/font-rom.md gives the sources.
namespace oledlab {

/// A byte is a column of 8 dots with bit 0 on top. The upper 8 rows come before the lower.
struct RomLayout {
    int columns = 0;
    int height = 0;
    int advance = 0; ///< 0 where two bytes before the dots give it, high byte first.

    int header() const { return advance == 0 ? 2 : 0; }
    int pages() const { return (height + 7) / 8; }
    std::uint32_t size() const { return static_cast<std::uint32_t>(header() + columns * pages()); }
    std::size_t byteOf(int x, int y) const { return static_cast<std::size_t>(header() + y / 8 * columns + x); }
};

enum class RomCertainty : Byte { Documented, Derived, Uncertain };
enum class RomCoding : Byte { Ranges, Gb2312, Ksc5601, Jis0208, Iso8859, Lcm };

struct RomTable {
    using Range = std::pair<char32_t, char32_t>;

    int row = 0; ///< In Newhaven's table, from 1.
    std::string_view name;
    std::uint32_t base = 0;
    RomLayout layout;
    std::vector<Range> ranges{};
    RomCoding coding = RomCoding::Ranges;
    RomCertainty certainty = RomCertainty::Derived;
    std::string_view doubt{}; ///< What is uncertain.

    /// The character in each place, or 0 where there is none or it is not known.
    const std::u32string& codes() const;
    std::uint32_t addressAt(std::size_t index) const {
        return base + static_cast<std::uint32_t>(index) * layout.size();
    }
    std::optional<std::uint32_t> addressOf(char32_t code) const;
    /// "documented", "derived" or "uncertain"
    std::string_view certaintyName() const;
};

const std::vector<RomTable>& romTables();
const RomTable& romTable(int row);
/// Where the last table ends.
inline constexpr std::uint32_t romMapEnd = 961'328 + 1792 * 10;

/// A name for `font=`: tables that are tried in turn.
struct RomFace {
    std::string_view name;
    std::vector<int> rows;

    /// Null if none has a place for the character.
    const RomTable* tableFor(char32_t code) const;
};

const std::vector<RomFace>& romFaces();
const RomFace* romFaceNamed(std::string_view name);

} // namespace oledlab
