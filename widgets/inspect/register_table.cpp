#include "widgets/inspect/register_table.h"

#include "chip/describe.h"
#include "chip/settings.h"
#include "widgets/common/look.h"

#include <QHeaderView>

namespace oledlab {
namespace {

/// Each command that leaves a setting, as its title and "bytes, meaning".
std::vector<std::pair<QString, QString>> settingLines(const Chip& chip, const Registers& registers) {
    std::vector<std::pair<QString, QString>> lines;
    for (const Setting& setting : settingsOf(chip)) {
        if (setting.field != setting.command->fields.data())
            continue;
        const std::vector<Byte> bytes = setting.command->encode(registers);
        const QString value = look::text((bytes.size() > 8 ? hexByte(bytes[0]) : hexBytes(bytes)) + "  ·  " +
                                         describeFields(chip, *setting.command, bytes));
        lines.emplace_back(look::text(titleOf(setting.command->name)),
                           isInForce(setting, registers) ? value : RegisterTable::tr("not in use"));
    }
    return lines;
}

} // namespace

RegisterTable::RegisterTable(const QString& firstTitle, const QString& secondTitle, bool differencesOnly,
                             QWidget* parent)
    : QTreeWidget(parent), differencesOnly_(differencesOnly) {
    setAccessibleName(differencesOnly ? tr("Differing registers") : tr("Registers"));
    setHeaderLabels({differencesOnly ? tr("Differs") : tr("Register"), firstTitle, secondTitle});
    setFrameShape(QFrame::NoFrame);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    header()->setSectionResizeMode(QHeaderView::Stretch);
    header()->setSectionResizeMode(0, QHeaderView::Interactive);
    header()->resizeSection(0, fontMetrics().averageCharWidth() * (differencesOnly ? 16 : 22));
}

void RegisterTable::compare(const Chip& firstChip, const Registers& first, const Chip& secondChip,
                            const Registers& second) {
    const std::tuple now{&firstChip, first, &secondChip, second};
    if (std::exchange(shown_, now) == now)
        return;
    QList<QStringList> rows;
    for (const auto& [title, value] : settingLines(firstChip, first))
        rows << QStringList{title, value, {}};
    for (const auto& line : settingLines(secondChip, second)) {
        const auto row = std::ranges::find_if(rows, [&](const QStringList& each) { return each[0] == line.first; });
        if (row == rows.end())
            rows << QStringList{line.first, {}, line.second};
        else
            (*row)[2] = line.second;
    }
    if (differencesOnly_)
        rows.removeIf([](const QStringList& row) { return row[1] == row[2]; });

    // Items are reused, which keeps the scroll position.
    while (topLevelItemCount() > rows.size())
        delete topLevelItem(topLevelItemCount() - 1);
    for (int index = 0; index < rows.size(); ++index) {
        QTreeWidgetItem* item = index < topLevelItemCount() ? topLevelItem(index) : new QTreeWidgetItem(this);
        for (int column = 0; column < 3; ++column) {
            item->setText(column, rows[index][column]);
            item->setToolTip(column, rows[index][column]);
        }
        QFont weight = font();
        weight.setBold(!differencesOnly_ && rows[index][1] != rows[index][2]);
        item->setFont(0, weight);
    }
}

} // namespace oledlab
