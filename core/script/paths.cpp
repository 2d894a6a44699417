#include "script/paths.h"

#include "base/asset_file.h"
#include "base/line_reader.h"
#include "base/words.h"
#include "panel/panel_file.h"

namespace oledlab {

namespace {

namespace fs = std::filesystem;

bool namesPanelFile(std::string_view word) {
    return std::ranges::count(builtInPanels(), canonicalName(word), &Panel::id) == 0;
}

/// Null for a statement with no path, or too wrong to tell.
const Token* pathIn(Tokens statement) {
    if (statement.size() < 2)
        return nullptr;
    const std::string name = canonicalName(statement[0].text);
    if (name == "font-rom" || (name == "panel" && namesPanelFile(statement[1].value)))
        return &statement[1];
    const ElementKind* kind = elementKindNamed(name);
    try {
        const Token* token = &statement[1];
        for (const Property* property :
             kind ? kind->propertiesOf(statement.subspan(1)) : std::vector<const Property*>()) {
            if (property->type == Property::Type::File ||
                (property->type == Property::Type::Font && isFontPath(token->value)))
                return token;
            ++token;
        }
    } catch (const StatementError&) {
    }
    return nullptr;
}

/// The system follows a link before it goes up a level, so ".." must count real folders.
fs::path realFolder(const fs::path& folder) {
    std::error_code unknown;
    const fs::path real = fs::weakly_canonical(fs::absolute(folder / ".", unknown), unknown);
    return real.has_filename() ? real : real.parent_path();
}

} // namespace

std::string withPaths(std::string_view text, const PathChange& change) {
    std::string result;
    std::vector<Token> tokens;
    for (std::string_view line : split(text, '\n')) {
        if (!line.starts_with("data "))
            tokenise(line, tokens);
        const Token* token = line.starts_with("data ") ? nullptr : pathIn(tokens);
        if (std::string path = token ? change(token->value) : ""; token && path != token->value) {
            if (!isFontPath(path)) // It could be taken for a built-in font or panel.
                path.insert(0, "./");
            result.append(line.data(), token->text.data())
                .append(token->name.empty() ? "" : std::string(token->name) + "=")
                .append(Property{{}, Property::Type::File}.spelling(path));
            line = {endOf(token->text), endOf(line)};
        }
        result.append(line) += '\n';
    }
    result.pop_back();
    return result;
}

std::string pathFrom(const fs::path& folder, const fs::path& file) {
    const std::u8string path =
        (realFolder(file.parent_path()) / file.filename()).lexically_proximate(realFolder(folder)).generic_u8string();
    if (path.find(u8'\\') != std::u8string::npos) // A script reads it as a slash.
        throw ValueError(inQuotes(std::string(path.begin(), path.end())) +
                         " has a backslash, which a script cannot name; rename it");
    return {path.begin(), path.end()};
}

std::string rebased(std::string_view text, const fs::path& from, const fs::path& to) {
    if (realFolder(from) == realFolder(to))
        return std::string(text);
    return withPaths(text, [&](std::string_view written) {
        return pathFromUtf8(written).is_absolute() ? std::string(written)
                                                   : pathFrom(to, AssetFile::pathOf(written, from));
    });
}

std::string panelStatement(const Program& program, const fs::path& folder) {
    return withPaths("panel " + program.panelArguments, [&](std::string_view written) {
        return program.panel.file.empty() || pathFromUtf8(written).is_absolute() ? std::string(written)
                                                                                 : pathFrom(folder, program.panel.file);
    });
}

} // namespace oledlab
