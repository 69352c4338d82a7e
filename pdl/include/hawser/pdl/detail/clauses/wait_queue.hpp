// The queue of waits for one resource, level, store, set or inbox. docs/event-order.md has the rules.
// A strict entry blocks all entries behind it. A conditional entry (one with a filter, or a part of a when_all) blocks
// others only while it could be served itself. An interrupted entry leaves, and later regains its old place.
#pragma once

#include <hawser/pdl/detail/clauses/priority_list.hpp>
#include <hawser/pdl/detail/clauses/queue_length.hpp>
#include <hawser/pdl/detail/clauses/sleep.hpp>
#include <optional>
#include <tuple>

namespace hawser::detail {

class WaitQueue;
class QueueEntry;
struct EqualRequests;

/// The queue entries of one when_all, which are served together or not at all.
class JointRequest {
public:
    /// Whether every part is available, with no strict entry ahead.
    [[nodiscard]] virtual bool possible() = 0;
    [[nodiscard]] virtual bool over() = 0;

    void add(QueueEntry& entry);
    /// Called for a part that no other request is known to share: a condition, a time or a choice.
    void set_unique() { unique_ = true; }

protected:
    JointRequest() = default;
    JointRequest(const JointRequest& /*other*/) noexcept {}
    ~JointRequest() = default;

    bool is_added_ = false;  ///< The parts have been added, to this request or to an enclosing request.

private:
    friend EqualRequests;
    friend WaitQueue;
    friend QueueEntry;

    using Signature = std::vector<std::tuple<std::uint64_t, int, double>>;

    [[nodiscard]] Signature signature() const;
    /// Whether this request is, directly or through others, behind `other`, whose wait is `asking`.
    [[nodiscard]] bool is_in_cycle_with(const JointRequest& other, const Wait& asking);

    std::vector<QueueEntry*> entries_;
    bool unique_ = false;
};

/// A clause's place in a WaitQueue.
class QueueEntry : public ListLink<QueueEntry> {
public:
    [[nodiscard]] const Rank& rank() const { return rank_; }
    [[nodiscard]] double quantity() const { return quantity_; }
    [[nodiscard]] bool is_conditional() const { return has_filter_ || joint_ != nullptr; }
    [[nodiscard]] bool is_queued() const { return wait_ != nullptr && listed(); }
    /// False once the queue has been destroyed under a waiting or interrupted process, which then waits for ever.
    [[nodiscard]] bool alive() const { return !has_joined_ || listed(); }

    void set_rank(Rank rank, double quantity);

    [[nodiscard]] virtual bool is_available() = 0;

protected:
    QueueEntry(WaitQueue& queue, Priority priority, double quantity, bool has_filter)
        : queue_(&queue), rank_{priority.value}, quantity_(quantity), has_filter_(has_filter) {}
    QueueEntry(const QueueEntry& other) noexcept
        : ListLink(other), queue_(other.queue_), rank_{other.rank_.priority}, quantity_(other.quantity_),
          has_filter_(other.has_filter_), has_joined_(!other.alive()) {
        other.note_use();
    }
    ~QueueEntry() = default;

    /// From now until `note_use`, the queue counts this entry as a clause whose co_await was forgotten.
    void expect_use();
    void note_use() const;

    /// An explicit `order` puts the entry ahead of new entries of its priority.
    void join(Wait& wait, std::uint64_t order = UINT64_MAX);
    void leave_queue();

    [[nodiscard]] bool no_strict_ahead() const;
    [[nodiscard]] bool conditional_goes_first();
    /// Gives the waiting time and resets it, since a clause in a variable may be awaited again.
    [[nodiscard]] Time take_waiting_time() {
        return joined_at_ < 0 ? 0 : running_kernel->now - std::exchange(joined_at_, -1);
    }

private:
    friend WaitQueue;
    friend JointRequest;

    /// Whether this entry would take the item that `other` is about to take.
    [[nodiscard]] virtual bool competes_with(QueueEntry& /*other*/) { return true; }
    /// False if no entry from here on can be given `least` now.
    [[nodiscard]] virtual bool anything_left(double least) = 0;

    [[nodiscard]] bool can_go();
    [[nodiscard]] bool yields_to(const QueueEntry& other) const;
    [[nodiscard]] bool find_conditional_rival();

    WaitQueue* queue_;
    Wait* wait_ = nullptr;  // Set while the entry is queued.
    JointRequest* joint_ = nullptr;
    EqualRequests* group_ = nullptr;
    Rank rank_;
    double quantity_;
    Time joined_at_ = -1;
    std::uint64_t ticket_ = UINT64_MAX;  // The ticket of the wait that last joined.
    bool has_filter_;
    bool has_joined_ = false;
    bool gave_way_ = false;
    mutable bool is_unused_ = false;
};

class WaitQueue final : WaitSelector, Pinned {
public:
    explicit WaitQueue(QueueLength* queue_length = nullptr);
    ~WaitQueue();

