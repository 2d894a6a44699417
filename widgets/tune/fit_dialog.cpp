#include "widgets/tune/fit_dialog.h"

#include "base/numbers.h"
#include "base/words.h"
#include "chip/settings.h"
#include "panel/fit.h"
#include "panel/panel_file.h"
#include "script/named.h"
#include "widgets/common/look.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>
#include <QVBoxLayout>

namespace oledlab {
namespace {

enum FitColumn : quint8 { Settings, DotKind, LitShare, Measured, Modelled, FitColumns };

std::vector<std::vector<Byte>> parseSettings(const Chip& chip, const std::string& text) {
    std::vector<std::vector<Byte>> commands;
    for (const std::string_view statement : split(text, ';')) {
        const std::vector<Token> tokens = tokensOf(statement);
        if (!tokens.empty())
            commands.push_back(parseNamed(
                chip, chip.commands[chooseName(tokens[0].text, namesOf(chip.commands), "a command")], tokens));
    }
    return commands;
}

QString printSettings(const Chip& chip, const Reading& reading) {
    QStringList statements;
    for (const std::vector<Byte>& bytes : reading.commands) {
        Registers registers;
        chip.commandFor(bytes[0])->decode(bytes, registers);
        statements << look::text(printNamed(*chip.commandFor(bytes[0]), registers));
    }
    return statements.join("; ");
}

/// Each of these pins down one or two constants.
std::vector<Reading> readingsWorthTaking(const Chip& chip) {
    using Dot = Reading::Dot;
    using Codes = std::vector<std::pair<Reg, int>>; // Each is brought within what its field allows.
    const auto reading = [&](const Codes& codes, Dot dot = Dot::Lit, double lit = 50) {
        Reading result{{}, dot, lit};
        Registers registers = chip.resetRegisters;
        for (const Setting& setting : settingsOf(chip)) {
            const Field& field = *setting.field;
            for (const auto& [reg, code] : codes) {
                if (reg != field.reg)
                    continue;
                registers[reg] = static_cast<Byte>(std::clamp(code, field.range.first, field.lastCode()));
                std::erase_if(result.commands,
                              [&](const auto& bytes) { return chip.commandFor(bytes[0]) == setting.command; });
                result.commands.push_back(setting.command->encode(registers));
            }
        }
        return result;
    };
    const Field& brightness = *settingsOf(chip).front().field;
    const std::pair low{brightness.reg, brightness.lastCode() / 8};
    const std::pair shortDrain{Reg::Phase1, 0};
    return {reading({}),
            reading({}, Dot::Lit, 100),
            reading({low}),
            reading({low, shortDrain, {Reg::Phase2, 3}}),
            reading({low, shortDrain, {Reg::Phase2, 15}}),
            reading({low, chip.has(Reg::PrechargeVoltage) ? std::pair{Reg::PrechargeVoltage, 255}
                                                          : std::pair{Reg::Vcomh, 0}}),
            reading({shortDrain, {Reg::Phase2, 15}}, Dot::After),
            reading({{Reg::Vcomh, 0}}, Dot::Dark, 90)};
}

double numberIn(const QTableWidgetItem* item, double highest, const std::string& what) {
    const std::optional<double> value = parseDecimal(item->text().trimmed().replace(',', '.').toStdString());
    if (!value || *value < 0 || *value > highest)
        throw ValueError(inQuotes(item->text().toStdString()) + " is not " + what);
    return *value;
}

} // namespace

FitDialog::FitDialog(Panel panel, QWidget* parent)
    : QDialog(parent), panel_(std::move(panel)), table_(new QTableWidget(0, FitColumns)), result_(new QLabel) {
    setWindowTitle(tr("Fit to Measurements"));
    table_->setAccessibleName(tr("Readings"));
    table_->setHorizontalHeaderLabels(
        {tr("Sent after the init"), tr("Dot"), tr("Lit, %"), tr("Measured, cd/m²"), tr("Model, cd/m²")});
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->setSectionResizeMode(Settings, QHeaderView::Stretch);
    for (const Reading& reading : panel_.readings.empty() ? readingsWorthTaking(*panel_.chip) : panel_.readings)
        addRow(reading, !panel_.readings.empty());
    result_->setObjectName("result");
    result_->setTextFormat(Qt::PlainText);
    result_->setWordWrap(true);

    auto* buttons = look::dialogButtons(this, QDialogButtonBox::Close);
    QPushButton* add = buttons->addButton(tr("&Add Row"), QDialogButtonBox::ResetRole);
    QPushButton* fitButton = buttons->addButton(tr("&Fit"), QDialogButtonBox::ActionRole);
    save_ = buttons->addButton(tr("&Save Panel File and Use…"), QDialogButtonBox::ActionRole);
    fitButton->setObjectName("fit");
    fitButton->setDefault(true);
    save_->setObjectName("save");
    save_->setEnabled(false);
    connect(add, &QPushButton::clicked, this, [this] { addRow({}, false); });
    connect(fitButton, &QPushButton::clicked, this, &FitDialog::fit);
    connect(save_, &QPushButton::clicked, this, [this] { emit saveRequested(fitted_); });

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(look::note(tr("Start the real panel with its rated init, send each row's settings, and enter "
                                    "what the meter reads. Rows left empty are skipped.\n"
                                    "lit: a lit dot, with that share of its row lit.  after: a dark row scanned just "
                                    "after a lit one.  dark: any other dark row. "
                                    "For those two, the share is of whole rows lit.")));
    layout->addWidget(table_, 1);
    layout->addWidget(result_);
    layout->addWidget(buttons);
    resize(820, 480);
}

void FitDialog::addRow(const Reading& reading, bool measured) {
    const int row = table_->rowCount();
    table_->insertRow(row);
    auto* dot = new QComboBox;
    dot->setAccessibleName(tr("Dot"));
    for (const std::string& name : Reading::dotNames)
        dot->addItem(look::text(name));
    dot->setCurrentIndex(static_cast<int>(reading.dot));
    table_->setCellWidget(row, DotKind, dot);
    table_->setItem(row, Settings, new QTableWidgetItem(printSettings(*panel_.chip, reading)));
    table_->setItem(row, LitShare, new QTableWidgetItem(QString::number(reading.litPercent)));
    table_->setItem(row, Measured, new QTableWidgetItem(measured ? QString::number(reading.luminance) : ""));
    table_->setItem(row, Modelled, new QTableWidgetItem(QString::number(predict(panel_, reading), 'f', 2)));
    table_->item(row, Modelled)->setFlags(Qt::NoItemFlags);
}

Reading FitDialog::readingAt(int row) const {
    try {
        return {parseSettings(*panel_.chip, table_->item(row, Settings)->text().toStdString()),
                static_cast<Reading::Dot>(static_cast<QComboBox*>(table_->cellWidget(row, DotKind))->currentIndex()),
                numberIn(table_->item(row, LitShare), 100, "a share from 0 to 100"),
                numberIn(table_->item(row, Measured), 1e6, "a luminance")};
    } catch (const ValueError& error) {
        throw ValueError("Row " + std::to_string(row + 1) + ": " + error.what());
    }
}

void FitDialog::fit() {
    save_->setEnabled(false);
    try {
        Panel measured = panel_;
        measured.readings.clear();
        std::vector<int> rows;
        for (int row = 0; row < table_->rowCount(); ++row) {
            if (!table_->item(row, Measured)->text().trimmed().isEmpty()) {
                measured.readings.push_back(readingAt(row));
                rows.push_back(row);
            }
        }
        fitted_ = fitted(measured);
        for (std::size_t index = 0; index < rows.size(); ++index)
            table_->item(rows[index], Modelled)
                ->setText(QString::number(predict(fitted_, fitted_.readings[index]), 'f', 2));
        QStringList constants{tr("luminance %1").arg(fitted_.rated.luminance)};
        for (const LightKey& key : lightKeys)
            constants << QString("%1 %2").arg(key.name).arg(fitted_.light.*key.member);
        result_->setText(tr("The error went from %1 % to %2 %: %3.")
                             .arg(100 * readingError(measured), 0, 'f', 1)
                             .arg(100 * readingError(fitted_), 0, 'f', 1)
                             .arg(constants.join(", ")));
        save_->setEnabled(true);
    } catch (const ValueError& error) {
        result_->setText(look::text(error.what()));
    }
}

} // namespace oledlab
