#include <fmt/format.h>
#include <algorithm>
#include <hawser/pdl/sets/set_core.hpp>

namespace hawser {

void SimElement::leave_all_sets(Site site) {
    while (in_any_set()) {
        detail::Membership& membership = membership_.set != nullptr ? membership_ : *membership_.further;
        membership.set->erase(membership, site);
    }
}

void SimElement::prepare_destruction() {
    leave_all_sets({});
    if (detail::Control::needs_cleanup(*this)) detail::Control::clean_up(*this);
}

namespace detail {

Cursor::Cursor(const SetCore& set, Membership* at) : set_(&set), at_(at) {
    set.is_observed_ = true;
    set.cursors_.push(*this);
}

Cursor& Cursor::operator=(const Cursor& other) {
    if (this == &other) return *this;
    unchain();
    set_ = other.set_;
    at_ = other.at_;
    stepped_ = other.stepped_;
    if (other.chained()) set_->cursors_.push(*this);
    return *this;
}

void Cursor::step() {
    if (!std::exchange(stepped_, false) && at_ != nullptr) at_ = set_->members_.after(*at_);
}

SetCore::SetCore(Simulation& sim, std::string name)
    : Monitor(sim, std::move(name)), kernel_(&kernel_of(sim)), trend_(0, clock()), since_(clock()),
      times_(sim, {}, Keep::moments) {}

// No watcher or taker is woken for a set that is being destroyed.
SetCore::~SetCore() {
    dismiss_watchers();
    for (Cursor& cursor : cursors_) cursor.at_ = nullptr;
    while (Membership* const membership = members_.first()) {
        membership->unlist();
        membership->set = nullptr;
        if (membership->is_further()) free_membership(*membership);
    }
}

void SetCore::clear(Site site) {
    while (Membership* const membership = members_.first()) erase(*membership, site);
}

Membership& SetCore::further_membership(SimElement& element, Site site) {
    Kernel& kernel = Control::kernel(element);
    if (&kernel != kernel_ && !(crosses_adapters_ && kernel.clock == kernel_->clock)) {
        const bool across_adapter = kernel.host != nullptr || kernel.clock == kernel_->clock;
        const auto side_of = [](const Kernel& own) {
            return own.name_prefix.empty()
                       ? std::string{own.host != nullptr ? "behind an adapter" : "outside"}
                       : "behind the adapter " + own.name_prefix.substr(0, own.name_prefix.size() - 1);
        };
        const std::string cure = fmt::format(
            ", on the other side of an adapter: the element is {}, and the set {}; send a message over a port, which "
            "port_into() and port_out_of() can tie to a queue, or create the element in the simulation of that set",
            side_of(kernel), side_of(*kernel_));
        kernel.fail(fmt::format("it cannot enter {}, which belongs to another simulation{}", watched_name(),
                                across_adapter || kernel_->host != nullptr ? cure : ""),
                    site, element.name());
    }
    if (contains(element)) {
        kernel.fail(fmt::format("it is already in {}; to move it, leave first", watched_name()), site, element.name());
    }
    Membership& first = element.membership_;
    if (first.set == nullptr) return first;
    first.further = new (kernel.pool.allocate(sizeof(FurtherMembership))) FurtherMembership{element, first.further};
    return *first.further;
}

void SetCore::free_membership(Membership& membership) {
    FurtherMembership* const gone = membership.further;
    SimElement& element = gone->owner;
    FurtherMembership** link = &element.membership_.further;
    while (*link != gone) link = &(*link)->next;
    *link = gone->next;
    gone->~FurtherMembership();
    Control::kernel(element).pool.release(reinterpret_cast<std::byte*>(gone), sizeof(FurtherMembership));
}

void SetCore::notify_entry(const SimElement& element, Site site) {
    takers_.notify();
    is_observed_ = !takers_.empty() || !cursors_.empty() || lengths_ || reports_moves_;
    if (reports_moves_) on_member_move(*find(this, element), true);
    if (lengths_) lengths_->add(1);
    if (kernel_->tracer != nullptr) trace_membership(element, Action::enter, site);
}

void SetCore::notify_exit(const Membership& membership, Site site) {
    if (reports_moves_) on_member_move(membership, false);
    if (lengths_) lengths_->add(-1);
    if (kernel_->tracer != nullptr) trace_membership(membership.element(), Action::leave, site);
    for (Cursor& cursor : cursors_) {
        if (cursor.at_ != &membership) continue;
        cursor.at_ = members_.after(membership);
        cursor.stepped_ = true;
    }
}

[[gnu::cold]] void SetCore::trace_membership(const SimElement& element, Action action, Site site) const {
    const bool is_unnamed = name().empty() && watched_name() == SetCore::watched_name();
    Control::trace(element, action, {.object = watched_name(), .is_unnamed = is_unnamed}, site);
}

TimeWeighted& SetCore::lengths() {
    is_observed_ = true;
    if (!lengths_) lengths_ = std::make_unique<TimeWeighted>(kernel_->simulation, "", static_cast<double>(size_));
    return *lengths_;
}

Time SetCore::total_age() const {
    return size_ > 0 ? std::max(0.0, (static_cast<double>(size_) * clock()) - entry_times_) : 0;
}

double SetCore::mean_length() const {
    if (clock() == since_ || min_length() == max_length()) return static_cast<double>(size_);
    return std::max(0.0, (stayed_ + total_age()) / (clock() - since_));
}

void SetCore::reset() {
    since_ = clock();
    trend_ = {size_, clock()};
    entry_times_ = 0;
    for (const Membership& membership : members_) entry_times_ += membership.entered;
    stayed_ = -total_age();
}

Time SetCore::max_age() const {
    Time oldest = 0;
    for (const Membership& membership : members_) oldest = std::max(oldest, clock() - membership.entered);
    return oldest;
}

void SetCore::report_figures(Figures& figures) const {
    figures.add(name() + ".mean_length", mean_length());
    figures.add(name() + ".max_length", static_cast<double>(max_length()));
    figures.add(name() + ".completed", static_cast<double>(completed()));
    figures.add_summary(name() + ".mean_time", mean_time(), completed());
    figures.add_summary(name() + ".max_time", max_time(), completed());
    figures.add(name() + ".inside", static_cast<double>(size_));
    figures.add(name() + ".mean_age", mean_age());
}

void SetCore::add_to_snapshot(Snapshot& snapshot) const {
    snapshot.sets.add([&] {
        Snapshot::Set shown{watched_name(), {}};
        for (const Membership& member : members_) shown.elements.add([&] { return member.element().name(); });
        return shown;
    });
}

void SetCore::warn_of_growth(WarningCollector& collector) const {
    if (size_ > 0) trend_.add_warnings(collector, "the queue " + watched_name(), size_, completed(), clock());
}

void SetCore::fail_not_member(const SetCore* set, const SimElement& element, const char* call, Site site) {
    Control::require_unfreed(element, call, site);
    Control::kernel(element).fail(fmt::format("{}() needs {} to be in {}, but it is not; ask is_in() first", call,
                                              element.name(), set->watched_name()),
                                  site);
}

void SetCore::fail_empty(const char* call, Site site) const {
    fail_here(
        fmt::format("{}() needs an element, but {} is empty; wait for one, or ask empty() first", call, watched_name()),
        site);
}

void SetCore::fail_wrong_class(const SimElement& element, const std::type_info& wanted, Site site) const {
    Control::kernel(element).fail(fmt::format("{} cannot enter {}, which holds elements of class {}", element.name(),
                                              watched_name(), class_name(wanted)),
                                  site);
}

}  // namespace detail

}  // namespace hawser
