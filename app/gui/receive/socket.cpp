#include "app/gui/receive/source.h"

#include "base/input_error.h"

#include <QDir>
#include <QLocalServer>
#include <QLocalSocket>

#include <filesystem>
#include <list>

#ifdef Q_OS_UNIX
#include <unistd.h>
#endif

namespace oledlab {
namespace {

constexpr std::size_t maxClients = 16;
/// More than a system holds for a sender that has gone.
constexpr int readsToDrain = 16;

InputError cannotListen(const QString& path, const QString& cause) {
    return {path.toStdString(), 0, "cannot listen here: " + cause.toStdString()};
}

#ifdef Q_OS_UNIX
/// The adapters look in the same places.
QString socketPath(const QString& chosen) {
    if (const QString path = chosen.isEmpty() ? qEnvironmentVariable("OLEDLAB_SOCKET") : chosen; !path.isEmpty())
        return QFileInfo(path).absoluteFilePath();
    const QString folder = qEnvironmentVariable("XDG_RUNTIME_DIR");
    return folder.isEmpty() ? QString("/tmp/oledlab-%1.sock").arg(getuid()) : QDir(folder).filePath("oledlab.sock");
}

/// QLocalServer replaces whatever has the name, which is right only for the socket of a window that has died.
void requireFreePlace(const QString& path) {
    constexpr qsizetype longestPath = 103;
    const QFileInfo file(path);
    if (QFile::encodeName(path).size() > longestPath)
        throw cannotListen(path, QString("a socket's path may have %1 bytes; choose a shorter one").arg(longestPath));
    if (!file.dir().exists())
        throw cannotListen(path, "its folder does not exist; create it first");
    if (!file.exists() && !file.isSymLink())
        return;
    std::error_code unknown;
    if (file.isSymLink() || !is_socket(file.filesystemFilePath(), unknown) || file.ownerId() != getuid())
        throw cannotListen(path, "something else has this name; choose another with --socket or OLEDLAB_SOCKET");
    QLocalSocket probe;
    probe.connectToServer(path);
    if (probe.waitForConnected(500) || probe.error() != QLocalSocket::ConnectionRefusedError)
        throw cannotListen(path, "another window is listening; stop it, or choose another path with --socket");
}
#else
/// The name of a named pipe. The adapters make the same one.
QString socketPath(const QString& chosen) {
    const QString name = chosen.isEmpty() ? qEnvironmentVariable("OLEDLAB_SOCKET") : chosen;
    return name.isEmpty() ? "oledlab-" + qEnvironmentVariable("USERNAME") : name;
}

/// Windows lets two programs serve one name, and a sender would reach either.
void requireFreePlace(const QString& name) {
    QLocalSocket probe;
    probe.connectToServer(name);
    if (probe.waitForConnected(500) || probe.error() != QLocalSocket::ServerNotFoundError)
        throw cannotListen(name, "another window is listening; stop it, or choose another name with --socket");
}
#endif

class SocketSource : public OpenSource {
public:
    SocketSource(const QString& path, Listener& listener) : listener_(listener) {
        requireFreePlace(path);
        server_.setSocketOptions(QLocalServer::UserAccessOption);
        if (!server_.listen(path))
            throw cannotListen(path, server_.errorString() + "; choose a short path in a folder of your own");
        connect(&server_, &QLocalServer::newConnection, this, &SocketSource::admit, Qt::QueuedConnection);
    }

    ~SocketSource() override {
        for (Client& client : clients_)
            client.socket->disconnect(this);
    }

    QString status() const override {
        const QString place = server_.fullServerName();
        return clients_.empty() ? tr("Listening on %1").arg(place) : tr("Receiving on %1").arg(place);
    }

private:
    struct Client {
        QLocalSocket* socket;
        LineSplitter lines{};
    };

    void admit() {
        while (QLocalSocket* socket = server_.nextPendingConnection()) {
            // Programs that ran one after another must be heard in that order.
            for (auto earlier = clients_.begin(); earlier != clients_.end();)
                drain((earlier++)->socket);
            if (clients_.size() == maxClients) {
                listener_.announce(tr("Over %1 programs are connected, so the first is cut off.").arg(maxClients));
                dismiss(clients_.begin());
            }
            const auto client = clients_.insert(clients_.end(), {socket});
            listener_.announce(tr("A program has connected."));
            socket->setReadBufferSize(bytesPerRead);
            connect(socket, &QLocalSocket::readyRead, this, [this, client] { readFrom(*client); });
            connect(socket, &QLocalSocket::disconnected, this, [this, client] { dismiss(client); });
            readFrom(*client);
            if (socket->state() != QLocalSocket::ConnectedState)
                dismiss(client);
        }
    }

    static void drain(QLocalSocket* socket) {
        for (int left = readsToDrain; left > 0 && socket->waitForReadyRead(0);)
            --left;
    }

    void readFrom(Client& client) {
        if (client.socket->bytesAvailable() == 0)
            return;
        const QByteArray text = client.socket->readAll();
        listener_.receive({text.constData(), static_cast<std::size_t>(text.size())}, client.lines);
    }

    void dismiss(std::list<Client>::iterator client) {
        readFrom(*client);
        listener_.senderLeft(client->lines);
        client->socket->disconnect(this);
        client->socket->deleteLater();
        clients_.erase(client);
        listener_.announce(tr("The program has gone."));
    }

    Listener& listener_;
    std::list<Client> clients_;
    QLocalServer server_;
};

} // namespace

std::unique_ptr<OpenSource> listenOnSocket(const QString& path, OpenSource::Listener& listener) {
    return std::make_unique<SocketSource>(socketPath(path), listener);
}

} // namespace oledlab
