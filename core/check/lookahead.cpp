#include "check/lookahead.h"

namespace oledlab::checking {

void readAhead(const Subject& subject, const std::function<std::size_t(Lookahead)>& read,
               const std::function<void()>& reset) {
    constexpr std::size_t viewAhead = 3 * Command::maxLength, batch = 1024;
    const std::size_t dataShown = subject.chip.longestCommand + 1;
    std::vector<SentByte> ahead;
    std::size_t run = 0;

    const auto closeRun = [&] {
        const std::size_t shown = std::min(run, dataShown);
        for (std::size_t index = 0; index < shown; ++index)
            ahead[ahead.size() - shown + index].run = static_cast<std::uint32_t>(run - index);
        run = 0;
    };
    const auto drain = [&](std::size_t kept) {
        std::size_t done = 0;
        while (ahead.size() - done > kept)
            done += read(Lookahead(ahead).subspan(done));
        ahead.erase(ahead.begin(), ahead.begin() + static_cast<std::ptrdiff_t>(done));
    };
    subject.replay([&](const Event& event) {
        if (event.kind == EventKind::Command) {
            closeRun();
            for (const Byte& byte : event.bytes) {
                ahead.push_back({event.positionOf(byte), event.line, 0, byte});
                if (ahead.size() > batch)
                    drain(viewAhead);
            }
        } else if (event.kind == EventKind::Data || event.kind == EventKind::Words) {
            const std::size_t transfers = event.transfers(), size = event.bytes.size() / transfers;
            for (std::size_t index = 0; index < transfers && run + index < dataShown; ++index) {
                const Byte& byte = event.bytes[index * size + size - 1];
                ahead.push_back({event.positionOf(byte), event.line, 1, byte});
            }
            run += transfers;
        } else if (event.kind == EventKind::Reset) {
            closeRun();
            drain(0);
            reset();
        }
    });
    closeRun();
    drain(0);
}

} // namespace oledlab::checking
