// A line of waits for one thing, by priority and then arrival. docs/event-order.md has the rules.
//
// A plain place holds up all behind it, so a change concerns the front alone. A picky one (it has a filter, or is a
// part of a when_all) holds up others only while it could go on itself. Those that are interrupted step out, and later
// back into their old place.
#pragma once

#include <hawser/pdl/detail/clauses/backlog.hpp>
#include <hawser/pdl/detail/clauses/ranked.hpp>
#include <hawser/pdl/detail/clauses/sleep.hpp>
#include <optional>
#include <tuple>

namespace hawser::detail {

class Line;
class Place;
struct Lane;

/// The places of one when_all, which go on together or not at all.
class Party {
public:
    /// Whether all that it wants is there, and no plain place is ahead of it.
    [[nodiscard]] virtual bool possible() = 0;
    [[nodiscard]] virtual bool over() = 0;

    void add(Place& place);
    /// It has a part that no other party is known to share: a condition, a time, a choice.
    void set_unique() { unique_ = true; }

protected:
    Party() = default;
    Party(const Party& /*other*/) noexcept {}
    ~Party() = default;

private:
    friend Lane;
    friend Line;
    friend Place;

    /// Line, priority and quantity of each place.
    using Wishes = std::vector<std::tuple<std::uint64_t, int, double>>;

    /// Empty if it is unique.
    [[nodiscard]] Wishes wishes() const;
    /// Whether this one is, directly or through others, behind `other`, whose wait is `asking`.
    [[nodiscard]] bool comes_round_to(const Party& other, const Wait& asking);

    std::vector<Place*> places_;
    bool unique_ = false;
};

/// A clause's place in a line.
class Place : public ListLink<Place> {
public:
    [[nodiscard]] const Rank& rank() const { return rank_; }
    [[nodiscard]] double quantity() const { return quantity_; }
    [[nodiscard]] bool picky() const { return has_filter_ || party_ != nullptr; }
    [[nodiscard]] bool in_line() const { return wait_ != nullptr && listed(); }
    /// False once the line has been destroyed under a waiting or interrupted process, which then waits for ever.
    [[nodiscard]] bool alive() const { return !has_joined_ || listed(); }

    void set_rank(Rank rank, double quantity);

    /// Whether what it wants is there.
    [[nodiscard]] virtual bool supplied() = 0;

protected:
    Place(Line& line, Priority priority, double quantity, bool has_filter)
        : line_(&line), rank_{priority.value}, quantity_(quantity), has_filter_(has_filter) {}
    Place(const Place& other) noexcept
        : ListLink(other), line_(other.line_), rank_{other.rank_.priority}, quantity_(other.quantity_),
          has_filter_(other.has_filter_), has_joined_(!other.alive()) {
        other.note_use();
    }
    ~Place() = default;

    /// From now until `note_use`, its line takes it for one whose co_await was forgotten.
    void expect_use();
    void note_use() const;

    /// `order` is for one that goes ahead of the newcomers of its priority.
    void join(Wait& wait, std::uint64_t order = UINT64_MAX);
    void step_out();

    [[nodiscard]] bool no_plain_ahead() const;
    [[nodiscard]] bool picky_goes_first();
    /// How long it has waited. A clause that is kept in a variable starts again from nothing.
    [[nodiscard]] Time take_waiting_time() {
        return joined_at_ < 0 ? 0 : running_kernel->now - std::exchange(joined_at_, -1);
    }

private:
    friend Line;
    friend Party;

    /// Whether it would take what `other` is about to.
    [[nodiscard]] virtual bool competes_with(Place& /*other*/) { return true; }
    /// False if nobody from here on can be given `least` now.
    [[nodiscard]] virtual bool anything_left(double least) = 0;

    [[nodiscard]] bool can_go();
    [[nodiscard]] bool yields_to(const Place& other) const;
    [[nodiscard]] bool find_picky_rival();

    Line* line_;
    Wait* wait_ = nullptr;  // While it is in line.
    Party* party_ = nullptr;
    Lane* lane_ = nullptr;
    Rank rank_;
    double quantity_;
    Time joined_at_ = -1;
    std::uint64_t ticket_ = UINT64_MAX;  // Of the wait that it last joined for.
    bool has_filter_;
    bool has_joined_ = false;
    bool gave_way_ = false;
    mutable bool is_unused_ = false;
};

class Line final : Nominator, Pinned {
public:
    /// `backlog`, if given, follows the number of waits in the line.
    explicit Line(Backlog* backlog = nullptr);
    ~Line();

