// The far end of a scenario: plain sockets on 127.0.0.1 or in a folder, driven without the event loop.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

class Peer
{
public:
    Peer();
    ~Peer();
    Peer(const Peer &) = delete;
    Peer &operator=(const Peer &) = delete;

    // The port that a trace calls `peer`, `refusing` or `udp`; 0 for no name.
    uint16_t port(const std::string &name) const;

    // Moves the listening and the refusing socket to the files `peer` and `refusing`, in a new TMPDIR.
    void becomeLocal();
    bool connectLocal(const std::string &path);

    bool accept();
    void send(const std::string &bytes);
    std::string recv();
    void shutdown();
    void close();
    void reset();

    bool connect(uint16_t port);

    void sendTo(uint16_t port, const std::string &bytes);
    std::optional<std::string> recvFrom();

private:
    int listener, refusing, udp;
    int connection = -1;
    std::vector<int> clients;
    std::string folder;
};
