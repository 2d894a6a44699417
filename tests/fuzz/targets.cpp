#include "targets.h"

#include "base/resave.h"
#include "bridge/serial_packet.h"
#include "capture/capture.h"
#include "check/check.h"
#include "export/export.h"
#include "export/vcd_writer.h"
#include "graphics/font/bdf.h"
#include "graphics/formats/decoders.h"
#include "import/import.h"
#include "panel/painter.h"
#include "panel/panel_file.h"
#include "panel/readouts.h"
#include "receiver/line_splitter.h"
#include "receiver/receiver.h"
#include "run/avr_image.h"
#include "timeline/timeline.h"

#include <sstream>

namespace oledlab::fuzz {
namespace {

using Seeds = std::vector<std::string>;
using std::filesystem::path;

/// Larger streams only slow the search down.
constexpr Position longestFollowed = 100'000;

std::string contentOf(const path& file) {
    std::ostringstream bytes;
    bytes << openInput(file).rdbuf();
    return bytes.str();
}

Seeds filesIn(const path& folder, const std::string& extension) {
    std::map<path, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        if (entry.path().extension() == extension && entry.file_size() < 4000)
            files[entry.path()] = contentOf(entry.path());
    Seeds seeds;
    for (const auto& [name, content] : files)
        seeds.push_back(content);
    return seeds;
}

void require(bool holds, const char* what) {
    if (!holds)
        throw std::logic_error(what);
}

/// All that the programs do with a stream.
void follow(const Program& program, std::size_t choice) {
    if (program.stream.endPosition() > longestFollowed)
        return;
    const Timeline timeline(program);
    const Controller state = timeline.stateAt(timeline.atTime(timeline.duration() / 2));
    litImage(program.panel, state, 1);
    readouts(program.panel, state);
    check(program);
    std::ostringstream code;
    exportFormats()[choice % exportFormats().size()].write(program, {}, code);
}

/// The first byte picks the panel. Each event is then a byte for its kind and length, and its payload.
void runController(const std::string& text) {
    Bytes bytes(reinterpret_cast<const Byte*>(text.data()), text.size());
    Program program =
        compileText("", {.givenPanel = &builtInPanels()[bytes.empty() ? 0 : bytes[0] % builtInPanels().size()]});
    for (bytes = bytes.subspan(std::min<std::size_t>(1, bytes.size())); bytes.size() > 1;) {
        const Bytes payload = bytes.subspan(1, std::min<std::size_t>(1 + (bytes[0] >> 3), bytes.size() - 1));
        program.stream.setLine(++program.lineCount);
        switch (bytes[0] & 7) {
        case 0: program.stream.add(EventKind::Command, payload); break;
        case 1: program.stream.add(EventKind::Data, payload); break;
        case 2: program.stream.add(EventKind::I2c, payload); break;
        case 3: program.stream.addWords(std::array{Word{payload[0]} * 1021}); break;
        case 4:
            program.stream.addReads(payload[0] & 1 ? EventKind::ReadData : EventKind::ReadStatus, payload.size());
            break;
        case 5: program.stream.addWait(Duration(Duration::rep{payload[0]} << payload.size())); break;
        case 6: program.stream.addBus({static_cast<BusKind>(1 + payload[0] % 5), 0, payload[0] * 1000U}); break;
        default: program.stream.addReset();
        }
        bytes = bytes.subspan(1 + payload.size());
    }
    // The light model and the checker cost far more than the chip, so few inputs go on to them.
    if (text.size() % 32 == 0)
        follow(program, text.size() / 32);
    else
        idealImage(program.panel, Timeline(program).final());
}

Seeds controllerSeeds(const path& /*root*/) {
    Seeds seeds;
    for (const Panel& panel : builtInPanels()) {
        std::string& seed = seeds.emplace_back(1, static_cast<char>(seeds.size()));
        for (const std::vector<Byte>& command : panel.init)
            for (const Byte& byte : command)
                seed += {static_cast<char>(panel.chip->framing.argumentsHigh && &byte != command.data()),
                         static_cast<char>(byte)};
        seed += "\x19\x01\x02\x03\x04";
    }
    return seeds;
}

void runScript(const std::string& bytes) {
    std::istringstream input(bytes);
    const std::string text = readText(input, "script", bytes.size()).text;
    std::istringstream saved(resave(bytes, text));
    require(readText(saved, "saved", 2 * bytes.size()).text == text, "saving changed the text");
    const Program program = compileText(bytes, {.folder = "/no/such/folder"});
    if (program.stream.endPosition() <= longestFollowed / 10) {
        try {
            for (const Finding& finding : check(program))
                compileText(finding.hasFix() ? applyFix(text, program, finding) : text, {.folder = program.folder});
        } catch (const InputError& error) {
            require(text.starts_with("\xEF\xBB\xBF"), error.what()); // A fix must leave a script that compiles.
        }
    }
    follow(program, bytes.size());
}

Seeds scriptSeeds(const path& root) {
    Seeds seeds;
    for (const char* folder : {"resources/examples", "tests/data/stored", "tests/data/faults", "tests/data/recordings"})
        for (const std::string& seed : filesIn(root / folder, ".oled"))
            seeds.push_back(seed);
    return seeds;
}

void runPanel(const std::string& bytes) {
    const Panel panel = parsePanel(bytes, "panel.json");
    follow(compileText("display on\npattern border", {.givenPanel = &panel}), 0);
}

void runSource(const std::string& bytes) {
    constexpr std::array names{"a.cpp", "a.py", "a.go", "a.dts", "pasted"};
    const std::size_t choice = bytes.empty() ? 0 : static_cast<Byte>(bytes[0]);
    std::istringstream input(bytes.substr(std::min<std::size_t>(1, bytes.size())));
    const SourceText source{names[choice % names.size()], readText(input, "source", bytes.size()).text};
    for (const Sequence& sequence :
         findSequences({source}, {.panel = choice & 8 ? "nhd-1.5-128128g" : "ssd1306-128x64"})) {
        try {
            if (!sequence.script.empty())
                compileText(sequence.script);
        } catch (const InputError& error) {
            require(false, error.what()); // An import must give a script that compiles.
        }
    }
}

Seeds sourceSeeds(const path& root) {
    const std::string samples = contentOf(root / "tests/import/samples.txt");
    Seeds seeds;
    for (std::size_t start = samples.find("\n--- "); start != std::string::npos;
         start = samples.find("\n--- ", start + 1)) {
        const std::size_t body = samples.find('\n', start + 1);
        const std::string name = samples.substr(start, body - start);
        const char language = name.ends_with(".py")                    ? 1
                              : name.ends_with(".go")                  ? 2
                              : name.find(".dts") != std::string::npos ? 3
                                                                       : 0;
        seeds.push_back(
            language + samples.substr(body, std::min(samples.find("\n---", body), samples.find("\n===", body)) - body));
    }
    return seeds;
}

void runCapture(const std::string& bytes) {
    follow(readCapture(bytes, "capture", {.panel = "ssd1306-128x64"}).program, bytes.size());
}

Seeds captureSeeds(const path& root) {
    const std::string table = "name,type,start_time,duration,ack,address,read,data\nI2C,start,0,1e-8,,,,\n";
    Seeds seeds{
        "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x3C,0x00,Write,ACK\n0.2,0,0x3C,0xAF,Write,ACK\n",
        table + "I2C,address,1e-6,1e-5,true,0x3C,false,\n\"I2C\",\"data\",2e-5,1e-5,true,,,0x00\nI2C,stop,4e-5,0,,,,\n",
        "Time[s], SCK, MOSI, DC, CS\n0.0, 0, 0, 0, 1\n0.1, 0, 1, 0, 0\n0.2, 1, 1, 0, 0\n0.3, 0, 0, 0, 0\n",
        "; CSV by libsigrok\n; Channels (2/8): D0, D1\n; Samplerate: 400 kHz\nlogic,logic\n1,1\n1,0\n0,0\n",
        "#Scope\nTime (s)\tCH1(V)\tCH2(V)\n0\t3.3\t3.2\n1e-6\t3.3\t0.1\n2e-6\t0\t0\n",
        "Time[s],Packet ID,Address,Read/Write,Data\n0.001,0,0x78,Write,0x00 0xAF\n",
        contentOf(root / "tests/data/fuzz/spi.sr")};
    for (const BusKind bus :
         {BusKind::Spi, BusKind::Spi3Wire, BusKind::I2c, BusKind::Parallel6800, BusKind::Parallel8080}) {
        std::ostringstream waveform;
        writeVcd(compileText("panel ssd1306-128x64\nreset\ncmd 8D 14 AF\ndata 55"), {bus}, waveform);
        seeds.push_back(waveform.str());
    }
    return seeds;
}

Seeds logSeeds(const path& /*root*/) {
    return {
        "i2c-1: Address write: 3C\ni2c-1: NACK\ni2c-1: Data write: 00\ni2c-1: Data write: AF\ni2c-1: Stop\n",
        "Id,Time[ns],1:I2C\n1,1000.00,Address write: 3C\n2,2000.00,Data write: 40\n",
        "0.1,I2C,Setup Write to [0x78] + ACK\n0.2,I2C,0x00 + ACK\n0.3,I2C,0xAF + NAK\n",
        " a-1 [000] 1.001: i2c_write: i2c-1 #0 a=03c f=0000 l=2 [00-af]\n",
        "sudo i2cset -y 1 0x3c 0 0x81 1 i; sleep 1\ni2cset 1 60 0 0xAFAE w\n+ i2ctransfer -y 1 w9@0x3c 0x40 1+ r1\n"};
}

void runFont(const std::string& bytes) {
    const std::string tidy = tidyBdf(bytes);
    require(tidy.starts_with("STARTFONT") && tidy.ends_with("ENDFONT\n"), "a tidied font is not whole");
    tidyBdf(tidy);
}

Seeds fontSeeds(const path& /*root*/) {
    return {"STARTFONT 2.1\nSIZE 3 75 75 2\nFONTBOUNDINGBOX 2 3 0 -1\nFONT_ASCENT 0\nFONT_DESCENT 1\nCHARSET_REGISTRY "
            "\"ISO8859\"\nSTARTCHAR a\nENCODING 97\nDWIDTH 4 0\nBBX 2 2 1 -1\nBITMAP\nC0\n40\nENDCHAR\nENDFONT\n"};
}

/// What comes from other programs and boards: received lines, and a bridge's replies.
void runReceived(const std::string& bytes) {
    decodeSerialPacket({reinterpret_cast<const Byte*>(bytes.data()), std::min<std::size_t>(bytes.size(), 64)});
    Receiver receiver(compileText("panel ssd1306-128x64"), false, {.bytes = 4096, .events = 64, .steps = 64});
    LineSplitter splitter;
    for (std::size_t start = 0; start < bytes.size(); start += 100) {
        receiver.noteArrival(std::chrono::milliseconds(start));
        splitter.feed(std::string_view(bytes).substr(start, 100), [&](std::string_view line, bool) {
            try {
                receiver.take(line);
            } catch (const ValueError&) {
                printable(line);
            }
        });
    }
    const std::shared_ptr<const Timeline> timeline = receiver.recording().timeline();
    timeline->stateAt(timeline->afterSteps(timeline->steps().size() / 2));
}

void runPicture(const std::string& bytes) {
    ImageFile picture;
    decodePicture(bytes, picture);
    require(!picture.frames.empty() && picture.delays.size() == picture.frames.size(), "a picture has no frames");
}

Seeds pictureSeeds(const path& root) {
    Seeds seeds{"#define a_width 9\n#define a_height 2\nstatic char a_bits[] = { 0x01, 0x00, /* c */ 0xff, 0x01 };\n",
                "// 'a', 8x2px\nconst uint8_t a[] PROGMEM = {B10000001, 0b1};\nconst uint8_t b[2] = {1, 2};\n",
                "#define A_WIDTH 2\n#define A_HEIGHT 1\n/* column by column, high byte first */\nconst uint16_t a[] = "
                "{0xF800, 31};\n"};
    for (const char* extension : {".gif", ".jpg", ".bmp", ".png"})
        seeds.push_back(filesIn(root / "tests/data/fuzz", extension).at(0));
    return seeds;
}

void runImage(const std::string& bytes) {
    const AvrImage image = parseAvrImage(bytes, "image");
    require(!image.flash.empty() && image.flash.size() <= 256 << 10, "an image's flash is empty, or too large");
    boardFor(image, "uno", {}, {});
}

} // namespace

bool Target::accepts(const std::string& bytes) const {
    try {
        run(bytes);
        return true;
    } catch (const InputError&) {
    } catch (const ValueError&) {
    }
    return false;
}

const std::vector<Target>& targets() {
    static const std::vector<Target> all{
        {"controller", runController, controllerSeeds},
        {"script", runScript, scriptSeeds},
        {"panel", runPanel, [](const path& root) { return filesIn(root / "resources/panels", ".json"); }},
        {"source", runSource, sourceSeeds},
        {"capture", runCapture, captureSeeds},
        {"log", runCapture, logSeeds},
        {"font", runFont, fontSeeds},
        {"live", runReceived, [](const path& root) { return filesIn(root / "tests/data/recordings", ".oled"); }},
        {"picture", runPicture, pictureSeeds},
        {"image", runImage,
         [](const path&) {
             return Seeds{":020000040000FA\n:040000000C94340028\n:00000001FF\n",
                          ":0400000001C0FFCF6D\r\n:00000001FF\r\n"};
         }},
    };
    return all;
}

} // namespace oledlab::fuzz
