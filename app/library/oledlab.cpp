#include "oledlab.h"

#include "base/file_writer.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bus/i2c.h"
#include "check/check.h"
#include "graphics/formats/still_files.h"
#include "graphics/rom/font_rom.h"
#include "panel/darkness.h"
#include "panel/difference.h"
#include "panel/glass.h"
#include "receiver/line_splitter.h"
#include "receiver/receiver.h"

#include <fmt/core.h>

using namespace oledlab;

struct oledlab_panel {
    explicit oledlab_panel(const Program& program) : receiver(program, true) {}

    Recording& recording() { return receiver.recording(); }
    const Panel& glass() const { return receiver.recording().program().panel; }
    Bitmap picture() { return idealImage(glass(), recording().state()); }

    Receiver receiver;
    LineSplitter splitter;
    FontRom fontRom;
    Findings findings;
    std::deque<std::string> rules; ///< With the zero that C wants at the end.
    std::vector<oledlab_finding> findingsForC;
};

namespace {

constexpr std::size_t maxBytesPerCall = 1 << 20;
constexpr std::size_t maxReadsPerLine = 1 << 16;

// Not a string: with MinGW, a thread's destructors may run after its storage is freed.
thread_local std::array<char, 1 << 14> lastMessage;

oledlab_status answer(oledlab_status status, std::string_view why) noexcept {
    lastMessage[why.copy(lastMessage.data(), lastMessage.size() - 1)] = '\0';
    return status;
}

/// Runs `act` unless one of the pointers is null, and lets no exception reach C.
template <typename Act>
oledlab_status guarded(std::initializer_list<const void*> needed, Act act) noexcept {
    try {
        if (std::find(needed.begin(), needed.end(), nullptr) != needed.end())
            throw ValueError("an argument is a null pointer");
        lastMessage[0] = '\0';
        if constexpr (std::is_void_v<decltype(act())>) {
            act();
            return OLEDLAB_OK;
        } else {
            return act();
        }
    } catch (const InputError& error) {
        return answer(OLEDLAB_BAD_INPUT, error.what());
    } catch (const ValueError& error) {
        return answer(OLEDLAB_BAD_INPUT, error.what());
    } catch (const std::exception& error) {
        return answer(OLEDLAB_FAILED, error.what());
    }
}

template <typename Item>
std::span<Item> bufferOf(Item* items, std::size_t count) {
    if (items == nullptr && count > 0)
        throw ValueError("the buffer is a null pointer");
    if (count > maxBytesPerCall)
        throw ValueError(fmt::format("{} bytes are more than the {} that one call takes", count, maxBytesPerCall));
    return {items, count};
}

oledlab_status writeLines(oledlab_panel* panel, EventKind kind, const Byte* bytes, std::size_t count) {
    return guarded({panel}, [&] {
        // Cut as printRaw cuts them, so that the lines of findings are those of a saved script.
        constexpr std::size_t bytesPerLine = 32;
        const Bytes all = bufferOf(bytes, count);
        for (std::size_t done = 0; done < count; done += bytesPerLine)
            panel->recording().add(kind, all.subspan(done, std::min(bytesPerLine, count - done)));
    });
}

oledlab_status readInto(oledlab_panel* panel, EventKind kind, Byte* bytes, std::size_t count) {
    return guarded({panel}, [&] {
        Recording& recording = panel->recording();
        for (std::span rest = bufferOf(bytes, count); !rest.empty();) {
            const std::size_t reads = std::min(rest.size(), maxReadsPerLine);
            recording.add(kind, std::vector<Byte>(reads));
            if (recording.replies().size() < reads)
                return answer(OLEDLAB_NO_REPLY,
                              recording.state().bus().isSpi()
                                  ? "the chip cannot be read over SPI"
                                  : "RAM is shut to reads; unlock the chip, and send 5D first if it has that command");
            std::copy(recording.replies().begin(), recording.replies().end(), rest.begin());
            rest = rest.subspan(reads);
        }
        return OLEDLAB_OK;
    });
}

void savePng(const Bitmap& image, const char* path) {
    replaceFile(pathFromUtf8(path), [&](std::ostream& out) { out << encodePng(image); });
}

void takeOrRefuse(Receiver& receiver, std::string_view line, bool tooLong) {
    if (tooLong)
        throw ValueError(fmt::format("a line may have {} bytes; split it", LineSplitter::maxLineBytes));
    if (!receiver.take(line) && !tokensOf(line).empty())
        throw ValueError("this is not a raw statement; use cmd, data, i2c, words, read, reset, wait or bus");
}

} // namespace

