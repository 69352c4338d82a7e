#include "flows/flow_network.hpp"
#include <fmt/format.h>

namespace hawser::detail {

namespace {

constexpr std::uint32_t no_row = UINT32_MAX;
constexpr std::size_t most_for_simplex = 1000;

}  // namespace

FlowNetwork& FlowNetwork::of(Kernel& kernel) {
    Kernel& outermost = kernel.outermost();
    if (outermost.flows == nullptr) outermost.owned_objects.push(*(outermost.flows = new FlowNetwork(outermost)));
    return *outermost.flows;
}

FlowNetwork::~FlowNetwork() {
    while (FlowState* const flow = running_.first()) take_out(*flow);
    seeds_.clear();
    recompute({});
    kernel.flows = nullptr;
}

void FlowNetwork::start(FlowState& flow) {
    if (flow.serial == 0) flow.serial = ++started_;
    flow.attach(*this, kernel.now);
    running_.push_back(flow);
    flow_changed(flow, Cause::begins);
    fail_if_needed(flow.site);
}

void FlowNetwork::remove(FlowState& flow) {
    take_out(flow);
    recompute({Cause::ends, &flow, nullptr});
}

void FlowNetwork::limit_changed(FlowState& flow, Site site) {
    flow_changed(flow, Cause::limit);
    fail_if_needed(site);
}

void FlowNetwork::node_changed(FlowNode& node, Cause cause, Site site) {
    const FlowNode::Limits limits = node.limits(kernel.now);
    if (node.joins || limits.in != forever || limits.out != forever) add_seeds(node);
    mark(node);
    recompute({cause, nullptr, &node});
    fail_if_needed(site);
}

void FlowNetwork::flow_is_due(FlowState& flow) {
    const Site site = flow.site;
    finish(flow);
    if (flow.links.empty()) return ended_.clear();
    recompute({Cause::ends, &flow, nullptr});
    fail_if_needed(site);
}

void FlowNetwork::fail_later(std::string message, Site site, std::string subject) {
    if (!failure_) failure_ = {std::move(message), site, std::move(subject)};
}

void FlowNetwork::fail_if_needed(Site site) {
    if (!failure_) return;
    const Failure failure = *std::exchange(failure_, std::nullopt);
    if (failure.subject.empty()) fail_here(failure.message, site);
    kernel.fail(failure.message, failure.site, failure.subject);
}

// A flow without levels and conduits runs at its own limit, and needs no solver.
void FlowNetwork::flow_changed(FlowState& flow, Cause cause) {
    const Change change{cause, &flow, nullptr};
    if (!flow.links.empty() || flow.limit == forever || flow.due <= kernel.now + rounding_of(kernel.now)) {
        seeds_.push_back(&flow);
        return recompute(change);
    }
    flow.set_rate(flow.limit, nullptr, kernel.now);
    if (kernel.tracer != nullptr) trace(flow, &change);
    if (flow.on_calendar() && kernel.calendar.entry_of(flow).time() == flow.due) return;
    kernel.calendar.withdraw(flow);
    schedule_end(flow);
}

void FlowNetwork::schedule_end(FlowState& flow) {
    if (flow.due == forever) return;
    kernel.calendar.schedule(flow, flow.due, flow.due == flow.planned_end ? Priority{} : flow_event_priority);
}

void FlowNetwork::take_out(FlowState& flow) {
    kernel.calendar.withdraw(flow);
    flow.detach(kernel.now);
    flow.unlist();
    for (const FlowLink& link : flow.links) {
        mark(*link.node);
        if (link.node->joins) add_seeds(*link.node);
    }
    if (flow.self) ended_.push_back(std::move(flow.self));
    if (flow.wait != nullptr && flow.is_done) flow.wait->mark_for_check();
    flow.changed();
    if (kernel.tracer != nullptr) trace(flow, nullptr);
}

void FlowNetwork::finish(FlowState& flow) {
    flow.settle(kernel.now);
    flow.book_rest();
    flow.is_done = true;
    take_out(flow);
}

void FlowNetwork::mark(FlowNode& node) {
    if (!node.listed()) marked_.push_back(node);
}

void FlowNetwork::add_seeds(FlowNode& node) {
    for (const FlowLink* const link : node.running) seeds_.push_back(link->flow);
}

void FlowNetwork::recompute(Change change) {
    const std::uint64_t before = visits_;
    for (std::size_t next = 0; next < seeds_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
        FlowState& seed = *seeds_[next];
        if (seed.network == nullptr || seed.visited_in > before) continue;
        gather(seed);
        if (!finish_due_flows() && solve()) {
            apply_rates(change);
            continue;
        }
        // A flow has left the group, which may have come apart.
        for (FlowState* const flow : group_) flow->visited_in = 0;
        seeds_.insert(seeds_.end(), group_.begin(), group_.end());
    }
    seeds_.clear();
    while (FlowNode* const node = marked_.first()) {
        node->unlist();
        node->update(kernel.now);
    }
    ended_.clear();
}

void FlowNetwork::gather(FlowState& seed) {
    seed.visited_in = ++visits_;
    group_.assign(1, &seed);
    problem_.capacities.clear();
    for (std::size_t next = 0; next < group_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
        for (const FlowLink& link : group_[next]->links) {
            if (link.node->visited_in != visits_) visit(*link.node);
        }
    }
}

void FlowNetwork::visit(FlowNode& node) {
    const auto row_for = [this](double capacity) {
        if (capacity == forever) return no_row;
        problem_.capacities.push_back(capacity);
        return static_cast<std::uint32_t>(problem_.capacities.size() - 1);
    };
    const FlowNode::Limits limits = node.limits(kernel.now);
    node.visited_in = visits_;
    node.in_row = row_for(limits.in);
    node.out_row = row_for(limits.out);
    const bool joined = std::exchange(node.joins, node.in_row != no_row || node.out_row != no_row);
    if (!node.joins) {
        if (joined) add_seeds(node);  // Its flows have shared one event, and now need their own.
        return;
    }
    for (const FlowLink* const link : node.running) {
        if (std::exchange(link->flow->visited_in, visits_) != visits_) group_.push_back(link->flow);
    }
}

bool FlowNetwork::finish_due_flows() {
    const Time now = kernel.now + rounding_of(kernel.now);
    bool any = false;
    for (FlowState* const flow : group_) {
        if (flow->due > now) continue;
        finish(*flow);
        any = true;
    }
    return any;
}

void FlowNetwork::state_problem() {
    if (!std::ranges::is_sorted(group_, {}, &FlowState::priority)) {
        std::ranges::sort(group_, {}, [](const FlowState* flow) { return std::pair{flow->priority, flow->serial}; });
    }
    problem_.variables.resize(group_.size());
    std::size_t links = 0;
    for (const FlowState* const flow : group_) links += flow->links.size();
    problem_.terms.resize(std::max(problem_.terms.size(), 2 * links));
    RateProblem::Term* const terms = problem_.terms.data();
    RateProblem::Variable* variable = problem_.variables.data();
    std::uint32_t count = 0;
    problem_.has_supply = false;
    for (const FlowState* const flow : group_) {
        const std::uint32_t first = count;
        std::uint32_t position = 0;
        for (const FlowLink& link : flow->links) {
            if (link.node->in_row != no_row && link.share != 0)
                terms[count++] = {link.node->in_row, position, link.share};
            if (link.node->out_row != no_row) terms[count++] = {link.node->out_row, position, -link.share};
            ++position;
        }
        for (std::uint32_t at = first; at < count; ++at) problem_.has_supply |= terms[at].weight < 0;
        *variable++ = {flow->limit, flow->priority, first, count};
    }
}

// A flow that makes the problem unsolvable is taken out, so that the network stays sound after the error.
bool FlowNetwork::solve() {
    state_problem();
    if (filling_.solve(problem_)) return true;
    const bool is_solved = group_.size() <= most_for_simplex && simplex_.solve(problem_);
    const auto endless = std::ranges::find(problem_.variables, forever, &RateProblem::Variable::rate);
    if (is_solved && endless == problem_.variables.end()) return true;

    FlowState* culprit = *std::ranges::max_element(group_, {}, &FlowState::serial);
    std::string message = "the rates cannot be computed, since shares differ too much; round the smallest shares to 0";
    if (is_solved) {
        culprit = group_[static_cast<std::size_t>(endless - problem_.variables.begin())];
        message = "nothing limits the rate of " + culprit->watched_name() +
                  "; give it at_most(), or let it go through() a conduit with a capacity";
    } else if (group_.size() > most_for_simplex) {
        message = fmt::format(
            "more than {} flows depend on each other through empty or full levels, which is the limit; let fewer run "
            "at once",
            most_for_simplex);
    }
    fail_later(std::move(message), culprit->site, culprit->starter);
    take_out(*culprit);
    return false;
}

void FlowNetwork::apply_rates(const Change& change) {
    FlowState* first = group_.front();
    FlowState* scheduled = nullptr;
    for (std::size_t i = 0; i < group_.size(); ++i) {
        FlowState& flow = *group_[i];
        const RateProblem::Variable& solved = problem_.variables[i];
        FlowLink* const bottleneck =
            solved.bottleneck != RateProblem::own_limit ? &flow.links[problem_.terms[solved.bottleneck].tag] : nullptr;
        if (difference(solved.rate, flow.rate) != 0 || bottleneck != flow.bottleneck || &flow == change.flow) {
            flow.set_rate(solved.rate, bottleneck, kernel.now);
            for (const FlowLink& link : flow.links) mark(*link.node);
            if (kernel.tracer != nullptr) trace(flow, &change);
        }
        if (flow.due < first->due) first = &flow;
        if (!flow.on_calendar()) continue;
        if (scheduled != nullptr) kernel.calendar.withdraw(*scheduled);
        scheduled = &flow;
    }
    if (scheduled == first && kernel.calendar.entry_of(*first).time() == first->due) return;
    if (scheduled != nullptr) kernel.calendar.withdraw(*scheduled);
    schedule_end(*first);
}

}  // namespace hawser::detail
