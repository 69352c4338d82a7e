// The running flows of a simulation. After a change, it computes the rates of the flows that are joined to that change,
// by a conduit or by an empty or full level. Each group of joined flows has one event, for the flow that ends first.
#pragma once

#include <set>
#include "flows/flow_state.hpp"
#include "flows/rates.hpp"

namespace hawser::detail {

/// Amounts reach their bounds, and flows end, before anything else happens at that instant.
inline constexpr Priority flow_event_priority{INT16_MIN};

/// Two times that differ by less are the same time, computed in two ways.
[[nodiscard]] inline Time rounding_of(Time now) { return 4 * std::numeric_limits<Time>::epsilon() * now; }

[[nodiscard]] inline bool is_in_condition() {
    return running_kernel != nullptr && running_kernel->conditions.examined() != nullptr;
}

class FlowNetwork final : public OwnedBySimulation {
public:
    using Cause = FlowCause;

    /// The outermost simulation's, since flows may join levels on both sides of an adapter.
    [[nodiscard]] static FlowNetwork& of(Kernel& kernel);
    ~FlowNetwork() override;

    void start(FlowState& flow);
    /// Takes the flow out, to go on later or never. Does not fail, so a destructor may call it.
    void remove(FlowState& flow);
    void limit_changed(FlowState& flow, Site site);
    void node_changed(FlowNode& node, Cause cause, Site site);
    void flow_is_due(FlowState& flow);
    /// Lets the change that is being made end with this error.
    void fail_later(std::string message, Site site = {}, std::string subject = {});
    /// Warns that the C++ condition which is being checked has read an amount that moves between events.
    static void note_read(const std::string& name, const char* clauses);

    Kernel& kernel;

private:
    struct Change {
        Cause cause;
        const FlowState* flow;
        const FlowNode* node;
    };
    struct Failure {
        std::string message;
        Site site;
        std::string subject;
    };

    explicit FlowNetwork(Kernel& outermost) : kernel(outermost) {}

    void flow_changed(FlowState& flow, Cause cause);
    void schedule_end(FlowState& flow);
    void take_out(FlowState& flow);
    void finish(FlowState& flow);
    void mark(FlowNode& node);
    void add_seeds(FlowNode& node);
    void recompute(Change change);
    void fail_if_needed(Site site);
    void gather(FlowState& seed);
    void visit(FlowNode& node);
    [[nodiscard]] bool finish_due_flows();
    void state_problem();
    [[nodiscard]] bool solve();
    void apply_rates(const Change& change);
    void trace(const FlowState& flow, const Change* change) const;

    void add_warnings(WarningCollector& collector) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;

    List<FlowState> running_;
    std::uint64_t started_ = 0;
    std::optional<Failure> failure_;
    std::set<std::string> warnings_;

    // The work of one change.
    std::uint64_t visits_ = 0;  // Counts the groups that have been gathered.
    std::vector<FlowState*> seeds_;
    std::vector<FlowState*> group_;
    List<FlowNode> marked_;
    std::vector<std::shared_ptr<FlowState>> ended_;
    RateProblem problem_;
    ProgressiveFilling filling_;
    Simplex simplex_;
};

}  // namespace hawser::detail
