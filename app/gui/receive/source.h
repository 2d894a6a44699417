#pragma once

#include "receiver/line_splitter.h"

#include <QObject>

#include <memory>

namespace oledlab {

/// Where received bytes come from.
struct ReceiveSource {
    enum class Kind : quint8 { Socket, Serial, StandardInput };

    Kind kind = Kind::Socket;
    QString path{}; ///< For a socket, empty is the usual one.
    int baud = 115'200;
};

/// An open source, which runs in its thread's event loop. It reads no faster than its listener takes the text,
/// so a sender that floods is slowed down and loses nothing.
class OpenSource : public QObject {
public:
    class Listener {
    public:
        virtual ~Listener() = default;
        /// Each sender has its own `lines`, so that half-sent lines do not mix.
        virtual void receive(std::string_view text, LineSplitter& lines) = 0;
        virtual void senderLeft(LineSplitter& lines) = 0;
        /// In a few words, for the log.
        virtual void announce(const QString& news) = 0;
    };

    using Maker = std::function<std::unique_ptr<OpenSource>(Listener&)>;

    /// Throws InputError with the cause.
    static std::unique_ptr<OpenSource> open(const ReceiveSource& source, Listener& listener);

    virtual QString status() const = 0;
    /// Whether more may come.
    virtual bool isOpen() const { return true; }
    /// Whether its statements account for all its time, so that real silences mean nothing.
    virtual bool keepsOwnTime() const { return false; }

protected:
    static constexpr qint64 bytesPerRead = 256 << 10;
};

/// Throws InputError.
std::unique_ptr<OpenSource> listenOnSocket(const QString& path, OpenSource::Listener& listener);
std::unique_ptr<OpenSource> readStandardInput(OpenSource::Listener& listener);

} // namespace oledlab
