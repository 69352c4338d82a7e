// What the trace, the stepper and the warnings tell of the running flows.
#include <fmt/format.h>
#include "flows/flow_network.hpp"

namespace hawser::detail {

namespace {

std::string cure_for(const FlowState& flow) {
    if (flow.bottleneck == nullptr) return "its own limit is 0; raise the limit, or stop the flow";
    const std::string name = flow.bottleneck->node->name();
    if (dynamic_cast<const ConduitNode*>(flow.bottleneck->node) != nullptr)
        return "it lacks capacity in " + name + "; raise that capacity, or give the flow a more urgent priority";
    return flow.bottleneck->share < 0 ? "it lacks cargo in " + name + "; see that something fills that level"
                                      : "it lacks room in " + name + "; see that something drains that level";
}

/// A run may well end during a standstill like those that have ended before. An endless flow may be meant to idle.
bool is_stuck(const FlowState& flow, Time now, bool goes_on) {
    if (flow.rate != 0) return false;
    const bool is_endless = flow.amount == forever && flow.wait == nullptr;
    if (!goes_on && !is_endless) return true;
    if (flow.bottleneck == nullptr && flow.wait == nullptr) return false;
    const Time usual = flow.bottleneck != nullptr ? flow.bottleneck->node->longest_standstill : 0;
    return now - flow.still_since > std::max(now / (is_endless ? 2 : 10), 2 * usual);
}

}  // namespace

void FlowNetwork::trace(const FlowState& flow, const Change* change) const {
    TraceData data{.object = flow.route(), .flow = flow.serial, .is_awaited = flow.wait != nullptr};
    data.quantity = flow.moved().at(kernel.now);
    data.is_early = change == nullptr && data.quantity != flow.amount;
    if (change != nullptr) {
        data.rate = flow.rate;
        data.limit = flow.limit_name();
        const bool is_own = change->flow == &flow;
        const std::string name = change->node != nullptr ? change->node->name()
                                                         : (is_own ? "its flow" : "a flow of " + change->flow->starter);
        switch (change->cause) {
            case Cause::begins: data.text = name + " has begun"; break;
            case Cause::ends: data.text = name + " has stopped"; break;
            case Cause::limit: data.text = name + " has a new limit"; break;
            case Cause::capacity: data.text = name + " has a new capacity"; break;
            case Cause::empty: data.text = name + " has run empty"; break;
            case Cause::full: data.text = name + " has become full"; break;
            case Cause::jump: data.text = name + " has had a put or a get"; break;
        }
        if (is_own && change->cause == Cause::begins) data.text.reset();
    }
    kernel.trace(flow.starter, Action::flow, std::move(data), flow.site);
}

void FlowNetwork::note_read(const std::string& name, const char* clauses) {
    const Site site = running_kernel->conditions.examined()->event_site();
    of(*running_kernel)
        .warnings_.insert(
            fmt::format("a condition ({}) reads {}, which moves between events, so the wait may end late; "
                        "wait for {}",
                        site.text(), name, clauses));
}

void FlowNetwork::add_warnings(WarningCollector& collector) const {
    constexpr std::size_t most_named = 5;
    for (const std::string& warning : warnings_) collector.warn(warning);
    if (failure_) collector.warn(failure_->message);
    std::size_t named = 0;
    for (const FlowState& flow : running_) {
        if (!is_stuck(flow, kernel.now, collector.goes_on()) || ++named > most_named) continue;
        const std::string left = flow.amount != forever ? ", with " + format_number(flow.left().value) + " left" : "";
        collector.warn(fmt::format(
            "a flow{} stands still to the end of the run, since {}{}{} of {} stands still since t={}{}",
            flow.site.file != nullptr ? " (" + flow.site.text() + ")" : "", cure_for(flow), WarningCollector::instance,
            flow.watched_name(), flow.starter, format_number(flow.still_since), left));
    }
}

void FlowNetwork::add_to_snapshot(Snapshot& snapshot) const {
    for (const FlowState& flow : running_) {
        snapshot.variables.add([&] {
            const std::string whole = flow.amount != forever ? " of " + format_number(flow.amount) : "";
            return Snapshot::Variable{
                flow.starter, flow.links.empty() ? "flow" : "flow " + flow.route(),
                fmt::format("rate {}, limited by {}; moved {}{}", format_number(flow.rate), flow.limit_name(),
                            format_number(flow.moved().at(kernel.now)), whole)};
        });
    }
}

}  // namespace hawser::detail
