#pragma once

#include "bridge/sender.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

inline QString recordingPath(const QString& name) {
    return sourcePath("tests/data/recordings/" + name + ".oled");
}

/// Whether raw statements that reached a panel give the picture that a recording's driver drew.
inline bool showsRecording(const std::string& statements, const QString& name) {
    const Program recorded = compilePath(recordingPath(name));
    return Rig("panel " + recorded.panelArguments + "\n" + statements).picture() ==
           intendedPicture(recordingPath(name));
}

inline std::string wireOfStatements(const std::string& statements) {
    return wireOf(compileText("panel ssd1306-128x64\n" + statements).stream);
}

inline bool skipWaits(Duration /*time*/) {
    return true;
}

/// The BridgeError that `action` throws, if any.
inline std::pair<std::optional<Fault>, std::string> faultOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const BridgeError& error) {
        return {error.fault(), error.what()};
    }
    return {};
}

/// A bridge that is wired straight to a controller.
class ModelBridge : public Bridge {
public:
    explicit ModelBridge(Controller& chip) : chip_(chip) {}

    void write(std::span<const Burst> bursts) override {
        for (const Burst& burst : bursts)
            chip_.apply({burst.isData ? EventKind::Data : EventKind::Command, burst.bytes});
    }
    void holdReset(bool /*held*/) override { chip_.reset(); }

private:
    Controller& chip_;
};

} // namespace oledlab::test