const char* oledlab_version() {
    return OLEDLAB_VERSION;
}

const char* oledlab_message() {
    return lastMessage.data();
}

oledlab_status oledlab_create(const char* name, oledlab_panel** panel) {
    if (panel)
        *panel = nullptr;
    return guarded({name, panel}, [&] {
        if (trimmed(name).empty())
            throw ValueError("no panel is named; give an id such as ssd1306-128x64");
        panelFromText(name); // Its error names no option of the command line.
        *panel = new oledlab_panel(compileText("", {.panel = name}));
    });
}

void oledlab_destroy(oledlab_panel* panel) {
    delete panel;
}

int oledlab_width(const oledlab_panel* panel) {
    return panel ? panel->glass().width : 0;
}

int oledlab_height(const oledlab_panel* panel) {
    return panel ? panel->glass().height : 0;
}

oledlab_status oledlab_command(oledlab_panel* panel, const uint8_t* bytes, size_t count) {
    return writeLines(panel, EventKind::Command, bytes, count);
}

oledlab_status oledlab_data(oledlab_panel* panel, const uint8_t* bytes, size_t count) {
    return writeLines(panel, EventKind::Data, bytes, count);
}

oledlab_status oledlab_i2c(oledlab_panel* panel, uint8_t address, const uint8_t* bytes, size_t count) {
    return guarded({panel}, [&] {
        if (address > 0x7F)
            throw ValueError(fmt::format("{:02X} is not a 7-bit address; did you mean {:02X}?", address, address >> 1));
        const Bytes written = bufferOf(bytes, count);
        std::vector<Byte> transaction(1 + count, address);
        std::copy(written.begin(), written.end(), transaction.begin() + 1);
        panel->recording().add(EventKind::I2c, transaction);
        const Controller& state = panel->recording().state();
        if (state.chip().answersAt(state.bus(), address))
            return OLEDLAB_OK;
        return answer(OLEDLAB_NO_REPLY,
                      fmt::format("the {} does not answer at I2C address {:02X}", state.chip().name, address));
    });
}

oledlab_status oledlab_reset(oledlab_panel* panel) {
    return guarded({panel}, [&] {
        Stream pulse;
        pulse.addReset();
        panel->recording().add(pulse);
    });
}

oledlab_status oledlab_advance(oledlab_panel* panel, uint64_t microseconds) {
    return guarded({panel}, [&] {
        if (microseconds > static_cast<std::uint64_t>(std::chrono::microseconds(longestWait).count()))
            throw ValueError(fmt::format("one call lets at most {} hours pass", longestWait.count()));
        Stream wait;
        if (microseconds > 0)
            wait.addWait(std::chrono::microseconds(microseconds));
        panel->recording().add(wait);
    });
}

oledlab_status oledlab_feed(oledlab_panel* panel, const char* text, size_t length) {
    return guarded({panel, text}, [&] {
        std::string refusal;
        panel->splitter.feed({text, length}, [&](std::string_view line, bool tooLong) {
            try {
                takeOrRefuse(panel->receiver, line, tooLong);
            } catch (const ValueError& error) {
                if (refusal.empty())
                    refusal = inQuotes(printable(line)) + ": " + printable(error.what());
            }
        });
        return answer(refusal.empty() ? OLEDLAB_OK : OLEDLAB_BAD_INPUT, refusal);
    });
}

int oledlab_sink(void* panel, const char* text, size_t length) {
    return oledlab_feed(static_cast<oledlab_panel*>(panel), text, length);
}

