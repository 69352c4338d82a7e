#include "flows/flow_state.hpp"
#include <fmt/format.h>
#include <fmt/ranges.h>
#include "flows/flow_network.hpp"

namespace hawser::detail {

namespace {

void add_to(std::vector<FlowLink*>& links, FlowLink& link) {
    link.position = links.size();
    links.push_back(&link);
}

void remove_from(std::vector<FlowLink*>& links, const FlowLink& link) {
    (links[link.position] = links.back())->position = link.position;
    links.pop_back();
}

bool is_conduit(const FlowLink& link) { return dynamic_cast<const ConduitNode*>(link.node) != nullptr; }

std::string name_as_limit(const FlowLink* link) {
    if (link == nullptr) return "its own maximum";
    return link->node != nullptr ? link->node->limit_name(link->share) : link->limit_name;
}

}  // namespace

void require_rate(double rate, std::string_view subject, Site site) {
    if (!(rate >= 0))
        fail_here(fmt::format("{} cannot be {}; give a rate of 0 or more", subject, format_number(rate)), site);
}

FlowState::FlowState(double its_amount, std::span<const FlowPart> parts, Site its_site)
    : amount(its_amount), is_done(amount == 0), site(its_site) {
    if (!(amount >= 0)) {
        fail_here(fmt::format("a flow cannot move {}; give an amount of 0 or more, and swap the source and the "
                              "destination to move cargo back",
                              format_number(amount)),
                  site);
    }
    if (!parts.empty()) add_parts(parts);
}

void FlowState::add_parts(std::span<const FlowPart> parts) {
    using Kind = FlowPart::Kind;
    links.reserve(parts.size());
    for (const Kind side : {Kind::from, Kind::into}) {
        const auto first = static_cast<std::ptrdiff_t>(links.size());
        std::optional<double> sum;
        for (const FlowPart& part : parts) {
            if (part.kind != side) continue;
            if (!(part.number >= 0 && part.number <= 1)) {
                fail_here(fmt::format("the share of {} is {}; give a share from 0 to 1, such as 0.6 for 60%",
                                      part.level->watched_name(), format_number(part.number)),
                          site);
            }
            sum = sum.value_or(0) + part.number;
            if (part.number > 0) links.push_back({this, &LevelNode::of(*part.level), part.number});
        }
        const double whole = sum.value_or(1);
        if (std::abs(whole - 1) > 1e-9) {
            fail_here(fmt::format("the shares of a flow's {} add up to {}; give each a share, such as 0.6 and 0.4 or "
                                  "1 / 3, so that they add up to 1",
                                  side == Kind::from ? "sources" : "destinations", format_number(whole)),
                      site);
        }
        for (auto link = links.begin() + first; link != links.end(); ++link)
            link->share /= side == Kind::from ? -whole : whole;
    }
    for (const FlowPart& part : parts) {
        if (part.kind == Kind::priority) priority = static_cast<int>(part.number);
        if (part.kind == Kind::at_most) {
            require_rate(part.number, "the limit of a flow", site);
            limit = std::min(limit, part.number);
        }
        FlowNode* const node = part.kind == Kind::through ? &ConduitNode::of(*part.conduit) : nullptr;
        if (node != nullptr && std::ranges::count(links, node, &FlowLink::node) == 0) links.push_back({this, node, 1});
    }
    for (FlowLink& link : links) add_to(link.node->idle, link);
}

FlowState::~FlowState() {
    if (network != nullptr) network->remove(*this);
    dismiss_watchers();
    for (const FlowLink& link : links) {
        if (link.node != nullptr) remove_from(link.node->idle, link);
    }
}

Time FlowState::now() const { return network != nullptr ? network->kernel.now : since_; }

std::string FlowState::route() const {
    if (is_broken) return "by way of something destroyed";
    std::vector<std::string> words;
    std::string_view last;
    for (const FlowLink& link : links) {
        const std::string_view word = is_conduit(link) ? "through" : (link.share < 0 ? "from" : "into");
        words.push_back(fmt::format("{} {}", std::exchange(last, word) == word ? "and" : word, link.node->name()));
    }
    return fmt::format("{}", fmt::join(words, " "));
}

std::string FlowState::watched_name() const { return links.empty() ? "a flow" : "the flow " + route(); }

std::string FlowState::limit_name() const { return name_as_limit(bottleneck); }

std::vector<Flow::Bottleneck> FlowState::bottlenecks() const {
    std::vector<Flow::Bottleneck> all;
    const auto add = [&](const FlowLink* link, Time time) {
        if (link == bottleneck) time += now() - since_;
        if (time > 0) all.push_back({name_as_limit(link), time});
    };
    add(nullptr, own_limiting_time_);
    for (const FlowLink& link : links) add(&link, link.limiting_time);
    std::ranges::stable_sort(all, std::greater{}, &Flow::Bottleneck::time);
    return all;
}

void FlowState::book_rest() {
    if (!links.empty()) {
        book(amount - booked_.value());
        RunningSum excess = booked_;
        excess.add(-amount);
        book(-excess.value());
    }
    booked_ = RunningSum{amount};
}

void FlowState::attach(FlowNetwork& its_network, Time now) {
    for (const FlowLink& link : links) {
        if (&link.node->kernel != &its_network.kernel)
            fail_here(link.node->name() + " belongs to another simulation than this flow", site);
    }
    for (FlowLink& link : links) {
        remove_from(link.node->idle, link);
        add_to(link.node->running, link);
    }
    network = &its_network;
    since_ = still_since = now;
}

void FlowState::detach(Time now) {
    settle(now);
    for (FlowLink& link : links) {
        remove_from(link.node->running, link);
        add_to(link.node->idle, link);
    }
    network = nullptr;
    if (std::exchange(rate, 0) > 0) still_since = now;
    bottleneck = nullptr;
    due = forever;
}

void FlowState::restart() {
    booked_ = RunningSum{};
    is_completed = false;
    is_done = amount == 0;
}

void FlowState::on_due() { network->flow_is_due(*this); }

}  // namespace hawser::detail
