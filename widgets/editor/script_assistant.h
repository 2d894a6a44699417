#pragma once

#include <QObject>

class QCompleter;
class QStringListModel;
class QTextCursor;

namespace oledlab {

class ScriptEdit;

/// The editor's completion and hover help, both from the command tables.
class ScriptAssistant : public QObject {
public:
    explicit ScriptAssistant(ScriptEdit* editor);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void offer(bool asked);
    void accept(const QString& word);
    QString helpAt(const QTextCursor& cursor) const;

    ScriptEdit* editor_;
    QStringListModel* words_;
    QCompleter* completer_;
    int typedLength_ = 0;
};

} // namespace oledlab
