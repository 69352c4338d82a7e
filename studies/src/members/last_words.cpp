#include "members/last_words.hpp"
#include <fmt/format.h>
#include <csignal>
#include <hawser/studies/detail/ranks/bytes.hpp>
#include <hawser/studies/ranks/ranks.hpp>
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
    if (roll_call.empty()) platform::linger();  // Members do, so that the server finds only the killed one gone.
    const std::string* words = &roll_call;
    for (const Neighbour& neighbour : neighbours) {
        if (!platform::process_lives(neighbour.process)) words = &neighbour.obituary;
    }
    platform::die_saying(*words, signal_number);
}

}  // namespace

LastWords::LastWords(const std::vector<std::string>& names) {
    if (ranks::own() > 0) {
        Bytes address;
        address.put(platform::host_name(), platform::process_id());
        ranks::send(0, address.text());
    } else {
        neighbours.clear();
        roll_call = "The run was ended from outside. Rank 0 is the time server";
        for (std::size_t i = 0; i < names.size(); ++i) {
            roll_call += fmt::format(", {} is member {}", i + 1, names[i]);
            const ranks::Message message = ranks::receive(ranks::Patience::short_wait);
            Bytes address{message.text};
            if (address.take<std::string>() != platform::host_name()) continue;
            neighbours.push_back({address.take<std::int64_t>(),
                                  fmt::format("member {} (rank {}) was killed, which ends the run\n",
                                              names.at(static_cast<std::size_t>(message.from) - 1), message.from)});
        }
        roll_call += ".\n";
    }
    previous_ = std::signal(SIGTERM, on_termination);
}

LastWords::~LastWords() { static_cast<void>(std::signal(SIGTERM, previous_)); }

}  // namespace hawser::detail
