#pragma once

#include <QStringList>

/// The Arduino platform in resources/arduino, and the places where Arduino's tools keep things.
namespace oledlab {

/// Where builds are kept between runs. It may be deleted at any time that nothing is being built.
QString buildCacheFolder();
/// A sketchbook in that cache, whose `hardware` folder holds this version's platform. Throws InputError.
QString unpackedPlatform();
/// Puts the platform where the Arduino IDE finds it, with `window` as its uploader. Gives its folder.
QString installPlatform(const QString& sketchbook, const QString& window);

/// As the Arduino IDE or arduino-cli is set up, or else the usual one, which need not exist.
QString userSketchbook();

/// Saves the example sketch under this name.
void writeExampleSketch(const QString& path);

} // namespace oledlab
