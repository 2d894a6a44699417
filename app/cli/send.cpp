#include "bridge_arguments.h"

#include "app/shared/bridges.h"
#include "app/shared/files.h"
#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bridge/hookup.h"
#include "bridge/sender.h"
#include "bus/i2c.h"
#include "script/vocabulary.h"

#include <fmt/core.h>

#include <thread>

namespace oledlab::cli {
namespace {

struct SendArguments {
    Input input;
    BridgeOptions options;
    std::string bus;
    std::string clock;
    std::string address;
    bool wiring = false;
};

BridgeOptions chosenOptions(const SendArguments& arguments) {
    BridgeOptions options = arguments.options;
    if (!arguments.bus.empty())
        options.bus.kind = busNames[chooseName(arguments.bus, namesOf(busNames), "a bus")].kind;
    if (!arguments.clock.empty())
        options.bus.clockHz = parseFrequency(arguments.clock);
    if (!arguments.address.empty()) {
        const std::uint32_t address = parseHex(arguments.address).value_or(0);
        if (!isPanelAddress(address))
            throw ValueError(inQuotes(arguments.address) +
                             " is not an address of these chips; use 3C or 3D, which boards print as 78 and 7A");
        options.bus.i2cAddress = static_cast<Byte>(address);
    }
    return options;
}

std::string wiringText(const BridgeSetup& setup, const Panel& panel) {
    const Hookup hookup = hookupFor(setup, panel);
    const auto row = [](const Wire& wire) {
        return fmt::format("{:<15} {:<25} {}\n", wire.signal, wire.bridgePin, wire.modulePin);
    };
    std::string text = fmt::format("{}: {}\n\n", panel.name, setup.describeBus()) + row({"Signal", "Bridge", "Module"});
    for (const Wire& wire : hookup.wires)
        text += row(wire);
    text += "\n" + hookup.source + "\n";
    for (const std::string& warning : hookup.warnings)
        text += "Warning: " + warning + "\n";
    return text;
}

/// Names the first read, and the first write to another device.
void noteWhatIsNotSent(const Input& input, const Program& program) {
    std::map<std::string, std::uint32_t> notes;
    Bus bus;
    for (const Event event : program.stream) {
        if (event.kind == EventKind::BusChange)
            bus = event.bus();
        else if (event.kind == EventKind::ReadData || event.kind == EventKind::ReadStatus)
            notes.try_emplace("reads are not sent, since a bridge only writes", event.line);
        else if (event.kind == EventKind::I2c && !program.chip().answersAt(bus, event.bytes[0]))
            notes.try_emplace("I2C writes that the panel would not answer are not sent", event.line);
    }
    for (const auto& [note, line] : notes)
        std::cerr << input.name() << ':' << line << ": note: " << note << '\n';
}

Exit sendToPanel(const SendArguments& arguments) {
    const BridgeOptions options = chosenOptions(arguments);
    const Program program = arguments.input.compile();
    const BridgeSetup setup = settleBridge(options, program);
    if (arguments.wiring) {
        writeFile("-", wiringText(setup, program.panel));
        return Exit::Done;
    }
    if (options.waitsForVcc && arguments.input.file == "-")
        throw ValueError("--wait-for-vcc needs a line on standard input, so the script cannot come from there");
    if (!setup.caution.empty())
        std::cerr << "oledlab-cli: warning: " << setup.caution << '\n';
    noteWhatIsNotSent(arguments.input, program);
    Sender sender(openBridge(setup), setup, program.chip());
    sender.powerUp();
    if (options.waitsForVcc)
        sender.waitBeforeWaking([&] {
            std::cerr << "The panel has been reset, and its display is still off. Turn VCC on, and press Enter.\n";
            if (std::string answer; !std::getline(std::cin, answer))
                throw ValueError("--wait-for-vcc needs a line on standard input; the display was left off");
            std::this_thread::sleep_for(std::chrono::milliseconds(program.panel.limits.vccWaitMs));
            return true;
        });
    sender.play(program.stream);
    writeFile("-", fmt::format("Sent {} bytes over {} ({:.1f} kB/s).\n", sender.throughput().bytes, setup.describeBus(),
                               sender.throughput().bytesPerSecond() / 1e3));
    return Exit::Done;
}

Action setUpSend(CLI::App& app) {
    const auto arguments = std::make_shared<SendArguments>();
    arguments->input.addTo(app);
    app.add_option("--bridge", arguments->options.bridge, bridgeChoices)->required()->type_name("B");
    app.add_option("--bus", arguments->bus, "spi, spi-3wire or i2c; by default the script's")->type_name("BUS");
    app.add_option("--clock", arguments->clock, "The bus clock, as in 1MHz; by default the fastest that is safe")
        ->type_name("HZ");
    app.add_flag("--overclock", arguments->options.overclock,
                 "Allow a clock that is faster than the datasheet's limit");
    app.add_option("--address", arguments->address, "The I2C address, 3C or 3D; by default the script's, or else 3C")
        ->type_name("HEX");
    app.add_flag("--no-ack", arguments->options.ignoresAck,
                 "Carry on without I2C acknowledges, for a module that gives none");
    addBridgeOptions(app, arguments->options);
    app.add_flag("--wait-for-vcc", arguments->options.waitsForVcc,
                 "Pause before the display is first turned on, so that you can turn on VCC for a panel that needs a "
                 "separate supply");
    app.add_flag("--wiring", arguments->wiring, "Print how to wire the panel, and send nothing");
    return reportingFaults([arguments] { return sendToPanel(*arguments); });
}

const Subcommand sendCommand("send", "Send a script or a capture to a real panel, through a bridge", setUpSend);

} // namespace
} // namespace oledlab::cli