    /// There may be more to give.
    void notify() {
        if (const Place* const front = plain_.first()) front->wait_->suspect();
        if (!picky_.empty()) [[unlikely]]
            enlist();
    }

    [[nodiscard]] bool empty() const { return plain_.empty() && picky_.empty(); }
    /// All that wait, in their order.
    [[nodiscard]] std::vector<Place*> places() const;

    /// Whether the first can go on as soon as its turn comes.
    [[nodiscard]] bool can_serve_first() const { return plain_.first() != nullptr && plain_.first()->supplied(); }
    /// The first, if it has waited since that time or longer: "Ship.2 waits since t=0".
    [[nodiscard]] std::optional<std::string> first_waiting_since(Time time) const;
    /// `clause` is as "claim() on Crane".
    void review_use(Review& review, const std::string& clause) const;

private:
    friend Party;
    friend Place;
    struct Lanes;

    void nominate() override;
    void enlist();
    void poll_if_picky(Wait& newest);
    void seat(Place& place);
    void unseat(Place& place);
    void seat_picky(Place& place);
    void unseat_picky(Place& place);
    [[nodiscard]] Lanes& lanes();

    Ranked<Place> plain_;
    Ranked<Place> picky_;  // Of parties with the same wishes only the first, since no other can go before it.
    std::unique_ptr<Lanes> lanes_;
    List<Place> away_;  // Those that have stepped out, so that they learn of its destruction.
    Backlog* backlog_;
    std::uint64_t arrivals_ = UINT64_MAX / 2;
    double least_ = forever;  // No picky place wants less.
    std::size_t unused_ = 0;  // Clauses that were made, and never awaited.
    const ConditionBoard* board_ = nullptr;
    bool spans_boards_ = false;  // It serves both sides of an adapter.
    bool polls_ = false;
};

inline bool Place::no_plain_ahead() const {
    const Place* const front = line_->plain_.first();
    if (front == nullptr || (front->wait_ == wait_ && !picky())) return true;
    return Rank{rank_.priority, wait_ != nullptr ? rank_.order : UINT64_MAX} < front->rank_;
}

inline void Place::expect_use() {
    is_unused_ = true;
    ++line_->unused_;
}

inline void Place::note_use() const {
    if (std::exchange(is_unused_, false)) --line_->unused_;
}

inline bool Place::picky_goes_first() { return !line_->picky_.empty() && find_picky_rival(); }

/// The common part of the clauses that queue for something of an `Owner`. `Self` says if it is `supplied`.
template <class Self, class Owner, class Base = Place>
class InLine : public Defaults, public Base {
public:
    static constexpr bool must_complete = true;

    [[nodiscard]] bool possible() {
        return this->alive() && this->no_plain_ahead() && static_cast<Self&>(*this).Self::supplied();
    }
    [[nodiscard]] bool over() { return possible() && !this->picky_goes_first(); }
    void begin(Wait& wait) { this->join(wait); }
    void end() { this->step_out(); }
    void enrol(Party& party) { party.add(*this); }
    /// Where it takes its result from.
    [[nodiscard]] const Watchable* source() const { return owner_; }

protected:
    InLine(Owner& owner, Line& line, Priority priority = {}, double quantity = 1, bool has_filter = false)
        : Base(line, priority, quantity, has_filter), owner_(&owner) {}

    [[nodiscard]] std::string owner_name() const {
        return this->alive() ? owner_->watched_name() : "something destroyed";
    }

    Owner* owner_;

private:
    [[nodiscard]] bool anything_left(double /*least*/) override { return static_cast<Self&>(*this).supplied(); }
};

/// A place in a line for things that differ, and of which some want only certain ones.
template <class Item>
class Chooser : public Place {
protected:
    using Place::Place;
    Chooser(const Chooser&) = default;
    ~Chooser() = default;

private:
    [[nodiscard]] virtual bool accepts(Item& item) = 0;
    /// Only while it is supplied.
    [[nodiscard]] virtual Item& chosen() = 0;
    [[nodiscard]] bool competes_with(Place& other) final { return accepts(static_cast<Chooser&>(other).chosen()); }
};

}  // namespace hawser::detail
