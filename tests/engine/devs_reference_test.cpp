// Random coupled models, rich in ties, against the hierarchical simulator of the textbook
// (Zeigler, Praehofer and Kim, Theory of Modeling and Simulation, 2000), which shares only their description.
#include <algorithm>
#include <array>
#include <hawser/devs.hpp>
#include <map>
#include <numeric>
#include <random>
#include "support/checks.hpp"

using namespace hawser;

namespace {

using Bag = std::vector<std::pair<int, unsigned>>;  // Port and value.
using History = std::map<int, std::vector<std::pair<Time, unsigned>>>;

constexpr int self = -1;

struct Link {
    int from, from_port, to, to_port;
    unsigned added;  // A translation, unless it is 0.
};

struct Description {
    int id = 0;
    std::vector<Description> parts;
    std::vector<Link> links;
};

Description describe(std::mt19937& random, int depth, int& ids) {
    const auto below = [&](int n) { return static_cast<int>(random() % static_cast<unsigned>(n)); };
    Description model{ids++, {}, {}};
    if (depth > 0 && (depth == 3 || below(3) != 0)) return model;
    const int count = 2 + below(3);
    for (int i = 0; i < count; ++i) model.parts.push_back(describe(random, depth + 1, ids));
    for (int i = 0; i < 3 * count; ++i) {
        const Link link{below(count + 1) - 1, below(2), below(count + 1) - 1, below(2), below(3) == 0 ? 7U : 0U};
        const bool known = std::any_of(model.links.begin(), model.links.end(), [&](const Link& other) {
            return other.from == link.from && other.to == link.to && other.from_port == link.from_port &&
                   other.to_port == link.to_port;
        });
        if (link.from != link.to && !known) model.links.push_back(link);
    }
    return model;
}

/// Every transition stirs its kind and its input into the state, so any difference spreads.
struct Behaviour {
    int id;
    History* history;
    unsigned state = static_cast<unsigned>(id) * 2654435761U;
    int steps = 0;

    [[nodiscard]] Time ta() const {
        constexpr std::array<Time, 6> advances{0, 1, 1, 2, 3, forever};
        return steps > 40 ? forever : advances.at((state >> 8U) % advances.size());
    }
    [[nodiscard]] Bag output() const {
        Bag bag;
        for (unsigned i = 0; i < (state >> 4U) % 3; ++i) bag.emplace_back((state >> (12 + i)) % 2, (state >> 16U) + i);
        return bag;
    }
    void change(Time now, unsigned kind, Time elapsed, const Bag& input) {
        unsigned stirred = kind + (17 * static_cast<unsigned>(elapsed));
        for (const auto& [port, value] : input) stirred += (value + 1) * (value + 3) * (port == 0 ? 31U : 101U);
        state = ((state ^ stirred) * 1664525U) + 1013904223U;
        ++steps;
        (*history)[id].emplace_back(now, state);
    }
};

class Textbook {
public:
    Textbook(const Description& model, History& history, bool classic)
        : model_(model), behaviour_{model.id, &history}, classic_(classic) {
        for (const Description& part : model.parts) parts_.emplace_back(part, history, classic);
    }

    [[nodiscard]] Time next() const {
        Time time = parts_.empty() ? last_ + behaviour_.ta() : forever;
        for (const Textbook& part : parts_) time = std::min(time, part.next());
        return time;
    }

    Bag collect(Time now) {
        imminent_ = true;
        if (parts_.empty()) return behaviour_.output();
        Bag out;
        for (std::size_t i = parts_.size(); i-- > 0;) {
            if (parts_[i].next() != now) continue;
            route(static_cast<int>(i), parts_[i].collect(now), out);
            if (classic_) break;  // Select takes the last.
        }
        return out;
    }

