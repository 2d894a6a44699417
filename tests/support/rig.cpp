#include "support/rig.h"

#include "base/input_error.h"
#include "bus/i2c.h"
#include "panel/panel_file.h"

#include <QImage>

#include <cmath>

namespace oledlab::test {

Rig::Rig(const std::string& script) : Rig(compileText(script)) {
    script_ = script;
}

Rig::Rig(const Program& program)
    : panel(program.panel), controller(program.chip()), script_("panel " + program.panelArguments) {
    for (const Event event : program.stream)
        controller.apply(event, &replies);
}

Rig Rig::started(const std::string& panelId) {
    return Rig(initScript(panelId) + "clear");
}

Rig& Rig::send(const std::string& statements) {
    const std::size_t done = compileText(script_).stream.size();
    script_ += "\n" + statements;
    const Stream stream = compileText(script_).stream;
    for (std::size_t index = done; index < stream.size(); ++index)
        controller.apply(stream[index], &replies);
    return *this;
}

Rig& Rig::waitFrames(double frames) {
    controller.advance(
        Duration(std::llround(1e9 * frames / timing(*panel.chip, controller.registers()).frameRateHz())));
    return *this;
}

std::vector<std::pair<int, int>> Rig::litDots() const {
    const Bitmap image = picture();
    std::vector<std::pair<int, int>> dots;
    for (int y = 0; y < image.box.height; ++y)
        for (int x = 0; x < image.box.width; ++x)
            if (image.row(y)[x] != argbOf(0, 0, 0))
                dots.emplace_back(x, y);
    return dots;
}

Bitmap intendedPicture(const QString& scriptPath) {
    const QImage file(QString(scriptPath).replace(".oled", ".png"));
    Bitmap image = blackBitmap(file.width(), file.height());
    for (int y = 0; y < image.box.height; ++y)
        for (int x = 0; x < image.box.width; ++x)
            image.row(y)[x] = file.pixel(x, y);
    return image;
}

Program compilePath(const QString& path) {
    return compileFile(pathFromUtf8(path.toStdString()));
}

std::string errorsOf(const std::string& script) {
    try {
        compileText(script);
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

std::string wireOf(const Stream& stream) {
    std::string text;
    const auto add = [&](EventKind kind, Bytes bytes) {
        for (const Byte byte : bytes)
            text += std::string(text.empty() ? "" : " ") + (kind == EventKind::Command ? "C:" : "D:") + hexByte(byte);
    };
    for (const Event event : stream) {
        if (event.kind == EventKind::I2c)
            unframeI2c(event.bytes, add);
        else if (event.kind == EventKind::Command || event.kind == EventKind::Data)
            add(event.kind, event.bytes);
    }
    return text;
}

std::string initScript(const std::string& panelId) {
    const Panel panel = findPanel(panelId);
    std::string script = "panel " + panelId + "\n";
    for (const std::vector<Byte>& command : panel.init) {
        const std::size_t low = panel.chip->framing.lowCount(command.size());
        script += "cmd " + hexBytes(Bytes(command).first(low)) + "\n";
        if (low < command.size())
            script += "data " + hexBytes(Bytes(command).subspan(low)) + "\n";
    }
    return script;
}

} // namespace oledlab::test
