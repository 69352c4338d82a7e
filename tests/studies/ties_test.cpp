// compare_ties on C++ models.
#include <hawser/devs.hpp>
#include <hawser/events.hpp>
#include <hawser/experiments.hpp>
#include <hawser/members.hpp>
#include <hawser/pdl.hpp>
#include <set>
#include "support/checks.hpp"

using namespace hawser;
using support::Has;

namespace {

Figures one_figure(double value) {
    Figures figures;
    figures.add("value", value);
    return figures;
}

/// Its events at time 5 write their letters.
ModelRun spelling(const std::string& letters, const std::function<double(const std::string&)>& measure) {
    return [=](Simulation& sim) {
        std::string word;
        for (const char letter : letters)
            schedule_at(sim, 5, [&word, letter] { word += letter; }, {std::string(1, letter)});
        sim.run();
        return one_figure(measure(word));
    };
}

struct Barrier : devs::Timed {
    devs::Input<int> calls{*this, "calls"};
    bool is_open = true;
    int let_in = 0;

    Barrier() { hold_for(8); }
    void internal() override {
        is_open = false;
        passivate();
    }
    void external(Time /*elapsed*/) override { let_in += is_open ? 1 : 0; }
};

struct DecidedBarrier : Barrier {
    void confluent() override { internal(); }
};

template <class Gate>
Figures run_barrier(Simulation& sim) {
    auto& port = devs::start<devs::Coupled>(sim, "port");
    auto& gate = port.add<Gate>("gate");
    port.connect(port.add<devs::Source<int>>("sea", devs::Timetable<int>{{8, 1}}).out, gate.calls);
    sim.run();
    return one_figure(gate.let_in);
}

struct Knock {
    int times = 0;
    auto fields() { return std::tie(times); }
};

struct Door : Member {
    bool is_open = true;
    int let_in = 0;
    Door() {
        on<Knock>([this](const Knock& /*knock*/) { let_in += is_open ? 1 : 0; });
        schedule_at(sim(), 8, [this] { is_open = false; }, {"closing"});
    }
    [[nodiscard]] Figures figures() override { return one_figure(let_in); }
};

struct Guest : Member {
    Guest() {
        schedule_at(sim(), 8, [this] { tell("door", Knock{}); }, {"knocking"});
    }
};

}  // namespace

TEST_CASE("the usual order is that of an ordinary run, and the others include every order of three events") {
    std::set<std::string> words;
    std::string first;
    const TieComparison comparison = compare_ties(spelling("abc", [&](const std::string& word) {
        if (words.empty()) first = word;
        words.insert(word);
        return 0;
    }));
    CHECK(first == "abc");
    CHECK(words.size() == 6);
    CHECK(!comparison.matters());
    CHECK(comparison.instants == 1);
}

TEST_CASE("the pair that matters is named, with the change in the KPI") {
    const TieComparison comparison = compare_ties(
        spelling("abcdef", [](const std::string& word) { return word.find('b') < word.find('e') ? 1 : 4; }));
    REQUIRE(comparison.matters());
    const TieComparison::Tie tie = comparison.tie.value_or(TieComparison::Tie{});
    CHECK(tie.time == 5);
    CHECK(tie.first.starts_with("b (ties_test.cpp:"));
    CHECK(tie.second.starts_with("e (ties_test.cpp:"));
    REQUIRE(comparison.changes.size() == 1);
    CHECK(comparison.changes[0].largest == 3);
}

TEST_CASE("a default confluent transition is a tie, and an atomic's own is not") {
    CHECK(compare_ties(run_barrier<Barrier>).verdict() == Has{"port.gate usually comes before port.sea"});
    CHECK(!compare_ties(run_barrier<DecidedBarrier>).matters());
}

TEST_CASE("a tie between the events of two members is found") {
    const TieComparison comparison = compare_ties([](Simulation& /*unused*/) {
        Federation federation;
        federation.add<Door>("door");
        federation.add<Guest>("guest");
        return federation.run({}).figures;
    });
    CHECK(comparison.verdict() == Has{"where closing (ties_test.cpp:"});
    CHECK(comparison.verdict() == Has{"usually comes before knocking"});
}

TEST_CASE("a model's own event list does not hide a tie, and a model that does not repeat itself is refused") {
    struct SortedList : EventList {
        std::set<Notice> notices;
        void insert(const Notice& notice) override { notices.insert(notice); }
        void erase(const Notice& notice) override { notices.erase(notice); }
        std::optional<Notice> first() override {
            return notices.empty() ? std::nullopt : std::optional{*notices.begin()};
        }
    };
    const ModelRun by_first_letter = spelling("ab", [](const std::string& word) { return word[0]; });
    CHECK(compare_ties([&](Simulation& sim) {
              sim.use_event_list(std::make_unique<SortedList>());
              return by_first_letter(sim);
          }).matters());
    int runs = 0;
    CHECK_THROWS_WITH(static_cast<void>(compare_ties(spelling("ab", [&](const std::string&) { return ++runs; }))),
                      doctest::Contains{"when it runs again with the same seed"});
}