oledlab_status oledlab_read_status(oledlab_panel* panel, uint8_t* status) {
    return readInto(panel, EventKind::ReadStatus, status, 1);
}

oledlab_status oledlab_read_data(oledlab_panel* panel, uint8_t* bytes, size_t count) {
    return readInto(panel, EventKind::ReadData, bytes, count);
}

oledlab_status oledlab_read_font_rom(oledlab_panel* panel, const uint8_t* sent, size_t sent_count, uint8_t* bytes,
                                     size_t count) {
    return guarded({panel}, [&] {
        const std::span received = bufferOf(bytes, count);
        const std::vector<Byte> reply = panel->fontRom.transfer(bufferOf(sent, sent_count), count);
        std::copy(reply.begin(), reply.end(), received.begin());
    });
}

oledlab_status oledlab_load_font_rom(oledlab_panel* panel, const char* path) {
    return guarded({panel, path}, [&] { panel->fontRom = FontRom(AssetFile(path, {})); });
}

oledlab_status oledlab_ram(oledlab_panel* panel, const uint8_t** bytes, size_t* count) {
    return guarded({panel, bytes, count}, [&] {
        const Bytes all = panel->recording().state().ram().all();
        *bytes = all.data();
        *count = all.size();
    });
}

oledlab_status oledlab_picture(oledlab_panel* panel, uint8_t* rgb, size_t size) {
    return guarded({panel, rgb}, [&] {
        const std::string bytes = rgbBytes(panel->picture());
        if (size < bytes.size())
            throw ValueError(fmt::format("the buffer has {} bytes, and the picture needs {}", size, bytes.size()));
        std::copy(bytes.begin(), bytes.end(), rgb);
    });
}

oledlab_status oledlab_save_picture(oledlab_panel* panel, const char* png_path) {
    return guarded({panel, png_path}, [&] { savePng(panel->picture(), png_path); });
}

oledlab_status oledlab_expect(oledlab_panel* panel, const char* png_path, const char* difference_path) {
    return guarded({panel, png_path}, [&] {
        if (std::error_code absent;
            difference_path &&
            std::filesystem::equivalent(pathFromUtf8(png_path), pathFromUtf8(difference_path), absent))
            throw InputError(png_path, 0, "the difference image would replace the reference; write it to another file");
        const Bitmap expected = readReference(pathFromUtf8(png_path));
        const Bitmap got = panel->picture();
        if (got == expected)
            return OLEDLAB_OK;
        if (difference_path)
            savePng(differenceImage(got, expected), difference_path);
        const std::string dark = whyDark(panel->glass(), panel->recording().state());
        return answer(OLEDLAB_DIFFERS, fmt::format("the glass differs from {}: {}{}", png_path,
                                                   describeDifference(got, expected), dark.empty() ? "" : ". " + dark));
    });
}

oledlab_status oledlab_findings(oledlab_panel* panel, const oledlab_finding** findings, size_t* count) {
    return guarded({panel, findings, count}, [&] {
        panel->findings = check(panel->recording().program(), {.captured = panel->recording().hasDroppedHistory()});
        panel->rules.clear();
        panel->findingsForC.clear();
        for (const Finding& finding : panel->findings) {
            const oledlab_severity severity = finding.severity == Severity::Error     ? OLEDLAB_ERROR
                                              : finding.severity == Severity::Warning ? OLEDLAB_WARNING
                                                                                      : OLEDLAB_NOTE;
            panel->findingsForC.push_back(
                {severity, finding.line, panel->rules.emplace_back(finding.rule).c_str(), finding.message.c_str()});
        }
        *findings = panel->findingsForC.data();
        *count = panel->findingsForC.size();
    });
}

oledlab_status oledlab_save_script(oledlab_panel* panel, const char* path) {
    return guarded({panel, path}, [&] {
        replaceFile(pathFromUtf8(path), [&](std::ostream& out) { printRaw(panel->recording().program(), out); });
    });
}
