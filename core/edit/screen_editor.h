#pragma once

#include "script/program.h"

namespace oledlab {

/// Changes the screens in a script's text, and keeps its comments and layout. Lines and elements are always
/// those of the text that it started from. A value that a script cannot hold throws ValueError.
class ScreenEditor {
public:
    /// `program` is `text` compiled, and must outlive the editor.
    ScreenEditor(std::string_view text, const Program& program);

    /// An option that is set to its default is taken out.
    void set(const Element& element, std::string_view property, std::string_view value);
    /// Keeps the number inside the property's range. One that follows a value is left alone.
    void set(const Element& element, std::string_view property, int number);
    void moveBy(const Element& element, int right, int down);
    /// For a rectangle, a bar or an image.
    void resize(const Element& element, const Box& bounds);
    void remove(const Element& element) { lines_[element.line - 1].reset(); }
    /// On top of the screen's other elements.
    void add(const Screen& screen, std::string_view statement);
    /// `order` lists the screen's elements from the back. Each takes its comments, and any lines above it, along.
    void reorder(const Screen& screen, const std::vector<std::size_t>& order);
    /// As it now stands, with no comment.
    std::string statementOf(const Element& element) const;

    /// At the end of the script, with a `show`. Gives its name, which is `name` made unique.
    std::string addScreen(std::string_view name, const std::vector<std::string>& statements);
    /// One screen for each frame of the picture that the `image` statement names. Gives the name of the first.
    std::string addAnimation(std::string_view name, const std::string& image, const ImageFile& picture);
    /// At the end of the script.
    void addShow(std::string_view name, std::optional<Duration> time = {});
    std::string duplicateScreen(const Screen& screen);
    void renameScreen(const Screen& screen, std::string_view name);
    /// With each `show` of it, and the wait that follows.
    void removeScreen(const Screen& screen);
    /// Sets how long the screen of this `show` stays, by the wait after it.
    void setTimeShown(std::uint32_t showLine, Duration time);
    /// Moves a guide, or with no `old` adds one, or with no `now` removes one.
    void setGuide(const Guide* old, const std::optional<Guide>& now);
    /// An empty path goes back to the stand-in glyphs.
    void setRomDump(std::string_view path);

    std::string text() const;

private:
    std::string& lineOf(const Element& element) { return *lines_[element.line - 1]; }
    std::string addBlock(std::string_view name, const std::string& options, const std::vector<std::string>& statements,
                         std::optional<Duration> time = {});
    std::string unusedName(std::string_view name) const;

    const Program& program_;
    std::vector<std::optional<std::string>> lines_;
    std::multimap<std::uint32_t, std::string> insertions_; ///< By the line that they go above.
    std::string appended_;
    bool hasAddedShow_ = false;
};

} // namespace oledlab
