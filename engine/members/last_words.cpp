#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <ctime>
#include <hawser/engine/members/last_words.hpp>
#include <hawser/engine/parallel/bytes.hpp>
#include <hawser/engine/parallel/ranks.hpp>

namespace hawser::detail {

namespace {

struct Neighbour {
    pid_t process;
    std::string obituary;
};

// A signal handler can reach only globals, and may do little more than write what is ready.
std::vector<Neighbour> neighbours;
std::string roll_call;

extern "C" void on_termination(int signal_number) {
    if (roll_call.empty()) {
        // Members linger, so that the server finds only the killed one gone.
        const timespec moment{0, 300'000'000};
        nanosleep(&moment, nullptr);
    } else {
        const std::string* words = &roll_call;
        for (const Neighbour& neighbour : neighbours) {
            if (kill(neighbour.process, 0) != 0) words = &neighbour.obituary;
        }
        [[maybe_unused]] const auto written = write(STDERR_FILENO, words->data(), words->size());
    }
    static_cast<void>(std::signal(signal_number, SIG_DFL));
    static_cast<void>(std::raise(signal_number));
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

}  // namespace

LastWords::LastWords(const std::vector<std::string>& names) {
    if (ranks::own() > 0) {
        Bytes address;
        address.put(host_name(), getpid());
        ranks::send(0, address.text());
    } else {
        neighbours.clear();
        roll_call = "The run was ended from outside. Rank 0 is the time server";
        for (std::size_t i = 0; i < names.size(); ++i) {
            roll_call += fmt::format(", {} is member {}", i + 1, names[i]);
            const ranks::Message message = ranks::receive(ranks::Patience::short_wait);
            Bytes address{message.text};
            if (address.take<std::string>() != host_name()) continue;
            neighbours.push_back({address.take<pid_t>(),
                                  fmt::format("member {} (rank {}) was killed, which ends the run\n",
                                              names.at(static_cast<std::size_t>(message.from) - 1), message.from)});
        }
        roll_call += ".\n";
    }
    previous_ = std::signal(SIGTERM, on_termination);
}

LastWords::~LastWords() { static_cast<void>(std::signal(SIGTERM, previous_)); }

}  // namespace hawser::detail
