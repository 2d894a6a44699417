#include "app/gui/run/run_options.h"

#include "app/shared/run/platform.h"
#include "base/input_error.h"
#include "base/words.h"
#include "run/panel_pins.h"
#include "widgets/common/look.h"

#include <QCheckBox>
#include <QCryptographicHash>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSettings>
#include <QToolButton>

namespace oledlab {
namespace {

constexpr std::pair<const char*, std::string RunPlan::*> storedTexts[] = {
    {"board", &RunPlan::board}, {"mcu", &RunPlan::mcu}, {"clock", &RunPlan::clock}, {"pins", &RunPlan::pins}};

QString settingsGroupOf(const QString& file) {
    return "run/" + QCryptographicHash::hash(file.toUtf8(), QCryptographicHash::Sha1).toHex().left(16);
}

/// The board may not be known yet, so a pin need only be one that some board has.
void checkOptions(const std::string& pins, const std::string& mcu, const std::string& clock) {
    if (!mcu.empty() && !canonicalName(mcu).starts_with("at"))
        throw ValueError(inQuotes(mcu) + " is not an AVR; name one as in atmega168");
    if (!clock.empty())
        parseChipClock(clock);
    const auto takesPins = [&](const Board& board) {
        try {
            PanelPins::parse(pins, PinNames(board, false));
            return true;
        } catch (const ValueError&) {
            return false;
        }
    };
    if (std::ranges::none_of(allBoards(), takesPins))
        PanelPins::parse(pins, PinNames(allBoards().front(), false));
}

} // namespace

RunChoices RunChoices::storedFor(const QString& file) {
    QSettings settings;
    settings.beginGroup(settingsGroupOf(file));
    RunChoices choices{{file}, settings.value("panel").toString()};
    for (const auto& [key, member] : storedTexts)
        choices.plan.*member = settings.value(key).toString().toStdString();
    choices.plan.emulates = settings.value("emulates").toBool();
    choices.plan.libraries = settings.value("libraries").toStringList();
    return choices;
}

void RunChoices::store() const {
    QSettings settings;
    settings.beginGroup(settingsGroupOf(plan.file));
    settings.setValue("panel", panel);
    for (const auto& [key, member] : storedTexts)
        settings.setValue(key, look::text(plan.*member));
    settings.setValue("emulates", plan.emulates);
    settings.setValue("libraries", plan.libraries);
}

bool askForRunOptions(RunPlan& plan, QWidget* parent) {
    const auto tr = [](const char* text) { return QDialog::tr(text); };
    const FirmwareKind kind = firmwareKindOf(plan.file);
    QDialog dialog(parent);
    dialog.setObjectName("runOptionsDialog");
    dialog.setWindowTitle(tr("Run Options"));
    auto* form = new QFormLayout(&dialog);
    const auto addField = [&](const char* name, const QString& label, const std::string& text, const QString& hint) {
        auto* field = new QLineEdit(look::text(text));
        field->setObjectName(name);
        field->setPlaceholderText(hint);
        field->setMinimumWidth(field->fontMetrics().horizontalAdvance(hint) + 30);
        form->addRow(label, field);
        return field;
    };
    QLineEdit* pins =
        addField("runPins", tr("The panel's &pins"), plan.pins, tr("Automatic, or as in dc=9,cs=10,res=8"));
    QLineEdit* mcu = addField("runMcu", tr("AVR &chip"), plan.mcu, tr("From the board, or as in atmega168"));
    QLineEdit* clock = addField("runClock", tr("AVR c&lock"), plan.clock, tr("From the board, or as in 8MHz"));
    auto* emulates = new QCheckBox(tr("&Emulate the AVR, which is exact but slower"));
    emulates->setObjectName("runEmulates");
    emulates->setChecked(plan.emulates);
    form->addRow({}, emulates);

    auto* libraries = new QLineEdit(plan.libraries.value(0));
    libraries->setObjectName("runLibraries");
    libraries->setAccessibleName(tr("More libraries"));
    libraries->setPlaceholderText(tr("A folder of libraries"));
    auto* browse = new QToolButton;
    browse->setText(tr("Choose…"));
    QObject::connect(browse, &QToolButton::clicked, libraries, [&] {
        if (const QString folder = QFileDialog::getExistingDirectory(&dialog, tr("A Folder of Libraries"));
            !folder.isEmpty())
            libraries->setText(folder);
    });
    auto* row = new QHBoxLayout;
    row->addWidget(libraries);
    row->addWidget(browse);
    form->addRow(tr("More libraries"), row);
    form->addRow(
        {},
        look::note(tr("Those in %1 are always found.").arg(QDir::toNativeSeparators(userSketchbook() + "/libraries"))));
    for (QWidget* each : std::initializer_list<QWidget*>{emulates, libraries, browse})
        look::disableFor(each, kind > FirmwareKind::Sketch ? tr("This is already built.") : QString());
    for (QWidget* each : {mcu, clock})
        look::disableFor(each, kind == FirmwareKind::Upload ? tr("This is already built.") : QString());

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QLabel* fault = look::note();
    fault->setObjectName("runOptionsFault");
    form->addRow(fault);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, [&] {
        try {
            checkOptions(pins->text().toStdString(), mcu->text().trimmed().toStdString(),
                         clock->text().trimmed().toStdString());
            dialog.accept();
        } catch (const ValueError& error) {
            const QString cause = look::text(error.what());
            fault->setText(cause.left(1).toUpper() + cause.mid(1) + '.');
        }
    });
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    form->addRow(buttons);
    if (dialog.exec() != QDialog::Accepted)
        return false;
    plan.pins = pins->text().trimmed().toStdString();
    plan.mcu = mcu->text().trimmed().toStdString();
    plan.clock = clock->text().trimmed().toStdString();
    plan.emulates = emulates->isChecked();
    plan.libraries = libraries->text().isEmpty() ? QStringList() : QStringList(libraries->text());
    return true;
}

} // namespace oledlab
