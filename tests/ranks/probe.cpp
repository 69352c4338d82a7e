// Member models on real ranks, for tests/cli/distributed_test.cpp. Usage: members-probe
// ties|terminal|throw|die|long|pair
#include <csignal>
#include <hawser/studies/ranks/ranks.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include <hawser/terminal_models/container/terminal.hpp>
#include <iostream>
#include <map>
#include "support/sizes.hpp"
#include "support/tied_members.hpp"

namespace {

using namespace hawser;

struct Doomed : Member {
    explicit Doomed(bool dies) {
        sim()
            .create<support::Party::Role>([dies]() -> Process {
                co_await advance(5);
                if (dies) static_cast<void>(std::raise(SIGKILL));
                throw std::runtime_error("sank");
            })
            .start();
    }
};

struct Listening : Member {
    Listening() {
        on<container::Idle>([](container::Idle /*news*/) {});
    }
};

void compare(const Federation& federation, const Federation::Run& run) {
    const Federation::Outcome apart = federation.run_distributed(run);
    if (ranks::own() != 0) return;
    const Federation::Outcome together = federation.run(run);
    const bool same =
        apart.log == together.log && apart.figures == together.figures && apart.messages == together.messages;
    std::cout << (same && apart.log.size() > 200 ? "identical\n" : "DIFFERENT\n");
}

/// Texts around the size of a piece, from two ranks at once.
void send_long_texts() {
    constexpr std::size_t piece = std::size_t{1} << 24U;
    const auto text = [](int rank, std::size_t size) {
        return std::string(size - 1, static_cast<char>('a' + rank)) + "!";
    };
    const std::vector<std::size_t> sizes{piece - 1, piece, (2 * piece) + 5, 1};
    if (ranks::own() > 0) {
        for (const std::size_t size : sizes) ranks::send(0, text(ranks::own(), size));
        return;
    }
    std::map<int, std::size_t> had;
    for (std::size_t i = 0; i < 2 * sizes.size(); ++i) {
        const ranks::Message message = ranks::receive(ranks::Patience::long_wait);
        std::cout << (message.text == text(message.from, sizes.at(had[message.from]++)) ? "=" : "?");
    }
}

}  // namespace

int main(int argc, char** argv) try {
    const std::string what = argc > 1 ? argv[1] : "";
    if (what == "long") {
        send_long_texts();
        return 0;
    }
    for (std::uint64_t seed = 1; seed <= support::cases(4, 1); ++seed) {
        if (what == "ties") {
            compare(support::tied_members(seed), {.until = 30, .keep_log = true});
        } else if (what == "terminal") {
            const auto document =
                scenario::Document::load(HAWSER_SOURCE_DIR "/examples/container/automated_terminal.toml",
                                         {{"ships.count", "2"},
                                          {"ships.loads", "5"},
                                          {"ships.unloads", "4"},
                                          {"control.load_categories", seed % 2 == 0 ? "true" : "false"}});
            compare(federation_of(container::read_terminal(document)), {.seed = seed, .keep_log = true});
        } else if (what == "pair") {
            Federation federation;
            federation.add<Listening>("control");
            federation.add<Listening>("transport");
            static_cast<void>(federation.run_distributed({}));
        } else {
            Federation federation = support::tied_members(seed);
            federation.add<Doomed>("doomed", what == "die");
            static_cast<void>(federation.run_distributed({}));
        }
    }
} catch (const std::exception& error) {
    if (ranks::own() == 0) std::cerr << error.what() << '\n';
    return 1;
}
