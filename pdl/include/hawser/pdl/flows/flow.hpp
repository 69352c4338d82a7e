// A flow moves an amount at a rate, between levels and through conduits. docs/flows.md has the rules.
#pragma once

#include <array>
#include <hawser/pdl/flows/conduit.hpp>
#include <hawser/pdl/resources/level.hpp>
#include <vector>

namespace hawser {

namespace detail {
class FlowClause;
class FlowState;
}  // namespace detail

/// One part of the description of a flow. The functions below make them.
struct FlowPart {
    enum class Kind : std::uint8_t { from, into, through, at_most, priority };

    FlowPart(Kind its_kind, double its_number, Level* its_level = nullptr, Conduit* its_conduit = nullptr)
        : kind(its_kind), number(its_number), level(its_level), conduit(its_conduit) {}
    FlowPart(Priority priority)  // NOLINT(google-explicit-constructor): a Priority is one of the parts.
        : FlowPart(Kind::priority, priority.value) {}

    Kind kind;
    double number;
    Level* level;
    Conduit* conduit;
};

/// The shares of several sources add up to 1, and hold at every moment. Without a source, the supply is endless.
inline FlowPart from(Level& source, double share = 1) { return {FlowPart::Kind::from, share, &source}; }
/// As `from`, for the destinations.
inline FlowPart into(Level& destination, double share = 1) { return {FlowPart::Kind::into, share, &destination}; }
template <std::derived_from<Conduit>... Conduits>
std::array<FlowPart, sizeof...(Conduits)> through(Conduits&... conduits) {
    return {FlowPart{FlowPart::Kind::through, 1, nullptr, &conduits}...};
}
/// The flow's own limit on its rate.
inline FlowPart at_most(double rate) { return {FlowPart::Kind::at_most, rate}; }

/// A handle: copies refer to the same flow, which goes on when the last copy is gone.
class Flow {
public:
    struct Bottleneck {
        std::string limit;  ///< "Pump", "the empty Tank", "the full Hold" or "its own maximum".
        Time time;
    };

    [[nodiscard]] double moved() const;
    [[nodiscard]] double left() const;
    [[nodiscard]] double rate() const;
    /// Whether the whole amount has moved, or the flow was stopped.
    [[nodiscard]] bool is_done() const;
    [[nodiscard]] double limit() const;
    /// What holds the flow at its rate now, as in Bottleneck. Empty if the flow does not run.
    [[nodiscard]] std::string limited_by() const;
    /// How long each limit has held the flow at its rate, the longest first.
    [[nodiscard]] std::vector<Bottleneck> bottlenecks() const;

    void set_limit(double rate, Site site = Site::here()) const;
    /// Lets only this share of the flow, from 0 to 1, pass one of its conduits from now on.
    void set_share(const Conduit& conduit, double share, Site site = Site::here()) const;
    /// If a later change of rate lets the flow end within a rounding error of `time`, it ends exactly then, as an
    /// ordinary event of that instant.
    void set_planned_end(Time time) const;
    /// Ends the flow for good. What has moved stays moved.
    void stop() const;

    /// For a watched list: a flow changes when its rate does, and when it ends.
    [[nodiscard]] const Watchable& watched() const;

private:
    friend detail::FlowClause;
    friend detail::FlowState;

    explicit Flow(std::shared_ptr<detail::FlowState> state) : state_(std::move(state)) {}

    std::shared_ptr<detail::FlowState> state_;
};

namespace detail {

/// The flow runs only while a process waits for it, so a time-out or an interrupt has nothing to undo.
class HAWSER_CLAUSE FlowClause final : public ClauseBase, public Flow {
public:
    FlowClause(double amount, std::span<const FlowPart> parts, Site site = {});

    [[nodiscard]] bool over() const;
    void begin(Wait& wait) const;
    void end() const;
    void abandoned() const {}
    void complete() const;
    [[nodiscard]] std::string describe(Wording wording) const;

    /// Lets the flow run by itself. The trace and the warnings name `starter`.
    Flow start(Simulation& sim, std::string starter, Site site) const;
};

template <class... Parts>
std::vector<FlowPart> list_parts(const Parts&... parts) {
    std::vector<FlowPart> all;
    [[maybe_unused]] const auto add = [&]<class Part>(const Part& part) {
        if constexpr (std::is_convertible_v<Part, FlowPart>) {
            all.push_back(part);
        } else {
            static_assert(
                requires { part.begin(); },
                "a part of a flow is from(), into(), through(), at_most(), a Priority, or a vector of those");
            all.insert(all.end(), part.begin(), part.end());
        }
    };
    (add(parts), ...);
    return all;
}

}  // namespace detail

/// Waits until the amount has moved. The parts may come in any order. The clause is also a Flow.
template <class... Parts>
detail::FlowClause flow(double amount, const Parts&... parts) {
    return {amount, detail::list_parts(parts...)};
}

/// Does not wait: `start_flow(sim, flow(forever, into(tank), at_most(100)))`. The flow goes on when its starter ends.
Flow start_flow(Simulation& sim, const detail::FlowClause& flow, Site site = Site::here());

}  // namespace hawser
