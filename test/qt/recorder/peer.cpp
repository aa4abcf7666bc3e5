#include "peer.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <system_error>

namespace {

char buffer[65536];

int check(int result, const char *call)
{
    if (result < 0)
        throw std::system_error(errno, std::generic_category(), call);
    return result;
}

struct Loopback : sockaddr_in
{
    explicit Loopback(uint16_t port) : sockaddr_in{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}} {}
    sockaddr *address() { return reinterpret_cast<sockaddr *>(this); }
};

struct LocalPath : sockaddr_un
{
    explicit LocalPath(const std::string &path) : sockaddr_un{AF_UNIX, {}} { path.copy(sun_path, sizeof sun_path - 1); }
    sockaddr *address() { return reinterpret_cast<sockaddr *>(this); }
};

void rebind(int &fd, const std::string &path)
{
    close(fd);
    fd = check(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0), "socket");
    check(bind(fd, LocalPath(path).address(), sizeof(LocalPath)), "bind");
}

int boundSocket(int type)
{
    const int fd = check(socket(AF_INET, type | SOCK_NONBLOCK, 0), "socket");
    check(bind(fd, Loopback(0).address(), sizeof(Loopback)), "bind");
    return fd;
}

uint16_t portOf(int fd)
{
    Loopback local(0);
    socklen_t size = sizeof local;
    check(getsockname(fd, local.address(), &size), "getsockname");
    return ntohs(local.sin_port);
}

void enableTcpOption(int fd, int option)
{
    const int on = 1;
    setsockopt(fd, IPPROTO_TCP, option, &on, sizeof on);
}

void closeWithReset(int fd)
{
    const linger none{1, 0};
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &none, sizeof none);
    close(fd);
}

} // namespace

Peer::Peer() : listener(boundSocket(SOCK_STREAM)), refusing(boundSocket(SOCK_STREAM)), udp(boundSocket(SOCK_DGRAM))
{
    check(listen(listener, SOMAXCONN), "listen");
}

// Resets, because thousands of scenarios would otherwise leave the machine's ports in TIME_WAIT.
Peer::~Peer()
{
    reset();
    for (int fd : clients)
        closeWithReset(fd);
    for (int fd : {listener, refusing, udp})
        ::close(fd);
    if (!folder.empty())
        std::filesystem::remove_all(folder);
}

void Peer::becomeLocal()
{
    // Taken before the first change, and below it a scenario that crashes leaves its folder.
    static const std::string parent = std::filesystem::temp_directory_path();
    folder = parent + "/XXXXXX";
    check(mkdtemp(folder.data()) ? setenv("TMPDIR", folder.c_str(), 1) : -1, "mkdtemp");
    rebind(listener, folder + "/peer");
    rebind(refusing, folder + "/refusing");
    check(listen(listener, SOMAXCONN), "listen");
}

bool Peer::connectLocal(const std::string &path)
{
    clients.push_back(check(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0), "socket"));
    return !path.empty() && ::connect(clients.back(), LocalPath(path).address(), sizeof(LocalPath)) == 0;
}

uint16_t Peer::port(const std::string &name) const
{
    if (name.empty())
        return 0;
    if (name == "peer")
        return portOf(listener);
    if (name == "refusing")
        return portOf(refusing);
    if (name == "udp")
        return portOf(udp);
    throw std::invalid_argument("unknown port " + name);
}

bool Peer::accept()
{
    bool accepted = false;
    for (int fd; (fd = accept4(listener, nullptr, nullptr, SOCK_NONBLOCK)) >= 0; accepted = true) {
        reset();
        connection = fd;
        enableTcpOption(connection, TCP_NODELAY);
    }
    return accepted;
}

void Peer::send(const std::string &bytes)
{
    ::send(connection, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

std::string Peer::recv()
{
    std::string received;
    if (connection < 0)
        return received;
    for (;;) {
        enableTcpOption(connection, TCP_QUICKACK);
        const ssize_t count = ::recv(connection, buffer, sizeof buffer, 0);
        if (count <= 0)
            return count < 0 && errno == EAGAIN ? received : received + "<end>";
        received.append(buffer, count);
    }
}

void Peer::shutdown()
{
    ::shutdown(connection, SHUT_WR);
}

void Peer::close()
{
    ::close(connection);
    connection = -1;
}

void Peer::reset()
{
    closeWithReset(connection);
    connection = -1;
}

bool Peer::connect(uint16_t port)
{
    clients.push_back(check(socket(AF_INET, SOCK_STREAM, 0), "socket"));
    return ::connect(clients.back(), Loopback(port).address(), sizeof(Loopback)) == 0;
}

void Peer::sendTo(uint16_t port, const std::string &bytes)
{
    if (port != 0)
        sendto(udp, bytes.data(), bytes.size(), 0, Loopback(port).address(), sizeof(Loopback));
}

std::optional<std::string> Peer::recvFrom()
{
    const ssize_t count = ::recv(udp, buffer, sizeof buffer, 0);
    if (count < 0)
        return std::nullopt;
    return std::string(buffer, count);
}
