#pragma once

#include "bus/stream.h"
#include "chip/decoder.h"
#include "chip/motion.h"

namespace oledlab {

/// A behavioural model of one chip. It is a plain value: a copy is a snapshot.
class Controller {
public:
    explicit Controller(const Chip& chip, std::uint32_t noiseSeed = 1) : decoder_(chip), ram_(chip, noiseSeed) {}

    /// Carries out an event, and lets the time pass that it takes on the bus. Reads are added to `replies`.
    void apply(const Event& event, std::vector<Word>* replies = nullptr);

    /// What this becomes once a whole stream is carried out.
    Controller after(const Stream& stream) const;

    // The pins, with no time passing.
    void command(Bytes bytes);
    void data(Bytes bytes);
    void word(Word transfer);
    void reset();
    /// Nothing comes back over SPI. Nor does RAM while it is shut off, or over I2C on most chips.
    std::optional<Word> readStatus() const;
    std::optional<Word> readData();

    void advance(Duration elapsed);
    /// The source line to record against the RAM cells written from now on; 0 records none.
    void setSource(std::uint32_t line) { source_ = line; }

    const Chip& chip() const { return decoder_.chip(); }
    const Registers& registers() const { return decoder_.registers(); }
    const Ram& ram() const { return ram_; }
    const Pointer& pointer() const { return pointer_; }
    const Motion& motion() const { return motion_; }
    const Bus& bus() const { return bus_; }
    Duration now() const { return now_; }
    /// Whether data would now start a cell of RAM.
    bool awaitsCell() const { return latch_.isEmpty() && (!chip().framing.opensRam || decoder_.canWriteRam()); }
    std::optional<Duration> untilChange() const { return motion_.untilChange(chip(), registers()); }

    bool operator==(const Controller&) const = default;

private:
    void transfer(EventKind kind, Bytes bytes);
    void transferI2c(const Event& event);
    void takeEffect(Effect effect);
    void draw(Effect effect);

    template <typename Store>
    void writeRuns(std::size_t cells, Store store);
    void writeData(Bytes bytes);
    void writeGreys(Bytes bytes, std::size_t cellSize);
    void writeColours(CellFormat format, Bytes bytes, std::size_t cellSize);
    void writeTransfer(Word transfer);

    Decoder decoder_;
    Ram ram_;
    Pointer pointer_;
    std::optional<Pointer> modifyStart_; ///< Set in read-modify-write mode.
    CellLatch latch_;
    bool dummyReadDone_ = false;
    Motion motion_;
    Bus bus_;
    Duration now_{};
    std::uint32_t source_ = 0;
};

} // namespace oledlab
