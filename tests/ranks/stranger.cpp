// A member of the container terminal from a team with other messages, for tests/cli/distributed_test.cpp.
// Usage: members-stranger MEMBER [unannounced|leave]
#include <hawser/members.hpp>
#include <hawser/pdl.hpp>
#include <hawser/studies/ranks/ranks.hpp>

namespace hawser::container {

struct Idle {
    int agv;
    double battery;
};

}  // namespace hawser::container

namespace {

using hawser::container::Idle;

struct Stranger : hawser::Member {
    explicit Stranger(bool announces) {
        if (announces) sends<Idle>("control");
        hawser::start_process(sim(), [this]() -> hawser::Process {
            tell("control", Idle{});
            co_return;
        });
    }
};

}  // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> words(argv, argv + argc);
    if (words.back() == "leave") return hawser::ranks::count() > 1 ? 0 : 1;
    hawser::play_member<Stranger>(words.at(1), words.back() != "unannounced");
} catch (const std::exception& error) {
    static_cast<void>(std::fputs(error.what(), stderr));
    return 2;
}
