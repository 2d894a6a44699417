#pragma once

#include "graphics/font/font.h"
#include "graphics/rom/tables.h"

namespace oledlab {

/// The Multi-Font chip: a user's dump, or the address map filled with stand-in glyphs. Copies share the dump.
/// Whatever reads it throws ValueError past its end, and where the stand-in fonts are not installed.
class FontRom {
public:
    static constexpr std::size_t maxBytes = std::size_t{1} << 24;

    FontRom() = default;
    /// A binary dump from address 0. Throws ValueError.
    explicit FontRom(const AssetFile& file);

    bool isDump() const { return dump_ != nullptr; }
    std::uint32_t size() const;
    std::vector<Byte> read(std::uint32_t address, std::size_t count) const;

    /// One transaction with /MF_CS2 low (section 12.2): `sent` goes in, then `count` bytes are clocked out.
    /// A missing dummy byte costs the first byte read, as it does on the chip.
    std::vector<Byte> transfer(Bytes sent, std::size_t count) const;

    SharedFont font(const RomFace& face) const;
    bool operator==(const FontRom&) const = default;

private:
    struct Dump {
        std::string key;
        std::string content;
        std::size_t bytes() const { return content.size(); }
    };

    std::shared_ptr<const Dump> dump_;
};

/// What to send before a glyph's bytes come back: 0B, the address and a dummy.
std::vector<Byte> romReadCommand(std::uint32_t address);
Glyph unpackRomGlyph(const RomLayout& layout, Bytes bytes);

} // namespace oledlab
