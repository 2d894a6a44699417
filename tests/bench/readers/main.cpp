// Each reader at a usual size and at ten times that, in time and in the most heap held.
#include "bench/measure/measure.h"
#include "capture/capture.h"
#include "export/vcd_writer.h"
#include "graphics/formats/decoders.h"
#include "import/import.h"
#include "panel/panel_file.h"
#include "receiver/line_splitter.h"
#include "receiver/receiver.h"
#include "script/compiler.h"

#include <fmt/core.h>

#include <malloc.h>
#include <sstream>

namespace {

std::size_t held = 0;
std::size_t mostHeld = 0;

} // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
    void* block = std::malloc(size);
    if (!block)
        throw std::bad_alloc();
    mostHeld = std::max(mostHeld, held += malloc_usable_size(block));
    return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
    held -= malloc_usable_size(block);
    std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept {
    operator delete(block);
}

namespace {

using namespace oledlab;

struct Reader {
    const char* name;
    std::string (*make)(int times);
    void (*read)(const std::string& input);
};

template <typename Line>
std::string lines(int count, Line line) {
    std::string text;
    for (int index = 0; index < count; ++index)
        text += line(index);
    return text;
}

std::string rawScript(int times) {
    return "panel ssd1306-128x64\n" + lines(1000 * times, [](int index) {
               return fmt::format("cmd B{} 00 10\ndata {:02X} 55 AA 00 FF 55 AA 00\n", index % 8, index % 256);
           });
}

void compile(const std::string& script) {
    compileText(script);
}

void decodeCapture(const std::string& bytes) {
    readCapture(bytes, "capture", {.panel = "ssd1306-128x64"});
}

const std::array readers{
    Reader{"raw script", rawScript, compile},
    Reader{"named script",
           [](int times) {
               return "panel ssd1306-128x64\n" +
                      lines(2000 * times, [](int index) { return fmt::format("contrast {}\n", index % 256); });
           },
           compile},
    Reader{"panel file",
           [](int times) {
               return R"({"chip": "SSD1306", "readings": [)" +
                      lines(40 * times, [](int) { return std::string(R"({"send": ["81 10"], "luminance": 9},)"); }) +
                      R"({"luminance": 9}]})";
           },
           [](const std::string& json) { parsePanel(json, "panel.json"); }},
    Reader{
        "driver source",
        [](int times) {
            return lines(500 * times, [](int index) { return fmt::format("#define L{} {}\n", index, index % 256); }) +
                   "void oled_init(void) {\n" +
                   lines(500 * times,
                         [](int index) { return fmt::format("write_command(0x81); write_command(L{});\n", index); }) +
                   "}\n";
        },
        [](const std::string& source) {
            findSequences({{"a.c", source}}, {.panel = "ssd1306-128x64"});
        }},
    Reader{"VCD",
           [](int times) {
               std::ostringstream waveform;
               writeVcd(compileText(rawScript(times)), {BusKind::Spi}, waveform);
               return waveform.str();
           },
           decodeCapture},
    Reader{"CSV",
           [](int times) {
               return "Time [s],CLK,MOSI,DC\n" + lines(40'000 * times, [](int index) {
                          return fmt::format("{}e-6,{},{},{}\n", index, index % 2, index / 6 % 2, index / 1600 % 2);
                      });
           },
           decodeCapture},
    Reader{"image",
           [](int times) {
               return fmt::format("#define a_width 128\n#define a_height {}\nchar a_bits[] = {{", 128 * times) +
                      lines(16 * 128 * times, [](int) { return std::string("0x5a,"); }) + "};";
           },
           [](const std::string& xbm) {
               ImageFile picture;
               decodePicture(xbm, picture);
           }},
    Reader{"received lines", rawScript,
           [](const std::string& text) {
               Receiver receiver(compileText("panel ssd1306-128x64"), false);
               LineSplitter().feed(text, [&](std::string_view line, bool) { receiver.take(line); });
           }},
};

double heapFor(const Reader& reader, const std::string& input) {
    const std::size_t before = mostHeld = held;
    reader.read(input);
    return static_cast<double>(mostHeld - before);
}

} // namespace

int main() {
    bench::Report report("Ten times the input");
    for (const Reader& reader : readers) {
        const std::string usual = reader.make(1);
        const std::string large = reader.make(10);
        const std::vector<double> seconds =
            bench::secondsEach({[&] { reader.read(usual); }, [&] { reader.read(large); }});
        report.under(fmt::format("{}, from {} kB: time", reader.name, (usual.size() + 500) / 1000),
                     seconds[1] / seconds[0], "x", 20);
        report.under("  memory", heapFor(reader, large) / heapFor(reader, usual), "x", 20);
    }
    return report.exitStatus();
}
