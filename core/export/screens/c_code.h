#pragma once

#include "export/screens/screen_code.h"

namespace oledlab {

/// Screens in C, whatever the pen draws on.
class CScreenCode : public ScreenCode {
protected:
    CScreenCode(const Program& program, const ExportOptions& options, CellFormat format);

    /// Puts the header together, once `functions_` has all that users call.
    ExportReport writeHeader(std::ostream& out);
    std::string valuesType() const { return names_.prefix() + "_values"; }
    static std::string literal(std::string_view text);
    std::string tableCode(const std::string& name, Bytes bytes) const override;
    /// Adds a font in a library's format to the header, and gives the statement that chooses it.
    virtual std::string addLibraryFont(const CodeFont& /*font*/) { return {}; }

private:
    std::string painterCode(const std::string& name, const std::string& body) const override;
    std::string painterCall(const std::string& name) const override { return name + "(pen, values);"; }
    std::string textIs(std::size_t value, const std::string& text, bool isEqual) override;
    void writeText(const CodeFont& font, const std::string& routine, Arguments place,
                   const std::vector<TextPiece>& pieces) override;
    std::string meets(const Box& reach) override;
    std::string wordsInFlash(const std::string& literals) const;
    void fillInValues();
    void fillInTypes();
    void addFont(const CodeFont& font);

    int numberBytes_ = 0;
};

} // namespace oledlab
