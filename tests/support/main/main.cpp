// usage: test-FOLDER [NAME_test [Qt Test's options]]
#include "support/harness.h"

#ifdef QT_WIDGETS_LIB
#include <QApplication>
using TestApplication = QApplication;
#else
using TestApplication = QCoreApplication;
#endif

int main(int argc, char** argv) {
    const TestApplication application(argc, argv);
    return oledlab::test::runSuites(TestApplication::arguments());
}
