// A file is replaced whole or not at all.
#include "base/file_writer.h"
#include "base/input_error.h"
#include "support/harness.h"
#include <QTemporaryDir>

namespace oledlab::test {

class FileWriterTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    std::filesystem::path file_ = folder_.filePath("a.txt").toStdString();

private slots:

    void init() { writeBytes(QString::fromStdString(file_.string()), "old"); }

    void aFailedWriteLeavesTheOldFileAlone() {
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, replaceFile(file_, [](std::ostream& out) {
                                     out << "half";
                                     throw std::runtime_error("stopped");
                                 }));
        QCOMPARE(readBytes(folder_.filePath("a.txt")), "old");
        QCOMPARE(QDir(folder_.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"a.txt"});
    }

    void theModeAndALinkAreKept() {
        NEEDS_UNIX();
        namespace fs = std::filesystem;
        const fs::perms mode = fs::perms::owner_all | fs::perms::group_read;
        fs::permissions(file_, mode);
        const fs::path link = file_.parent_path() / "link.txt";
        fs::create_symlink(file_, link);
        replaceFile(link, [](std::ostream& out) { out << "new"; });
        QCOMPARE(readBytes(folder_.filePath("a.txt")), "new");
        QVERIFY(fs::is_symlink(link) && fs::status(file_).permissions() == mode);
        fs::remove(link);
    }

    void aMissingFolderIsAnError() {
        QVERIFY_THROWS_EXCEPTION(InputError, replaceFile(file_.parent_path() / "no" / "a.txt", [](std::ostream&) {}));
    }
};

OLEDLAB_SUITE(FileWriterTest)

} // namespace oledlab::test

#include "file_writer_test.moc"
