// ScreenCompiler's part that takes a block from an earlier compile.
#include "script/screen_compiler.h"

#include "base/cache.h"
#include "base/line_reader.h"

#include <fmt/core.h>

#include <utility>

namespace oledlab {
namespace {

std::size_t hashed(std::size_t before, std::string_view text) {
    return (before ^ before >> 29) * 0x9E3779B1 + std::hash<std::string_view>()(text);
}

/// The image or font file that an element names, or nothing.
std::string fileOf(const Element& element) {
    if (element.is("image"))
        return element.text("file");
    return element.is("text") && isFontPath(element.text("font")) ? element.text("font") : "";
}

} // namespace

/// A block that gave no trouble. A keystroke changes one of a thousand, so the others are not compiled again.
struct KnownScreen {
    Screen screen;
    std::string lines;                        ///< After its first, and with its `end`.
    std::map<std::string, std::string> files; ///< From the name to the key.
    std::map<std::size_t, std::string> values;
    std::size_t fingerprint = 0; ///< Of all that it depends on but its base.

    static Cache<KnownScreen>& all() {
        static Cache<KnownScreen> cache(std::size_t{256} << 20);
        return cache;
    }

    std::size_t bytes() const {
        std::size_t sum = 0;
        for (const Element& each : screen.elements)
            sum += 2048 + (each.figure.image  ? sizeof(Argb) * static_cast<std::size_t>(each.figure.bounds.area())
                           : each.figure.mask ? each.figure.mask->bytes()
                                              : 0);
        return sum;
    }
};

const Element* ScreenCompiler::recall(std::string_view opening) {
    if (setting_.empty() && program_.panel.chip)
        setting_ = fmt::format("{} {} {} {} {}\n", program_.chip().name, program_.panel.width, program_.panel.height,
                               static_cast<int>(program_.chip().depth(program_.panel.ratedRegisters())),
                               utf8FromPath(program_.folder));
    blockKey_.assign(setting_).append(std::to_string(valueNamesKey_)).append(opening);
    lines_.clear();
    elements_.clear();
    matched_ = 0;
    isClean_ = program_.panel.chip != nullptr;
    known_ = KnownScreen::all().find(blockKey_);
    const auto isSameFile = [&](const auto& file) { return keyOfFile(file.first) == file.second; };
    const auto isSameValue = [&](const auto& value) { return valueKeys_.at(value.first) == value.second; };
    if (known_ &&
        !(std::ranges::all_of(known_->files, isSameFile) && std::ranges::all_of(known_->values, isSameValue) &&
          elementCount_ + known_->screen.elements.size() <= maxElements))
        known_.reset();
    return known_ ? &known_->screen.header : nullptr;
}

bool ScreenCompiler::skips(std::string_view line) {
    if (!isOpenScreenKept())
        return false;
    if (const std::string_view rest = known_ ? std::string_view(known_->lines).substr(matched_) : "";
        rest.starts_with(line) && rest.substr(line.size()).starts_with('\n')) {
        matched_ += line.size() + 1;
        if (matched_ == known_->lines.size())
            close();
        return true;
    }
    takeMatched();
    lines_.append(line).push_back('\n');
    isClean_ = isClean_ && line.find("/*") == std::string_view::npos;
    return false;
}

void ScreenCompiler::takeMatched() {
    if (!known_)
        return;
    lines_ = known_->lines.substr(0, matched_);
    const auto count = std::ranges::count(lines_, '\n');
    for (const Element& element : known_->screen.elements)
        if (const std::uint32_t offset = element.line - known_->screen.header.line; offset <= count)
            elements_.emplace_back(element).line = openLine_ + offset;
    elementCount_ += elements_.size();
    known_.reset();
}

std::shared_ptr<const KnownScreen> ScreenCompiler::finishBlock(Screen screen) {
    takeMatched();
    screen.storage = std::make_shared<const std::vector<Element>>(std::exchange(elements_, {}));
    screen.elements = *screen.storage;
    const auto made = std::make_shared<KnownScreen>(KnownScreen{std::move(screen), std::exchange(lines_, {}), {}, {}});
    made->fingerprint = hashed(hashed(0, blockKey_), made->lines);
    for (const Element& element : made->screen.elements) {
        if (const std::string file = fileOf(element); !file.empty())
            made->fingerprint = hashed(made->fingerprint, made->files[file] = element.fileKey);
        for (const std::size_t used : element.uses)
            made->fingerprint = hashed(made->fingerprint, made->values[used] = valueKeys_[used]);
    }
    if (isClean_)
        KnownScreen::all().put(blockKey_, made);
    return made;
}

void ScreenCompiler::close() {
    if (isOpenScreenKept()) {
        Screen& screen = program_.screens.back();
        if (known_ && known_->screen.header.line == openLine_)
            elementCount_ += known_->screen.elements.size();
        else
            known_ = finishBlock(screen);
        screen.storage = known_->screen.storage;
        screen.elements = known_->screen.elements;
        screen.endLine = program_.lineCount;
        screen.fingerprint =
            hashed(known_->fingerprint + (screen.base ? 31 * program_.screens[*screen.base].fingerprint : 0), romKey_);
        for (const auto& [file, key] : known_->files)
            noteFile(file);
    }
    known_.reset();
    openLine_ = 0;
}

bool ScreenCompiler::isOpenScreenKept() const {
    return !program_.screens.empty() && program_.screens.back().header.line == openLine_;
}

const std::string& ScreenCompiler::keyOfFile(const std::string& written) {
    const auto [entry, isNew] = fileKeys_.try_emplace(written);
    try {
        if (isNew)
            entry->second = AssetFile(written, program_.folder).key();
    } catch (const ValueError&) { // Its element will say so.
    }
    return entry->second;
}

void ScreenCompiler::noteFile(const std::string& written) {
    if (filesNoted_.insert(written).second)
        program_.files.insert(AssetFile::pathOf(written, program_.folder));
}

} // namespace oledlab
