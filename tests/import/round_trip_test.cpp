#include "chip/decoder.h"
#include "drivers/bindings.h"
#include "panel/panel_file.h"
#include "script/named.h"
#include "script/raw.h"
#include "support/exchange.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/streams.h"

namespace oledlab::test {

class RoundTripTest : public QObject {
    Q_OBJECT

    /// Some of the chip's settings, in any order, each with any valid value.
    static std::string anySettings(const Panel& panel, bool withWaits, bool suitsDrivers = false) {
        const Chip& chip = *panel.chip;
        const Registers registers =
            suitsDrivers ? registersForDrawing(chip, anyValidRegisters(chip)) : anyValidRegisters(chip);
        std::string script = "panel " + panel.id + "\ninit\n" +
                             (panel.chip->has(Reg::ExtendedOpen) ? "lock open-extended\n" : "") + "display off\n";
        for (int left = anyInt(4, 24); left > 0; --left) {
            const Command command = anyOf(panel.chip->commands);
            if (command.effect != Effect::Lock)
                script += printNamed(command, registers) + "\n";
            if (withWaits && command.effect != Effect::Lock && anyInt(0, 5) == 0)
                script += "wait " + std::to_string(anyInt(1, 254)) + "ms\n";
        }
        if (suitsDrivers && chip.has(Reg::AddressMode))
            script += printNamed(*chip.commandSetting(Reg::AddressMode), registers) + "\n";
        return script + "display on\nend\n";
    }

    static std::string reimported(const std::string& script, const Panel& panel, const ExportFormat& format,
                                  BusKind bus) {
        std::string text = exported(script, format.name, {.bus = bus}).text;
        if (format.is(ExportFormat::Binary))
            text = hexBytes(std::vector<Byte>(text.begin(), text.end()));
        return importedScript({{"init." + std::string(format.extension), text}}, {panel.id});
    }

    static BusKind anyBus(const Panel& panel) {
        return panel.chip->limits.hasBus(BusKind::I2c) && anyInt(0, 1) ? BusKind::I2c : BusKind::Spi;
    }

    static const ExportFormat& formatNamed(std::string_view name) {
        return *std::find_if(exportFormats().begin(), exportFormats().end(),
                             [&](const ExportFormat& each) { return each.name == name; });
    }

private slots:
    void validSettingsComeBackByteForByte_data() {
        QTest::addColumn<bool>("keepsWaits");
        for (const char* name : {"c-array", "adafruit", "bin"})
            QTest::newRow(name) << false;
        for (const char* name : {"c", "c-calls", "arduino", "u8x8", "displayio", "micropython", "linux-dt"})
            QTest::newRow(name) << true;
    }

    void validSettingsComeBackByteForByte() {
        QFETCH(bool, keepsWaits);
        const ExportFormat& format = formatNamed(QTest::currentDataTag());
        QVERIFY(holds(
            [&] {
                const Panel panel = format.name == "linux-dt" ? findPanel("nhd-1.5-128128g") : anyOf(builtInPanels());
                RC_PRE(format.name != "adafruit" || panel.chip->name != "SSD1322"); // Adafruit has no such driver.
                const std::string script =
                    anySettings(panel, keepsWaits, format.name == "displayio" || format.name == "linux-dt");
                const std::string back = reimported(script, panel, format, anyBus(panel));
                RC_LOG() << script << back;
                RC_ASSERT(traceOf(back) == traceOf(script));
                RC_ASSERT(back.find("\n  cmd ") == std::string::npos);
            },
            25));
    }

    void mistakesComeBackToo() {
        QVERIFY(holds(
            [] {
                const Panel panel = anyOf(builtInPanels());
                std::string script = "panel " + panel.id + "\ninit\ncmd AE\n";
                const Stream stream = anyStream(*panel.chip);
                for (const Event event : stream)
                    if (event.kind == EventKind::Command || event.kind == EventKind::Data ||
                        event.kind == EventKind::Wait || event.kind == EventKind::Reset)
                        script += printEvent(event.kind == EventKind::Data
                                                 ? event.firstTransfers(std::min<std::size_t>(event.transfers(), 40))
                                                 : event) +
                                  "\n";
                script += "end\n";
                const std::string name = anyOf(std::vector<std::string>{"c", "c-calls", "arduino", "micropython"});
                const std::string back = reimported(script, panel, formatNamed(name), anyBus(panel));
                RC_LOG() << name << script << back;
                RC_ASSERT(wireOf(compileText(back).stream) == wireOf(compileText(script).stream));
            },
            30));
    }

    /// A node holds no sequence, so it is the settings that come back: each one that the export did not disown.
    void devicetreesKeepEverySettingThatTheyDoNotReport() {
        QVERIFY(holds(
            [] {
                const Panel panel = anyOf(builtInPanels());
                const std::string script = anySettings(panel, false);
                const bool isLinux = linuxDriverFor(*panel.chip) && anyInt(0, 1) == 1;
                const bool hasDriver = isLinux || zephyrDriverFor(*panel.chip);
                RC_PRE(hasDriver);
                const ExportFormat& format = formatNamed(isLinux ? "linux-dt" : "zephyr-dt");
                const std::string back = reimported(script, panel, format, anyBus(panel));
                const auto [tree, notes] = exported(script, format.name);
                RC_LOG() << script << tree << back;
                const Registers before = Rig(script).controller.registers();
                const Registers after = Rig(back).controller.registers();
                for (const Command& command : panel.chip->commands) {
                    const bool reported = std::ranges::any_of(notes, [&](const Diagnostic& note) {
                        return note.message.find("cannot set '" + std::string(command.name) + " ") == 0 ||
                               note.message.find("cannot keep '" + std::string(command.name) + " ") == 0;
                    });
                    if (command.topic != Topic::Action && command.effect != Effect::Lock)
                        RC_ASSERT((command.encode(before) != command.encode(after)) == reported);
                }
            },
            30));
    }

    void aClearComesBackAsOne() {
        for (const auto& [id, name] :
             {std::pair{"nhd-2.23-12832", "c-calls"}, {"nhd-2.23-12832", "micropython"}, {"nhd-1.5-128128g", "c"}}) {
            const std::string script = std::string("panel ") + id + "\ninit\ndisplay off\nclear\ndisplay on\nend\n";
            VERIFY_CONTAINS(reimported(script, findPanel(id), formatNamed(name), BusKind::Spi),
                            "  display off\n  clear\n  display on\n");
        }
    }
};

OLEDLAB_SUITE(RoundTripTest)

} // namespace oledlab::test

#include "round_trip_test.moc"