    /// Call when more may have become available.
    void notify() {
        if (const QueueEntry* const front = strict_.first()) front->wait_->mark_for_check();
        if (!conditional_.empty()) [[unlikely]]
            request_selection();
    }

    [[nodiscard]] bool empty() const { return strict_.empty() && conditional_.empty(); }
    [[nodiscard]] std::vector<QueueEntry*> entries() const;
    [[nodiscard]] std::vector<const Wait*> waits() const;

    [[nodiscard]] bool can_serve_first() const { return strict_.first() != nullptr && strict_.first()->is_available(); }
    /// The least quantity that an entry lacks, among those that could be served next. Or `forever`.
    [[nodiscard]] double least_unavailable() const;
    /// "Ship.2 waits since t=0", if the first strict entry has waited since `time` or longer.
    [[nodiscard]] std::optional<std::string> first_waiting_since(Time time) const;
    void warn_if_unawaited(WarningCollector& collector, const std::string& clause) const;

private:
    friend JointRequest;
    friend QueueEntry;
    struct EqualRequestIndex;

    void select_waits() override;
    void request_selection();
    void poll_if_conditional(Wait& newest);
    void insert(QueueEntry& entry);
    void erase(QueueEntry& entry);
    void insert_conditional(QueueEntry& entry);
    void erase_conditional(QueueEntry& entry);
    [[nodiscard]] EqualRequestIndex& groups();

    PriorityList<QueueEntry> strict_;
    PriorityList<QueueEntry> conditional_;  // Holds only the first of each group of equal joint requests.
    std::unique_ptr<EqualRequestIndex> groups_;
    List<QueueEntry> away_;  // Entries that have left, kept so that they learn of the queue's destruction.
    QueueLength* queue_length_;
    std::uint64_t arrivals_ = UINT64_MAX / 2;
    double least_ = forever;  // No conditional entry wants less.
    std::size_t unused_ = 0;  // Clauses that were made, and never awaited.
    const ConditionScheduler* scheduler_ = nullptr;
    bool spans_schedulers_ = false;  // The queue serves both sides of an adapter.
    bool polls_ = false;
};

inline bool QueueEntry::no_strict_ahead() const {
    const QueueEntry* const front = queue_->strict_.first();
    if (front == nullptr || (front->wait_ == wait_ && !is_conditional())) return true;
    return Rank{rank_.priority, wait_ != nullptr ? rank_.order : UINT64_MAX} < front->rank_;
}

inline void QueueEntry::expect_use() {
    is_unused_ = true;
    ++queue_->unused_;
}

inline void QueueEntry::note_use() const {
    if (std::exchange(is_unused_, false)) --queue_->unused_;
}

inline bool QueueEntry::conditional_goes_first() { return !queue_->conditional_.empty() && find_conditional_rival(); }

/// The base of the clauses that queue for something of an `Owner`. `Self` defines `is_available`.
template <class Self, class Owner, class Base = QueueEntry>
class QueuedClause : public ClauseBase, public Base {
public:
    static constexpr bool must_complete = true;

    [[nodiscard]] bool possible() {
        return this->alive() && this->no_strict_ahead() && static_cast<Self&>(*this).Self::is_available();
    }
    [[nodiscard]] bool over() { return possible() && !this->conditional_goes_first(); }
    void begin(Wait& wait) { this->join(wait); }
    void end() { this->leave_queue(); }
    void add_to_joint_request(JointRequest& joint) { joint.add(*this); }
    [[nodiscard]] const Watchable* source() const { return owner_; }

protected:
    QueuedClause(Owner& owner, WaitQueue& queue, Priority priority = {}, double quantity = 1, bool has_filter = false)
        : Base(queue, priority, quantity, has_filter), owner_(&owner) {}

    [[nodiscard]] std::string owner_name() const {
        return this->alive() ? owner_->watched_name() : "something destroyed";
    }

    Owner* owner_;

private:
    [[nodiscard]] bool anything_left(double /*least*/) override { return static_cast<Self&>(*this).is_available(); }
};

/// An entry that accepts only certain items. `chosen` requires `is_available`.
template <class Item>
class FilteredEntry : public QueueEntry {
protected:
    using QueueEntry::QueueEntry;
    FilteredEntry(const FilteredEntry&) = default;
    ~FilteredEntry() = default;

private:
    [[nodiscard]] virtual bool accepts(Item& item) = 0;
    [[nodiscard]] virtual Item& chosen() = 0;
    [[nodiscard]] bool competes_with(QueueEntry& other) final {
        return accepts(static_cast<FilteredEntry&>(other).chosen());
    }
};

}  // namespace hawser::detail
