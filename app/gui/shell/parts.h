#pragma once

/// The parts of the window, a file each. A part makes its widgets and commands, and ties them to the
/// document and the player.
namespace oledlab {

class MainWindow;

void addEditor(MainWindow& window);
void addPanelChooser(MainWindow& window);
void addPreview(MainWindow& window);
void addDesign(MainWindow& window);
void addValues(MainWindow& window);
void addInspectors(MainWindow& window);
void addTuning(MainWindow& window);
void addLadder(MainWindow& window);
void addBurnIn(MainWindow& window);
void addPlayback(MainWindow& window);
void addProblems(MainWindow& window);
void addReadouts(MainWindow& window);
void addHardware(MainWindow& window);
void addReceiving(MainWindow& window);
void addRunning(MainWindow& window);
void addCaptures(MainWindow& window);
void addImport(MainWindow& window);
void addExports(MainWindow& window);
void addThemes(MainWindow& window);
void addDiskWatcher(MainWindow& window);
void addPasteOffer(MainWindow& window);
void addRecovery(MainWindow& window);
void addHelp(MainWindow& window);

} // namespace oledlab