    void transition(Time now) {
        const Bag input = std::exchange(mail_, {});
        const bool imminent = std::exchange(imminent_, false);
        Bag none;
        route(self, input, none);
        for (Textbook& part : parts_) part.transition(now);
        if (!parts_.empty() || (!imminent && input.empty())) return;
        behaviour_.change(now, (imminent ? 1U : 0U) + (input.empty() ? 0U : 2U), imminent ? 0 : now - last_, input);
        last_ = now;
    }

private:
    void route(int from, const Bag& bag, Bag& out) {
        for (const Link& link : model_.links) {
            for (const auto& [port, value] : bag) {
                if (link.from != from || link.from_port != port) continue;
                (link.to == self ? out : parts_[static_cast<std::size_t>(link.to)].mail_)
                    .emplace_back(link.to_port, value + link.added);
            }
        }
    }

    const Description& model_;
    Behaviour behaviour_;
    bool classic_;
    std::vector<Textbook> parts_;
    Time last_ = 0;
    bool imminent_ = false;
    Bag mail_;
};

struct Ports {
    std::array<devs::Input<unsigned>, 2> in;
    std::array<devs::Output<unsigned>, 2> out;
    template <class Owner>
    explicit Ports(Owner& owner) : in{{{owner, "a"}, {owner, "b"}}}, out{{{owner, "x"}, {owner, "y"}}} {}
};

struct Leaf : devs::Atomic {
    Ports ports{*this};
    Behaviour behaviour;
    Leaf(int id, History& history) : behaviour{id, &history} {}

    [[nodiscard]] Bag input() const {
        Bag bag;
        for (const int port : {0, 1}) {
            for (const unsigned value : ports.in.at(static_cast<std::size_t>(port))) bag.emplace_back(port, value);
        }
        return bag;
    }
    [[nodiscard]] Time ta() const override { return behaviour.ta(); }
    void output() const override {
        for (const auto& [port, value] : behaviour.output()) ports.out.at(static_cast<std::size_t>(port)).send(value);
    }
    void internal() override { behaviour.change(now(), 1, 0, input()); }
    void external(Time elapsed) override { behaviour.change(now(), 2, elapsed, input()); }
    void confluent() override { behaviour.change(now(), 3, 0, input()); }
};

struct Branch : devs::Coupled {
    Ports ports{*this};
    Branch(const Description& model, History& history) {
        std::map<int, Ports*> of{{self, &ports}};
        for (const Description& part : model.parts) {
            const int index = static_cast<int>(of.size()) - 1;
            of[index] = part.parts.empty() ? &add<Leaf>("leaf", part.id, history).ports
                                           : &add<Branch>("branch", part, history).ports;
        }
        const auto port = [&](int index, int number, bool input) -> devs::detail::TypedPort<unsigned>& {
            if (input) return of[index]->in.at(static_cast<std::size_t>(number));
            return of[index]->out.at(static_cast<std::size_t>(number));
        };
        for (const Link& link : model.links) {
            auto& from = port(link.from, link.from_port, link.from == self);
            auto& to = port(link.to, link.to_port, link.to != self);
            if (link.added == 0) {
                devs::detail::couple(this, from, to);
            } else {
                devs::detail::couple(this, from, to, [link](unsigned value) { return value + link.added; });
            }
        }
    }
    [[nodiscard]] Component* select(const std::vector<Component*>& imminent) const override { return imminent.back(); }
};

void compare(bool classic) {
    std::size_t transitions = 0;
    for (unsigned seed = 1; seed <= 600; ++seed) {
        CAPTURE(seed);
        std::mt19937 random{seed};
        int ids = 0;
        const Description model = describe(random, 0, ids);

        History expected;
        Textbook textbook{model, expected, classic};
        for (Time now = textbook.next(); now != forever; now = textbook.next()) {
            textbook.collect(now);
            textbook.transition(now);
        }

        History found;
        Simulation sim;
        const auto& root = classic ? devs::start_classic<Branch>(sim, "root", model, found)
                                   : devs::start<Branch>(sim, "root", model, found);
        sim.run();
        REQUIRE((found == expected));
        transitions += devs::transitions(root);
    }
    CHECK(transitions > 30'000);
}

}  // namespace

TEST_CASE("random Parallel DEVS models run as in the textbook simulator") { compare(false); }
TEST_CASE("random Classic DEVS models run as in the textbook simulator") { compare(true); }
