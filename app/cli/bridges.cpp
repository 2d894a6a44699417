#include "bridge_arguments.h"

#include "app/shared/bridges.h"
#include "app/shared/files.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace oledlab::cli {
namespace {

struct BridgesArguments {
    BridgeOptions scan;
    bool json = false;
    bool sketch = false;
    bool udevRule = false;
};

std::string bridgeList(bool asJson) {
    std::string text;
    nlohmann::json list = nlohmann::json::array();
    for (const FoundBridge& bridge : listBridges()) {
        text += fmt::format("{:<24} {}\n", bridge.name, bridge.description);
        list.push_back({{"name", bridge.name}, {"description", bridge.description}});
    }
    if (asJson)
        return nlohmann::json{{"bridges", list}}.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
    return text.empty() ? "No bridge was found. Plug in an FTDI chip, a CH341A, a CH347, an MCP2221A or an "
                          "Arduino-compatible board.\n"
                        : text;
}

std::string scanResult(const BridgeOptions& options) {
    std::string text;
    for (const Byte address : scanI2c(*openBridge(settleScan(options))))
        text += hexByte(address) + "\n";
    if (text.empty())
        throw BridgeError(Fault::Nack, "no acknowledge (NACK) from 3C or 3D; check the power, SCL and SDA, the BS "
                                       "straps and that RES# is high");
    return text;
}

Action setUpBridges(CLI::App& app) {
    const auto arguments = std::make_shared<BridgesArguments>();
    const std::array jobs{
        app.add_option("--scan", arguments->scan.bridge, "Print which of the I2C addresses 3C and 3D answer")
            ->type_name("B"),
        app.add_flag("--json", arguments->json, "Print the list as JSON"),
        app.add_flag("--sketch", arguments->sketch, "Print the Arduino sketch, oledlab_bridge.ino"),
        app.add_flag("--udev-rule", arguments->udevRule, "Print the udev rule, 60-oledlab.rules"),
    };
    for (CLI::Option* job : jobs)
        for (CLI::Option* other : jobs)
            if (job != other)
                job->excludes(other);
    addBridgeOptions(app, arguments->scan);
    return reportingFaults([arguments, scan = jobs[0]] {
        if (arguments->sketch || arguments->udevRule)
            writeFile("-", arguments->sketch ? bridgeSketch() : udevRule());
        else
            writeFile("-", scan->count() > 0 ? scanResult(arguments->scan) : bridgeList(arguments->json));
        return Exit::Done;
    });
}

const Subcommand bridgesCommand("bridges", "List the bridges that are plugged in, or scan one's I2C bus", setUpBridges);

} // namespace
} // namespace oledlab::cli
