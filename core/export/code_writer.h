#pragma once

#include "export/export.h"
#include "export/init_sequence.h"

namespace oledlab {

/// avr-gcc refuses an array of more bytes.
inline constexpr std::size_t longestAvrArray = 32767;

/// The note for a step that a format has no way to say.
Diagnostic leftToCaller(const InitItem& item);
std::string flashSentence(std::size_t bytes, bool isEstimate);

/// Lays out generated code with its comments in a column, and keeps the list of what was left out.
class CodeWriter {
public:
    enum class Comments : Byte { Block, Slashes, Hash };

    explicit CodeWriter(Comments comments) : comments_(comments) {}

    /// Text as it stands. It must hold nothing of the user's that has not been checked.
    void text(std::string_view text) { text_ += text; }
    const std::string& text() const { return text_; }
    void setIndent(std::size_t spaces) { indent_ = spaces; }
    void comment(std::string_view text);
    void line(std::string_view code, std::string_view comment = {});
    /// Cells with a space between them, on as many lines as they need. No cells give no line.
    void cells(const std::vector<std::string>& cells, std::string_view comment);

    /// A step that the user's own code must take.
    void omit(const InitItem& item);
    /// `what` follows "cannot".
    void omit(std::uint32_t line, const std::string& what);
    /// A wait as a count of `unit`, in parts of at most `longest`. It says so where it has to round up.
    std::vector<std::int64_t> waitIn(const InitItem& item, Duration unit, std::int64_t longest);

    void addTableBytes(std::size_t bytes) { flashBytes_ += bytes; }
    /// For what the compiler decides the size of.
    void addEstimatedBytes(std::size_t bytes) {
        flashBytes_ += bytes;
        isEstimate_ = true;
    }
    /// For a language whose source is what goes into flash.
    void countSource() {
        flashBytes_ = 0;
        addEstimatedBytes(text_.size());
    }

    /// Ends with a comment on the size.
    ExportReport finish(std::ostream& out);

private:
    std::string marked(std::string_view comment) const;

    Comments comments_;
    std::size_t indent_ = 4;
    std::string text_;
    Diagnostics omissions_;
    std::size_t flashBytes_ = 0;
    bool isEstimate_ = false;
};

/// "SSD1306 init for ssd1306-128x64, from oledlab."
std::string exportTitle(const Program& program);
/// Throws ValueError for a chip that the format's driver does not serve.
void requireTarget(bool isKnown, const Chip& chip, std::string_view driver, std::string_view instead = "c");
/// "0xAE"
std::string hexLiteral(Byte byte);
/// "0xAE, 0x00"
std::string hexLiterals(Bytes bytes);
/// Appends "0xAE," for each byte.
void addHexCells(std::vector<std::string>& cells, Bytes bytes);
std::vector<Bytes> chunksOf(Bytes bytes, std::size_t size);

/// Ends an init, for a driver that goes on to draw, with the settings that its drawing needs. Each gets a note.
void adaptForDrawing(std::vector<InitItem>& items, const Chip& chip, CodeWriter& code);

/// 4-wire SPI or I2C, with its clock and address filled in. Throws ValueError for one that the chip lacks.
Bus exportBus(const Program& program, const ExportOptions& options, CodeWriter& code);

} // namespace oledlab
