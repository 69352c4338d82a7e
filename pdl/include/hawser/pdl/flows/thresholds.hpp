// Clauses that end at the very moment that a moving amount reaches a mark, also between events.
#pragma once

#include <functional>
#include <hawser/pdl/detail/flows/ramp.hpp>
#include <hawser/pdl/flows/flow.hpp>

namespace hawser {

namespace detail {

class HAWSER_CLAUSE Threshold final : public ClauseBase, CalendarItem, Watcher {
public:
    static constexpr bool acts = false;

    /// `ramp` is asked again whenever `source` has changed.
    Threshold(const Watchable& source, std::function<Ramp()> ramp, Direction direction, double mark);
    Threshold(const Threshold& other)
        : ClauseBase(other), CalendarItem(), Watcher(other), watch_(other.watch_), ramp_(other.ramp_),
          direction_(other.direction_), mark_(other.mark_) {}
    ~Threshold() { end(); }

    [[nodiscard]] bool over() const;
    void begin(Wait& wait);
    void end();
    void complete() {}
    [[nodiscard]] std::string describe(Wording wording) const;

private:
    void hear() override;
    void on_due() override { waiting_->mark_for_check(); }
    [[nodiscard]] std::string event_name() const override { return waiting_->event_name(); }
    [[nodiscard]] Site event_site() const override { return waiting_->event_site(); }
    [[nodiscard]] Kernel& kernel() const;

    Watch watch_;
    std::function<Ramp()> ramp_;
    Direction direction_;
    double mark_;
    ProcessWait* waiting_ = nullptr;
};

struct IsDone {
    bool operator()() const { return flow.is_done(); }
    Flow flow;
};

}  // namespace detail

/// Waits until the level holds at least, or at most, this amount.
detail::Threshold rises_to(const Level& level, double amount);
detail::Threshold falls_to(const Level& level, double amount);
/// Waits until `moved()` is at least this amount.
detail::Threshold has_moved(const Flow& flow, double amount);
detail::Threshold has_moved(const Conduit& conduit, double amount);

/// Waits until the flow is done.
inline auto end_of(const Flow& flow) {
    return detail::Until<detail::IsDone, 1, true>{detail::IsDone{flow}, flow.watched()};
}

}  // namespace hawser
