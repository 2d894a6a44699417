// The shipped bridge sketch on boards that simavr lacks, as far as the host's core stands in for them.
#include "workshop.h"

#include "app/shared/run/running_firmware.h"
#include "bridge/serial_bridge.h"

namespace oledlab::test {

class BridgeSketchTest : public QObject {
    Q_OBJECT

    class SketchLine : public SerialLine {
    public:
        SketchLine(const char* board, std::string& notes)
            : firmware_(prepareRun({sourcePath("resources/sketch/oledlab_bridge"), board}), false,
                        {[](std::string_view) {},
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

    std::unique_ptr<Bridge> connectTo(const char* board, BusKind bus, const char* pins = "") {
        return openSerialBridge(settleBridge({.bridge = "serial:port", .bus = {bus}, .pins = pins}, ssd1306()),
                                std::make_unique<SketchLine>(board, notes_));
    }

    Workshop shop_;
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
};

OLEDLAB_SUITE(BridgeSketchTest)

} // namespace oledlab::test

#include "bridge_sketch_test.moc"
