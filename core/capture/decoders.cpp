// The four interfaces, as in section 8.1 of the SSD1305 and SSD1351 datasheets.
#include "capture/decoders.h"

namespace oledlab::capturing {
namespace {

class SpiDecoder : public BusDecoder {
public:
    explicit SpiDecoder(const BusReading& reading)
        : BusDecoder(reading.probes), clock_(maskOf(reading.probes[Role::Clock])),
          data_(maskOf(reading.probes[Role::Data])), dc_(maskOf(reading.probes[Role::DataCommand])),
          select_(maskOf(reading.probes[Role::Select])), length_(reading.probes.bus == BusKind::Spi3Wire ? 9 : 8),
          fallingEdge_(reading.fallingEdge), strayClocks_(reading.strayClocks) {}

private:
    void step(Time time, Levels before, Levels after) override {
        if (before & after & select_)
            return;
        const Levels changed = before ^ after;
        const bool samples = (changed & clock_) && ((after & clock_) != 0) != fallingEdge_;
        if (before & select_)
            selected_ = time;
        if (changed & data_) {
            timing.note(Interval::DataHold, time - sampled_, time);
            dataChanged_ = time;
            ++dataChanges;
            changesOnEdge += samples;
        }
        if (samples) {
            sample(time, (after & data_) != 0, (before & dc_) != 0);
        } else if (changed & clock_) {
            timing.note(Interval::ClockHigh, time - sampled_, time);
            released_ = time;
        }
        if (changed & dc_) {
            timing.note(Interval::DcHold, time - byteEnded_, time);
            dcChanged_ = time;
        }
        if (after & select_) {
            timing.note(Interval::SelectHold, time - sampled_, time);
            // A lone edge is the clock going to its idle level.
            if (count_ > 1 && transfers > 0)
                noteBroken();
            restart();
        }
    }

    void sample(Time time, bool bit, bool isData) {
        if (strayClocks_ > 0) {
            --strayClocks_;
            return;
        }
        timing.note(Interval::ClockLow, time - released_, time);
        timing.note(Interval::DataSetup, time - dataChanged_, time);
        timing.note(Interval::SelectSetup, time - selected_, time);
        sampled_ = time;
        if (count_++ == 0)
            byteBegan_ = time;
        bits_ = bits_ << 1 | bit;
        if (count_ < length_)
            return;
        timing.note(Interval::Cycle, time - byteBegan_, time, length_ - 1);
        timing.note(Interval::DcSetup, time - dcChanged_, time);
        byteEnded_ = time;
        send((length_ == 9 ? bits_ >> 8 & 1 : isData) ? EventKind::Data : EventKind::Command, bits_ & 0xFF, time,
             (time - byteBegan_) / (length_ - 1));
        count_ = 0;
    }

    void restart() override { count_ = strayClocks_ = 0; }

    Levels clock_, data_, dc_, select_;
    int length_;
    bool fallingEdge_;
    int strayClocks_;
    int count_ = 0;
    Word bits_ = 0;
    Time sampled_ = longAgo, released_ = longAgo, dataChanged_ = longAgo, dcChanged_ = longAgo, selected_ = longAgo;
    Time byteBegan_ = longAgo, byteEnded_ = longAgo;
};

class I2cDecoder : public BusDecoder {
public:
    explicit I2cDecoder(const Probes& probes)
        : BusDecoder(probes), clock_(maskOf(probes[Role::Clock])), data_(maskOf(probes[Role::Data])) {}

