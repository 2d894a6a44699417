// The shipped bridge sketch on boards that simavr lacks, as far as the host's core stands in for them.
#include "workshop.h"

#include "app/shared/run/running_firmware.h"
#include "bridge/serial_bridge.h"

namespace oledlab::test {

class BridgeSketchTest : public QObject {
    Q_OBJECT

    class SketchLine : public SerialLine {
    public:
        SketchLine(const QString& sketch, const char* board, std::string& notes)
            : firmware_(prepareRun({sketch, board}), false,
                        {[&notes](std::string_view statement) { notes += statement; },
                         [this, &notes](const RunNews& news) {
                             (news.kind == RunNews::Kind::Serial ? printed_ : notes) += news.text;
                         }}) {}

        void write(Bytes bytes) override { firmware_.type(std::string(bytes.begin(), bytes.end())); }
        std::vector<Byte> read(std::chrono::milliseconds /*patience*/) override {
            firmware_.runUntil(firmware_.now() + std::chrono::milliseconds(10));
            while (!firmware_.wait(std::chrono::seconds(1))) {
            }
            const std::string bytes = std::exchange(printed_, {});
            return {bytes.begin(), bytes.end()};
        }

    private:
        std::string printed_;
        RunningFirmware firmware_;
    };

    std::unique_ptr<Bridge> connectTo(const char* board, BusKind bus, const char* pins = "", std::uint32_t hertz = 0) {
        return openSerialBridge(
            settleBridge({.bridge = "serial:port", .bus = {bus, 0, hertz}, .pins = pins}, ssd1306()),
            std::make_unique<SketchLine>(sketch_, board, notes_));
    }

    Workshop shop_;
    QString sketch_ = sourcePath("resources/sketch/oledlab_bridge/oledlab_bridge.ino");
    std::string notes_;

private slots:
    void anEsp32KeepsOffItsFlash() {
        const std::vector<Byte> init{0xAE, 0xA8, 0x3F, 0xDA, 0x12, 0x20, 0x00, 0xD3, 0x00, 0x8D, 0x14, 0xAF};
        connectTo("esp32", BusKind::Spi)
            ->write(std::array{Burst{false, init}, Burst{true, std::vector<Byte>(2000, 0x55)}});
        VERIFY_CONTAINS(notes_, "dc=27,cs=5");
        try {
            connectTo("esp32", BusKind::Spi, "dc=9");
            QFAIL("a pin of the flash was taken");
        } catch (const BridgeError& error) {
            VERIFY_CONTAINS(error.what(), "pin 9: it is wired to the board's flash");
        }
    }

    void aScanWorksOnAPico() {
        const std::unique_ptr<Bridge> bridge = connectTo("pico", BusKind::I2c);
        QVERIFY(!bridge->answers(0x3E));
        QVERIFY(bridge->answers(0x3C));
    }

    /// A SAMD21 divides 24 MHz, and its core would make 12 MHz of 10. An Uno R4 ignores an I2C clock that it lacks.
    void aClockIsNeverRoundedUp() {
        const QTemporaryDir folder;
        const std::string shipped = readBytes(std::exchange(sketch_, folder.filePath("bridge.ino")));
        const std::vector<Byte> init{0xAE, 0xA8, 0x3F, 0xDA, 0x12, 0x20, 0x00, 0xD3, 0x00, 0x8D, 0x14, 0xAF};
        for (const auto& [core, bus, wanted, made] : {std::tuple{"SAMD", BusKind::Spi, 10'000'000U, "bus spi 8MHz"},
                                                      {"RENESAS", BusKind::I2c, 300'000U, "bus i2c 100kHz"}}) {
            writeBytes(sketch_, std::string("#define ARDUINO_ARCH_") + core + "\n" + shipped);
            connectTo("pico", bus, "", wanted)
                ->write(std::array{Burst{false, init}, Burst{true, std::vector<Byte>(2000, 0x55)}});
            VERIFY_CONTAINS(notes_, made);
        }
    }
};

OLEDLAB_SUITE(BridgeSketchTest)

} // namespace oledlab::test

#include "bridge_sketch_test.moc"
