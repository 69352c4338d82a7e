// A level holds a bulk quantity, such as coal in a pile or fuel in a tank.
// Those who get, and those who put, are served strictly by priority and then arrival.
#pragma once

#include <cstdint>
#include <hawser/engine/kernel/simulation.hpp>
#include <hawser/pdl/clauses/line.hpp>
#include <string>

namespace hawser {

namespace detail {
class Transfer;
enum class Flow : std::uint8_t { in, out };
}  // namespace detail

class Level : public Watchable, public Monitor {
public:
    explicit Level(Simulation& sim, std::string name = {}, double capacity = forever, double amount = 0);
    virtual ~Level() = default;

    /// Waits until there is room for all of it.
    detail::Transfer put(double amount, Priority priority = {});
    /// Waits until all of it is there.
    detail::Transfer get(double amount, Priority priority = {});

    [[nodiscard]] double amount() const { return amounts_.value(); }
    [[nodiscard]] double capacity() const { return capacity_; }
    [[nodiscard]] double room() const { return capacity_ - amount(); }

    [[nodiscard]] TimeWeighted& amounts() { return amounts_; }
    [[nodiscard]] double total_put() const { return in_.total; }
    [[nodiscard]] double total_got() const { return out_.total; }
    [[nodiscard]] Tally& put_waits() { return in_.waits; }
    [[nodiscard]] Tally& get_waits() { return out_.waits; }

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a level" : name(); }

private:
    friend detail::Transfer;

    struct Side {
        explicit Side(Simulation& sim) : waits(sim, {}, Keep::moments) {}
        detail::Line line;
        Tally waits;
        double total = 0;
    };

    Side& side(detail::Flow flow) { return flow == detail::Flow::in ? in_ : out_; }
    void reset() override { in_.total = out_.total = 0; }
    void report(Figures& figures) const override;

    detail::Kernel* kernel_;
    double capacity_;
    TimeWeighted amounts_;
    Side in_;
    Side out_;
};

namespace detail {

class HAWSER_CLAUSE Transfer : public InLine<Level> {
public:
    Transfer(Level& level, Flow flow, double amount, Priority priority);

    [[nodiscard]] bool over() const;
    void complete();
    [[nodiscard]] std::string describe(Wording wording) const;

private:
    Flow flow_;
    double amount_;
};

}  // namespace detail

inline detail::Transfer Level::put(double amount, Priority priority) {
    return {*this, detail::Flow::in, amount, priority};
}
inline detail::Transfer Level::get(double amount, Priority priority) {
    return {*this, detail::Flow::out, amount, priority};
}

}  // namespace hawser
