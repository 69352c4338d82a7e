#include <deque>
#include "support/script.hpp"
#include "support/tied_members.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Ping {
    int hops;
};

/// A member with one process, given as a lambda.
struct Scripted : Member {
    explicit Scripted(const std::function<Process(Scripted&)>& body) {
        on<Ping>([this](Ping ping) {
            if (ping.hops < 0) throw std::runtime_error("bad ping");
            if (ping.hops > 0) tell(ping.hops % 2 == 0 ? "a" : "b", Ping{ping.hops - 1});
        });
        auto& script = sim().create<Script>([this, body](Script&) { return body(*this); });
        publish(script);
        script.start();
    }
};

Process idles(Scripted& /*member*/) { co_await advance(); }

Federation::Outcome run_pair(const std::function<Process(Scripted&)>& a,
                             const std::function<Process(Scripted&)>& b = idles) {
    Federation federation;
    federation.add<Scripted>("a", a);
    federation.add<Scripted>("b", b);
    return federation.run({.keep_log = true});
}

std::string failure_of(const std::function<void(Scripted&)>& action) {
    return error_of<ModelError>([&] {
        run_pair([&](Scripted& member) -> Process {
            co_await advance(1);
            action(member);
        });
    });
}

}  // namespace

TEST_CASE("members full of ties run exactly as one simulation") {
    for (std::uint64_t seed = 1; seed <= 50; ++seed) {
        std::string expected;
        Simulation sim;
        std::deque<Party> all;
        for (std::size_t own = 0; own < parties.size(); ++own) {
            all.emplace_back(
                sim, seed, own, [&](std::size_t other, Poke poke) { return all[other].answer(poke); },
                [&, own](const std::string& text) {
                    expected += format_number(sim.now()) + parties.at(own) + text + "\n";
                });
        }
        sim.run_until(30);

        std::string found;
        const Federation::Outcome outcome = tied_members(seed).run({.until = 30, .keep_log = true});
        for (const LogEntry& entry : outcome.log) found += format_number(entry.time) + entry.member + entry.text + "\n";
        REQUIRE(found == expected);
        CHECK(outcome.log.size() > 200);
    }
}

TEST_CASE("a member cancels and resumes a named element in another") {
    const auto outcome = run_pair(
        [](Scripted& member) -> Process {
            co_await advance(1);
            member.cancel("b", "Script.1");
            co_await advance(9);
            member.resume("b", "Script.1");
        },
        [](Scripted& member) -> Process {
            co_await advance(5);
            member.log(Line{"woke"});
        });
    CHECK(outcome.log.at(0).time == 10);
    CHECK(outcome.log.at(0).as<Line>().text == "woke");
}

TEST_CASE("a member runs on without asking while no other is due, and messages are counted") {
    const auto outcome = run_pair([](Scripted& member) -> Process {
        for (int i = 0; i < 1000; ++i) co_await advance(1);
        member.tell("b", Ping{2});
    });
    // The server opens and closes both, and grants a, b and a. The ping goes to b, a and b, each time with an answer.
    CHECK(outcome.messages.from_to == std::vector<std::vector<std::uint64_t>>{{0, 4, 3}, {4, 0, 3}, {3, 3, 0}});
    CHECK(outcome.end == 1000);
}

TEST_CASE("failures name the member") {
    CHECK(failure_of([](Scripted& member) { member.tell("b", Ping{-1}); }) == "member b failed: t=1: bad ping");
    CHECK(failure_of([](Scripted&) { throw std::runtime_error("sank"); }) ==
          Has{"member a failed: t=1 a.Script.1 (members_test.cpp:"});
    CHECK(failure_of([](Scripted& member) { member.tell("b", Line{}); }) ==
          Has{"member b takes no Line; declare it there with on<Line>"});
    CHECK(failure_of([](Scripted& member) { member.tell("z", Ping{}); }) == Has{"there is no member z"});
    CHECK(failure_of([](Scripted& member) { member.resume("b", "Crane"); }) == Has{"no element is published as Crane"});
    CHECK(failure_of([](Scripted& member) { member.tell("b", Ping{1000}); }) == Has{"100 deep"});
    CHECK(failure_of([](Scripted& member) { error_of([&] { member.tell("b", Ping{-1}); }); }) == Has{"bad ping"});
    CHECK(error_of<InputError>([] { static_cast<void>(tied_members(1).run_distributed({})); }) == Has{"needs 4 ranks"});
}

namespace {

namespace other_team {
struct Ping {
    int hops;
};
}  // namespace other_team

struct Order {
    using Reply = std::optional<double>;
    enum class Kind : std::uint8_t { load };
    struct Where {
        std::int16_t lane;
        std::array<float, 2> point;
    };
    static constexpr int version = 2;

    Kind kind;
    Where where;
    std::vector<std::string> notes;
    auto fields() { return std::tie(kind, where, notes); }
};

struct Demanding : Member {
    Demanding() {
        sends<Ping, Order, other_team::Ping>("b");
        sends<Ping>("bb");
    }
};

struct Answering : Member {
    [[nodiscard]] Figures figures() override {
        Figures figures;
        figures.add("answer", 42);
        return figures;
    }
};

}  // namespace

TEST_CASE("a layout tells all that the compiler knows of a message") {
    CHECK(detail::message_type<Order>().layout ==
          "Order version 2{enum8, Where{int16, array{float32} of 8 bytes} of 12 bytes, vector{string}} with the reply "
          "optional{float64} of 16 bytes");
}

TEST_CASE("members that do not agree on their messages are refused at the start, with all that differs") {
    Federation federation;
    federation.add<Demanding>("a");
    federation.add<Scripted>("b", std::function{idles});
    const std::string error = error_of<ModelError>([&] { static_cast<void>(federation.run({})); });
    CHECK(error == Has{"member b takes no Order; declare it there with on<Order>(...), since a sends it"});
    CHECK(error == Has{"member b takes a Ping of another namespace"});
    CHECK(error == Has{"to bb, which is no member"});
    CHECK(std::ranges::count(error, '\n') == 3);

    federation.replace<Answering>("a");
    CHECK(federation.run({}).figures.at("answer") == 42);
    CHECK(error_of<InputError>([&] { federation.replace<Answering>("c"); }) == Has{"no member c to replace"});
}
