#include "widgets/common/look.h"

#include <QAction>
#include <QRegularExpression>

namespace oledlab::look {

namespace {

template <typename Control>
void explain(Control* control, const QString& reason) {
    constexpr const char* usualTip = "usualToolTip";
    if (!control->property(usualTip).isValid())
        control->setProperty(usualTip, control->toolTip());
    control->setEnabled(reason.isEmpty());
    control->setToolTip(reason.isEmpty() ? control->property(usualTip).toString() : reason);
}

} // namespace

QString forWindow(QString message) {
    static const std::vector<std::pair<QRegularExpression, QString>> phrases = [] {
        const std::initializer_list<std::pair<const char*, const char*>> table{
            {"as 'oledlab-cli bridges' lists it", "from the Hardware pane's list"},
            {"see what 'oledlab-cli bridges' lists", "look for it in the Hardware pane's list"},
            {R"(\('oledlab-cli bridges --(udev-rule|sketch)' prints it\))", "(Hardware > Save a Set-up File has it)"},
            {"or see 'oledlab-cli commands'", "or see Help > Script Reference"},
            {"choose the panel in the window, or see 'oledlab-cli panels'", "choose the panel in the toolbar"},
            {"choose one with --panel", "choose one in the toolbar"},
            {"choose another( path)? with --socket( or OLEDLAB_SOCKET)?", "set OLEDLAB_SOCKET to another path"},
            {"name the table as the symbol, name the function that sends commands", "fill in Command function"},
            {"name it, or a part of it, as the symbol", "choose it in the list, or import a smaller excerpt"},
            {"use the format c$", "choose C table and player"},
            {"add one with 'oledlab-cli ladder'", "find its steps in the Ladder view"},
            {"from another script; name that with --changes-from",
             "from a base. Pin a look with A/B, and choose it above"},
            {"give the intended picture with --expect",
             "choose the picture that you meant with Compare, or use a problem's own Fix"},
            {"use the format changes-c", "choose Changes: C calls"},
            {"use 'oledlab-cli import'", "use File > Import"},
            {"name it with --channels dc=CHANNEL", "choose it below"},
            {"the format ladder-c", "Brightness ladder"},
            {"use the format zephyr-dt", "choose Zephyr devicetree"},
            {"the formats c and arduino hold (.*), and screens-c and bitmaps hold",
             "C table and player and Arduino sketch hold \\1, and the Drawing code and Screens formats hold"},
            {"the format screens-c draws", "the Drawing code formats draw"},
            {"screens-c keeps", "Drawing code in C keeps"},
            {"use the format screens-gfx or screens-c", "choose Drawing code for Adafruit GFX, or in C"},
            {"give any others with --characters", "list its other texts after its sample"},
            {"and 'oledlab-cli icons' list them", "lists them"},
            {"( or )?--board pico", "\\1the board Raspberry Pi Pico"},
            {" with --board or --mcu| with --clock| with --libraries", " under Options"},
            {" with --board", " above"},
            {"use --no-ack", "tick The panel gives no acknowledge"},
            {"leave out --no-ack", "untick The panel gives no acknowledge"},
            {"; --wait-for-vcc pauses for VCC", ". Connect pauses for VCC, if that is ticked above"},
            {"use --emulate", "tick Emulate under Options"},
            {"(give|as in) --pins ([a-z]+=[^ ,.]+(,[a-z]+=[^ ,.]+)*)", "\\1 \\2 as the pins under Options"},
            {R"(^--[a-z-]+: )", ""},
            {R"((^|: )error: )", "\\1"},
        };
        std::vector<std::pair<QRegularExpression, QString>> compiled;
        for (const auto& [pattern, words] : table)
            compiled.emplace_back(QRegularExpression(pattern, QRegularExpression::MultilineOption), words);
        return compiled;
    }();
    for (const auto& [pattern, words] : phrases)
        message.replace(pattern, words);
    return message;
}

void disableFor(QAction* action, const QString& reason) {
    explain(action, reason);
    action->setStatusTip(reason);
}

void disableFor(QWidget* widget, const QString& reason) {
    explain(widget, reason);
}

} // namespace oledlab::look
