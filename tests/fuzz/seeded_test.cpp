#include "support/harness.h"
#include "targets.h"

#include <random>

namespace oledlab::test {

class SeededFuzzTest : public QObject {
    Q_OBJECT

    static std::string mutated(std::string bytes, std::mt19937& random) {
        for (auto left = 1 + random() % 3; left > 0 && !bytes.empty(); --left) {
            const std::size_t at = random() % bytes.size();
            switch (random() % 4) {
            case 0: bytes[at] = static_cast<char>(random()); break;
            case 1: bytes[at] = bytes[random() % bytes.size()]; break;
            case 2: bytes.erase(at, 1 + random() % 12); break;
            default: bytes.insert(at, bytes.substr(random() % bytes.size(), random() % 24));
            }
        }
        return bytes;
    }

private slots:
    void damagedInputIsReadOrRefused_data() {
        QTest::addColumn<int>("index");
        for (int index = 0; index < std::ssize(fuzz::targets()); ++index)
            QTest::newRow(fuzz::targets()[static_cast<std::size_t>(index)].name.c_str()) << index;
    }

    void damagedInputIsReadOrRefused() {
        QFETCH(int, index);
        const fuzz::Target& target = fuzz::targets()[static_cast<std::size_t>(index)];
        const std::vector<std::string> seeds = target.seeds(sourcePath(".").toStdString());
        std::mt19937 random(1);
        int accepted = 0;
        for (std::size_t run = 0; run < 60; ++run)
            accepted += target.accepts(mutated(seeds[run % seeds.size()], random));
        QVERIFY2(accepted > 0, "no input got past the first checks, so little was tried");

        // Inputs that once found a fault.
        for (const QString& path : sourceFiles(QString("tests/data/fuzz/%1-*").arg(target.name.c_str())))
            target.accepts(readBytes(path));
    }
};

OLEDLAB_SUITE(SeededFuzzTest)

} // namespace oledlab::test

#include "seeded_test.moc"