    void finish(Time end) override {
        // The chip has a byte once its eighth bit is in, whether or not the acknowledge was recorded.
        if (count_ == 8 && !bytes_.empty())
            bytes_.push_back(static_cast<Byte>(bits_));
        count_ = 0;
        close();
        BusDecoder::finish(end);
    }

private:
    void step(Time time, Levels before, Levels after) override {
        const Levels changed = before ^ after;
        // At low sample rates SDA often changes in the same sample as SCL, which is no START or STOP.
        if (before & after & clock_) {
            if (changed & data_)
                startOrStop(time, (after & data_) != 0);
            return;
        }
        if (changed & clock_ & before)
            clockFell_ = time;
        if (changed & data_) {
            dataChanged_ = time;
            // Between the bits of a byte that the host sends. Round an acknowledge, the panel drives the line too.
            if (isOpen_ && count_ >= 1 && count_ <= 7 && (bytes_.empty() || !(bytes_[0] & 1)))
                own_.note(Interval::DataHold, time - clockFell_, time);
        }
        if (!isOpen_ || !(changed & clock_))
            return;
        if (after & clock_)
            sample(time, (after & data_) != 0);
        else if (bytes_.empty() && count_ == 0)
            own_.note(Interval::StartHold, time - started_, time);
    }

    void startOrStop(Time time, bool isStop) {
        if (isStop)
            own_.note(Interval::StopSetup, time - sampled_, time);
        const bool isRepeated = isOpen_ && !isStop;
        // The clock before a STOP counts as one bit.
        if (isOpen_ && count_ > 0)
            ++(count_ == 1 && !bytes_.empty() ? wholeTransactions : brokenTransactions);
        close();
        if (isStop) {
            stopped_ = time;
            return;
        }
        isOpen_ = true;
        started_ = time;
        own_.note(isRepeated ? Interval::StartSetup : Interval::Idle, time - (isRepeated ? sampled_ : stopped_), time);
    }

    void sample(Time time, bool bit) {
        own_.note(Interval::DataSetup, time - dataChanged_, time);
        sampled_ = time;
        if (count_++ == 0)
            byteBegan_ = time;
        if (count_ <= 8) {
            bits_ = bits_ << 1 | bit;
            return;
        }
        own_.note(Interval::Cycle, time - byteBegan_, time, 8);
        periods_ += (time - byteBegan_) / 8;
        if (bytes_.empty())
            acknowledged_ = !bit;
        bytes_.push_back(static_cast<Byte>(bits_));
        count_ = 0;
    }

    void close() {
        if (!bytes_.empty() && !(bytes_[0] & 1)) {
            bytes_[0] >>= 1;
            const bool mayBePanel = isPanelAddress(bytes_[0]);
            if (mayBePanel) {
                timing.merge(own_);
                timing.markIn(transcriber);
            }
            if (mayBePanel && count_ > 1)
                noteBroken();
            if (transcriber.transaction(bytes_, acknowledged_, started_, periods_ / std::ssize(bytes_)))
                transfers += bytes_.size();
        }
        restart();
    }

    void restart() override {
        bytes_.clear();
        isOpen_ = false;
        count_ = 0;
        periods_ = {};
        own_ = {};
    }

    Levels clock_, data_;
    bool isOpen_ = false;
    bool acknowledged_ = false;
    int count_ = 0;
    Word bits_ = 0;
    std::vector<Byte> bytes_;
    TimingLog own_; ///< Of this transaction, which may be another device's.
    Time periods_{};
    Time started_ = longAgo, stopped_ = longAgo, sampled_ = longAgo, dataChanged_ = longAgo, byteBegan_ = longAgo;
    Time clockFell_ = longAgo;
};

class ParallelDecoder : public BusDecoder {
public:
    explicit ParallelDecoder(const Probes& probes)
        : BusDecoder(probes), is8080_(probes.bus == BusKind::Parallel8080), strobe_(maskOf(probes[Role::Clock])),
          read_(maskOf(probes[Role::Read])), dc_(maskOf(probes[Role::DataCommand])),
          select_(maskOf(probes[Role::Select])) {
        for (int bit = 0; dataLine(bit) < Role::Count && probes[dataLine(bit)] != Probes::none; ++bit) {
            lines_.push_back(maskOf(probes[dataLine(bit)]));
            anyLine_ |= lines_.back();
        }
    }

private:
    // Either the strobe or CS may be the one that pulses; an access ends when the first of them lets go.
    bool isWriting(Levels levels) const {
        return !(levels & select_) && (is8080_ ? !(levels & strobe_) : (levels & strobe_) && !(levels & read_));
    }
    bool isReading(Levels levels) const {
        return !(levels & select_) && read_ != 0 &&
               (is8080_ ? !(levels & read_) : (levels & strobe_) && (levels & read_));
    }

