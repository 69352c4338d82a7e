// Which ship may set out, and when: rules 13 and 14 of docs/bulk.md.
#include <fmt/format.h>
#include <hawser/terminal_models/port/channel.hpp>
#include "port/rule_watcher.hpp"

namespace hawser::port {

Process Channel::process() {
    // A dispatcher then knows of all berths that come free at an instant, and a job begins before it can halt.
    constexpr Priority before_other_decisions{once_settled.value - 2};
    while (true) {
        co_await advance(0, before_other_decisions);
        if (may_set_out && watcher_ == nullptr) watcher_ = &sim().create<RuleWatcher>(requests_);
        while (clear_next()) co_await advance(0);  // while that ship takes its tugs
        const Time tide_changes = update_wait_causes();
        const std::uint64_t known = news_.changes();
        co_await when_any(advance_until([&] { return news_.changes() != known; }, news_), advance_to(tide_changes));
    }
}

std::optional<Lack> Channel::lack_of(Passage& passage) const {
    if (passage.window_.closes < now()) passage.window_ = fairway.window(now(), passage.draught_);
    const auto meets_it = [&](const Passage* other) { return fairway.one_way && other->way_ != passage.way_; };
    if (now() < passage.window_.opens) return Lack::tide;
    if (closures_ > 0 || std::ranges::any_of(under_way_, meets_it) || !is_allowed(passage)) return Lack::channel;
    if (passage.visit_.tugs > 0 && (tugs.available() < passage.visit_.tugs || tugs.waiting() > 0)) return Lack::tugs;
    return std::nullopt;
}

bool Channel::is_allowed(const Passage& passage) const {
    return !may_set_out || watcher_->ask([this, &passage] { return may_set_out(passage.visit_, passage.way_); });
}

bool Channel::clear_next() {
    if (watcher_ != nullptr) watcher_->forget();
    const auto next = std::ranges::find_if(waiting_, [this](Passage* passage) { return !lack_of(*passage); });
    if (next == waiting_.end()) return false;
    Passage& passage = *under_way_.emplace_back(*next);
    waiting_.erase(next);
    passage.timer_.set_cause(std::nullopt, now(), passage.waited_);
    passage.is_cleared_ = true;
    clearances_.give();
    return true;
}

Time Channel::update_wait_causes() {
    constexpr Time moment = 1e-8;
    Time next = forever;
    if (watcher_ != nullptr) watcher_->forget();
    for (Passage* const passage : waiting_) {
        // A ship can still set out at the very end of its window, but waits for the tide from then on.
        Tide::Window window = passage->window_;
        if (window.closes <= now()) window = fairway.window(now() + std::max(moment, now() * 1e-15), passage->draught_);
        passage->timer_.set_cause(now() < window.opens ? Lack::tide : lack_of(*passage), now(), passage->waited_);
        next = std::min(next, now() < window.opens ? window.opens : window.closes);
    }
    if (watcher_ != nullptr) watcher_->watch();
    return next;
}

Channel::Channel(const std::string& name, Fairway given)
    : fairway(std::move(given)), tugs(sim(), name + ".tugs", fairway.tugs) {
    if (!(fairway.transit >= 0 && fairway.transit < forever && fairway.depth >= 0 && fairway.clearance >= 0 &&
          fairway.clearance_share >= 0 && fairway.tugs >= 1)) {
        throw ModelError(name + " needs a transit, a depth and a clearance of 0 or more, and at least one tug");
    }
    set_name(name);
    news_.add(requests_);
    news_.add(tugs);
    SimElement::start(Site{});
}

void Channel::break_down(Site site) {
    trace_note("it is closed", site);
    ++closures_;
    requests_.give();
}

void Channel::repair(Site site) {
    if (closures_ == 0)
        throw ModelError(fmt::format("{}: repair() of {} needs a break_down() to undo", site.text(), name()));
    trace_note("it is open", site);
    --closures_;
    requests_.give();
}

Passage::Passage(Channel& channel, Way way, const Visit& visit)
    : channel_(channel), way_(way), visit_(visit),
      draught_((way == Way::in) == (visit.side == Side::inbound) ? visit.hull.draught : visit.hull.ballast_draught),
      order_{channel.now(), way, visit.side, visit.number}, window_(channel.fairway.window(channel.now(), draught_)) {
    if (!channel.fairway.floats({.draught = draught_}, 0)) {
        throw std::logic_error(fmt::format("no tide floats a draught of {} m in {}; ask fairway.floats() first",
                                           draught_, channel.name()));
    }
    if (visit.tugs > channel.fairway.tugs) {
        throw std::logic_error(fmt::format("it needs {} tugs, but {} has only {}; give the channel more", visit.tugs,
                                           channel.name(), channel.fairway.tugs));
    }
    std::vector<Passage*>& waiting = channel.waiting_;
    waiting.insert(std::ranges::upper_bound(waiting, order_, {}, &Passage::order_), this);
    channel.requests_.give();
}

Passage::~Passage() {
    if (channel_.watcher_ != nullptr && !is_cleared_) channel_.watcher_->forget();
    std::erase(is_cleared_ ? channel_.under_way_ : channel_.waiting_, this);
    channel_.requests_.give();
}

Process Passage::set_out() {
    co_await advance_until([this] { return is_cleared_; }, channel_.clearances_);
    if (visit_.tugs > 0) tug_ = co_await channel_.tugs.claim(visit_.tugs);
}

}  // namespace hawser::port
