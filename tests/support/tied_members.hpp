// Three parties that keep poking each other at whole times, as members and as one plain simulation.
#pragma once

#include <array>
#include <functional>
#include <hawser/members.hpp>
#include <hawser/pdl.hpp>
#include <string>

namespace support {

inline const std::array<std::string, 3> parties{"a", "b", "c"};

/// What a party does to another: 0 and 1 add to its count, 2 cancels its sleeper, and 3 resumes that.
struct Poke {
    using Reply = int;
    int kind;
};

struct Party {
    using Call = std::function<int(std::size_t, Poke)>;
    using Note = std::function<void(const std::string&)>;

    struct Role : hawser::SimElement {
        std::function<hawser::Process()> body;
        explicit Role(std::function<hawser::Process()> given) : body(std::move(given)) {}
        hawser::Process process() override { return body(); }
    };

    hawser::Var<int> count = 0;
    hawser::Stream dice;
    Call call;
    Note note;
    Role* sleeper;

    Party(hawser::Simulation& sim, std::uint64_t seed, std::size_t own, Call caller, Note noter)
        : dice(seed, 0, parties.at(own)), call(std::move(caller)), note(std::move(noter)),
          sleeper(&sim.create<Role>([this] { return sleep(); })) {
        sleeper->start();
        sim.create<Role>([this] { return poke(); }).start();
        sim.create<Role>([this] { return watch(); }).start();
    }

    int answer(Poke poke) {
        if (poke.kind < 2) ++count;
        if (poke.kind == 2) sleeper->cancel();
        if (poke.kind == 3) sleeper->resume();
        return count;
    }

    hawser::Process sleep() {
        while (true) {
            co_await hawser::advance(2);
            note("wakes");
        }
    }
    hawser::Process poke() {
        while (true) {
            co_await hawser::advance(dice.uniform_int(0, 2),
                                     hawser::Priority{static_cast<std::int16_t>(dice.uniform_int(0, 1))});
            for (int i = 0; i < 2; ++i) {
                const auto other = static_cast<std::size_t>(dice.uniform_int(0, 2));
                note("hears " + std::to_string(call(other, {static_cast<int>(dice.uniform_int(0, 3))})));
            }
        }
    }
    hawser::Process watch() {
        for (int seen = 0;; seen = count) {
            co_await hawser::advance_until([&] { return count > seen; }, count);
            note("sees " + std::to_string(count.get()));
        }
    }
};

struct Line {
    std::string text;
    auto fields() { return std::tie(text); }
    friend std::string to_string(const Line& line) { return line.text; }
};

struct PartyMember : hawser::Member {
    Party party;
    PartyMember(std::uint64_t seed, std::size_t own)
        : party(
              sim(), seed, own, [this](std::size_t other, Poke poke) { return ask(parties.at(other), poke); },
              [this](const std::string& text) { log(Line{text}); }) {
        on<Poke>([this](Poke poke) { return party.answer(poke); });
    }
};

inline hawser::Federation tied_members(std::uint64_t seed) {
    hawser::Federation federation;
    for (std::size_t own = 0; own < parties.size(); ++own) federation.add<PartyMember>(parties.at(own), seed, own);
    return federation;
}

}  // namespace support