    void step(Time time, Levels before, Levels after) override {
        const bool isData = (before & dc_) != 0;
        if (!(isWriting(before) || isReading(before)) && (isWriting(after) || isReading(after))) {
            timing.note(is8080_ ? Interval::ClockHigh : Interval::ClockLow, time - ended_, time);
            if (!(before & select_)) // Where CS is the strobe, D/C may change with it.
                timing.note(Interval::DcSetup, (before ^ after) & dc_ ? Time() : time - dcChanged_, time);
            began_ = time;
        } else if (isWriting(before) && !isWriting(after)) {
            Word value = 0;
            for (std::size_t bit = 0; bit < (isData ? lines_.size() : 8); ++bit)
                value |= Word{(before & lines_[bit]) != 0} << bit;
            timing.note(Interval::DataSetup, time - dataChanged_, time);
            end(isData ? EventKind::Data : EventKind::Command, value, time);
        } else if (isReading(before) && !isReading(after)) {
            if (began_ != longAgo)
                timing.note(Interval::ReadPulse, time - began_, time);
            end(isData ? EventKind::ReadData : EventKind::ReadStatus, 0, time);
        }
        if ((before ^ after) & dc_)
            dcChanged_ = time;
        if ((~before & after & select_) && (is8080_ ? after & strobe_ : ~after & strobe_))
            timing.note(Interval::SelectHold, time - ended_, time);
        if ((before ^ after) & anyLine_) {
            timing.note(Interval::DataHold, time - ended_, time);
            dataChanged_ = time;
        }
    }

    void end(EventKind kind, Word value, Time time) {
        // Pins that come up low at power-on make no access, nor does one that began before the capture.
        if (began_ == longAgo)
            return;
        timing.note(is8080_ ? Interval::ClockLow : Interval::ClockHigh, time - began_, time);
        timing.note(Interval::Cycle, time - ended_, time);
        period_ = std::min({period_, time - ended_, ended_ == longAgo ? 2 * (time - began_) : period_});
        ended_ = time;
        send(kind, value, time, period_);
    }

    void restart() override { began_ = longAgo; }

    bool is8080_;
    Levels strobe_, read_, dc_, select_;
    std::vector<Levels> lines_;
    Levels anyLine_ = 0;
    Time period_ = Time::max();
    Time began_ = longAgo, ended_ = longAgo, dataChanged_ = longAgo, dcChanged_ = longAgo;
};

} // namespace

std::unique_ptr<BusDecoder> BusDecoder::create(const BusReading& reading) {
    if (reading.probes.bus == BusKind::I2c)
        return std::make_unique<I2cDecoder>(reading.probes);
    if (isParallel(reading.probes.bus))
        return std::make_unique<ParallelDecoder>(reading.probes);
    return std::make_unique<SpiDecoder>(reading);
}

BusDecoder::BusDecoder(const Probes& probes)
    : transcriber(probes.bus, probes.bus == BusKind::I2c ? probes.i2cAddress : 0), reset_(maskOf(probes[Role::Reset])) {
}

void BusDecoder::feed(Changes changes) {
    for (const auto& [time, after] : changes) {
        const Levels before = levels_.value_or(after);
        levels_ = after;
        if ((before & after & reset_) == reset_) {
            step(time, before, after);
        } else if (before & reset_) {
            resetFell_ = time;
            restart();
        } else if (after & reset_) {
            timing.note(Interval::ResetPulse, time - resetFell_, time);
            transcriber.finish(time);
            timing.markIn(transcriber);
            transcriber.reset(time);
        }
    }
}

void BusDecoder::finish(Time end) {
    timing.markIn(transcriber);
    transcriber.finish(end);
}

void BusDecoder::send(EventKind kind, Word value, Time end, Time period) {
    transcriber.transfer(kind, value, end, period);
    timing.markIn(transcriber);
    ++transfers;
}

void BusDecoder::noteBroken() {
    if (brokenBytes++ == 0)
        firstBroken = transcriber.mark();
}

} // namespace oledlab::capturing
