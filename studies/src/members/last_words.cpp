#include "members/last_words.hpp"
#include <fmt/format.h>
#include <csignal>
#include "platform/system.hpp"

namespace hawser::detail {

namespace {

struct Neighbour {
    std::int64_t process;
    std::string obituary;
};

// A signal handler can reach only globals, and may do little more than write what is ready.
std::vector<Neighbour> neighbours;
std::string roll_call;

extern "C" void on_termination(int signal_number) {
    if (roll_call.empty()) platform::sleep_briefly();  // Members do, so that the server finds only the killed one gone.
    const std::string* words = &roll_call;
    for (const Neighbour& neighbour : neighbours) {
        if (!platform::process_exists(neighbour.process)) words = &neighbour.obituary;
    }
    platform::die_with_message(*words, signal_number);
}

}  // namespace

LastWords::LastWords(const std::vector<std::string>& names, const std::vector<Player>& players) {
    neighbours.clear();
    roll_call.clear();
    for (std::size_t i = 0; i < players.size(); ++i) {
        const auto& [rank, process] = players[i];
        roll_call += fmt::format(", {} is member {}", rank, names[i]);
        if (process)
            neighbours.push_back(
                {*process, fmt::format("member {} (rank {}) was killed, which ends the run\n", names[i], rank)});
    }
    if (!players.empty()) roll_call = "The run was ended from outside. Rank 0 is the time server" + roll_call + ".\n";
    previous_ = std::signal(SIGTERM, on_termination);
}

LastWords::~LastWords() { static_cast<void>(std::signal(SIGTERM, previous_)); }

}  // namespace hawser::detail
