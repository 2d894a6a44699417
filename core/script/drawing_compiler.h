#pragma once

#include "chip/ram_writer.h"
#include "chip/steps.h"
#include "script/element_figure.h"

namespace oledlab {

/// What `show` sends for a drawn screen that lies at `place`, in dots of RAM.
void showBitmap(RamWriter writer, const Panel& panel, const Box& place, const Bitmap& bitmap);

/// The statements that write RAM as firmware would, by the registers that the stream so far has set.
/// They throw StatementError. The program's panel must be known.
class DrawingCompiler {
public:
    explicit DrawingCompiler(Program& program) : program_(program) {}

    void compileClear(Tokens statement, const Bus& bus);
    void compilePattern(Tokens statement, const Bus& bus);
    /// Gives the trouble that its values bring.
    Troubles compileShow(Tokens statement, const Bus& bus);
    /// Throws ValueError, and not StatementError, where the ROM has nothing to give.
    void compileRomData(Tokens statement, const FontRom& rom);

private:
    const Registers& registersSoFar();
    void addShown(std::shared_ptr<const Stream> events, const std::string& cells, const Bus& bus);
    RamWriter writerOn(const Bus& bus);
    /// Takes any values among the options into `states`.
    Box placeOf(Tokens statement, ValueStates* states = nullptr);

    Program& program_;
    std::optional<StepReader> follower_;
    std::size_t followed_ = 0;

    /// A run of shows that write the same cells, with only waits between them. From its third on, each leaves the
    /// registers and the pointer as it found them.
    struct Run {
        std::string cells;
        std::size_t length = 0;
        Overdrawn last;
    } run_;
};

} // namespace oledlab
