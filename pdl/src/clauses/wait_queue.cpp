#include <algorithm>
#include <hawser/engine/detail/warnings/collector.hpp>
#include <hawser/engine/text/format.hpp>
#include <hawser/pdl/detail/clauses/wait_queue.hpp>
#include <unordered_set>

namespace hawser::detail {

struct EqualRequests {
    QueueEntry* head = nullptr;
    PriorityList<QueueEntry> followers;
    const JointRequest::Signature* signature = nullptr;
};

struct WaitQueue::EqualRequestIndex {
    static inline std::atomic<std::uint64_t> made = 0;

    std::uint64_t identity = made++;  // An address could be reused by another queue.
    std::map<JointRequest::Signature, EqualRequests> by_signature;
};

void JointRequest::add(QueueEntry& entry) {
    entry.joint_ = this;
    entries_.push_back(&entry);
    if (entry.has_filter_) set_unique();
}

JointRequest::Signature JointRequest::signature() const {
    constexpr std::size_t most_compared = 8;
    if (unique_ || entries_.size() > most_compared) return {};
    Signature all;
    for (const QueueEntry* const entry : entries_) {
        if (!entry->alive()) return {};
        all.emplace_back(entry->queue_->groups().identity, entry->rank_.priority, entry->quantity_);
    }
    return all;
}

bool JointRequest::is_in_cycle_with(const JointRequest& other, const Wait& asking) {
    std::vector<JointRequest*> ahead{this};
    std::unordered_set<const JointRequest*> seen{this};
    for (std::size_t next = 0; next < ahead.size(); ++next) {
        for (QueueEntry* const entry : ahead[next]->entries_) {
            if (!entry->is_queued() || !entry->can_go()) continue;
            for (QueueEntry& rival : entry->queue_->conditional_) {
                if (!entry->yields_to(rival)) break;
                if (rival.joint_ == nullptr || seen.contains(rival.joint_) || !rival.can_go()) continue;
                seen.insert(rival.joint_);
                ahead.push_back(rival.joint_);
            }
        }
    }
    if (!seen.contains(&other)) return false;
    // The wait that began first goes first, but no queue may have marked it. Only earlier waits of the same scheduler
    // are marked; else two requests that wait for a third would wake the schedulers in turn for ever.
    for (const JointRequest* const joint : ahead) {
        for (const QueueEntry* const entry : joint->entries_) {
            if (entry->is_queued() && &entry->wait_->scheduler() == &asking.scheduler() &&
                entry->ticket_ < asking.ticket())
                entry->wait_->mark_for_check();
        }
    }
    return true;
}

double WaitQueue::least_unavailable() const {
    double least = strict_.empty() || can_serve_first() ? forever : strict_.first()->quantity_;
    for (QueueEntry& entry : conditional_) {
        if (entry.quantity_ < least && !entry.is_available()) least = entry.quantity_;
    }
    return least;
}

std::optional<std::string> WaitQueue::first_waiting_since(Time time) const {
    const QueueEntry* const first = strict_.first();
    if (first == nullptr || first->joined_at_ > time) return std::nullopt;
    return first->wait_->event_name() + " waits since t=" + format_number(first->joined_at_);
}

void WaitQueue::warn_if_unawaited(WarningCollector& collector, const std::string& clause) const {
    if (unused_ > 0) collector.warn("a " + clause + " was never awaited, and so did nothing; write co_await before it");
}

void QueueEntry::join(Wait& wait, std::uint64_t order) {
    if (!alive()) return;
    WaitQueue& queue = *queue_;
    if (std::exchange(ticket_, wait.ticket()) != wait.ticket()) {
        rank_.order = order != UINT64_MAX ? order : queue.arrivals_++;
        joined_at_ = running_kernel != nullptr ? running_kernel->now : 0;
    }
    wait_ = &wait;
    if (queue.scheduler_ != &wait.scheduler()) [[unlikely]]
        queue.spans_schedulers_ = std::exchange(queue.scheduler_, &wait.scheduler()) != nullptr;
    queue.insert(*this);
    has_joined_ = true;
    if (queue.spans_schedulers_) [[unlikely]]
        queue.poll_if_conditional(wait);
    if (queue.queue_length_ != nullptr) queue.queue_length_->add();
    if (std::exchange(gave_way_, false)) queue.notify();
}

void QueueEntry::leave_queue() {
    if (!is_queued()) return;
    WaitQueue& queue = *queue_;
    queue.erase(*this);
    wait_ = nullptr;
    if (queue.queue_length_ != nullptr) queue.queue_length_->remove();
    queue.notify();
}

void QueueEntry::set_rank(Rank rank, double quantity) {
    std::vector<QueueEntry*> queued = joint_ != nullptr ? joint_->entries_ : std::vector{this};
    std::erase_if(queued, [](const QueueEntry* entry) { return !entry->is_queued(); });
    for (QueueEntry* const entry : queued) entry->queue_->erase(*entry);
    rank_ = rank;
    quantity_ = quantity;
    for (QueueEntry* const entry : queued) {
        entry->queue_->insert(*entry);
        entry->queue_->notify();
    }
}

bool QueueEntry::can_go() { return no_strict_ahead() && is_available() && (joint_ == nullptr || joint_->possible()); }

// Among waits of one priority, the scheduler keeps the order.
bool QueueEntry::yields_to(const QueueEntry& other) const {
    if (wait_ == nullptr) return other.rank_.priority <= rank_.priority;
    return queue_->spans_schedulers_ ? other.rank_ < rank_ : other.rank_.priority < rank_.priority;
}

bool QueueEntry::find_conditional_rival() {
    for (QueueEntry& other : queue_->conditional_) {
        if (!yields_to(other)) break;
        if (other.wait_ == wait_ || !other.can_go() || !other.competes_with(*this)) continue;
        if (wait_ == nullptr) {
            gave_way_ = true;
        } else if (joint_ != nullptr && other.joint_ != nullptr && other.joint_->is_in_cycle_with(*joint_, *wait_)) {
            continue;
        } else {
            queue_->request_selection();  // The rival may yet lose its chance, with no change in this queue.
        }
        return true;
    }
    return false;
}

WaitQueue::WaitQueue(QueueLength* queue_length) : queue_length_(queue_length) {}

WaitQueue::~WaitQueue() = default;

WaitQueue::EqualRequestIndex& WaitQueue::groups() {
    if (!groups_) groups_ = std::make_unique<EqualRequestIndex>();
    return *groups_;
}

void WaitQueue::request_selection() {
    if (!listed() && !polls_) conditional_.first()->wait_->scheduler().request_selection(*this);
}

// A queue can select waits for one scheduler only, so it polls if there are two.
void WaitQueue::poll_if_conditional(Wait& newest) {
    if (polls_) {
        newest.poll();
    } else if (!conditional_.empty()) {
        polls_ = true;
        for (const QueueEntry* const entry : entries()) entry->wait_->poll();
    }
}

// Marks the conditional entries that could be served, up to the first that will be. Repeats while there are any.
void WaitQueue::select_waits() {
    bool any = false;
    for (QueueEntry& entry : conditional_) {
        Wait& wait = *entry.wait_;
        ConditionScheduler& scheduler = wait.scheduler();
        if (!entry.no_strict_ahead() || !entry.anything_left(least_)) break;
        if (!scheduler.examine(wait, [&] { return entry.can_go(); })) continue;
        any = true;
        wait.mark_for_check();
        if (entry.joint_ == nullptr || scheduler.examine(wait, [&] { return entry.joint_->over(); })) break;
    }
    if (const QueueEntry* const front = strict_.first()) front->wait_->mark_for_check();
    if (any) request_selection();
}

inline void WaitQueue::insert(QueueEntry& entry) {
    if (entry.is_conditional()) return insert_conditional(entry);
    entry.unlist();
    strict_.insert(entry);
}

inline void WaitQueue::erase(QueueEntry& entry) {
    entry.is_conditional() ? erase_conditional(entry) : strict_.erase(entry);
    away_.push_back(entry);
}

void WaitQueue::insert_conditional(QueueEntry& entry) {
    least_ = std::min(conditional_.empty() ? forever : least_, entry.quantity_);
    JointRequest::Signature signature = entry.joint_ != nullptr ? entry.joint_->signature() : JointRequest::Signature{};
    entry.unlist();  // Only now: an unlisted entry counts as one whose queue is gone.
    if (!signature.empty()) {
        auto& [key, group] = *groups().by_signature.try_emplace(std::move(signature)).first;
        group.signature = &key;
        entry.group_ = &group;
        if (group.head != nullptr && group.head->rank_ < entry.rank_) {
            group.followers.insert(entry);
            return;
        }
        if (QueueEntry* const overtaken = std::exchange(group.head, &entry)) {
            conditional_.erase(*overtaken);
            group.followers.insert(*overtaken);
        }
    }
    conditional_.insert(entry);
}

void WaitQueue::erase_conditional(QueueEntry& entry) {
    EqualRequests* const group = std::exchange(entry.group_, nullptr);
    if (group != nullptr && group->head != &entry) {
        group->followers.erase(entry);
        return;
    }
    conditional_.erase(entry);
    if (group == nullptr) return;
    group->head = group->followers.first();
    if (group->head == nullptr) {
        groups_->by_signature.erase(groups_->by_signature.find(*group->signature));
        return;
    }
    group->followers.erase(*group->head);
    conditional_.insert(*group->head);
}

std::vector<const Wait*> WaitQueue::waits() const {
    const std::vector<QueueEntry*> all = entries();
    std::vector<const Wait*> found(all.size());
    std::transform(all.begin(), all.end(), found.begin(), [](const QueueEntry* entry) { return entry->wait_; });
    return found;
}

std::vector<QueueEntry*> WaitQueue::entries() const {
    std::vector<QueueEntry*> all;
    for (QueueEntry& entry : strict_) all.push_back(&entry);
    for (QueueEntry& entry : conditional_) {
        all.push_back(&entry);
        if (entry.group_ == nullptr) continue;
        for (QueueEntry& follower : entry.group_->followers) all.push_back(&follower);
    }
    std::sort(all.begin(), all.end(), [](const QueueEntry* a, const QueueEntry* b) { return a->rank_ < b->rank_; });
    return all;
}

}  // namespace hawser::detail
