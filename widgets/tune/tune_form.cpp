#include "widgets/tune/tune_form.h"

#include "chip/describe.h"
#include "chip/settings.h"
#include "widgets/common/look.h"
#include "widgets/tune/field_control.h"

#include <QToolButton>
#include <QVBoxLayout>

namespace oledlab {

TuneForm::TuneForm(QWidget* parent) : QScrollArea(parent) {
    setAccessibleName(tr("Tuning controls"));
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setMinimumWidth(fontMetrics().averageCharWidth() * 42);
}

void TuneForm::showRegisters(const Panel& panel, const Registers& registers) {
    if (panel.chip != panel_.chip || panel.init != panel_.init)
        build(panel);
    if (shown_ == registers && panel == panel_)
        return;
    panel_ = panel;
    for (const Group& group : groups_) {
        for (FieldControl* control : group.controls)
            control->followDrive(registers);
        const std::vector<Byte> bytes = group.command->encode(registers);
        const bool inForce = isInForce({group.command}, registers);
        if (shown_ && group.command->encode(*shown_) == bytes && isInForce({group.command}, *shown_) == inForce)
            continue;
        for (FieldControl* control : group.controls)
            control->showRegisters(registers);
        group.bytes->setText(
            inForce ? look::text(bytes.size() > 8 ? hexBytes(Bytes(bytes).first(4)) + " …" : hexBytes(bytes))
                    : tr("not in use"));
    }
    shown_ = registers;
}

void TuneForm::setReasonNotToEdit(const QString& reason) {
    if (std::exchange(reason_, reason) == reason || !reasonLabel_)
        return;
    reasonLabel_->setText(reason);
    reasonLabel_->setVisible(!reason.isEmpty());
    for (const Group& group : groups_)
        for (FieldControl* control : group.controls)
            control->setEnabled(reason.isEmpty());
}

void TuneForm::build(const Panel& panel) {
    delete takeWidget(); // Its controls refer to the old panel.
    panel_ = panel;
    shown_.reset();
    groups_.clear();
    auto* page = new QWidget;
    auto* layout = new QVBoxLayout(page);
    layout->setContentsMargins(6, 2, 6, 6);
    layout->setSpacing(2);
    reasonLabel_ = look::note(reason_);
    reasonLabel_->setObjectName("whyDisabled");
    layout->addWidget(reasonLabel_);
    reasonLabel_->setVisible(!reason_.isEmpty());
    QVBoxLayout* section = nullptr;
    for (const auto& [command, field] : settingsOf(*panel.chip)) {
        if (command->topic == Topic::Interface || field != command->fields.data())
            continue;
        if (groups_.empty() || groups_.back().command->topic != command->topic)
            section = addSection(command->topic, layout);
        addGroup(*command, section);
    }
    layout->addStretch();
    setWidget(page);
}

QVBoxLayout* TuneForm::addSection(Topic topic, QVBoxLayout* page) {
    auto* header = new QToolButton;
    QFont bold = header->font();
    bold.setBold(true);
    header->setFont(bold);
    header->setText(look::text(topicTitle(topic)));
    header->setObjectName("section " + header->text());
    header->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    header->setIconSize({8, 8});
    header->setAutoRaise(true);
    header->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);

    auto* body = new QWidget;
    auto* layout = new QVBoxLayout(body);
    layout->setContentsMargins(6, 0, 0, 4);
    layout->setSpacing(2);
    page->addWidget(header);
    page->addWidget(body);
    if (topic == Topic::Precharge || topic == Topic::Vcomh || topic == Topic::Effects) {
        QLabel* estimate = look::note(tr("The effect on the light is an estimate."));
        estimate->setObjectName("estimate");
        estimate->setToolTip(tr("Panel > Sources of This Panel's Figures says what the estimate is based on. Panel > "
                                "Fit to Measurements fits the model to your own readings."));
        QFont italic = estimate->font();
        italic.setItalic(true);
        estimate->setFont(italic);
        layout->addWidget(estimate);
    }

    const auto setOpen = [header, body](bool open) {
        body->setVisible(open);
        header->setArrowType(open ? Qt::DownArrow : Qt::RightArrow);
    };
    setOpen(topic <= Topic::Vcomh);
    connect(header, &QToolButton::clicked, body, [setOpen, body] { setOpen(body->isHidden()); });
    return layout;
}

void TuneForm::addGroup(const Command& command, QVBoxLayout* section) {
    Group& group = groups_.emplace_back(Group{&command, FieldControl::forCommand(panel_, command), look::note()});
    const auto sameTopic = [&](const Command& other) {
        return other.topic == command.topic && other.fields.size() > 1;
    };
    if (command.fields.size() > 1 && std::ranges::count_if(panel_.chip->commands, sameTopic) > 1)
        section->addWidget(new QLabel("<u>" + look::text(titleOf(command.name)) + "</u>"));
    for (FieldControl* control : group.controls) {
        control->setEnabled(reason_.isEmpty());
        section->addWidget(control);
        connect(control, &FieldControl::changed, this, [this, &command](const FieldChanges& changes, bool continues) {
            emit changed(&command, changes, continues);
        });
    }

    group.bytes->setObjectName("bytes " + look::text(command.name));
    group.bytes->setFont(look::monospace());
    group.bytes->setForegroundRole(QPalette::Link);
    group.bytes->setWordWrap(false);
    group.bytes->setToolTip(tr("The bytes of this command, in hex"));
    auto* footer = new QBoxLayout(command.pattern.size() > 3 ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
    footer->setSpacing(4);
    footer->addWidget(look::note(look::text(command.help).remove('`')), 1);
    footer->addWidget(group.bytes, 0, Qt::AlignTop | Qt::AlignRight);
    section->addLayout(footer);
    section->addSpacing(4);
}

} // namespace oledlab
